"""Letting many operations read one value at once, through borrowed qubits.

A borrowed copy g cannot be cleared, only shifted to g + v. An operation that is linear in v is therefore
run backwards on g and forwards on g + v. Lane 0 is the value itself and needs only the second run.

Registers: the value is kept, and the copies are borrowed: they may hold anything and are restored.
Source:    appendix A of the paper.
"""

from collections.abc import Callable
from typing import NamedTuple

from ge_export.constructions.parts.matrix import Matrix, halvings
from ge_export.ir import Builder, Int, Qubit, ceil_divide, minimum, power_of_two, routine


class Split(NamedTuple):
    """`items` operations in `rounds` rounds of at most `lanes` each."""

    items: Int
    rounds: Int
    lanes: Int

    @staticmethod
    def into_rounds(items: Int, rounds: Int) -> "Split":
        return Split(items, rounds, ceil_divide(items, rounds))

    @staticmethod
    def over_copies(items: Int, copies: Int) -> "Split":
        """The fewest rounds on copies + 1 lanes, then the fewest lanes for those rounds. `items` >= 1."""
        return Split.into_rounds(items, ceil_divide(items, copies + 1))


def spread(
    b: Builder,
    value: Qubit,
    copy: Callable[[Int], Qubit],
    lanes: Int,
    most: int,
    add: Callable[[Qubit, Qubit, Int], None],
) -> None:
    """Add the value to copies 1 to lanes - 1 along a binomial tree, for lanes <= most.

    With g copies that takes 2g - ceil(log2(g + 1)) additions, at depth at most 2 ceil(log2(g + 1)).
    The third argument of `add` is below lanes / 2, and differs between simultaneous additions.
    """

    def pass_on(reach: Int) -> None:
        with b.loop("lane", 1, minimum(reach, lanes - reach), lag=0) as lane:
            add(copy(lane), copy(lane + reach), lane)

    levels = halvings(most)
    # A parent p holds p + value when it is added to its child, so the child first loses p.
    with b.inverted():
        with b.loop("level", 1, levels) as level:
            pass_on(power_of_two(level))
    with b.loop("level", 0, levels) as level:
        with b.when(power_of_two(level) < lanes):
            add(value, copy(power_of_two(level)), 0)
            pass_on(power_of_two(level))


@routine()
def spread_bit(b: Builder, value: Qubit, origin: Qubit, lanes: Int, *, step: int, most: int) -> None:
    """Adds a bit to the borrowed qubits that follow the origin at equal steps."""
    spread(b, value, lambda lane: origin + lane * step, lanes, most, lambda x, y, _lane: b.cx(x, y))


@routine()
def spread_element(
    matrix: Matrix,
    b: Builder,
    value: Qubit,
    origin: Qubit,
    lanes: Int,
    scratch: Qubit,
    *,
    step: int,
    most: int,
) -> None:
    """Adds an element to the borrowed entries that follow the origin at equal steps."""
    size = matrix.arithmetic.scratch_size("add")

    def add(source: Qubit, target: Qubit, lane: Int) -> None:
        matrix.arithmetic.add(b, source, target, scratch + lane * size)

    spread(b, value, lambda lane: origin + lane * step, lanes, most, add)


def on_copies(b: Builder, split: Split, operate: Callable[[Int, Int], None]) -> None:
    """Call `operate(lane, item)` for the items of lanes 1 and up. Item x belongs to lane x % lanes."""
    with b.when(split.lanes > 1):
        with b.loop("turn", 0, split.rounds) as turn:
            done = turn * split.lanes
            with b.loop("lane", 1, minimum(split.lanes, split.items - done), lag=0) as lane:
                operate(lane, done + lane)


def share(
    b: Builder,
    split: Split,
    value: Qubit,
    copy: Callable[[Int], Qubit],
    shift_copies: Callable[[], None],
    operate: Callable[[Qubit, Int, Int], None],
) -> None:
    """The effect of `operate(value, lane, item)` for all items, at depth 2 * rounds."""

    def read_copies() -> None:
        on_copies(b, split, lambda lane, item: operate(copy(lane), lane, item))

    with b.inverted():
        read_copies()
    with b.within():
        shift_copies()
    with b.apply():
        with b.loop("turn", 0, ceil_divide(split.items, split.lanes)) as turn:
            operate(value, 0, turn * split.lanes)
        read_copies()
