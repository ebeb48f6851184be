"""Schedules a short part of a huge circuit step by step, with a time for just the qubits that it touches."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from ge_export.engine.depth.nests import (
    LARGEST,
    Choice,
    Irregular,
    Numbers,
    OutOfReachError,
    Program,
    Span,
    Step,
    evaluate_all,
)
from ge_export.engine.depth.timing import Timings
from ge_export.engine.kernel import Kernel
from ge_export.ir import evaluate

_MOST_PASSES = 5_000_000
_MOST_BATCHES = 20_000
_MOST_QUBITS = 30_000_000


class SparseSchedule:
    """`qubits` are the numbers of those that the program touches, in order, or all of the first `include`."""

    def __init__(self, program: Program, include: int = 0) -> None:
        if include > _MOST_QUBITS:
            raise OutOfReachError("the part touches too many qubits")
        self._batches: list[tuple[Step, Numbers]] = []
        firsts, stops, passes = [np.zeros(1, np.int64)], [np.full(1, include)], 0
        for step, counters, count in _batches(program, []):
            passes += count
            if passes > _MOST_PASSES or len(self._batches) > _MOST_BATCHES:
                raise OutOfReachError("the part is too long to list")
            starts = np.empty((count, len(step.spans)), np.int64)
            for at, span in enumerate(step.spans):
                starts[:, at] = evaluate_all(span.base + span.offset, counters)
            if not step.exact and _overlap(starts, [span.width for span in step.spans]):
                raise OutOfReachError("the operands of an operation overlap")
            self._batches.append((step, starts))
            firsts.append(starts.reshape(-1))
            stops.append((starts + [span.width for span in step.spans]).reshape(-1))
        self.qubits = _covered(np.concatenate(firsts), np.concatenate(stops))
        self._batches = [(step, np.searchsorted(self.qubits, starts)) for step, starts in self._batches]

    def depth(self, clock: Timings) -> int:
        return int(self.finishing_times(np.zeros(len(self.qubits), np.int64), clock).max(initial=0))

    def qubits_of(self, chosen: Callable[[Span], bool]) -> Numbers:
        """The numbers of the qubits that some spans touch, in order."""
        marked = np.zeros(len(self.qubits), bool)
        for step, places in self._batches:
            for at, span in enumerate(step.spans):
                if chosen(span):
                    marked[places[:, at, None] + np.arange(span.width)] = True
        return self.qubits[marked]

    def finishing_times(self, starts: Numbers, clock: Timings) -> Numbers:
        """When each of `qubits` is free after the program, if it is free for it from its time in `starts`."""
        free_at = starts.copy()
        tables = {step: _table(step, clock) for step in {step for step, _ in self._batches}}
        kernel = _schedule.pick(sum(len(places) * len(tables[step]) for step, places in self._batches))
        for step, places in self._batches:
            kernel(places, tables[step], free_at)
        return free_at


def _batches(program: Program, counters: list[int]) -> Iterator[tuple[Step, list[Any], int]]:
    """Each step, with its counters and its number of passes: all those of an innermost loop at once."""
    values = {str(level): value for level, value in enumerate(counters)}
    for part in program:
        if isinstance(part, Step):
            yield part, counters, 1
        elif isinstance(part, Irregular):
            yield from _batches(part.body, counters)
        elif isinstance(part, Choice):
            yield from _batches(part.body if evaluate(part.condition, values) else part.otherwise, counters)
        else:
            start, stop = evaluate(part.start, values), evaluate(part.stop, values)
            if stop - start > _MOST_PASSES or abs(start) > LARGEST:
                raise OutOfReachError("the part is too long to list")
            passes = range(start, stop)[:: -1 if part.reverse else 1]
            if len(part.body) > 1 or not isinstance(part.body[0], Step):
                for value in passes:
                    yield from _batches(part.body, [*counters, value])
            elif passes:
                yield (
                    part.body[0],
                    [*counters, np.arange(passes.start, passes.stop, passes.step)],
                    len(passes),
                )


def _overlap(starts: Numbers, widths: list[int]) -> bool:
    return bool((np.sort(starts + widths)[:, :-1] > np.sort(starts)[:, 1:]).any())


def _covered(firsts: Numbers, stops: Numbers) -> Numbers:
    """The numbers that lie in any of these ranges, in order."""
    order = np.argsort(firsts)
    stops = np.maximum.accumulate(stops[order])
    firsts = np.maximum(firsts[order], np.concatenate([[0], stops[:-1]]))
    ends = np.cumsum(stops - firsts)
    if ends[-1] > _MOST_QUBITS:
        raise OutOfReachError("the part touches too many qubits")
    covered: Numbers = np.arange(ends[-1]) + np.repeat(stops - ends, stops - firsts)
    return covered


def _table(step: Step, clock: Timings) -> Numbers:
    """A row for each qubit of each join: its span, its place in that, lead, tail, and the join's size."""
    places = [(at, place) for at, span in enumerate(step.spans) for place in range(span.width)]
    rows = [
        (*places[qubit], lead, tail, len(join.qubits))
        for join in step.joins(clock)
        for qubit, lead, tail in zip(*join, strict=True)
    ]
    return np.array(rows, np.int64)


@Kernel
def _schedule(starts: Any, table: Any, free_at: Any) -> None:
    for each in range(len(starts)):
        first = 0
        while first < len(table):
            stop, time = first + table[first, 4], -(1 << 62)
            for row in range(first, stop):
                time = max(time, free_at[starts[each, table[row, 0]] + table[row, 1]] + table[row, 2])
            for row in range(first, stop):
                free_at[starts[each, table[row, 0]] + table[row, 1]] = time + table[row, 3]
            first = stop
