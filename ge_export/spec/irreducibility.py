"""Rabin's test of irreducibility over GF(p). Coefficients are listed from the constant term up.

galois has this test too, but takes over a second to import and minutes to search a large field.
"""

import functools
from collections.abc import Callable

from ge_export.spec.orders import is_prime
from ge_export.spec.polynomial_arithmetic import Polynomial, power_of_x_modulo, product, remainder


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
    x_to_p = power_of_x_modulo(prime, modulus, prime)
    # Each x^(ip) is packed into one integer, in slots so wide that the sum carries into no other slot.
    width = (degree * prime**2).bit_length()
    images, image = [], [1]
    for _ in range(degree):
        images.append(sum(size << width * power for power, size in enumerate(image)))
        image = remainder(product(x_to_p, image), modulus, prime)

    def frobenius(polynomial: Polynomial) -> list[int]:
        total = sum(size * packed for size, packed in zip(polynomial, images, strict=True))
        return [(total >> width * power & (1 << width) - 1) % prime for power in range(degree)]

    return frobenius


def _are_coprime(modulus: Polynomial, other: Polynomial, prime: int) -> bool:
    larger, smaller = modulus, remainder(other, modulus, prime)
    while smaller:
        larger, smaller = smaller, remainder(larger, smaller, prime)
    return len(larger) == 1
