"""Long sequences of times, stored as a few arithmetic progressions.

An item is a cell (a tuple of forms, one for each lane), a sequence itself, or a tuple of items. A grid is a
sequence of rows, and a row is a sequence of cells. A progression's step has the shape of its item, with plain
numbers in place of forms. So from row to row, both the times and the lengths of progressions may change.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple, TypeAlias

from ge_export.engine.depth.wavefront.forms import ONE, Conditions, Form, at_zero, is_constant, slope

Item: TypeAlias = Any


class Progression(NamedTuple):
    """`length` >= 1 items, from `first` on. A single item has no `step`."""

    length: Form
    first: Item
    step: Item

    def at(self, position: Form) -> Item:
        return advance(self.first, self.step, position)

    def part(self, start: Form, length: Form) -> "Progression":
        return Progression(length, self.at(start), None if length == ONE else self.step)


Piecewise: TypeAlias = tuple[Progression, ...]
"""A sequence, as progressions that follow one another."""


def advance(item: Item, step: Item, times: Form) -> Item:
    """item + step * times"""
    if step is None or not times or not item:
        return item
    kind = type(item[0])
    if kind is int:
        return tuple([form + rate * times for form, rate in zip(item, step, strict=True)])
    if kind is Progression:
        return tuple(
            [
                Progression(length + growth * times, advance(first, rates, times), own)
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
        if type(before) is not Progression:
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
    """How the item changes with each iteration at this level."""
    if item and type(item[0]) is int:
        return tuple([slope(form, level) for form in item])
    if item and type(item[0]) is Progression:
        return tuple([(slope(piece.length, level), step_along(piece.first, level)) for piece in item])
    return tuple([step_along(part, level) for part in item])


def constant(length: int, item: Item) -> Piecewise:
    return joined([Progression(length * ONE, item, step_between(item, item))])


def joined(pieces: Iterable[Progression], start: Piecewise = ()) -> Piecewise:
    """The pieces after `start`, merged wherever they continue each other."""
    sequence = list(start)
    for piece in pieces:
        if piece.length in (ONE, 2 * ONE):  # Two items always fit a step, so only three confirm one.
            for position in range(0, piece.length, ONE):
                _append(sequence, piece.part(position, ONE))
        else:
            _append(sequence, piece)
    return tuple(sequence)


def _append(sequence: list[Progression], piece: Progression) -> None:
    while sequence:
        last, merged = sequence[-1], 1
        if last.step is not None:
            step = last.step
            continues = piece.step in (None, step) and last.at(last.length) == piece.first
        elif piece.step is not None:
            step = piece.step
            continues = piece.at(-ONE) == last.first
        elif len(sequence) > 1 and sequence[-2].step is None:
            step, merged = step_between(sequence[-2].first, last.first), 2
            continues = step is not None and advance(last.first, step, ONE) == piece.first
        else:
            break
        if not continues:
            break
        piece = Progression(
            sum(each.length for each in sequence[-merged:]) + piece.length, sequence[-merged].first, step
        )
        del sequence[-merged:]
    sequence.append(piece)


def cut(sequence: Piecewise, position: Form, conditions: Conditions) -> tuple[Piecewise, Piecewise]:
    """The items before a position, and those from it on."""
    for at, piece in enumerate(sequence):
        if not conditions.less(0, position):
            return sequence[:at], sequence[at:]
        if conditions.less(position, piece.length):
            left, right = piece.part(0, position), piece.part(position, piece.length - position)
            return joined([left], sequence[:at]), (right, *sequence[at + 1 :])
        position -= piece.length
    return sequence, ()


def backwards(sequence: Piecewise) -> Piecewise:
    return tuple(
        Progression(piece.length, piece.at(piece.length - ONE), _negated(piece.step))
        for piece in reversed(sequence)
    )


def _negated(step: Item) -> Item:
    return step and (-step if type(step) is int else tuple(map(_negated, step)))


def side_by_side(
    sequences: Sequence[Piecewise], length: Form, conditions: Conditions
) -> Iterator[Progression]:
    """Progressions of tuples, with an item from each of these sequences of the given length."""
    stacks = [list(reversed(sequence)) for sequence in sequences]
    while conditions.less(0, length):
        heads = [stack.pop() for stack in stacks]
        common = conditions.least([length, *(piece.length for piece in heads)])
        yield Progression(common, tuple(piece.first for piece in heads), tuple(piece.step for piece in heads))
        for stack, piece in zip(stacks, heads, strict=True):
            if conditions.less(common, piece.length):
                stack.append(piece.part(common, piece.length - common))
        length -= common
