"""A circuit with its calls written out: nests of loops around straight runs of gates."""

import functools
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ge_export.engine import count_gates
from ge_export.engine.depth.operations import Join, Listing, listed_operation
from ge_export.engine.depth.timing import Timings
from ge_export.ir import Block, Call, Circuit, Gate, GateKind, If, Int, Loop, Qubit, Within, invert, variable
from ge_export.ir.expr import Expr, Operator, free_variables, substitute

Numbers: TypeAlias = NDArray[np.int64]

LARGEST = 2**60
"""Indices and times up to this can be added in `Numbers`."""

_MOST_NODES = 50_000
_LOOP_PRICE = 40
"""In nodes, since each loop needs proofs and code of its own."""
_WIDEST_ELEMENT = 4096


class OutOfReachError(Exception):
    """The circuit does not meet a condition of this method, so another must be used."""


class Span(NamedTuple):
    """`width` qubits, numbered through all registers, from `base + offset` on. `base` has no constant."""

    base: Int
    offset: int
    width: int


_Action: TypeAlias = tuple[GateKind | Listing, tuple[int, ...]]
"""A gate or a whole operation, and its qubits."""


@dataclass(frozen=True, eq=False)
class Step:
    """Gates and operations without a loop between them. They number the qubits of `spans` from 0."""

    spans: tuple[Span, ...]
    actions: tuple[_Action, ...]
    backwards: bool = False
    idle: tuple[int, ...] = ()
    """These qubits then wait, for `idle_share` of the time that the longest action takes."""
    idle_share: float = 0

    @property
    def exact(self) -> bool:
        return not self.idle and all(isinstance(action, GateKind) for action, _ in self.actions)

    def joins(self, clock: Timings) -> list[Join]:
        joins = []
        for action, qubits in self.actions:
            if isinstance(action, Listing):
                joins.append(action.rigid(clock)._replace(qubits=qubits))
            else:
                core, margin = clock[action]
                margins = (0, margin, margin)[: len(qubits)]
                joins.append(Join(qubits, tuple(core + each for each in margins), margins))
        wait = math.ceil(self.idle_share * max(max(join.leads) for join in joins))
        joins += [Join((qubit,), (wait,), (0,)) for qubit in self.idle]
        if self.backwards:
            return [Join(join.qubits, join.tails, join.leads) for join in reversed(joins)]
        return joins


@dataclass(frozen=True, eq=False)
class Nest:
    """A loop. Its variable is `counter(level)`, where `level` loops surround it."""

    level: int
    start: Int
    stop: Int
    body: "Program"
    reverse: bool


@dataclass(frozen=True, eq=False)
class Choice:
    condition: Int
    body: "Program"
    otherwise: "Program"


@dataclass(frozen=True, eq=False)
class Irregular:
    """A stage that is short but follows no grid, so that its gates are scheduled one by one."""

    body: "Program"


Program: TypeAlias = tuple[Step | Nest | Choice | Irregular, ...]


def counter(level: int) -> str:
    return str(level)


def flatten(circuit: Circuit, most_gates: int = 0) -> Program:
    """Field operations of more than `most_gates` gates stay whole."""
    try:
        return _Flattener(circuit, most_gates).program(circuit.body, {}, 0)
    except (ArithmeticError, RecursionError) as error:  # Perhaps only in a branch that is never taken.
        raise OutOfReachError("an index cannot be worked out in advance") from error


def backwards(program: Program) -> Program:
    """The same steps in the opposite order, which has the same longest paths."""

    def turn(part: Step | Nest | Choice | Irregular) -> Step | Nest | Choice | Irregular:
        match part:
            case Step():
                return replace(part, backwards=not part.backwards)
            case Nest():
                return replace(part, body=backwards(part.body), reverse=not part.reverse)
            case Choice():
                return Choice(part.condition, backwards(part.body), backwards(part.otherwise))
            case Irregular():
                return Irregular(backwards(part.body))

    return tuple(map(turn, reversed(program)))


def steps_in(program: Program) -> Iterator[Step]:
    for part in program:
        if isinstance(part, Step):
            yield part
        else:
            yield from steps_in(part.body + part.otherwise if isinstance(part, Choice) else part.body)


def _small(values: Any) -> Any:
    if np.max(np.abs(values)) > LARGEST:
        raise OutOfReachError("an index is too large")
    return values


def _product(left: Any, right: Any) -> Any:
    _small(np.multiply(_small(left), _small(right), dtype=float))
    return left * right


def _towards_zero(left: Any, right: Any) -> Any:
    return np.abs(left) // np.abs(right) * np.sign(left) * np.sign(right)


_ON_ARRAYS: Mapping[Operator, Any] = {
    "mul": _product,
    "div": _towards_zero,
    "mod": np.fmod,
    "min": np.minimum,
    "max": np.maximum,
    "less": lambda left, right: np.less(left, right).astype(np.int64),
    "shift": lambda left, right: _product(left, np.left_shift(1, np.minimum(right, 62))),
}


def evaluate_all(value: Int, counters: Sequence[Any]) -> Any:
    """The expression for the counters of the surrounding loops, each a number or an array."""
    if isinstance(value, int):
        return _small(value)
    total = _small(value.constant)
    for atom, weight in value.terms:
        if isinstance(atom, str):
            part = counters[int(atom)]
        else:
            operands = evaluate_all(atom.left, counters), evaluate_all(atom.right, counters)
            part = _ON_ARRAYS[atom.operator](*operands)
        total = _small(total + _product(weight, part))
    return total


class _Placed(NamedTuple):
    """An action whose qubits are each a base and an offset."""

    action: GateKind | Listing
    qubits: tuple[tuple[Int, int], ...]


_Item: TypeAlias = _Placed | Nest | Choice | Irregular


class _Flattener:
    def __init__(self, circuit: Circuit, most_gates: int) -> None:
        self._starts = {name: span.start for name, span in circuit.positions().items()}
        self._wide = bool(count_gates(circuit).operations)  # Entries then have several qubits.
        self._most_gates = most_gates
        self._nodes = 0

    def program(self, block: Block, values: Mapping[str, Int], level: int) -> Program:
        return _gathered(list(self._items(block, values, level)))

    def _items(self, block: Block, values: Mapping[str, Int], level: int) -> Iterator[_Item]:
        self._nodes += len(block)
        if self._nodes > _MOST_NODES:
            raise OutOfReachError("the circuit is too long when its calls are written out")
        for node in block:
            match node:
                case Gate():
                    yield _Placed(node.kind, self._place(node.qubits, values))
                case Call():
                    yield from self._call(node, values, level)
                case Loop():
                    yield from self._loop(node, values, level)
                case If():
                    condition = substitute(node.condition, values)
                    if isinstance(condition, int):
                        yield from self._items(node.body if condition else node.otherwise, values, level)
                    else:
                        branches = (self.program(each, values, level) for each in (node.body, node.otherwise))
                        yield Choice(condition, *branches)
                case Within():
                    yield from self._items(node.compute + node.action + invert(node.compute), values, level)
                case _:
                    raise OutOfReachError("the circuit holds gates from a flat file")

    def _call(self, call: Call, values: Mapping[str, Int], level: int) -> Iterator[_Item]:
        arguments = (substitute(argument, values) for argument in call.arguments)
        inner = dict(zip(call.routine.parameters, arguments, strict=True))
        listing = listed_operation(call.routine, call.inverse) if call.routine.operation else None
        if listing is not None and len(listing.gates) > self._most_gates:
            yield _Placed(listing, self._place(listing.qubits, inner))
        elif call.routine.stage == "flag" and level == 0:
            yield Irregular(self.program(call.block(), inner, level))
        else:
            yield from self._items(call.block(), inner, level)

    def _loop(self, loop: Loop, values: Mapping[str, Int], level: int) -> Iterator[_Item]:
        start, stop = substitute(loop.start, values), substitute(loop.stop, values)
        if isinstance(stop - start, int) and stop - start <= 0:
            return
        self._nodes += _LOOP_PRICE
        body = self.program(loop.body, {**values, loop.variable: variable(counter(level))}, level + 1)
        if (
            isinstance(start, int)
            and isinstance(stop, int)
            and self._within_elements(body, level, stop - start)
        ):
            passes = range(start, stop)
            for value in reversed(passes) if loop.reverse else passes:
                yield from self._items(loop.body, {**values, loop.variable: value}, level)
        elif _only_falls(body, level):  # Count the other way round, so that indices rise with the counter.
            mirrored = start + stop - 1 - variable(counter(level))
            body = self.program(loop.body, {**values, loop.variable: mirrored}, level + 1)
            yield Nest(level, start, stop, body, not loop.reverse)
        elif body:
            yield Nest(level, start, stop, body, loop.reverse)

    def _within_elements(self, body: Program, level: int, passes: int) -> bool:
        """Whether a loop runs over the qubits of single entries, and so belongs inside a step."""
        if not self._wide or passes > _WIDEST_ELEMENT or len(body) != 1 or not isinstance(body[0], Step):
            return False
        own = variable(counter(level))
        return all(
            counter(level) not in free_variables(span.base) & free_variables(span.base - own)
            for span in body[0].spans
        )

    def _place(self, qubits: Sequence[Qubit], values: Mapping[str, Int]) -> tuple[tuple[Int, int], ...]:
        resolved = functools.cache(lambda base: _split(substitute(base, values)))
        placed = []
        for qubit in qubits:
            own_base, own_offset = _split(qubit.index)
            base, offset = resolved(own_base)
            placed.append((base, self._starts[qubit.register] + own_offset + offset))
        return tuple(placed)


def _only_falls(body: Program, level: int) -> bool:
    bases = [span.base for step in steps_in(body) for span in step.spans if isinstance(span.base, Expr)]
    weights = [weight for base in bases for atom, weight in base.terms if atom == counter(level)]
    return max(weights, default=0) < 0


def _split(index: Int) -> tuple[Int, int]:
    return (0, index) if isinstance(index, int) else (Expr(index.terms), index.constant)


def _gathered(items: list[_Item]) -> Program:
    program: list[Step | Nest | Choice | Irregular] = []
    for _, group in groupby(items, lambda item: isinstance(item, _Placed)):
        run = list(group)
        placed = [item for item in run if isinstance(item, _Placed)]
        program += [_step(placed)] if placed else [item for item in run if not isinstance(item, _Placed)]
    return tuple(program)


def _step(placed: list[_Placed]) -> Step:
    offsets: dict[Int, set[int]] = {}
    for base, offset in (qubit for each in placed for qubit in each.qubits):
        offsets.setdefault(base, set()).add(offset)
    spans: list[Span] = []
    numbers: dict[tuple[Int, int], int] = {}
    for base, used in offsets.items():
        for offset in sorted(used):
            numbers[base, offset] = len(numbers)
            if offset - 1 in used:
                spans[-1] = Span(base, spans[-1].offset, spans[-1].width + 1)
            else:
                spans.append(Span(base, offset, 1))
    actions = tuple((each.action, tuple(numbers[qubit] for qubit in each.qubits)) for each in placed)
    if any(len(set(qubits)) < len(qubits) for _, qubits in actions):
        raise OutOfReachError("the operands of an operation overlap")
    return Step(tuple(spans), actions)
