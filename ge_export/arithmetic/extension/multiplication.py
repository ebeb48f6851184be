"""Multiplication in GF(p^l) for odd p, with no scratch for the unreduced product."""

import functools

from ge_export.arithmetic.prime.residues import Residues
from ge_export.ir import Builder, Int, Qubit, routine
from ge_export.spec import Field

_SUMS_PER_SAVED_PRODUCT = 8


class Multiplier:
    """Row i of the product is added while the target is written in the basis x^i ... x^(i+l-1).

    The coefficient of x^k is then at position k modulo l, so the next basis rewrites only one power.
    """

    def __init__(self, field: Field, residues: Residues) -> None:
        self._field = field
        self._residues = residues
        self._wrap = -pow(field.modulus[0], -1, field.prime)

    @functools.cached_property
    def scratch_size(self) -> int:
        residues = self._residues
        multiples = map(residues.multiple_scratch, self._field.modulus[1:-1])
        return max(residues.scratch_size("multiply_add"), residues.scale_scratch(self._wrap), *multiples)

    @routine("add_polynomial_product")
    def multiply_add(self, b: Builder, left: Qubit, right: Qubit, target: Qubit, scratch: Qubit) -> None:
        """Add the product of two polynomials to the target, modulo the field's modulus."""
        last = self._field.degree - 1
        karatsuba = self._residues.sums_per_product() > _SUMS_PER_SAVED_PRODUCT
        add_row = self._karatsuba_row if karatsuba else self._schoolbook_row
        with b.loop("row", 0, last) as row:
            add_row(b, left, right, target, scratch, row)
            self._next_basis(b, target, scratch, row)
        add_row(b, left, right, target, scratch, last)
        with b.inverted(), b.loop("row", 0, last) as row:
            self._next_basis(b, target, scratch, row)

    @routine("add_product_row")
    def _schoolbook_row(
        self, b: Builder, left: Qubit, right: Qubit, target: Qubit, scratch: Qubit, row: Int
    ) -> None:
        """Add one coefficient of the left factor times all of the right."""
        with b.loop("power", 0, self._field.degree) as power:
            factors = self._at(left, row), self._at(right, power)
            self._residues.multiply_add(b, *factors, self._wrapped(target, row + power), scratch)

    @routine("add_karatsuba_row")
    def _karatsuba_row(
        self, b: Builder, left: Qubit, right: Qubit, target: Qubit, scratch: Qubit, row: Int
    ) -> None:
        """Add one row's terms, by a_i b_j + a_j b_i = a_i b_i + a_j b_j - (a_i - a_j)(b_i - b_j)."""
        residues, degree = self._residues, self._field.degree
        # Adding to one coefficient while it is subtracted from the others adds to them all.
        with b.within(), b.loop("power", 1, degree) as power:
            residues.subtract(b, target, self._at(target, power), scratch)
        with b.apply():
            residues.multiply_add(b, self._at(left, row), self._at(right, row), target, scratch)
        with b.loop("power", 0, row) as power:
            with b.within():
                for factor in (left, right):
                    residues.subtract(b, self._at(factor, row), self._at(factor, power), scratch)
            with b.apply(), b.inverted():
                differences = self._at(left, power), self._at(right, power)
                residues.multiply_add(b, *differences, self._wrapped(target, row + power), scratch)

    @routine("next_basis")
    def _next_basis(self, b: Builder, target: Qubit, scratch: Qubit, lowest: Int) -> None:
        """Use the modulus to rewrite the target's lowest power of x in the l powers above it."""
        self._residues.scale(b, self._wrap, self._at(target, lowest), scratch)
        for power, size in enumerate(self._field.modulus[1:-1], 1):
            self._residues.add_multiple(
                b, size, self._at(target, lowest), self._wrapped(target, lowest + power), scratch
            )

    def _at(self, element: Qubit, power: Int) -> Qubit:
        return element + power * self._residues.bits

    def _wrapped(self, element: Qubit, power: Int) -> Qubit:
        return self._at(element, power % self._field.degree)
