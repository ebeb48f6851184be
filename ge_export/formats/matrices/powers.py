"""Powers of generators, as Magma, GAP and QDistRnd write the elements of a field."""

import functools
import itertools

from ge_export.spec.field import Field
from ge_export.spec.polynomial_arithmetic import power_of_x_modulo

MAX_FACTORED_ORDER = 1 << 32
"""Up to here, trial division factors q - 1 at once, and every field has a known Conway polynomial."""


def power_of_x(field: Field, exponent: int) -> int:
    coefficients = power_of_x_modulo(exponent % (field.order - 1), field.modulus, field.prime)
    return sum(size * field.prime**power for power, size in enumerate(coefficients))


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
