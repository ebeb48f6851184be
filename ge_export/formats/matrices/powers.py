"""Powers of generators, as Magma, GAP and QDistRnd write the elements of a field."""

import functools
import itertools

from ge_export.spec.field import Field
from ge_export.spec.polynomial import from_digits
from ge_export.spec.quotient_ring import Element, QuotientRing

MAX_FACTORED_ORDER = 1 << 32
"""Up to here, trial division factors q - 1 at once, and every field has a known Conway polynomial."""


def power_of_x(field: Field, exponent: int) -> int:
    ring, squares = _squares_of_x(field)
    exponent %= field.order - 1
    factors = (square for bit, square in enumerate(squares) if exponent >> bit & 1)
    return from_digits(functools.reduce(ring.multiply, factors, ring.one), field.prime)


@functools.cache
def _squares_of_x(field: Field) -> tuple[QuotientRing, list[Element]]:
    """x^(2^k) for each bit k of an exponent. All entries of a matrix share them."""
    ring = QuotientRing(field.prime, field.modulus)
    squares = [ring.x]
    for _ in range(field.order.bit_length()):
        squares.append(ring.multiply(squares[-1], squares[-1]))
    return ring, squares


@functools.cache
def is_x_a_generator(field: Field) -> bool:
    """Whether the powers of x are all the elements but 0. Taken as true in a field too large to check."""
    if field.order > MAX_FACTORED_ORDER:
        return True
    return all(power_of_x(field, exponent) != 1 for exponent in _largest_divisors(field.order - 1))


@functools.cache
def smallest_primitive_root(prime: int) -> int:
    exponents = _largest_divisors(prime - 1)
    return next(root for root in itertools.count(1) if all(pow(root, each, prime) != 1 for each in exponents))


def _largest_divisors(number: int) -> list[int]:
    """number / d for each prime d that divides it."""
    primes, rest, divisor = set(), number, 2
    while divisor * divisor <= rest:
        if rest % divisor:
            divisor += 1
        else:
            primes.add(divisor)
            rest //= divisor
    return [number // prime for prime in (primes | {rest}) - {1}]
