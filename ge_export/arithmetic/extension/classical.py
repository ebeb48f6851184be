"""GF(p^l) on tuples of coefficients, constant term first, for deriving circuits."""

import itertools

from ge_export.spec import Field

Element = tuple[int, ...]


def monomial(field: Field, power: int) -> Element:
    return tuple(int(at == power) for at in range(field.degree))


def multiply(field: Field, left: Element, right: Element) -> Element:
    product = [0] * field.degree
    for factor in reversed(left):
        overflow = product.pop() % field.prime
        columns = zip([0, *product], right, field.modulus[:-1], strict=True)
        product = [shifted + factor * size - overflow * wrapped for shifted, size, wrapped in columns]
    return tuple(size % field.prime for size in product)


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
