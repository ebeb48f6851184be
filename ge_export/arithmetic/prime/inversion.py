"""Inversion modulo an odd prime: by table, or by the binary Euclidean algorithm."""

from ge_export.arithmetic.bits import move, xor_constant
from ge_export.arithmetic.inverter import Inverter
from ge_export.arithmetic.prime.adders import add_integer_if, write_less_if
from ge_export.arithmetic.prime.residues import Residues
from ge_export.arithmetic.table import MAX_TABLE_ORDER, TableInverter
from ge_export.ir import Builder, Int, Qubit, minimum, routine


def prime_inverter(residues: Residues) -> Inverter:
    prime = residues.prime
    if prime <= MAX_TABLE_ORDER:
        inverses = {value: pow(value, prime - 2, prime) for value in range(prime)}
        return TableInverter(inverses, residues.bits, residues.measured)
    return _EuclidInverter(residues)


class _EuclidInverter(Inverter):
    """Kaliski's almost-inverse of a, in a fixed number of rounds that each record two decisions.

    It starts from u = p, v = a, r = 0, s = 1, and keeps u odd and u*s + v*r = p until v is zero. After k
    rounds a*r = -u * 2^k modulo p, with the sign changed by each swap. Every round at least halves u*v, so
    u ends as 1. For a = 0, r stays 0.
    """

    def __init__(self, residues: Residues) -> None:
        self._residues = residues
        self._modulus = residues.ripple_carry
        self._bits = residues.bits
        self._rounds = 2 * residues.bits - 1
        self._factor = pow(2, -self._rounds, residues.prime)
        self._records = 3 * self._bits
        self._spare = self._records + 2 * self._rounds
        shared = max(residues.multiple_scratch(self._factor), residues.scratch_size("controlled_negate") + 1)
        self.scratch_size = self._spare + max(shared, self._modulus.addition_scratch)

    @routine("binary_euclid")
    def prepare(self, b: Builder, value: Qubit, scratch: Qubit) -> None:
        """Find the value's inverse times a power of 2 by the binary Euclidean algorithm."""
        bits, prime = self._bits, self._residues.prime
        r, s, u = scratch, scratch + bits, scratch + 2 * bits
        records, spare = scratch + self._records, scratch + self._spare
        xor_constant(b, prime, u)
        b.x(s)
        with b.loop("done", 0, self._rounds) as done:
            odd, swapped = records + 2 * done, records + (2 * done + 1)
            # While v is not zero, u and v are below 2^(2 * bits - done), and r and s at most 2^done.
            self._reduce_pair(b, u, value, odd, swapped, spare, minimum(bits, 2 * bits - done))
            self._update_cofactors(b, r, s, odd, swapped, spare, minimum(bits, done + 2))
            self._modulus.double(b, r, spare)
        with b.within():  # The sign starts as minus, and each swap changes it.
            b.x(spare)
            with b.loop("done", 0, self._rounds) as done:
                b.cx(records + (2 * done + 1), spare)
        with b.apply():
            self._residues.controlled_negate(b, spare, r, spare + 1)

    def finish(self, b: Builder, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        self._residues.add_multiple(b, self._factor, scratch, target, scratch + self._spare)

    @routine("euclid_reduce")
    def _reduce_pair(
        self, b: Builder, kept: Qubit, halved: Qubit, odd: Qubit, swapped: Qubit, carry: Qubit, width: Int
    ) -> None:
        """Halve the second number, after replacing two odd ones by the smaller and their difference."""
        b.cx(halved, odd)
        carries = self._modulus.carries_at(carry + 1)
        write_less_if(b, odd, halved, kept, swapped, carry, width, carries=carries)
        _swap_if(b, swapped, kept, halved, width)
        with b.inverted():
            add_integer_if(b, odd, kept, halved, carry, width, carries=carries)
        with b.loop("position", 1, width) as bit:
            move(b, halved + bit, halved + (bit - 1))

    @routine("euclid_follow")
    def _update_cofactors(
        self, b: Builder, first: Qubit, second: Qubit, odd: Qubit, swapped: Qubit, carry: Qubit, width: Int
    ) -> None:
        """Update the two cofactors to match one round's recorded decisions."""
        _swap_if(b, swapped, first, second, width)
        add_integer_if(b, odd, first, second, carry, width, carries=self._modulus.carries_at(carry + 1))


def _swap_if(b: Builder, control: Qubit, first: Qubit, second: Qubit, width: Int) -> None:
    with b.loop("position", 0, width) as bit:
        b.cswap(control, first + bit, second + bit)
