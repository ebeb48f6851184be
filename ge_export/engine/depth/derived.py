"""Depth bounds for any circuit, in which loop passes overlap only where their indices prove it safe.

Declared lags are not read. Two kinds of overlap are found: passes that share no qubit run side by side, and
passes that each run one inner loop follow one step apart if none needs what the pass before does later.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import combinations, product

from ge_export.engine.depth.nests import (
    Choice,
    Irregular,
    Nest,
    OutOfReachError,
    Program,
    Span,
    Step,
    counter,
)
from ge_export.engine.depth.operations import Listing
from ge_export.engine.depth.timing import Timings
from ge_export.engine.folding import Cost, Measure, fold
from ge_export.ir import Block, Call, GateKind, If, Int, Loop, Node, Routine, variable
from ge_export.ir.checking.ranges import Region
from ge_export.ir.expr import Expr, free_variables, substitute

_MOST_EFFORT = 100_000
"""Steps of all proofs for one program. After them, passes follow one another."""

_Use = tuple[Span, tuple[Nest, ...]]
"""A span, and the loops around it below the one in question."""


def derived_bounds(program: Program, clocks: Sequence[Timings]) -> Cost:
    outline = _Outline(clocks)
    return fold(outline.block(program, Region(outline.spend)), outline, activity="Bounding the depth")


class _Outline(Measure):
    """Writes a program as IR again, with a call of known cost for each step."""

    def __init__(self, clocks: Sequence[Timings]) -> None:
        self.size = len(clocks)
        self._clocks = clocks
        self._costs: dict[Routine, Cost] = {}
        self._lags: dict[int, Cost] = {}
        self._effort = 0

    def known(self, routine: Routine, inverse: bool) -> Cost:
        return self._costs[routine]

    def lag(self, loop: Loop, routine: Routine | None) -> Cost | None:
        return self._lags.get(id(loop))

    def spend(self) -> None:
        self._effort += 1
        if self._effort > _MOST_EFFORT:
            raise OutOfReachError("the proofs take too long")

    def block(self, program: Program, region: Region) -> Block:
        nodes: list[Node] = []
        for part in program:
            match part:
                case Step():
                    stand_in = Routine("step", (), ())
                    self._costs[stand_in] = self._cost(part, region)
                    nodes.append(Call(stand_in))
                case Nest():
                    nodes.append(self._loop(part, region))
                case Choice():
                    nodes.append(
                        If(part.condition, self.block(part.body, region), self.block(part.otherwise, region))
                    )
                case Irregular():
                    nodes += self.block(part.body, region)
        return tuple(nodes)

    def _cost(self, step: Step, region: Region) -> Cost:
        with suppress(OutOfReachError, ArithmeticError):
            if all(_apart(first, second, region) for first, second in combinations(step.spans, 2)):
                return tuple(_depth(step, clock) for clock in self._clocks)
        return tuple(sum(_in_sequence(action, clock) for action, _ in step.actions) for clock in self._clocks)

    def _loop(self, nest: Nest, region: Region) -> Loop:
        inside = region.with_loop(nest.start, nest.stop - 1)[0]
        loop = Loop(counter(nest.level), nest.start, nest.stop, self.block(nest.body, inside))
        inner = nest.body[0]
        with suppress(OutOfReachError, ArithmeticError):
            if _never_meet(nest, inside, pipelined=False):
                self._lags[id(loop)] = (0,) * self.size
            elif _is_rectangle(nest) and _never_meet(nest, inside, pipelined=True):
                assert isinstance(inner, Nest)
                assert isinstance(inner.body[0], Step)
                self._lags[id(loop)] = self._cost(
                    inner.body[0], inside.with_loop(inner.start, inner.stop - 1)[0]
                )
        return loop


def _is_rectangle(nest: Nest) -> bool:
    """Whether each pass is one loop, always over the same range, around one step."""
    inner = nest.body[0]
    return (
        len(nest.body) == 1
        and isinstance(inner, Nest)
        and [type(part) for part in inner.body] == [Step]
        and counter(nest.level) not in free_variables(inner.start) | free_variables(inner.stop)
    )


def _never_meet(nest: Nest, inside: Region, *, pipelined: bool) -> bool:
    """Whether no pass shares a qubit with a later one.

    If `pipelined`, only those steps of the later pass count that come earlier in the inner loop.
    """
    uses, own = list(_uses(nest.body, ())), variable(counter(nest.level))
    for (early, early_loops), (late, late_loops) in product(uses, repeat=2):
        region, early_values = _entered(early_loops, inside, {})
        first, last = (nest.start, own - 1) if nest.reverse else (own + 1, nest.stop - 1)
        region, later = region.with_loop(first, last)
        late_values: dict[str, Int] = {counter(nest.level): later}
        if pipelined:
            inner = late_loops[0]
            reached = early_values[counter(inner.level)]
            first, last = (reached + 1, inner.stop - 1) if inner.reverse else (inner.start, reached - 1)
            region, late_values[counter(inner.level)] = region.with_loop(first, last)
        else:
            region, late_values = _entered(late_loops, region, late_values)
        moved = (
            span._replace(base=substitute(span.base, values))
            for span, values in ((early, early_values), (late, late_values))
        )
        if not _apart(next(moved), next(moved), region):
            return False
    return True


def _uses(program: Program, loops: tuple[Nest, ...]) -> Iterator[_Use]:
    for part in program:
        if isinstance(part, Step):
            yield from ((span, loops) for span in part.spans)
        elif isinstance(part, Nest):
            yield from _uses(part.body, (*loops, part))
        else:
            yield from _uses(part.body + part.otherwise if isinstance(part, Choice) else part.body, loops)


def _entered(
    loops: tuple[Nest, ...], region: Region, values: Mapping[str, Int]
) -> tuple[Region, dict[str, Int]]:
    """The region with a variable for each of these loops, and the counters' values in terms of those."""
    values = dict(values)
    for loop in loops:
        ends = substitute(loop.start, values), substitute(loop.stop, values) - 1
        region, values[counter(loop.level)] = region.with_loop(*ends)
    return region, values


def _apart(first: Span, second: Span, region: Region) -> bool:
    """Whether the difference between a qubit of each span is never zero: as it is, or modulo a stride."""
    gap = (second.base + second.offset) - (first.base + first.offset)
    terms = gap.terms if isinstance(gap, Expr) else ()
    for modulus in (0, *sorted({abs(weight) for _, weight in terms} - {1})):
        rest = gap
        for atom, weight in terms if modulus else ():
            rest = rest - Expr(((atom, 1),)) * (round(weight / modulus) * modulus)
        lowest, highest = region.lower(rest) - (first.width - 1), region.upper(rest) + (second.width - 1)
        if (highest // modulus < -(-lowest // modulus)) if modulus else not lowest <= 0 <= highest:
            return True
    return False


def _depth(step: Step, clock: Timings) -> int:
    free_at = [0] * sum(span.width for span in step.spans)
    for qubits, leads, tails in step.joins(clock):
        time = max(free_at[qubit] + lead for qubit, lead in zip(qubits, leads, strict=True))
        for qubit, tail in zip(qubits, tails, strict=True):
            free_at[qubit] = time + tail
    return max(free_at)


def _in_sequence(action: GateKind | Listing, clock: Timings) -> int:
    kinds = action.gates[:, 0].tolist() if isinstance(action, Listing) else [action]
    return sum(clock[kind].total for kind in kinds)
