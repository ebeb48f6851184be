"""A circuit with its calls inlined: nests of loops around straight-line segments of gates."""

import functools
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ge_export.engine import count_gates
from ge_export.engine.depth.operations import Reservation, UnrolledOperation, unrolled_operation
from ge_export.engine.depth.timing import TimingModel
from ge_export.engine.points import Points
from ge_export.ir import Block, Call, Circuit, Gate, GateKind, If, Int, Loop, Qubit, Within, invert, variable
from ge_export.ir.expr import Expr, free_variables, substitute

Numbers: TypeAlias = NDArray[np.int64]

LARGEST = 2**60
"""Indices and times up to this can be added in 64 bits without overflow."""

_MOST_NODES = 50_000
"""Limit on the size of an inlined circuit."""
_NODES_PER_LOOP = 40
"""What a loop counts for against that limit, since the methods spend most of their time on loops."""
_WIDEST_ELEMENT = 4096
"""The most qubits of one field element. A loop over those is unrolled into its segment."""


class OutOfReachError(Exception):
    """The circuit does not meet a condition of this method, so another must be used."""


class Span(NamedTuple):
    """`width` qubits, numbered through all registers, from `base + offset` on. `base` has no constant."""

    base: Int
    offset: int
    width: int


_Action: TypeAlias = tuple[GateKind | UnrolledOperation, tuple[int, ...]]
"""A gate or a whole operation, and its qubits."""


@dataclass(frozen=True, eq=False)
class Segment:
    """Gates and operations without a loop between them. They number the qubits of `spans` from 0."""

    spans: tuple[Span, ...]
    actions: tuple[_Action, ...]
    backwards: bool = False
    idle: tuple[int, ...] = ()
    """Qubits that wait after the actions, for `idle_share` times the duration of the longest action."""
    idle_share: float = 0

    @property
    def exact(self) -> bool:
        """Whether it is scheduled gate by gate. If not, its times are upper bounds."""
        return not self.idle and all(isinstance(action, GateKind) for action, _ in self.actions)

    def reservations(self, model: TimingModel) -> list[Reservation]:
        """When each action, and each wait, occupies its qubits."""
        reservations = []
        for action, qubits in self.actions:
            if isinstance(action, UnrolledOperation):
                reservations.append(action.rigid(model)._replace(qubits=qubits))
            else:
                core, margin = model[action]
                margins = (0, margin, margin)[: len(qubits)]
                reservations.append(Reservation(qubits, tuple(core + each for each in margins), margins))
        wait = math.ceil(self.idle_share * max(max(each.leads) for each in reservations))
        reservations += [Reservation((qubit,), (wait,), (0,)) for qubit in self.idle]
        if self.backwards:
            return [Reservation(each.qubits, each.tails, each.leads) for each in reversed(reservations)]
        return reservations


@dataclass(frozen=True, eq=False)
class Nest:
    """A loop. Its variable is `counter(level)`, where `level` loops surround it."""

    level: int
    start: Int
    stop: Int
    body: "Program"
    reverse: bool


@dataclass(frozen=True, eq=False)
class Branch:
    """An `If` whose condition depends on a counter."""

    condition: Int
    body: "Program"
    otherwise: "Program"


Part: TypeAlias = Segment | Nest | Branch
Program: TypeAlias = tuple[Part, ...]


def counter(level: int) -> str:
    """The name of the variable of a loop that lies inside `level` others."""
    return str(level)


def flatten(circuit: Circuit, most_gates: int = 0) -> Program:
    """Inlines all calls, except field operations of more than `most_gates` gates."""
    try:
        return _Flattener(circuit, most_gates).program(circuit.body, {}, 0)
    except (ArithmeticError, RecursionError) as error:  # Perhaps only in a branch that is never taken.
        raise OutOfReachError("an index cannot be worked out in advance") from error


def backwards(program: Program) -> Program:
    """The same gates in the opposite order. Reversing a circuit keeps the length of every path."""

    def turn(part: Part) -> Part:
        match part:
            case Segment():
                return replace(part, backwards=not part.backwards)
            case Nest():
                return replace(part, body=backwards(part.body), reverse=not part.reverse)
            case Branch():
                return Branch(part.condition, backwards(part.body), backwards(part.otherwise))

    return tuple(map(turn, reversed(program)))


def segments_in(program: Program) -> Iterator[Segment]:
    for part in program:
        if isinstance(part, Segment):
            yield part
        else:
            yield from segments_in(part.body + part.otherwise if isinstance(part, Branch) else part.body)


def evaluate_all(value: Int, counters: Sequence[Numbers]) -> Numbers:
    """The expression at each value of the surrounding loops' counters. Outside all loops it has one value."""
    try:
        values = Points({counter(level): each for level, each in enumerate(counters)}).evaluate(value)
    except ArithmeticError as error:
        raise OutOfReachError("an index is undefined") from error
    if np.max(np.abs(values)) > LARGEST:
        raise OutOfReachError("an index is too large")
    return np.broadcast_to(np.asarray(values, np.int64), counters[0].shape if counters else 1)


class _Placed(NamedTuple):
    """An action whose qubits are each a base and an offset."""

    action: GateKind | UnrolledOperation
    qubits: tuple[tuple[Int, int], ...]


_Item: TypeAlias = _Placed | Nest | Branch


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
            raise OutOfReachError("the circuit is too long when its calls are inlined")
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
                        yield Branch(condition, *branches)
                case Within():
                    yield from self._items(node.compute + node.action + invert(node.compute), values, level)
                case _:
                    raise OutOfReachError("the circuit holds gates from a flat file")

    def _call(self, call: Call, values: Mapping[str, Int], level: int) -> Iterator[_Item]:
        arguments = (substitute(argument, values) for argument in call.arguments)
        inner = dict(zip(call.routine.parameters, arguments, strict=True))
        operation = unrolled_operation(call.routine, call.inverse) if call.routine.operation else None
        if operation is not None and len(operation.gates) > self._most_gates:
            yield _Placed(operation, self._place(operation.qubits, inner))
        else:
            yield from self._items(call.block(), inner, level)

    def _loop(self, loop: Loop, values: Mapping[str, Int], level: int) -> Iterator[_Item]:
        start, stop = substitute(loop.start, values), substitute(loop.stop, values)
        if isinstance(stop - start, int) and stop - start <= 0:
            return
        self._nodes += _NODES_PER_LOOP
        body = self.program(loop.body, {**values, loop.variable: variable(counter(level))}, level + 1)
        if (
            isinstance(start, int)
            and isinstance(stop, int)
            and self._within_elements(body, level, stop - start)
        ):
            iterations = range(start, stop)
            for value in reversed(iterations) if loop.reverse else iterations:
                yield from self._items(loop.body, {**values, loop.variable: value}, level)
        elif _only_falls(body, level):  # Count the other way round, so that indices rise with the counter.
            mirrored = start + stop - 1 - variable(counter(level))
            body = self.program(loop.body, {**values, loop.variable: mirrored}, level + 1)
            yield Nest(level, start, stop, body, not loop.reverse)
        elif body:
            yield Nest(level, start, stop, body, loop.reverse)

    def _within_elements(self, body: Program, level: int, iterations: int) -> bool:
        """Whether a loop runs over the qubits of single entries, and so belongs inside a segment."""
        if (
            not self._wide
            or iterations > _WIDEST_ELEMENT
            or len(body) != 1
            or not isinstance(body[0], Segment)
        ):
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
    """Whether every index that depends on this level's counter falls as the counter rises."""
    bases = [
        span.base for segment in segments_in(body) for span in segment.spans if isinstance(span.base, Expr)
    ]
    weights = [weight for base in bases for atom, weight in base.terms if atom == counter(level)]
    return max(weights, default=0) < 0


def _split(index: Int) -> tuple[Int, int]:
    return (0, index) if isinstance(index, int) else (Expr(index.terms), index.constant)


def _gathered(items: list[_Item]) -> Program:
    """Consecutive actions become one segment."""
    program: list[Part] = []
    for _, group in groupby(items, lambda item: isinstance(item, _Placed)):
        run = list(group)
        placed = [item for item in run if isinstance(item, _Placed)]
        program += [_segment(placed)] if placed else [item for item in run if not isinstance(item, _Placed)]
    return tuple(program)


def _segment(placed: list[_Placed]) -> Segment:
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
    return Segment(tuple(spans), actions)
