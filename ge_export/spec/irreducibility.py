"""Rabin's test of irreducibility over GF(p). Coefficients are listed from the constant term up.

galois has this test too, but takes over a second to import and minutes to search a large field.
"""

import functools
from collections.abc import Callable, Sequence

from ge_export.spec.orders import is_prime

Polynomial = Sequence[int]


@functools.cache
def is_irreducible(prime: int, modulus: tuple[int, ...]) -> bool:
    """Whether a monic polynomial f of degree l >= 2 is irreducible.

    It is if x^(p^l) = x modulo f, and x^(p^(l/d)) - x is coprime to f for each prime d that divides l.
    """
    degree = len(modulus) - 1
    frobenius = _frobenius_map(prime, modulus)
    x = [0, 1] + [0] * (degree - 2)
    power = x
    for step in range(1, degree):
        power = frobenius(power)
        if degree % step == 0 and is_prime(degree // step):
            minus_x = [power[0], (power[1] - 1) % prime, *power[2:]]
            if not _are_coprime(modulus, minus_x, prime):
                return False
    return frobenius(power) == x


def _frobenius_map(prime: int, modulus: Polynomial) -> Callable[[Polynomial], list[int]]:
    """The map g -> g^p modulo f. It is linear: g^p is the sum of g_i * x^(ip)."""
    degree = len(modulus) - 1
    x_to_p = [1]
    for bit in f"{prime:b}":
        square = _product(x_to_p, x_to_p)
        x_to_p = _remainder([0, *square] if bit == "1" else square, modulus, prime)
    # Each x^(ip) is packed into one integer, in slots so wide that the sum carries into no other slot.
    width = (degree * prime**2).bit_length()
    images, image = [], [1]
    for _ in range(degree):
        images.append(sum(size << width * power for power, size in enumerate(image)))
        image = _remainder(_product(x_to_p, image), modulus, prime)

    def frobenius(polynomial: Polynomial) -> list[int]:
        total = sum(size * packed for size, packed in zip(polynomial, images, strict=True))
        return [(total >> width * power & (1 << width) - 1) % prime for power in range(degree)]

    return frobenius


def _product(left: Polynomial, right: Polynomial) -> list[int]:
    """Over the integers; `_remainder` reduces the coefficients."""
    product = [0] * (len(left) + len(right))
    for shift, factor in enumerate(left):
        if factor:
            for power, size in enumerate(right, shift):
                product[power] += factor * size
    return product


def _remainder(dividend: Polynomial, divisor: Polynomial, prime: int) -> list[int]:
    """The result has no leading zeros, and the divisor must have none."""
    rest, degree = list(dividend), len(divisor) - 1
    inverse = pow(divisor[-1], -1, prime)
    while len(rest) > degree:
        if factor := rest.pop() * inverse % prime:
            for power, size in enumerate(divisor[:-1], len(rest) - degree):
                rest[power] -= factor * size
    rest = [size % prime for size in rest]
    while rest and not rest[-1]:
        rest.pop()
    return rest


def _are_coprime(modulus: Polynomial, other: Polynomial, prime: int) -> bool:
    larger, smaller = modulus, _remainder(other, modulus, prime)
    while smaller:
        larger, smaller = smaller, _remainder(larger, smaller, prime)
    return len(larger) == 1
