"""Schedules a circuit from both ends, and finds its depth where the two schedules meet.

Cut the circuit anywhere. The longest path crosses the cut on some qubit q, so the depth is the greatest
F(q) + B(q), where F is the longest path from the start to q, and B that from q to the end. Both schedules
then begin with all times at zero, which keeps their runs few.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ge_export.depth.nests import Irregular, Numbers, OutOfReachError, Program, backwards, flatten, steps_in
from ge_export.depth.sparse import SparseSchedule
from ge_export.depth.timing import Timings
from ge_export.depth.wavefront.forms import ONE, at_zero
from ge_export.depth.wavefront.grids import Grid, find_layout
from ge_export.depth.wavefront.runs import Item, Run, Runs
from ge_export.depth.wavefront.scheduler import Scheduler
from ge_export.ir import Circuit

_SHORT_OPERATION = 0


class WavefrontDepth(NamedTuple):
    depth: int
    exact: bool
    """If not, `depth` is an upper bound."""


def wavefront_depths(circuit: Circuit, clocks: Sequence[Timings]) -> list[WavefrontDepth]:
    """The depth under each of these timings. Raises `OutOfReachError` if the circuit is of another kind."""
    program = flatten(circuit, _SHORT_OPERATION)
    exact = all(step.exact for step in steps_in(program))
    if _bulk(program[-1:]) > _bulk(program[:1]):  # An inverse circuit. Put its sweep first again.
        program = backwards(program)
    try:
        return [WavefrontDepth(depth, exact) for depth in _on_one_layout(program, clocks)]
    except OutOfReachError:
        if len(program) < 2:
            raise
    try:
        return [WavefrontDepth(depth, exact) for depth in _on_two_layouts(program, clocks, circuit.qubits)]
    except OutOfReachError:
        halves = _on_one_layout(program[:-1], clocks), _on_one_layout(program[-1:], clocks)
        return [WavefrontDepth(first + second, False) for first, second in zip(*halves, strict=True)]


def _bulk(program: Program) -> int:
    return sum(len(step.actions) for step in steps_in(program))


def _on_one_layout(program: Program, clocks: Sequence[Timings]) -> list[int]:
    irregular = [at for at, part in enumerate(program) if isinstance(part, Irregular)]
    start, stop = (irregular[0], irregular[-1] + 1) if irregular else (1, 1)
    first, middle, last = program[:start], SparseSchedule(program[start:stop]), backwards(program[stop:])
    layout = find_layout(first + last)
    depths = []
    for clock in clocks:
        scheduler = Scheduler(layout, clock)
        ahead, behind = scheduler.finishing_times(first), scheduler.finishing_times(last)
        around = [_greatest(scheduler.sums(ahead[grid], behind[grid])) for grid in layout.grids]
        depths.append(max([_through(middle, ahead, behind, clock), *around]))
    return depths


def _on_two_layouts(program: Program, clocks: Sequence[Timings], qubits: int) -> list[int]:
    """For a last part that uses the work qubits in another pattern. Each qubit's time is written out."""
    ends = program[:1], backwards(program[-1:])
    middle, layouts = SparseSchedule(program[1:-1], include=qubits), [find_layout(end) for end in ends]
    depths = []
    for clock in clocks:
        ahead, behind = (
            Scheduler(layout, clock).finishing_times(end) for layout, end in zip(layouts, ends, strict=True)
        )
        depths.append(_through(middle, ahead, behind, clock))
    return depths


def _through(
    middle: SparseSchedule, ahead: Mapping[Grid, Runs], behind: Mapping[Grid, Runs], clock: Timings
) -> int:
    """The longest path that is on one of the middle part's qubits when that part ends."""
    free_at = middle.finishing_times(_times_of(middle.qubits, ahead), clock)
    return int((free_at + _times_of(middle.qubits, behind)).max(initial=0))


def _greatest(item: Item) -> int:
    """A linear run has its greatest time at one of its ends."""
    if isinstance(item[0], Run):
        return max(_greatest(run.at(end)) for run in item for end in (0, run.length - ONE))
    return at_zero(max(item))


def _times_of(qubits: Numbers, times: Mapping[Grid, Runs]) -> Numbers:
    """The times of these qubits, whose numbers rise. One that is in no grid was never used."""
    found = np.zeros(len(qubits), np.int64)
    for grid, rows in times.items():
        top = 0
        for run in rows:
            bottom = min(top + at_zero(run.length), len(grid.origins))
            if top == bottom:
                break
            start, stop = np.searchsorted(qubits, [grid.firsts[top], grid.stops[bottom - 1]])
            numbers = qubits[start:stop]
            row = top + np.searchsorted(grid.stops[top:bottom], numbers, side="right")
            column, lane = np.divmod(numbers - grid.origins[row], grid.lanes)
            column[numbers < grid.firsts[row]] = -1
            for inside, values in _pieces(run, row - top, column, lane):
                found[start:stop][inside] = values
            top = bottom
    return found


def _pieces(rows: Run, row: Numbers, column: Numbers, lane: Numbers) -> Iterator[tuple[Numbers, Numbers]]:
    """For each run of cells in these rows: which of the given qubits it holds, and their times."""
    for at, cells in enumerate(rows.first):
        growth, down = (0, None) if rows.step is None else rows.step[at]
        length = at_zero(cells.length) + growth * row
        inside = np.flatnonzero((column >= 0) & (column < length))
        times = np.array([at_zero(form) for form in cells.first])[lane[inside]]
        for step, distance in ((down, row), (cells.step, column)):
            if step is not None:
                times += np.array(step)[lane[inside]] * distance[inside]
        yield inside, times
        column = column - length
