"""Inversion in GF(p^l) for odd p: by table, or through the norm."""

import itertools

from ge_export.arithmetic.extension.conjugation import Conjugation
from ge_export.arithmetic.extension.multiplication import Multiplier
from ge_export.arithmetic.inverter import Inverter, doubling_chain
from ge_export.arithmetic.prime.inversion import prime_inverter
from ge_export.arithmetic.prime.residues import Residues
from ge_export.arithmetic.table import MAX_TABLE_ORDER, TableInverter
from ge_export.ir import Builder, Qubit, routine
from ge_export.spec import Field
from ge_export.spec.polynomial import from_digits
from ge_export.spec.quotient_ring import QuotientRing


def extension_inverter(field: Field, residues: Residues, multiplier: Multiplier) -> Inverter:
    if field.order > MAX_TABLE_ORDER:
        return _NormInverter(field, residues, multiplier)
    return TableInverter(_inverse_patterns(field), field.bits, residues.measured)


def _inverse_patterns(field: Field) -> dict[int, int]:
    """The qubits of each element's inverse, and zero for zero, read off the powers of a generator."""
    ring, units = QuotientRing(field.prime, field.modulus), field.order - 1
    _zero, *others = itertools.product(range(field.prime), repeat=field.degree)
    divisors = [divisor for divisor in range(1, units) if units % divisor == 0]
    generator = next(base for base in others if all(ring.power(base, part) != ring.one for part in divisors))
    cycle = [from_digits(element, 1 << field.digit_bits) for element in ring.powers(generator, units)]
    return {0: 0} | {pattern: cycle[-exponent] for exponent, pattern in enumerate(cycle)}


class _NormInverter(Inverter):
    """Itoh and Tsujii: the inverse of a is the product of its other conjugates, divided by its norm in GF(p).

    The scratch holds a^p, a conjugate and a product for each step of the chain, the norm as a whole
    element, its inverse, the garbage of that inversion, and the scratch of single operations.
    """

    def __init__(self, field: Field, residues: Residues, multiplier: Multiplier) -> None:
        self._field = field
        self._residues = residues
        self._multiplier = multiplier
        self._inner = prime_inverter(residues)
        self._steps = doubling_chain(field.degree - 1)
        self._conjugation = Conjugation(field, residues, {1, *(reached for reached, _ in self._steps)})
        self._conjugates = 2 * len(self._steps) * field.bits
        self._inverse_norm = self._conjugates + 2 * field.bits
        self._spare = self._inverse_norm + residues.bits + self._inner.scratch_size
        self.scratch_size = self._spare + max(multiplier.scratch_size, self._conjugation.scratch_size)

    @routine("invert_norm")
    def prepare(self, b: Builder, value: Qubit, scratch: Qubit) -> None:
        """Multiply the value's other conjugates together, then compute its norm and invert that."""
        bits, spare = self._field.bits, scratch + self._spare
        first = product = scratch
        self._conjugation.write(b, value, first, spare, times=1)
        for reached, added in self._steps:
            conjugate, longer = product + bits, product + 2 * bits
            self._conjugation.write(b, first if added == 1 else product, conjugate, spare, times=reached)
            self._multiplier.multiply_add(b, product, conjugate, longer, spare)
            product = longer
        norm, inverse = product + bits, scratch + self._inverse_norm
        self._multiplier.multiply_add(b, value, product, norm, spare)
        self._inner.prepare(b, norm, inverse + self._residues.bits)
        self._inner.finish(b, norm, inverse, inverse + self._residues.bits)

    def finish(self, b: Builder, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        with b.loop("power", 0, self._field.degree) as power:
            at = power * self._residues.bits
            factors = scratch + (self._conjugates + at), scratch + self._inverse_norm
            self._residues.multiply_add(b, *factors, target + at, scratch + self._spare)
