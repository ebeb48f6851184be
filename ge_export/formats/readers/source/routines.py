"""Turns calls of a file's definitions into routines, one for each choice of registers and angles."""

from collections.abc import Callable, Hashable, Sequence
from types import UnionType

from ge_export.errors import shown
from ge_export.formats.readers import limits
from ge_export.formats.readers.faults import Fault, check_limit
from ge_export.formats.readers.gates.library import fixed
from ge_export.formats.readers.gates.rotations import NotCliffordT
from ge_export.formats.readers.gates.synthesis import Synthesis
from ge_export.formats.readers.source.recognition import Recogniser
from ge_export.formats.readers.source.scope import Angle, Controls, Definition, Scope, Value, Version
from ge_export.formats.readers.source.syntax import Statement
from ge_export.formats.readers.source.values import Evaluator
from ge_export.ir import Block, Call, Gate, Int, Qubit, Register, Routine, variable, walk

_KINDS: dict[str, type | UnionType] = {"integer": Int, "angle": Angle, "qubit": Qubit, "register": Register}


class CallDepths:
    """Holds routines to the limit on nested calls. Each is added after those that it calls."""

    def __init__(self) -> None:
        self._depths: dict[Routine, int] = {}

    def add(self, routine: Routine) -> Routine:
        self._depths[routine] = 1 + max(map(self._depths.__getitem__, routine.callees), default=0)
        check_limit(self._depths[routine], limits.CALL_DEPTH, "the depth of nested calls")
        return routine


class Routines:
    """`translate` turns the statements of a definition into nodes."""

    def __init__(
        self,
        evaluator: Evaluator,
        synthesis: Synthesis,
        recogniser: Recogniser,
        translate: Callable[[Sequence[Statement], Scope], Block],
    ) -> None:
        self._evaluator = evaluator
        self._synthesis = synthesis
        self._recogniser = recogniser
        self._translate = translate
        self._routines: dict[Hashable, Routine] = {}
        self._irreversible: set[Routine] = set()
        self._depths = CallDepths()
        self._open: set[str] = set()  # The definitions being translated.

    def call(
        self, callee: Definition, controls: tuple[Qubit, ...], values: list[Value], inverse: bool
    ) -> Call:
        name = callee.head.name
        if name in self._open:
            raise Fault(f"{shown(name)} calls itself. Recursion is not supported.")
        arguments: list[Int] = []
        symbols: list[Value] = []
        shape: list[Hashable] = [name, len(controls)]
        for value in (*controls, *values):
            if isinstance(value, Qubit | Int):
                symbol = variable(f"p{len(arguments)}")
                symbols.append(Qubit(value.register, symbol) if isinstance(value, Qubit) else symbol)
                arguments.append(value.index if isinstance(value, Qubit) else value)
                shape.append(value.register if isinstance(value, Qubit) else None)
            else:
                symbols.append(value)
                shape.append(value)
        if (routine := self._routines.get(key := tuple(shape))) is None:
            routine = self._routines[key] = self._specialise(callee, symbols, len(controls), len(arguments))
        if inverse and routine in self._irreversible:
            raise Fault(f"{shown(name)} measures, so it has no inverse. Give it an adjoint of its own.")
        return Call(routine, tuple(arguments), inverse)

    def measures(self, block: Block) -> bool:
        """Whether the block has no inverse."""
        return any(
            (isinstance(node, Gate) and node.kind.info.inverse is None)
            or (isinstance(node, Call) and node.routine in self._irreversible)
            for node in walk(block)
        )

    def _specialise(self, callee: Definition, symbols: list[Value], count: int, integers: int) -> Routine:
        """The first `count` symbols are controls."""
        check_limit(len(self._open) + 1, limits.CALL_DEPTH, "the depth of nested calls")
        name = callee.head.name
        parameters = tuple(f"p{at}" for at in range(integers))
        scope = self._bind(callee, symbols[count:], parameters)
        controls = tuple(each for each in symbols[:count] if isinstance(each, Qubit))
        self._open.add(name)
        try:
            body, undo = (self._version(each, scope, controls) for each in callee.versions(bool(controls)))
        except NotCliffordT:
            angles = [each.value for each in symbols if isinstance(each, Angle)]
            if controls or not callee.head.is_gate or not (step := self._recogniser.step(callee, angles)):
                raise
            qubits = tuple(each for each in symbols if isinstance(each, Qubit))
            body, undo = self._synthesis.gates(name, fixed(len(qubits), step), (), (), qubits, 0), None
        finally:
            self._open.remove(name)
        routine = self._depths.add(Routine(name, parameters, body or (), undo=undo))
        if undo is None and self.measures(routine.body):
            self._irreversible.add(routine)
        return routine

    def _bind(self, callee: Definition, values: list[Value], variables: Sequence[str]) -> Scope:
        outer = self._evaluator.globals
        scope = Scope(outer, variables)
        for parameter, value in zip(callee.head.parameters, values, strict=True):
            size = None if parameter.size is None else self._evaluator.constant(parameter.size, outer)
            fits = isinstance(value, _KINDS[parameter.kind])
            if not fits or (isinstance(value, Register) and size not in (None, value.size)):
                wanted = f"one {parameter.kind}" + (f" of {size} qubits" if size else "")
                raise Fault(
                    f"{shown(callee.head.name)} is given the wrong kind of argument "
                    f"for {shown(parameter.name)}. It takes {wanted}."
                )
            scope.bind(parameter.name, value, may_hide=True)
        return scope

    def _version(self, version: Version | None, outer: Scope, controls: tuple[Qubit, ...]) -> Block | None:
        if version is None:
            return None
        scope = Scope(outer, outer.variables, () if version.controls else controls)
        if version.controls:
            scope.bind(version.controls, Controls(controls), may_hide=True)
        return self._translate(version.body, scope)
