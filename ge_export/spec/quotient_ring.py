"""Polynomials over GF(p) modulo a monic polynomial: the classical arithmetic of GF(p^l).

galois has it too, but takes over a second to import and minutes to search a large field for a modulus.
"""

import functools

from ge_export.spec.orders import is_prime
from ge_export.spec.ring import Ring

Element = tuple[int, ...]
"""l coefficients, from the constant term up."""


class QuotientRing(Ring[Element]):
    """The modulus has a degree l >= 2. The ring is a field if the modulus is irreducible."""

    def __init__(self, prime: int, modulus: tuple[int, ...]) -> None:
        self.prime, self.degree = prime, len(modulus) - 1
        self.one, self.x = self.monomial(0), self.monomial(1)
        # A polynomial is packed into one integer, with room for a sum of l products in each coefficient.
        # The product of two such integers is then the packed product of the polynomials.
        self._slot_bits = (self.degree * prime**2).bit_length()
        self._high_powers = []  # x^l to x^(2l - 2), reduced and packed.
        element = self.monomial(self.degree - 1)
        for _ in range(self.degree - 1):
            columns = zip((0, *element[:-1]), modulus[:-1], strict=True)
            element = tuple((shifted - element[-1] * size) % prime for shifted, size in columns)
            self._high_powers.append(self._pack(element))

    def monomial(self, power: int) -> Element:
        return tuple(int(at == power) for at in range(self.degree))

    def multiply(self, left: Element, right: Element) -> Element:
        product = self._unpack(self._pack(left) * self._pack(right), 2 * self.degree - 1)
        low, high = product[: self.degree], product[self.degree :]
        wrapped = sum(size * power for size, power in zip(high, self._high_powers, strict=True))
        return self._unpack(self._pack(low) + wrapped, self.degree)

    def frobenius(self, times: int) -> list[Element]:
        """The image of each power of x when it is raised to the p-th power that many times."""
        return self.powers(self.power(self.x, self.prime**times), self.degree)

    def _pack(self, coefficients: Element) -> int:
        return sum(size << (at * self._slot_bits) for at, size in enumerate(coefficients) if size)

    def _unpack(self, packed: int, count: int) -> Element:
        mask = (1 << self._slot_bits) - 1
        return tuple((packed >> (at * self._slot_bits) & mask) % self.prime for at in range(count))


@functools.cache
def is_irreducible(prime: int, modulus: tuple[int, ...]) -> bool:
    """Rabin's test, for a monic polynomial of degree l >= 2.

    If x^(p^l) = x, the ring is a product of subfields of GF(p^l). None of those is a smaller field exactly
    if x^(p^(l/d)) - x is a unit for each prime d that divides l. The units u are those with u^(p^l - 1) = 1.
    """
    ring = QuotientRing(prime, modulus)
    order = prime**ring.degree
    if ring.power(ring.x, order) != ring.x:
        return False
    for divisor in filter(is_prime, range(2, ring.degree + 1)):
        if ring.degree % divisor == 0:
            constant, linear, *higher = ring.power(ring.x, prime ** (ring.degree // divisor))
            if ring.power((constant, (linear - 1) % prime, *higher), order - 1) != ring.one:
                return False
    return True
