"""Schedules a circuit from both ends, and finds its depth where the two schedules meet.

Cut the circuit anywhere. The longest path crosses the cut on some qubit q, so the depth is the greatest
F(q) + B(q), where F is the longest path from the start to q, and B that from q to the end. Both schedules
then begin with all times at zero, which keeps their runs few.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from ge_export.depth.nests import Irregular, OutOfReachError, Program, backwards, flatten, steps_in
from ge_export.depth.operations import Listing
from ge_export.depth.sparse import SparseSchedule
from ge_export.depth.timing import Timings
from ge_export.depth.wavefront.grids import Grid, NoGridError, find_layout
from ge_export.depth.wavefront.reading import greatest_time, times_of
from ge_export.depth.wavefront.runs import Runs
from ge_export.depth.wavefront.scheduler import Scheduler
from ge_export.ir import Circuit

_MOST_EFFORT = 12_000_000
_SHORT_OPERATION = 600
"""Field operations of up to this many gates are first tried gate by gate, which gives exact depths."""


class WavefrontDepth(NamedTuple):
    depth: int
    exact: bool
    """If not, `depth` is an upper bound."""


def wavefront_depths(circuit: Circuit, clocks: Sequence[Timings]) -> list[WavefrontDepth]:
    """The depth under each of these timings. Raises `OutOfReachError` if the circuit is of another kind."""
    program = flatten(circuit)
    listings = [
        action for step in steps_in(program) for action, _ in step.actions if isinstance(action, Listing)
    ]
    if listings and all(len(listing.gates) <= _SHORT_OPERATION for listing in listings):
        with suppress(OutOfReachError):
            found = _depths(flatten(circuit, _SHORT_OPERATION), circuit.qubits, clocks, _MOST_EFFORT // 6)
            if all(each.exact for each in found):
                return found
    try:
        return _depths(program, circuit.qubits, clocks, _MOST_EFFORT)
    except OutOfReachError:
        if not listings:
            raise
    # An operation that holds its operands for slightly different times can make two linear pieces cross at an
    # odd angle, which runs cannot follow. Holding all operands equally long avoids that.
    return _depths(flatten(circuit, padded=True), circuit.qubits, clocks, _MOST_EFFORT)


def _depths(program: Program, qubits: int, clocks: Sequence[Timings], effort: int) -> list[WavefrontDepth]:
    exact = all(step.exact for step in steps_in(program))
    if _bulk(program[-1:]) > _bulk(program[:1]):  # An inverse circuit. Put its sweep first again.
        program = backwards(program)
    try:
        return [WavefrontDepth(depth, exact) for depth in _on_one_layout(program, clocks, effort)]
    except NoGridError:
        if len(program) < 2:
            raise
    try:
        return [WavefrontDepth(depth, exact) for depth in _on_two_layouts(program, clocks, effort, qubits)]
    except OutOfReachError:
        halves = _on_one_layout(program[:-1], clocks, effort), _on_one_layout(program[-1:], clocks, effort)
        return [WavefrontDepth(first + second, False) for first, second in zip(*halves, strict=True)]


def _bulk(program: Program) -> int:
    return sum(len(step.actions) for step in steps_in(program))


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
