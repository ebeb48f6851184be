"""Turns parsed statements into IR nodes. A definition becomes one routine for each choice of registers."""

import functools
from collections.abc import Callable, Hashable, Sequence

from ge_export.errors import shown
from ge_export.ir import (
    Block,
    Call,
    Gate,
    GateKind,
    If,
    Int,
    Loop,
    Node,
    Qubit,
    Register,
    Routine,
    Within,
    invert,
    variable,
    walk,
)
from ge_export.readers import limits
from ge_export.readers.faults import Fault, check_limit
from ge_export.readers.gates.library import BARRIER, Standard, fixed
from ge_export.readers.gates.registers import Registers, same_qubit_twice
from ge_export.readers.gates.rotations import NotCliffordT
from ge_export.readers.gates.synthesis import Synthesis
from ge_export.readers.source.definitions import DefinitionCheck, check_arity, misplaced
from ge_export.readers.source.feedback import Feedback
from ge_export.readers.source.recognition import Recogniser
from ge_export.readers.source.scope import Angle, Bits, Controls, Definition, Number, Scope, Value, Version
from ge_export.readers.source.syntax import (
    Conjugate,
    Declare,
    For,
    Invoke,
    Let,
    Measure,
    Reset,
    Run,
    Statement,
    Term,
    When,
)
from ge_export.readers.source.values import Evaluator

_KINDS = {"integer": Number, "angle": Angle, "qubit": Qubit, "register": Register}


class Translator:
    """`find_gate` gives the language's own gate of a name, or raises a fault that lists them."""

    def __init__(
        self, evaluator: Evaluator, find_gate: Callable[[str], Standard], *, may_alias: bool
    ) -> None:
        self.registers = Registers()
        self.feedback = Feedback(evaluator)
        self._evaluator = evaluator
        self._find_gate = find_gate
        self._may_alias = may_alias  # Whether the language lets two arguments of a call share a qubit.
        self._synthesis = Synthesis(self.registers)
        self._recogniser = Recogniser(evaluator, self._callee)
        self._routines: dict[Hashable, Routine] = {}
        self._irreversible: set[Routine] = set()
        self._heights: dict[Routine, int] = {}
        self._open: dict[Hashable, int] = {}  # The definitions being translated, with their deepest calls.

    def check_definition(self, definition: Definition) -> None:
        DefinitionCheck(self._callee, list(self._evaluator.functions)).check(
            definition, self._evaluator.globals
        )

    def block(self, statements: Sequence[Statement], scope: Scope, *, certain: bool = False) -> Block:
        """If the block is `certain` to run, its indices are checked now. The expander checks all others."""
        nodes: list[Node] = []
        self._evaluator.spend(len(statements))
        for statement in statements:
            try:
                self._add(statement, nodes, scope, certain)
            except Fault as fault:
                raise fault.at(statement.line) from None
        return tuple(nodes)

    def _add(self, statement: Statement, nodes: list[Node], scope: Scope, certain: bool) -> None:
        head, line = statement.head, statement.line
        match head:
            case Invoke():
                if id(head) not in scope.invoked:
                    scope.invoked[id(head)] = self._invoke(head, scope, line, certain)
                nodes += scope.invoked[id(head)]
            case Run(rows):
                nodes += self.registers.nodes(rows)
            case For():
                nodes += self._loop(head, statement.body, scope)
            case When():
                self._branch(statement, head, nodes, scope, certain)
            case Conjugate():
                nodes.append(self._conjugation(statement, scope))
            case Measure():
                nodes += self.feedback.measure(head, scope, line)
            case Reset():
                nodes += self.feedback.reset(head, scope, line)
            case Declare(name, size, quantum=False):
                scope.bind(
                    name, Bits(name, 1 if size is None else self._evaluator.register_size(size, scope))
                )
            case Let():
                scope.bind(head.name, self._value_of(head, scope))
            case _:
                raise misplaced()

    def _value_of(self, head: Let, scope: Scope) -> Value:
        match head.value:
            case Term("array", (element,)):
                qubit = self._evaluator.value(element, scope)
                if (
                    not isinstance(qubit, Qubit)
                    or self.registers.size(qubit) != 1
                    or qubit != Qubit(qubit.register)
                ):
                    raise Fault("found an array of parts of registers. Supported: [qubit] for a lone qubit.")
                return Register(qubit.register, 1)
        value = self._evaluator.integer(head.value, scope)
        if head.constant and not isinstance(value, int):
            raise Fault(f"the constant {shown(head.name)} depends on a variable, which OpenQASM forbids.")
        return Number(value) if isinstance(value, int) else self._evaluator.value(head.value, scope)

    def _loop(self, head: For, statements: Sequence[Statement], scope: Scope) -> Block:
        step = self._evaluator.constant(head.step, scope)
        if step not in (1, -1):
            raise Fault(f"found a loop with step {step}. Supported steps: 1 and -1.")
        low, high = (self._evaluator.integer(bound, scope) for bound in (head.first, head.last)[::step])
        name = scope.fresh(head.variable)
        inner = scope.inner(name)
        inner.bind(head.variable, Number(variable(name)), may_hide=True)
        body = self.block(statements, inner)
        return (Loop(name, low, high + 1, body, reverse=step < 0),) if body else ()

    def _branch(
        self, statement: Statement, head: When, nodes: list[Node], scope: Scope, certain: bool
    ) -> None:
        if head.measurement:
            nodes += self.feedback.measure(head.measurement, scope, statement.line)
        test = self.feedback.test(head.condition, scope)
        body, otherwise = (
            self.block(part, scope.inner(), certain=certain and test is not None)
            for part in (statement.body, statement.second)
        )
        if test:
            self.feedback.insert(test, body, otherwise, nodes, scope)
            return
        condition = head.condition
        if isinstance(condition, Term) and condition.operator == "!=" and condition.operands[1] == 0:
            condition = condition.operands[0]
        value = self._evaluator.integer(condition, scope)
        if body or otherwise:
            nodes.append(If(value, body, otherwise))

    def _conjugation(self, statement: Statement, scope: Scope) -> Within:
        if statement.second == ():
            raise Fault("found 'within' without 'apply'. Add the second block.")
        before = self._evaluator.spent
        compute = self.block(statement.body, Scope(scope, scope.variables))  # Q# leaves it uncontrolled.
        self._evaluator.spend(self._evaluator.spent - before)  # It runs twice, at every level.
        if self._measures(compute):
            raise Fault("this 'within' block measures, so it cannot be undone. Move the measurement out.")
        return Within(compute, self.block(statement.second, scope.inner()))

    def _measures(self, block: Block) -> bool:
        """Whether the block has no inverse."""
        return self.feedback.is_used and any(
            (isinstance(node, Gate) and node.kind.info.inverse is None)
            or (isinstance(node, Call) and node.routine in self._irreversible)
            for node in walk(block)
        )

    def _callee(self, head: Invoke, scope: Scope) -> Standard | Definition:
        meaning = scope.find(head.name)
        if meaning is None:
            return self._find_gate(head.name)
        if not isinstance(meaning, Definition) or meaning.head.returns:
            raise Fault(
                f"{shown(head.name)} is called, but is no gate or subroutine here. Rename one of them."
            )
        if meaning.head.is_gate != head.as_gate:
            raise Fault(
                f"{shown(head.name)} is called wrongly. Write 'name a, b;' for a gate, else 'name(a, b);'."
            )
        return meaning

    def _invoke(self, head: Invoke, scope: Scope, line: int, certain: bool) -> Block:
        callee = self._callee(head, scope)
        check_arity(head, callee)
        controls = [qubit for each in head.control_arrays for qubit in self._evaluator.qubits(each, scope)]
        values = [*controls, *(self._evaluator.value(argument, scope) for argument in head.arguments)]
        self._evaluator.spend(len(values))
        if certain:
            self.registers.check(values)
        elif isinstance(callee, Definition) and not self._may_alias:
            _check_distinct(values)
        if callee is BARRIER:
            return ()
        active_at = (True,) * len(controls) + head.controls
        sizes = {value.size for value in values if isinstance(value, Register)} if head.as_gate else None
        if not sizes:
            return self._apply(head, callee, active_at, values, scope, line)
        if len(sizes) > 1:
            raise Fault("a gate is given registers of different sizes. They must be equally long.")
        name = scope.fresh("each")
        values = [
            Qubit(value.name, variable(name)) if isinstance(value, Register) else value for value in values
        ]
        body = self._apply(head, callee, active_at, values, scope, line)
        return (Loop(name, 0, sizes.pop(), body),) if body else ()

    def _apply(
        self,
        head: Invoke,
        callee: Standard | Definition,
        active_at: tuple[bool, ...],
        values: list[Value],
        scope: Scope,
        line: int,
    ) -> Block:
        """The first values are controls, each active at its value in `active_at`."""
        count = len(active_at)
        operands = values if isinstance(callee, Standard) else values[:count]
        qubits = tuple([value for value in operands if isinstance(value, Qubit)])
        if len(qubits) != len(operands):
            raise Fault(f"{shown(head.name)} is given a register or an integer. It takes single qubits.")
        angles = [self._evaluator.angle(angle, scope) for angle in head.angles]
        controls = scope.controls + qubits[:count]
        if isinstance(callee, Standard):
            block = self._synthesis.gates(head.name, callee, angles, controls, qubits[count:], line)
            block = invert(block) if head.inverse else block
        else:
            block = (self._call(callee, controls, [*map(Angle, angles), *values[count:]], head.inverse),)
        flips = [Gate(GateKind.X, (qubits[at],), line) for at in range(count) if not active_at[at]]
        return (*flips, *block, *flips)

    def _call(
        self, callee: Definition, controls: tuple[Qubit, ...], values: list[Value], inverse: bool
    ) -> Call:
        name = callee.head.name
        if name in self._open:
            raise Fault(f"{shown(name)} calls itself. Recursion is not supported.")
        arguments: list[Int] = []
        symbols: list[Value] = []
        shape: list[Hashable] = [name, len(controls)]
        for value in (*controls, *values):
            if isinstance(value, Qubit | Number):
                symbol = _parameter(len(arguments))
                symbols.append(Qubit(value.register, symbol) if isinstance(value, Qubit) else Number(symbol))
                arguments.append(value.index if isinstance(value, Qubit) else value.value)
                shape.append(value.register if isinstance(value, Qubit) else None)
            else:
                symbols.append(value)
                shape.append(value)
        if (routine := self._routines.get(key := tuple(shape))) is None:
            routine = self._routines[key] = self._specialise(callee, symbols, len(controls), len(arguments))
        if inverse and routine in self._irreversible:
            raise Fault(f"{shown(name)} measures, so it has no inverse. Give it an adjoint of its own.")
        check_limit(len(self._open) + self._heights[routine], limits.CALL_DEPTH, "the depth of nested calls")
        if caller := next(reversed(self._open), None):
            self._open[caller] = max(self._open[caller], self._heights[routine])
        return Call(routine, tuple(arguments), inverse)

    def _specialise(self, callee: Definition, symbols: list[Value], count: int, integers: int) -> Routine:
        """The first `count` symbols are controls."""
        check_limit(len(self._open) + 1, limits.CALL_DEPTH, "the depth of nested calls")
        name = callee.head.name
        parameters = tuple(f"p{at}" for at in range(integers))
        scope = self._bind(callee, symbols[count:], parameters)
        controls = tuple(each for each in symbols[:count] if isinstance(each, Qubit))
        self._open[name] = 0
        try:
            body, undo = (self._version(each, scope, controls) for each in callee.versions(bool(controls)))
        except NotCliffordT:
            angles = [each.value for each in symbols if isinstance(each, Angle)]
            if controls or not callee.head.is_gate or not (step := self._recogniser.step(callee, angles)):
                raise
            qubits = tuple(each for each in symbols if isinstance(each, Qubit))
            body, undo = self._synthesis.gates(name, fixed(len(qubits), step), (), (), qubits, 0), None
        finally:
            height = self._open.pop(name) + 1
        routine = Routine(name, parameters, body or (), undo=undo)
        self._heights[routine] = height
        if undo is None and self._measures(routine.body):
            self._irreversible.add(routine)
        return routine

    def _bind(self, callee: Definition, values: list[Value], variables: Sequence[str]) -> Scope:
        outer = self._evaluator.globals
        scope = Scope(outer, variables)
        for parameter, value in zip(callee.head.parameters, values, strict=True):
            size = None if parameter.size is None else self._evaluator.constant(parameter.size, outer)
            fits = isinstance(value, _KINDS[parameter.kind])
            if not fits or (isinstance(value, Register) and size not in (None, value.size)):
                raise Fault(
                    f"{shown(callee.head.name)} is given the wrong kind of argument "
                    f"for {shown(parameter.name)}. It takes one {parameter.kind}{f' of {size} qubits' if size else ''}."
                )
            scope.bind(parameter.name, value, may_hide=True)
        return scope

    def _version(self, version: Version | None, outer: Scope, controls: tuple[Qubit, ...]) -> Block | None:
        if version is None:
            return None
        scope = Scope(outer, outer.variables, () if version.controls else controls)
        if version.controls:
            scope.bind(version.controls, Controls(controls), may_hide=True)
        return self.block(version.body, scope)


@functools.cache
def _parameter(position: int) -> Int:
    return variable(f"p{position}")


def _check_distinct(values: Sequence[Value]) -> None:
    """Refuse arguments that overlap whatever the values of the variables in their indices."""
    whole = [value.name for value in values if isinstance(value, Register)]
    qubits = [value for value in values if isinstance(value, Qubit)]
    repeated = len(set(whole)) < len(whole) or len(set(qubits)) < len(qubits)
    if repeated or any(qubit.register in whole for qubit in qubits):
        raise same_qubit_twice()
