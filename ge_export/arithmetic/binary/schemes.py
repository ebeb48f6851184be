"""Multiplication in GF(2^l) with few bit products, by evaluation and interpolation.

An element is a polynomial over a subfield. Its product with another is fixed by their values and first
few derivatives at enough points, which lie in smaller fields, where the same method applies. That gives
the parities to multiply. What each product adds to the result is then solved for, which also proves the
scheme.
"""

import functools
import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

from ge_export.arithmetic.binary.classical import BinaryField, X, standard_field
from ge_export.arithmetic.masks import combine, coordinates, transpose, units

_MAX_SUBFIELD_DEGREE = 8


class Term(NamedTuple):
    """If this parity is odd in both factors, `output` is added to the product."""

    parity: int
    output: int


class _Interpolation(NamedTuple):
    """A way to multiply through one subfield, and the bit products that it takes."""

    products: int
    subfield_degree: int
    evaluations: tuple[int, ...]
    """How many values and derivatives are taken at points of degree 1, 2, ... over the subfield."""


@functools.cache
def multiplication_scheme(field: BinaryField) -> tuple[Term, ...]:
    width = field.degree
    parities = _parities(field)
    # Each bit of the product is a symmetric bilinear form, and so is each parity times itself.
    squares = [
        _upper_triangle([parity if parity >> row & 1 else 0 for row in range(width)]) for parity in parities
    ]
    product_bits = (
        _upper_triangle([(sequence >> row) % (1 << width) for row in range(width)])
        for sequence in transpose(field.powers(X, 2 * width - 1), width)
    )
    outputs = transpose(coordinates(product_bits, squares), len(parities))
    return tuple(Term(parity, output) for parity, output in zip(parities, outputs, strict=True) if output)


def _upper_triangle(rows: list[int]) -> int:
    """A symmetric bit matrix as one vector."""
    parts = ((row >> at).to_bytes((len(rows) - at + 7) // 8, "little") for at, row in enumerate(rows))
    return int.from_bytes(b"".join(parts), "little")


@functools.cache
def _parities(field: BinaryField) -> tuple[int, ...]:
    if field.degree == 1:
        return (1,)
    _, subfield, evaluations = _cheapest(field.degree)
    length = field.degree // subfield
    scalars = field.subfield_basis(subfield)
    basis = [field.multiply(power, scalar) for power in field.powers(X, length) for scalar in scalars]
    coefficient_bits = transpose(coordinates(units(field.degree), basis), field.degree)
    parities: list[int] = []
    for degree, count in enumerate(evaluations, 1):
        residues = standard_field(subfield * degree)
        points = itertools.islice(_points(subfield, degree), count)
        for point, multiplicity in zip(
            points, _multiplicities(count, _point_count(subfield, degree)), strict=True
        ):
            derivatives = [
                _derivative(residues, subfield, length, point, order) for order in range(multiplicity)
            ]
            for first, second in _truncated_factors(multiplicity):
                images = derivatives[first]
                if first != second:
                    images = [one ^ other for one, other in zip(images, derivatives[second], strict=True)]
                bits = [combine(coefficient_bits, row) for row in transpose(images, residues.degree)]
                parities += (combine(bits, parity) for parity in _parities(residues))
    return tuple(parities)


def _derivative(
    residues: BinaryField, subfield: int, length: int, point: int | None, order: int
) -> list[int]:
    """What each coefficient bit adds to a Hasse derivative at a point. None is the point at infinity."""
    if point is None:
        weights = [int(power == length - 1 - order) for power in range(length)]
    else:
        powers = residues.powers(point, length)
        weights = [powers[power - order] if math.comb(power, order) % 2 else 0 for power in range(length)]
    scalars = residues.subfield_basis(subfield)
    return [residues.multiply(weight, scalar) for weight in weights for scalar in scalars]


@functools.cache
def _truncated_factors(multiplicity: int) -> list[tuple[int, int]]:
    """The coefficients (i, i) and sums of coefficients (i, j) whose products give a truncated product."""
    pairs = itertools.combinations_with_replacement(range(multiplicity), 2)
    return [(first, second) for first, second in pairs if first == second or first + second < multiplicity]


def _points(subfield: int, degree: int) -> Iterator[int | None]:
    """One of each set of conjugate points of exactly this degree over the subfield."""
    residues = standard_field(subfield * degree)
    if degree == 1:
        yield None
    for point in range(1 << residues.degree):
        if all(residues.power(point, 1 << (subfield * times)) > point for times in range(1, degree)):
            yield point


@functools.cache
def _point_count(subfield: int, degree: int) -> int:
    lower = sum(part * _point_count(subfield, part) for part in range(1, degree) if degree % part == 0)
    return (2 ** (subfield * degree) + 1 - lower) // degree


def _multiplicities(evaluations: int, points: int) -> list[int]:
    """The multiplicity of each point used. Higher derivatives cost more, so they are spread evenly."""
    return [len(range(point, evaluations, points)) for point in range(min(points, evaluations))]


@functools.cache
def _cheapest(degree: int) -> _Interpolation:
    if degree == 1:
        return _Interpolation(1, 1, ())
    subfields = range(1, min(degree // 2, _MAX_SUBFIELD_DEGREE) + 1)
    return min(
        _cheapest_over(subfield, degree // subfield) for subfield in subfields if degree % subfield == 0
    )


def _cheapest_over(subfield: int, length: int) -> _Interpolation:
    """A knapsack: the cheapest evaluations whose degrees add up to the length of a product."""
    needed = 2 * length - 1
    best: dict[int, tuple[int, tuple[int, ...]]] = {0: (0, ())}
    for degree in range(1, length):
        if 2 ** (subfield * (degree - 1)) > 2 * needed:
            break  # There are more than enough cheaper points.
        each, points = _cheapest(subfield * degree).products, _point_count(subfield, degree)
        prices = [
            each
            * sum(len(_truncated_factors(multiplicity)) for multiplicity in _multiplicities(count, points))
            for count in range(min(needed // degree + 1, 5 * points) + 1)
        ]
        before, best = best, {}
        for reached, (products, counts) in before.items():
            for count, price in enumerate(prices):
                total = min(reached + count * degree, needed)
                if total not in best or products + price < best[total][0]:
                    best[total] = products + price, (*counts, count)
                if total == needed:
                    break
    return _Interpolation(best[needed][0], subfield, best[needed][1])
