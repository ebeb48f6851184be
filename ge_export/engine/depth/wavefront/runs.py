"""Long sequences of times, held as a few runs in each of which the items change by equal steps.

An item is a cell (a tuple of forms, one for each lane), a sequence itself, or a tuple of items. A grid is a
sequence of rows, and a row a sequence of cells. A step has the shape of its item, with plain numbers in
place of forms. So from row to row both the times and the lengths of the runs may change.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple, TypeAlias

from ge_export.engine.depth.wavefront.forms import ONE, Conditions, Form, at_zero, is_constant, slope

Item: TypeAlias = Any


class Run(NamedTuple):
    """`length` >= 1 items, from `first` on. A single item has no `step`."""

    length: Form
    first: Item
    step: Item

    def at(self, position: Form) -> Item:
        return advance(self.first, self.step, position)

    def part(self, start: Form, length: Form) -> "Run":
        return Run(length, self.at(start), None if length == ONE else self.step)


Runs: TypeAlias = tuple[Run, ...]


def advance(item: Item, step: Item, times: Form) -> Item:
    """item + step * times"""
    if step is None or not times or not item:
        return item
    kind = type(item[0])
    if kind is int:
        return tuple([form + rate * times for form, rate in zip(item, step, strict=True)])
    if kind is Run:
        return tuple(
            [
                Run(length + growth * times, advance(first, rates, times), own)
                for (length, first, own), (growth, rates) in zip(item, step, strict=True)
            ]
        )
    return tuple([advance(part, rates, times) for part, rates in zip(item, step, strict=True)])


def step_between(item: Item, other: Item) -> Item:
    """The step from one item to the other, or None if they differ in shape or by more than constants."""
    if len(item) != len(other):
        return None
    if item and type(item[0]) is int:
        gaps = [after - before for before, after in zip(item, other, strict=True)]
        return tuple(map(at_zero, gaps)) if all(map(is_constant, gaps)) else None
    steps = []
    for before, after in zip(item, other, strict=True):
        if type(before) is not Run:
            step = step_between(before, after)
        elif before.step != after.step or not is_constant(after.length - before.length):
            return None
        elif (step := step_between(before.first, after.first)) is not None:
            step = at_zero(after.length - before.length), step
        if step is None:
            return None
        steps.append(step)
    return tuple(steps)


def step_along(item: Item, level: int) -> Item:
    """How the item changes with each pass at this level."""
    if item and type(item[0]) is int:
        return tuple([slope(form, level) for form in item])
    if item and type(item[0]) is Run:
        return tuple([(slope(run.length, level), step_along(run.first, level)) for run in item])
    return tuple([step_along(part, level) for part in item])


def constant(length: int, item: Item) -> Runs:
    return joined([Run(length * ONE, item, step_between(item, item))])


def joined(pieces: Iterable[Run], start: Runs = ()) -> Runs:
    """The pieces after `start`, merged wherever they continue each other."""
    runs = list(start)
    for run in pieces:
        if run.length in (ONE, 2 * ONE):  # Any two items lie on a line, so a run takes three.
            for position in range(0, run.length, ONE):
                _append(runs, run.part(position, ONE))
        else:
            _append(runs, run)
    return tuple(runs)


def _append(runs: list[Run], run: Run) -> None:
    while runs:
        last, merged = runs[-1], 1
        if last.step is not None:
            step = last.step
            continues = run.step in (None, step) and last.at(last.length) == run.first
        elif run.step is not None:
            step = run.step
            continues = run.at(-ONE) == last.first
        elif len(runs) > 1 and runs[-2].step is None:
            step, merged = step_between(runs[-2].first, last.first), 2
            continues = step is not None and advance(last.first, step, ONE) == run.first
        else:
            break
        if not continues:
            break
        run = Run(sum(each.length for each in runs[-merged:]) + run.length, runs[-merged].first, step)
        del runs[-merged:]
    runs.append(run)


def cut(runs: Runs, position: Form, conditions: Conditions) -> tuple[Runs, Runs]:
    """The items before a position, and those from it on."""
    for at, run in enumerate(runs):
        if not conditions.less(0, position):
            return runs[:at], runs[at:]
        if conditions.less(position, run.length):
            left, right = run.part(0, position), run.part(position, run.length - position)
            return joined([left], runs[:at]), (right, *runs[at + 1 :])
        position -= run.length
    return runs, ()


def backwards(runs: Runs) -> Runs:
    return tuple(Run(run.length, run.at(run.length - ONE), _negated(run.step)) for run in reversed(runs))


def _negated(step: Item) -> Item:
    return step and (-step if type(step) is int else tuple(map(_negated, step)))


def side_by_side(sequences: Sequence[Runs], length: Form, conditions: Conditions) -> Iterator[Run]:
    """Runs of tuples, with an item from each of these sequences of the given length."""
    stacks = [list(reversed(runs)) for runs in sequences]
    while conditions.less(0, length):
        heads = [stack.pop() for stack in stacks]
        common = conditions.least([length, *(run.length for run in heads)])
        yield Run(common, tuple(run.first for run in heads), tuple(run.step for run in heads))
        for stack, run in zip(stacks, heads, strict=True):
            if conditions.less(common, run.length):
                stack.append(run.part(common, run.length - common))
        length -= common
