"""Sums modulo 3, 5 and 7, with the target recoded as one qubit for each residue but one.

There, adding a constant only renames qubits, and a controlled negation is (p - 1) / 2 controlled swaps.
Adding t between two negations under a bit g adds t - 2tg. So a weighted sum of m parities of the operands
takes m + 1 controlled negations, as neighbouring ones merge.
"""

from collections.abc import Sequence

from ge_export.arithmetic.bits import qubits
from ge_export.arithmetic.masks import units
from ge_export.arithmetic.parity_network import ParityNetwork
from ge_export.ir import Builder, Qubit

_Sum = list[tuple[int, int]]
"""Pairs of a parity, as a mask over the operands' qubits, and its weight."""


def scratch_size(prime: int) -> int:
    return prime - 1 - prime.bit_length()


def add_multiple(b: Builder, factor: int, value: Qubit, target: Qubit, scratch: Qubit, prime: int) -> None:
    terms = [(parity, factor * weight) for parity, weight in _balanced_digits(prime)]
    _add_sum(b, terms, qubits(value, prime.bit_length()), target, scratch, prime)


def controlled_add(
    b: Builder, control: Qubit, value: Qubit, target: Qubit, scratch: Qubit, prime: int
) -> None:
    terms = _product(_balanced_digits(prime), [(1, 1), (0, -1)], prime)
    _add_sum(b, terms, [*qubits(value, prime.bit_length()), control], target, scratch, prime)


def multiply_add(b: Builder, left: Qubit, right: Qubit, target: Qubit, scratch: Qubit, prime: int) -> None:
    width, digits = prime.bit_length(), _balanced_digits(prime)
    _add_sum(
        b, _product(digits, digits, prime), qubits(left, width) + qubits(right, width), target, scratch, prime
    )


def scale(b: Builder, factor: int, target: Qubit, scratch: Qubit, prime: int) -> None:
    with b.within():
        register = _OneHot(b, target, scratch, prime)
    with b.apply():
        register.rename(factor=factor)
        register.sort()


def _balanced_digits(prime: int) -> _Sum:
    """A residue as a sum whose weights add up to p."""
    if prime == 5:
        return [(0b001, 1), (0b110, 2), (0b100, 2)]  # Bit 2 is set only when the others are clear.
    return [(bit, bit) for bit in units(prime.bit_length())]


def _product(left: _Sum, right: _Sum, prime: int) -> _Sum:
    """xy = (x + y - (x XOR y)) / 2 for bits, and the lone x and y cancel as the weights are balanced."""
    minus_half, width = prime // 2, prime.bit_length()
    return [(x | y << width, minus_half * u * v) for x, u in left for y, v in right]


def _add_sum(
    b: Builder, terms: _Sum, operands: Sequence[Qubit], target: Qubit, scratch: Qubit, prime: int
) -> None:
    parities = [parity for parity, _ in terms]
    changes = [before ^ after for before, after in zip([0, *parities], [*parities, 0], strict=True)]
    shifts = [weight * (prime // 2) for _, weight in terms]
    with b.within():
        register = _OneHot(b, target, scratch, prime)
    with b.apply():
        network = ParityNetwork(b, operands, changes + units(len(operands)))
        for shift in [*shifts, -sum(shifts)]:
            register.negate_if(network.bring_next())
            register.rename(shift=shift)
        register.sort()
        network.place_next(range(len(operands)))


class _OneHot:
    """The target in one-hot form, which the constructor writes. All qubits clear stands for one residue."""

    def __init__(self, b: Builder, target: Qubit, scratch: Qubit, prime: int) -> None:
        self._builder = b
        self._prime = prime
        self._wires = dict(zip(units(prime.bit_length()), qubits(target, prime.bit_length()), strict=True))
        for spare, residue in enumerate(r for r in range(1, prime) if r.bit_count() > 1):
            lowest = residue & -residue
            self._wires[residue] = scratch + spare
            b.logical_and(self._wires[lowest], self._wires[residue ^ lowest], self._wires[residue])
        for residue in range(prime - 1, 0, -1):
            for part in range(1, residue):
                if part & residue == part:
                    b.cx(self._wires[residue], self._wires[part])
        self._home = {wire: residue for residue, wire in self._wires.items()}

    def rename(self, *, factor: int = 1, shift: int = 0) -> None:
        """Multiply by a constant and add another, which takes no gate."""
        self._wires = {(factor * old + shift) % self._prime: wire for old, wire in self._wires.items()}

    def negate_if(self, control: Qubit) -> None:
        self._drop(0)
        for residue in range(1, self._prime // 2 + 1):
            self._builder.cswap(control, self._wires[residue], self._wires[self._prime - residue])

    def sort(self) -> None:
        """Bring every residue back to the qubit it began on."""
        while misplaced := [residue for residue, wire in self._wires.items() if self._home[wire] != residue]:
            missing = self._missing()
            self._drop(next((r for r in misplaced if self._home[self._wires[r]] == missing), misplaced[0]))

    def _missing(self) -> int:
        return next(residue for residue in range(self._prime) if residue not in self._wires)

    def _drop(self, residue: int) -> None:
        """Hand this residue's qubit to the residue that has none."""
        missing = self._missing()
        if missing != residue:
            wire = self._wires.pop(residue)
            self._builder.x(wire)
            for other in self._wires.values():
                self._builder.cx(other, wire)
            self._wires[missing] = wire
