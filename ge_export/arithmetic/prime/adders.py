"""Ripple-carry circuits on unsigned integers of at least two bits.

Registers: `carry` is one qubit that is added too, and kept. It is zero for a plain sum or a comparison.
           Without `carries`, each carry takes the place of a bit of an operand, for two Toffolis. With
           `carries`, a run of zero qubits, each is an AND on a qubit of its own, which measuring can undo.
Source:    Cuccaro, Draper, Kutin and Moulton (2004) for the first, and Gidney (2018) for the second.
"""

from dataclasses import dataclass

from ge_export.arithmetic.bits import flip_all
from ge_export.ir import Builder, Int, Qubit, routine


@routine()
def add_integer(
    b: Builder,
    value: Qubit,
    target: Qubit,
    carry: Qubit,
    overflow: Qubit,
    width: Int,
    *,
    carries: Qubit | None,
    overflow_is_zero: bool = False,
) -> None:
    """Add an integer and a carry bit to the target, and flip `overflow` if the sum does not fit."""
    chain, top = _CarryChain(b, value, target, carry, carries), width - 1
    chain.compute(top)
    chain.flip_by_last_carry(top, overflow, overflow_is_zero)
    b.cx(value + top, target + top)
    b.cx(chain.carry_out(top - 1), target + top)
    chain.undo_and_add(top)


@routine()
def add_integer_if(
    b: Builder,
    control: Qubit,
    value: Qubit,
    target: Qubit,
    carry: Qubit,
    width: Int,
    *,
    carries: Qubit | None,
) -> None:
    """Add an integer to the target if the control is set, dropping any overflow."""
    chain, top = _CarryChain(b, value, target, carry, carries), width - 1
    chain.compute(top)
    with b.within():
        b.cx(chain.carry_out(top - 1), value + top)
    with b.apply():
        b.ccx(control, value + top, target + top)
    chain.undo_and_add(top, control)


def add_with_overflow_if(
    b: Builder, control: Qubit, value: Qubit, target: Qubit, carry: Qubit, overflow: Qubit, width: int
) -> None:
    """Add an integer to the target if the control is set. `overflow` starts at zero."""
    chain = _CarryChain(b, value, target, carry, carries=None)
    chain.compute(width)
    b.logical_and(control, chain.carry_out(width - 1), overflow)
    chain.undo_and_add(width, control)


@routine()
def write_less(
    b: Builder, left: Qubit, right: Qubit, flag: Qubit, carry: Qubit, width: Int, *, carries: Qubit | None
) -> None:
    """Set a zero flag if the left integer is less than the right: then right + NOT left overflows."""
    chain, top = _CarryChain(b, right, left, carry, carries), width - 1
    with b.within():
        flip_all(b, left, width)
        chain.compute(top)
    with b.apply():
        chain.flip_by_last_carry(top, flag, target_is_zero=True)


@routine()
def write_less_if(
    b: Builder,
    control: Qubit,
    left: Qubit,
    right: Qubit,
    flag: Qubit,
    carry: Qubit,
    width: Int,
    *,
    carries: Qubit | None,
) -> None:
    """Set a zero flag if the control is set and the left integer is less than the right."""
    chain = _CarryChain(b, right, left, carry, carries)
    with b.within():
        flip_all(b, left, width)
        chain.compute(width)
    with b.apply():
        b.logical_and(control, chain.carry_out(width - 1), flag)


@dataclass(frozen=True)
class _CarryChain:
    """The carries of value + target + carry. Each is majority(x, y, z) = z XOR (x XOR z)(y XOR z)."""

    b: Builder
    value: Qubit
    target: Qubit
    carry: Qubit
    carries: Qubit | None

    def carry_out(self, bit: Int) -> Qubit:
        return (self.carries or self.value) + bit

    def compute(self, width: Int) -> None:
        """Compute the carries out of the lowest `width` positions."""
        self._compute_one(self.carry, 0)
        with self.b.loop("position", 1, width) as bit:
            self._compute_one(self.carry_out(bit - 1), bit)

    def undo_and_add(self, width: Int, control: Qubit | None = None) -> None:
        """Undo `compute`, but leave the sum in the target unless there is a control that is clear."""
        with self.b.loop("done", 1, width) as done:
            self._undo_one(self.carry_out(width - done - 1), width - done, control)
        self._undo_one(self.carry, 0, control)

    def flip_by_last_carry(self, bit: Int, target: Qubit, target_is_zero: bool) -> None:
        """XOR the carry out of the position after the computed ones into a qubit."""
        b, x, y, z = self.b, self.carry_out(bit - 1), self.target + bit, self.value + bit
        with b.within():
            b.cx(z, x)
            b.cx(z, y)
        with b.apply():
            (b.logical_and if target_is_zero else b.ccx)(x, y, target)
        b.cx(z, target)

    def _compute_one(self, incoming: Qubit, bit: Int) -> None:
        b, value, target = self.b, self.value + bit, self.target + bit
        if self.carries is None:
            b.cx(value, target)
            b.cx(value, incoming)
            b.ccx(incoming, target, value)
        else:
            b.cx(incoming, target)
            b.cx(incoming, value)
            b.logical_and(value, target, self.carry_out(bit))
            b.cx(incoming, self.carry_out(bit))

    def _undo_one(self, incoming: Qubit, bit: Int, control: Qubit | None) -> None:
        b, value, target = self.b, self.value + bit, self.target + bit
        if self.carries is None:
            b.ccx(incoming, target, value)
            changed, common = incoming, value
        else:
            b.cx(incoming, self.carry_out(bit))
            b.undo_and(value, target, self.carry_out(bit))
            changed, common = value, incoming
        # `common` has been XORed into the target, and into `changed`, which holds value XOR incoming.
        if control:
            b.ccx(control, changed, target)
        b.cx(common, changed)
        b.cx(common if control else changed, target)
