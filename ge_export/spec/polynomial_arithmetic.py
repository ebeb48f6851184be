"""Products and remainders of polynomials over GF(p). Coefficients are listed from the constant term up."""

from collections.abc import Sequence

Polynomial = Sequence[int]


def product(left: Polynomial, right: Polynomial) -> list[int]:
    """Over the integers; `remainder` reduces the coefficients."""
    result = [0] * (len(left) + len(right))
    for shift, factor in enumerate(left):
        if factor:
            for power, size in enumerate(right, shift):
                result[power] += factor * size
    return result


def remainder(dividend: Polynomial, divisor: Polynomial, prime: int) -> list[int]:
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


def power_of_x_modulo(exponent: int, modulus: Polynomial, prime: int) -> list[int]:
    power = [1]
    for bit in f"{exponent:b}":
        square = product(power, power)
        power = remainder([0, *square] if bit == "1" else square, modulus, prime)
    return power
