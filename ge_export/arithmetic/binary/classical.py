"""GF(2^l) on Python integers, for deriving circuits."""

import functools
import itertools
from dataclasses import dataclass

from ge_export.arithmetic.masks import combine, ones
from ge_export.spec.quotient_ring import is_irreducible
from ge_export.spec.ring import Ring

X = 0b10


@dataclass(frozen=True)
class BinaryField(Ring[int]):
    """Bit d of the modulus, and of an element, is the coefficient of x^d."""

    modulus: int
    one = 1

    @property
    def degree(self) -> int:
        return self.modulus.bit_length() - 1

    def multiply(self, left: int, right: int) -> int:
        product = 0
        for power in ones(right):
            product ^= left << power
        return _remainder(product, self.modulus)

    def inverse(self, element: int) -> int:
        return self.power(element, (1 << self.degree) - 2) if element else 0

    def frobenius(self, times: int) -> list[int]:
        """The image of each bit under squaring that many times."""
        return self.powers(self.power(X, 1 << times), self.degree)

    def subfield_basis(self, degree: int) -> list[int]:
        """The image of each bit of `standard_field(degree)` under an embedding in this field."""
        return [1] if degree == 1 else self.powers(_embedded_generator(self, degree), degree)


@functools.cache
def standard_field(degree: int) -> BinaryField:
    """The field with the smallest modulus of a degree."""
    modulus = (1 << degree) + 1
    while degree > 1 and not is_irreducible(2, tuple(modulus >> power & 1 for power in range(degree + 1))):
        modulus += 2
    return BinaryField(modulus)


@functools.cache
def _embedded_generator(field: BinaryField, degree: int) -> int:
    """A root of the standard modulus, by trial among norms: for small subfields only."""
    cofactor = ((1 << field.degree) - 1) // ((1 << degree) - 1)
    norms = (field.power(element, cofactor) for element in itertools.count(X))
    modulus = standard_field(degree).modulus
    return next(norm for norm in norms if not combine(field.powers(norm, degree + 1), modulus))


def _remainder(dividend: int, divisor: int) -> int:
    while (shift := dividend.bit_length() - divisor.bit_length()) >= 0:
        dividend ^= divisor << shift
    return dividend
