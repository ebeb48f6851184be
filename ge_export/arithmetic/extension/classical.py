"""GF(p^l) on tuples of coefficients, constant term first, for deriving circuits."""

import functools
import itertools

from ge_export.spec import Field

Element = tuple[int, ...]


def monomial(field: Field, power: int) -> Element:
    return tuple(int(at == power) for at in range(field.degree))


def multiply(field: Field, left: Element, right: Element) -> Element:
    """Polynomials are packed into integers, whose own product is then that of the polynomials."""
    degree = field.degree
    product = _unpack(field, _pack(field, left) * _pack(field, right), 2 * degree - 1)
    wrapped = sum(size * power for size, power in zip(product[degree:], _high_powers(field), strict=True))
    return _unpack(field, _pack(field, product[:degree]) + wrapped, degree)


def power(field: Field, base: Element, exponent: int) -> Element:
    result = monomial(field, 0)
    for digit in f"{exponent:b}":
        result = multiply(field, result, result)
        if digit == "1":
            result = multiply(field, result, base)
    return result


def powers(field: Field, base: Element, count: int) -> list[Element]:
    found = [monomial(field, 0)]
    while len(found) < count:
        found.append(multiply(field, found[-1], base))
    return found


def frobenius(field: Field, times: int) -> list[Element]:
    """The image of each power of x when it is raised to the p-th power that many times."""
    return powers(field, power(field, monomial(field, 1), field.prime**times), field.degree)


def inverses(field: Field) -> dict[Element, Element]:
    """The inverse of every element, and zero for zero, read off the powers of a generator."""
    zero, *others = itertools.product(range(field.prime), repeat=field.degree)
    units = field.order - 1
    divisors = [divisor for divisor in range(1, units) if units % divisor == 0]
    one = monomial(field, 0)
    generator = next(base for base in others if all(power(field, base, part) != one for part in divisors))
    cycle = powers(field, generator, units)
    return {zero: zero} | {element: cycle[-exponent] for exponent, element in enumerate(cycle)}


@functools.cache
def _high_powers(field: Field) -> list[int]:
    """x^l to x^(2l - 2), reduced and packed."""
    element, found = monomial(field, field.degree - 1), []
    for _ in range(field.degree - 1):
        columns = zip((0, *element[:-1]), field.modulus[:-1], strict=True)
        element = tuple((shifted - element[-1] * size) % field.prime for shifted, size in columns)
        found.append(_pack(field, element))
    return found


def _slot_bits(field: Field) -> int:
    """Room for a sum of l products of residues."""
    return (field.degree * field.prime**2).bit_length()


def _pack(field: Field, coefficients: Element) -> int:
    slot = _slot_bits(field)
    return sum(size << (at * slot) for at, size in enumerate(coefficients))


def _unpack(field: Field, packed: int, count: int) -> Element:
    slot = _slot_bits(field)
    mask = (1 << slot) - 1
    return tuple((packed >> (at * slot) & mask) % field.prime for at in range(count))
