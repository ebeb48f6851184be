"""Schedules a circuit from both ends, and finds its depth where the two schedules meet.

Cut the circuit anywhere. The longest path crosses the cut on some qubit q, so the depth is the greatest
F(q) + B(q), where F is the longest path from the start to q, and B that from q to the end. Both schedules
then begin with all times at zero, which keeps their linear pieces few.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import compress, count
from typing import NamedTuple

from ge_export.engine import count_gates
from ge_export.engine.depth.nests import (
    Nest,
    OutOfReachError,
    Part,
    Program,
    Segment,
    Span,
    backwards,
    counter,
    flatten,
    segments_in,
)
from ge_export.engine.depth.operations import UnrolledOperation
from ge_export.engine.depth.sparse import SparseSchedule
from ge_export.engine.depth.timing import TimingModel
from ge_export.engine.depth.wavefront.forms import MOST_GATES
from ge_export.engine.depth.wavefront.grids import Grid, NoGridError, find_layout
from ge_export.engine.depth.wavefront.progressions import Piecewise
from ge_export.engine.depth.wavefront.reading import greatest_time, times_of
from ge_export.engine.depth.wavefront.scheduler import Scheduler, UnsettledError
from ge_export.ir import Circuit
from ge_export.ir.expr import free_variables

_MOST_EFFORT = 12_000_000
"""For one `Scheduler`, in its units: about four seconds."""
_IDLE_SHARES = (1 / 16, 1 / 4, 1)
"""The waits that `_slowed` tries in turn, as shares of the duration of one update."""
_SHORT_OPERATION = 600
"""Field operations of up to this many gates are first tried gate by gate, which gives exact depths."""


class WavefrontDepths(NamedTuple):
    depths: list[int]
    exact: bool
    """If not, `depths` are upper bounds."""


def wavefront_depths(circuit: Circuit, models: Sequence[TimingModel]) -> WavefrontDepths:
    """The depth in each timing model. Raises `OutOfReachError` if the circuit is of another kind."""
    if count_gates(circuit).elementary > MOST_GATES:
        raise OutOfReachError("the circuit has too many gates")
    program = _sweep_first(flatten(circuit))
    operations = [
        each
        for segment in segments_in(program)
        for each, _ in segment.actions
        if isinstance(each, UnrolledOperation)
    ]
    if operations and all(len(operation.gates) <= _SHORT_OPERATION for operation in operations):
        with suppress(OutOfReachError):
            in_full = _sweep_first(flatten(circuit, _SHORT_OPERATION))
            found = _depths(in_full, circuit.qubits, models, _MOST_EFFORT // 6)
            if found.exact:
                return found
    slowed = [_slowed(program[:1], share) + program[1:] for share in _IDLE_SHARES if operations]
    *others, last = program, *slowed
    for attempt in others:
        with suppress(UnsettledError):
            return _depths(attempt, circuit.qubits, models, _MOST_EFFORT)
    return _depths(last, circuit.qubits, models, _MOST_EFFORT)


def _sweep_first(program: Program) -> Program:
    """Reverses an inverse circuit, which keeps its depth. The sweep is the end with more gates."""
    first, last = (
        sum(len(segment.actions) for segment in segments_in(end)) for end in (program[:1], program[-1:])
    )
    return backwards(program) if last > first else program


def _slowed(program: Program, share: float, level: int = 0) -> Program:
    """Lets the pivot row idle a little after each update.

    If that row moves down slightly faster than the multipliers are found, the border between two linear
    pieces moves by a fraction of a column in each row. A progression has whole steps and cannot follow it.
    Waiting removes that border and never shortens a path, so the result is still an upper bound.
    """
    parts = list(program)
    for at, part in enumerate(program):
        if isinstance(part, Nest):
            parts[at] = replace(part, body=_slowed(part.body, share, level + 1))
        elif isinstance(part, Segment) and level == 3:
            stays = [_is_in_pivot_row(span) for span in part.spans for _ in range(span.width)]
            parts[at] = replace(part, idle=tuple(compress(count(), stays)), idle_share=share)
    return tuple(parts)


def _is_in_pivot_row(span: Span) -> bool:
    return counter(1) not in free_variables(span.base)


def _depths(program: Program, qubits: int, models: Sequence[TimingModel], effort: int) -> WavefrontDepths:
    exact = all(segment.exact for segment in segments_in(program))
    try:
        return WavefrontDepths(_on_one_layout(program, models, effort), exact)
    except NoGridError:
        if len(program) < 2:
            raise
    try:
        return WavefrontDepths(_on_two_layouts(program, models, effort, qubits), exact)
    except UnsettledError:
        raise
    except OutOfReachError:
        halves = _on_one_layout(program[:-1], models, effort), _on_one_layout(program[-1:], models, effort)
        return WavefrontDepths([first + second for first, second in zip(*halves, strict=True)], False)


def _middle(program: Program) -> tuple[int, int]:
    """The range of parts to unroll between the two schedules: loops whose variable moves no qubit."""
    unmoving = [at for at, part in enumerate(program) if isinstance(part, Nest) and not _moves(part)]
    start, stop = (unmoving[0], unmoving[-1] + 1) if unmoving else (1, 1)
    while stop < len(program) and isinstance(program[stop], Segment):
        stop += 1
    return start, stop


def _moves(part: Part) -> bool:
    spans = (span for segment in segments_in((part,)) for span in segment.spans)
    return any(counter(0) in free_variables(span.base) for span in spans)


def _on_one_layout(program: Program, models: Sequence[TimingModel], effort: int) -> list[int]:
    for start, stop in (_middle(program), (1, 1)):
        first, last = program[:start], backwards(program[stop:])
        layout = find_layout(first + last)
        with suppress(OutOfReachError):  # If the middle is too long, the scheduler gets it after all.
            middle = SparseSchedule(program[start:stop])
            break
    depths = []
    for model in models:
        scheduler = Scheduler(layout, model, effort)
        ahead, behind = scheduler.finishing_times(first), scheduler.finishing_times(last)
        around = [greatest_time(scheduler.sums(ahead[grid], behind[grid])) for grid in layout.grids]
        depths.append(max([_through(middle, ahead, behind, model), *around]))
    return depths


def _on_two_layouts(program: Program, models: Sequence[TimingModel], effort: int, qubits: int) -> list[int]:
    """For a last part that uses the work qubits in another pattern. Every qubit gets its own time."""
    ends = program[:1], backwards(program[-1:])
    layouts, middle = [find_layout(end) for end in ends], SparseSchedule(program[1:-1], include=qubits)
    depths = []
    for model in models:
        ahead, behind = (
            Scheduler(layout, model, effort).finishing_times(end)
            for layout, end in zip(layouts, ends, strict=True)
        )
        depths.append(_through(middle, ahead, behind, model))
    return depths


def _through(
    middle: SparseSchedule,
    ahead: Mapping[Grid, Piecewise],
    behind: Mapping[Grid, Piecewise],
    model: TimingModel,
) -> int:
    """The longest path that is on one of the middle part's qubits when that part ends."""
    free_at = middle.finishing_times(times_of(middle.qubits, ahead), model)
    return int((free_at + times_of(middle.qubits, behind)).max(initial=0))
