"""Ripple-carry circuits on unsigned integers, after Cuccaro, Draper, Kutin and Moulton.

`carry` is one qubit that is added too, and kept. It is zero for a plain sum. `width` is at least 2.
"""

from ge_export.arithmetic.bits import flip_all
from ge_export.ir import Builder, Int, Qubit, routine


@routine()
def add_integer(b: Builder, value: Qubit, target: Qubit, carry: Qubit, overflow: Qubit, width: Int) -> None:
    """Add an integer and a carry bit to the target, and flip `overflow` if the sum does not fit."""
    top = width - 1
    _raise_carries(b, value, target, carry, top)
    _majority_into(b, value + (top - 1), target + top, value + top, overflow)
    b.cx(value + top, target + top)
    b.cx(value + (top - 1), target + top)
    _lower_carries(b, value, target, carry, top, None)


@routine()
def add_integer_if(b: Builder, control: Qubit, value: Qubit, target: Qubit, carry: Qubit, width: Int) -> None:
    """Add an integer to the target if the control is set, dropping any overflow."""
    top = width - 1
    _raise_carries(b, value, target, carry, top)
    with b.within():
        b.cx(value + (top - 1), value + top)
    with b.apply():
        b.ccx(control, value + top, target + top)
    _lower_carries(b, value, target, carry, top, control)


def add_with_overflow_if(
    b: Builder, control: Qubit, value: Qubit, target: Qubit, carry: Qubit, overflow: Qubit, width: int
) -> None:
    _raise_carries(b, value, target, carry, width)
    b.ccx(control, value + (width - 1), overflow)
    _lower_carries(b, value, target, carry, width, control)


@routine()
def flip_if_less(b: Builder, left: Qubit, right: Qubit, flag: Qubit, carry: Qubit, width: Int) -> None:
    """Flip the flag if the left integer is less than the right."""
    top = width - 1
    with b.within():
        flip_all(b, left, width)
        _raise_carries(b, right, left, carry, top)
    with b.apply():
        _majority_into(b, right + (top - 1), left + top, right + top, flag)


@routine()
def flip_if_set_and_less(
    b: Builder, control: Qubit, left: Qubit, right: Qubit, flag: Qubit, carry: Qubit, width: Int
) -> None:
    """Flip the flag if the control is set and the left integer is less than the right."""
    with b.within():
        flip_all(b, left, width)
        _raise_carries(b, right, left, carry, width)
    with b.apply():
        b.ccx(control, right + (width - 1), flag)


def _majority_into(b: Builder, first: Qubit, second: Qubit, third: Qubit, target: Qubit) -> None:
    with b.within():
        b.cx(third, first)
        b.cx(third, second)
    with b.apply():
        b.ccx(first, second, target)
    b.cx(third, target)


def _raise_carries(b: Builder, value: Qubit, target: Qubit, carry: Qubit, width: Int) -> None:
    """Replace each bit of the value by the carry out of its position."""

    def step(incoming: Qubit, bit: Int) -> None:
        b.cx(value + bit, target + bit)
        b.cx(value + bit, incoming)
        b.ccx(incoming, target + bit, value + bit)

    step(carry, 0)
    with b.loop("position", 1, width) as bit:
        step(value + (bit - 1), bit)


def _lower_carries(
    b: Builder, value: Qubit, target: Qubit, carry: Qubit, width: Int, control: Qubit | None
) -> None:
    """Undo `_raise_carries`, but leave the sum in the target unless there is a control that is clear."""

    def step(incoming: Qubit, bit: Int) -> None:
        b.ccx(incoming, target + bit, value + bit)
        if control:
            b.ccx(control, incoming, target + bit)
        b.cx(value + bit, incoming)
        b.cx(value + bit if control else incoming, target + bit)

    with b.loop("done", 1, width) as done:
        step(value + (width - done - 1), width - done)
    step(carry, 0)
