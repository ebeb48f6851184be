"""Schedules a short part of a huge circuit gate by gate, with a time for only the qubits that it touches."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ge_export.engine.depth.nests import (
    Branch,
    Nest,
    Numbers,
    OutOfReachError,
    Program,
    Segment,
    Span,
    evaluate_all,
)
from ge_export.engine.depth.timing import TimingModel
from ge_export.engine.kernel import Kernel

_MOST_ITERATIONS = 5_000_000
_MOST_QUBITS = 30_000_000


class SparseSchedule:
    """`qubits` are the numbers, in rising order, of the touched qubits and of the first `include` qubits."""

    def __init__(self, program: Program, include: int = 0) -> None:
        if include > _MOST_QUBITS:
            raise OutOfReachError("the part touches too many qubits")
        # Each segment with a row for each time that it runs, which holds the first qubit of each span.
        self._instances: list[tuple[Segment, Numbers]] = []
        self._order = self._unroll(program, [], 1)[1]
        firsts, stops = [np.zeros(1, np.int64)], [np.full(1, include)]
        for segment, starts in self._instances:
            ends = starts + [span.width for span in segment.spans]
            if not segment.exact and (np.sort(ends)[:, :-1] > np.sort(starts)[:, 1:]).any():
                raise OutOfReachError("the operands of an operation overlap")
            firsts.append(starts.reshape(-1))
            stops.append(ends.reshape(-1))
        self.qubits = _covered(np.concatenate(firsts), np.concatenate(stops))
        self._places = [np.searchsorted(self.qubits, starts) for _, starts in self._instances]

    def depth(self, model: TimingModel) -> int:
        return int(self.finishing_times(np.zeros(len(self.qubits), np.int64), model).max(initial=0))

    def qubits_of(self, chosen: Callable[[Span], bool]) -> Numbers:
        """The numbers of the qubits that the chosen spans touch, in rising order."""
        found = [
            (starts[:, at], starts[:, at] + span.width)
            for segment, starts in self._instances
            for at, span in enumerate(segment.spans)
            if chosen(span)
        ]
        return _covered(*np.concatenate([np.zeros((2, 1), np.int64), *found], axis=1))

    def finishing_times(self, starts: Numbers, model: TimingModel) -> Numbers:
        """When each of `qubits` is free after the program, if it was free from its time in `starts`."""
        free_at, work = starts.copy(), 0
        table: list[tuple[int, ...]] = []
        rows = []
        for (segment, _), places in zip(self._instances, self._places, strict=True):
            own = _table(segment, model)
            heads = np.full((len(places), 2), (len(table), len(table) + len(own)))
            rows.append(np.hstack([heads, places]).reshape(-1))
            table, work = table + own, work + len(places) * len(own)
        if rows:
            _schedule.pick(work)(self._order, np.concatenate(rows), np.array(table, np.int64), free_at)
        return free_at

    def _unroll(self, program: Program, counters: list[Numbers], size: int) -> tuple[Numbers, Numbers]:
        """Unrolls the program for `size` values of the surrounding counters at once.

        Returns two numbers for each instance of a segment, in the order of execution: the value of the
        counters that it belongs to, and where its row starts in the array that `_schedule` reads.
        """
        owners, rows = [np.zeros(0, np.int64)], [np.zeros(0, np.int64)]
        for part in program if size else ():
            if isinstance(part, Segment):
                if size + sum(len(each) for _, each in self._instances) > _MOST_ITERATIONS:
                    raise OutOfReachError("the part is too long to unroll")
                taken = sum(each.size + 2 * len(each) for _, each in self._instances)
                starts = [evaluate_all(span.base + span.offset, counters) for span in part.spans]
                self._instances.append((part, np.stack(starts, axis=1)))
                owners.append(np.arange(size))
                rows.append(taken + (2 + len(starts)) * owners[-1])
                continue
            for body, chosen, own_counter in _entries(part, counters):
                inner = [each[chosen] for each in counters] + own_counter
                inner_owners, inner_rows = self._unroll(body, inner, len(chosen))
                owners.append(chosen[inner_owners])
                rows.append(inner_rows)
        order = np.argsort(np.concatenate(owners), kind="stable")
        return np.concatenate(owners)[order], np.concatenate(rows)[order]


def _entries(part: Nest | Branch, counters: list[Numbers]) -> list[tuple[Program, Numbers, list[Numbers]]]:
    """Each body of the part, the position in `counters` of each entry into it, and a loop's own counter."""
    if isinstance(part, Branch):
        taken = evaluate_all(part.condition, counters) != 0
        return [(part.body, np.flatnonzero(taken), []), (part.otherwise, np.flatnonzero(~taken), [])]
    start, stop = evaluate_all(part.start, counters), evaluate_all(part.stop, counters)
    lengths = np.maximum(stop - start, 0)
    if lengths.sum(dtype=float) > _MOST_ITERATIONS:
        raise OutOfReachError("the part is too long to unroll")
    chosen = np.repeat(np.arange(len(lengths)), lengths)
    done = np.arange(len(chosen)) - (np.cumsum(lengths) - lengths)[chosen]
    return [(part.body, chosen, [stop[chosen] - 1 - done if part.reverse else start[chosen] + done])]


def _covered(firsts: Numbers, stops: Numbers) -> Numbers:
    """The numbers that lie in any of these ranges, in rising order."""
    order = np.argsort(firsts)
    stops = np.maximum.accumulate(stops[order])
    firsts = np.maximum(firsts[order], np.concatenate([[0], stops[:-1]]))
    ends = np.cumsum(stops - firsts)
    if ends[-1] > _MOST_QUBITS:
        raise OutOfReachError("the part touches too many qubits")
    covered: Numbers = np.arange(ends[-1]) + np.repeat(stops - ends, stops - firsts)
    return covered


def _table(segment: Segment, model: TimingModel) -> list[tuple[int, ...]]:
    """A row for each qubit of each reservation: span, offset in the span, lead, tail, number of qubits."""
    places = [(at, offset) for at, span in enumerate(segment.spans) for offset in range(span.width)]
    return [
        (*places[qubit], lead, tail, len(reservation.qubits))
        for reservation in segment.reservations(model)
        for qubit, lead, tail in zip(*reservation, strict=True)
    ]


@Kernel
def _schedule(order: Any, rows: Any, table: Any, free_at: Any) -> None:
    """An instance's row holds its segment's range in `table`, and then where each span is in `free_at`."""
    for at in order:
        first = rows[at]
        while first < rows[at + 1]:
            stop, time = first + table[first, 4], -(1 << 62)
            for row in range(first, stop):
                time = max(time, free_at[rows[at + 2 + table[row, 0]] + table[row, 1]] + table[row, 2])
            for row in range(first, stop):
                free_at[rows[at + 2 + table[row, 0]] + table[row, 1]] = time + table[row, 3]
            first = stop
