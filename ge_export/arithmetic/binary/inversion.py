"""Inversion in GF(2^l): through the subfield of half the degree, or by Itoh and Tsujii's chain."""

from ge_export.arithmetic.binary.classical import BinaryField, X
from ge_export.arithmetic.binary.linear_maps import map_in_place, xor_image
from ge_export.arithmetic.binary.multiplication import add_product
from ge_export.arithmetic.binary.searched import SearchedInverter
from ge_export.arithmetic.inverter import Inverter, doubling_chain
from ge_export.arithmetic.masks import coordinates, units
from ge_export.arithmetic.table import TableInverter
from ge_export.ir import Builder, Qubit, routine

_TABLE_DEGREES = (2, 5, 7)
_SEARCHED_DEGREES = (3, 4)


def binary_inverter(field: BinaryField, measured: bool) -> Inverter:
    if field.degree in _SEARCHED_DEGREES:
        return SearchedInverter(field)
    if field.degree in _TABLE_DEGREES:
        inverses = {value: field.inverse(value) for value in range(1 << field.degree)}
        return TableInverter(inverses, field.degree, measured)
    return _ChainInverter(field) if field.degree % 2 else _TowerInverter(field, measured)


class _TowerInverter(Inverter):
    """With u + conjugate(u) = 1, the inverse of s + t*u is (s + t*(u + 1)) / norm.

    The norm, s*t + s^2 + t^2 * u*(u + 1), lies in the subfield and is linear but for one product.
    """

    def __init__(self, field: BinaryField, measured: bool) -> None:
        self._half = half = field.degree // 2
        self._subfield, scalars = _half_field(field)
        self._inner = binary_inverter(self._subfield, measured)
        self.scratch_size = 2 * half + self._inner.scratch_size
        unit = field.multiply(X, field.inverse(X ^ field.power(X, 1 << half)))
        self._to_halves = coordinates(
            units(field.degree), scalars + [field.multiply(s, unit) for s in scalars]
        )
        self._from_halves = scalars + [field.multiply(scalar, unit ^ 1) for scalar in scalars]
        squares = [field.multiply(scalar, scalar) for scalar in scalars]
        unit_norm = field.multiply(unit, unit ^ 1)
        self._linear_norm = coordinates(squares + [field.multiply(s, unit_norm) for s in squares], scalars)

    def prepare(self, b: Builder, value: Qubit, scratch: Qubit) -> None:
        norm, inverse, rest = scratch, scratch + self._half, scratch + 2 * self._half
        self._split_and_norm(b, value, norm, degree=2 * self._half)
        self._inner.prepare(b, norm, rest)
        self._inner.finish(b, norm, inverse, rest)

    def finish(self, b: Builder, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        self._divide_conjugate(b, value, scratch + self._half, target, degree=2 * self._half)

    @routine("split_and_norm_{degree}_bits")
    def _split_and_norm(self, b: Builder, value: Qubit, norm: Qubit, *, degree: int) -> None:
        """Rewrite the value as two elements of the subfield of half its size, and compute its norm."""
        map_in_place(b, value, self._to_halves)
        xor_image(b, value, norm, self._linear_norm)
        add_product(b, value, value + self._half, norm, field=self._subfield, degree=self._half)

    @routine("divide_conjugate_{degree}_bits")
    def _divide_conjugate(
        self, b: Builder, halves: Qubit, inverse_norm: Qubit, target: Qubit, *, degree: int
    ) -> None:
        """Write the inverse of a split value: its conjugate times the inverse of its norm."""
        for start in (0, self._half):
            operands = halves + start, inverse_norm, target + start
            add_product(b, *operands, field=self._subfield, degree=self._half, onto_zero=True)
        map_in_place(b, target, self._from_halves)


def _half_field(field: BinaryField) -> tuple[BinaryField, list[int]]:
    """The subfield of half the degree, and the image in `field` of each of its bits."""
    half = field.degree // 2
    for element in range(X, 1 << field.degree):
        norm = field.power(element, (1 << half) + 1)
        if all(field.power(norm, 1 << part) != norm for part in range(1, half) if half % part == 0):
            *basis, top = field.powers(norm, half + 1)
            return BinaryField(1 << half | coordinates([top], basis)[0]), basis
    raise ArithmeticError("no norm generates the subfield, so the modulus is reducible")


class _ChainInverter(Inverter):
    """Builds the products of the first k conjugates a^2, a^4, ... For k = l - 1 that is the inverse.

    The scratch holds one conjugate, then each product but the last.
    """

    def __init__(self, field: BinaryField) -> None:
        self._field = field
        self._steps = doubling_chain(field.degree - 1)
        self.scratch_size = (len(self._steps) + 1) * field.degree

    @routine("multiply_conjugates")
    def prepare(self, b: Builder, value: Qubit, scratch: Qubit) -> None:
        """Multiply ever longer runs of the value's repeated squares, on the way to its inverse."""
        self._add_conjugate(b, value, self._product(scratch, 0), times=1)
        for step in range(len(self._steps) - 1):
            self._extend(b, step, self._product(scratch, step + 1), scratch)

    def finish(self, b: Builder, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        self._extend(b, len(self._steps) - 1, target, scratch)

    def _product(self, scratch: Qubit, step: int) -> Qubit:
        return scratch + (step + 1) * self._field.degree

    def _extend(self, b: Builder, step: int, target: Qubit, scratch: Qubit) -> None:
        reached, added = self._steps[step]
        with b.within():
            self._add_conjugate(b, self._product(scratch, 0 if added == 1 else step), scratch, times=reached)
        with b.apply():
            operands = self._product(scratch, step), scratch, target
            add_product(b, *operands, field=self._field, degree=self._field.degree, onto_zero=True)

    @routine("add_squared_{times}_times")
    def _add_conjugate(self, b: Builder, value: Qubit, target: Qubit, *, times: int) -> None:
        """Add a repeated square of the value to the target, which is a linear map."""
        xor_image(b, value, target, self._field.frobenius(times))
