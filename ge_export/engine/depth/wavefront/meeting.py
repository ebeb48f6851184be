"""Schedules a circuit from both ends, and finds its depth where the two schedules meet.

Cut the circuit anywhere. The longest path crosses the cut on some qubit q, so the depth is the greatest
F(q) + B(q), where F is the longest path from the start to q, and B that from q to the end. Both schedules
then begin with all times at zero, which keeps their runs few.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import compress, count
from typing import NamedTuple

from ge_export.engine import count_gates
from ge_export.engine.depth.nests import (
    Irregular,
    Nest,
    OutOfReachError,
    Program,
    Span,
    Step,
    backwards,
    counter,
    flatten,
    steps_in,
)
from ge_export.engine.depth.operations import Listing
from ge_export.engine.depth.sparse import SparseSchedule
from ge_export.engine.depth.timing import Timings
from ge_export.engine.depth.wavefront.forms import MOST_GATES
from ge_export.engine.depth.wavefront.grids import Grid, NoGridError, find_layout
from ge_export.engine.depth.wavefront.reading import greatest_time, times_of
from ge_export.engine.depth.wavefront.runs import Runs
from ge_export.engine.depth.wavefront.scheduler import Scheduler, UnsettledError
from ge_export.ir import Circuit
from ge_export.ir.expr import free_variables

_MOST_EFFORT = 12_000_000
_IDLE_SHARES = (1 / 16, 1 / 4, 1)
_SHORT_OPERATION = 600
"""Field operations of up to this many gates are first tried gate by gate, which gives exact depths."""


class WavefrontDepth(NamedTuple):
    depth: int
    exact: bool
    """If not, `depth` is an upper bound."""


def wavefront_depths(circuit: Circuit, clocks: Sequence[Timings]) -> list[WavefrontDepth]:
    """The depth under each of these timings. Raises `OutOfReachError` if the circuit is of another kind."""
    if count_gates(circuit).elementary > MOST_GATES:
        raise OutOfReachError("the circuit has too many gates")
    program = _sweep_first(flatten(circuit))
    listings = [each for step in steps_in(program) for each, _ in step.actions if isinstance(each, Listing)]
    if listings and all(len(listing.gates) <= _SHORT_OPERATION for listing in listings):
        with suppress(OutOfReachError):
            in_full = _sweep_first(flatten(circuit, _SHORT_OPERATION))
            found = _depths(in_full, circuit.qubits, clocks, _MOST_EFFORT // 6)
            if all(each.exact for each in found):
                return found
    slowed = [_slowed(program[:1], share) + program[1:] for share in _IDLE_SHARES if listings]
    *others, last = program, *slowed
    for attempt in others:
        with suppress(UnsettledError):
            return _depths(attempt, circuit.qubits, clocks, _MOST_EFFORT)
    return _depths(last, circuit.qubits, clocks, _MOST_EFFORT)


def _sweep_first(program: Program) -> Program:
    """Turns an inverse circuit round, which keeps its depth. The sweep is the end with more to it."""
    first, last = (sum(len(step.actions) for step in steps_in(end)) for end in (program[:1], program[-1:]))
    return backwards(program) if last > first else program


def _slowed(program: Program, share: float, level: int = 0) -> Program:
    """Lets the pivot row idle a little after each update.

    If that row moves down slightly faster than the multipliers are found, two linear pieces cross at an odd
    angle, which runs cannot follow. Waiting never shortens a path, so the result is still an upper bound.
    """
    parts = list(program)
    for at, part in enumerate(program):
        if isinstance(part, Nest):
            parts[at] = replace(part, body=_slowed(part.body, share, level + 1))
        elif isinstance(part, Step) and level == 3:
            stays = [_is_in_pivot_row(span) for span in part.spans for _ in range(span.width)]
            parts[at] = replace(part, idle=tuple(compress(count(), stays)), idle_share=share)
    return tuple(parts)


def _is_in_pivot_row(span: Span) -> bool:
    return counter(1) not in free_variables(span.base)


def _depths(program: Program, qubits: int, clocks: Sequence[Timings], effort: int) -> list[WavefrontDepth]:
    exact = all(step.exact for step in steps_in(program))
    try:
        return [WavefrontDepth(depth, exact) for depth in _on_one_layout(program, clocks, effort)]
    except NoGridError:
        if len(program) < 2:
            raise
    try:
        return [WavefrontDepth(depth, exact) for depth in _on_two_layouts(program, clocks, effort, qubits)]
    except UnsettledError:
        raise
    except OutOfReachError:
        halves = _on_one_layout(program[:-1], clocks, effort), _on_one_layout(program[-1:], clocks, effort)
        return [WavefrontDepth(first + second, False) for first, second in zip(*halves, strict=True)]


def _on_one_layout(program: Program, clocks: Sequence[Timings], effort: int) -> list[int]:
    irregular = [at for at, part in enumerate(program) if isinstance(part, Irregular)]
    start, stop = (irregular[0], irregular[-1] + 1) if irregular else (1, 1)
    first, middle, last = program[:start], SparseSchedule(program[start:stop]), backwards(program[stop:])
    layout = find_layout(first + last)
    depths = []
    for clock in clocks:
        scheduler = Scheduler(layout, clock, effort)
        ahead, behind = scheduler.finishing_times(first), scheduler.finishing_times(last)
        around = [greatest_time(scheduler.sums(ahead[grid], behind[grid])) for grid in layout.grids]
        depths.append(max([_through(middle, ahead, behind, clock), *around]))
    return depths


def _on_two_layouts(program: Program, clocks: Sequence[Timings], effort: int, qubits: int) -> list[int]:
    """For a last part that uses the work qubits in another pattern. Each qubit's time is written out."""
    ends = program[:1], backwards(program[-1:])
    middle, layouts = SparseSchedule(program[1:-1], include=qubits), [find_layout(end) for end in ends]
    depths = []
    for clock in clocks:
        ahead, behind = (
            Scheduler(layout, clock, effort).finishing_times(end)
            for layout, end in zip(layouts, ends, strict=True)
        )
        depths.append(_through(middle, ahead, behind, clock))
    return depths


def _through(
    middle: SparseSchedule, ahead: Mapping[Grid, Runs], behind: Mapping[Grid, Runs], clock: Timings
) -> int:
    """The longest path that is on one of the middle part's qubits when that part ends."""
    free_at = middle.finishing_times(times_of(middle.qubits, ahead), clock)
    return int((free_at + times_of(middle.qubits, behind)).max(initial=0))
