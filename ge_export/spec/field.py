"""A finite field as a value that includes its modulus."""

from __future__ import annotations

import functools
import math
import re
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from ge_export.errors import InputError, LimitError, shown
from ge_export.spec.moduli import default_modulus, galois_field, is_irreducible
from ge_export.spec.polynomial import format_polynomial, parse_polynomial

MAX_BITS = 256

_ORDER = re.compile(r"(\d{1,200})(?:\^(\d{1,9})([+-]\d{1,200})?)?", re.ASCII)


@dataclass(frozen=True)
class Field:
    """GF(prime^degree). Make one with `Field.parse`, which checks it.

    `modulus` lists coefficients from the constant term up, and is x for a prime field. An element is the
    integer whose digits in base `prime` are its coefficients, as in galois.
    """

    prime: int
    degree: int = 1
    modulus: tuple[int, ...] = (0, 1)

    @staticmethod
    def parse(order: object, modulus: object = None) -> Field:
        """Read `5`, `256`, `2^8`, `2**8`, `GF(2^8)` or `2^61-1`, or take a `Field` or a galois field."""
        if hasattr(order, "irreducible_poly") and hasattr(order, "order"):
            order = Field.parse(order.order, int(order.irreducible_poly))
        if isinstance(order, Field):
            if modulus is not None and Field.parse(order.order, modulus) != order:
                raise InputError(f"modulus {shown(modulus)} contradicts the field given, {order.title}.")
            return order
        prime, degree = _prime_power(_parse_order(order))
        if degree * (prime - 1).bit_length() > MAX_BITS:
            raise _too_large(order)
        if modulus is None:
            return Field(prime, degree, default_modulus(prime, degree))
        return Field(prime, degree, _checked_modulus(modulus, prime, degree))

    @property
    def order(self) -> int:
        return self.prime**self.degree

    @property
    def digit_bits(self) -> int:
        """Qubits for one coefficient."""
        return (self.prime - 1).bit_length()

    @property
    def bits(self) -> int:
        """Qubits for one element."""
        return self.degree * self.digit_bits

    @property
    def order_text(self) -> str:
        return f"{self.prime}^{self.degree}" if self.degree > 1 else str(self.prime)

    @property
    def modulus_text(self) -> str | None:
        return format_polynomial(self.modulus) if self.degree > 1 else None

    @property
    def title(self) -> str:
        """The name with the modulus, if there is one."""
        return f"{self} mod {self.modulus_text}" if self.degree > 1 else str(self)

    def __str__(self) -> str:
        return f"GF({self.order_text})"

    def galois(self) -> Any:
        """The same field as a galois array class."""
        return galois_field(self.prime, self.modulus)


def _too_large(given: object) -> LimitError:
    return LimitError(f"field {shown(given)} is too large. An element may take at most {MAX_BITS} qubits.")


def _parse_order(given: object) -> int:
    if isinstance(given, int) and given.bit_length() > MAX_BITS + 1:
        raise _too_large(given)
    text = "".join(str(given)[:1000].lower().replace("**", "^").split())
    match = _ORDER.fullmatch(text[3:-1] if text.startswith("gf(") and text.endswith(")") else text)
    if not match:
        raise InputError(f"field {shown(given)} is not a field order. Write it like 5, 256, 2^8 or GF(2^8).")
    base, exponent = int(match[1]), int(match[2] or 1)
    if (base.bit_length() - 1) * exponent > MAX_BITS:
        raise _too_large(given)
    return base**exponent + int(match[3] or 0)


@functools.cache
def _prime_power(order: int) -> tuple[int, int]:
    if order >= 1 << 32:
        import galois

        # galois.perfect_power does not finish on numbers of this size.
        for exponent in range(1, order.bit_length()):
            base = _integer_root(order, exponent)
            if base**exponent == order and galois.is_prime(base):
                return base, exponent
    elif order >= 2:
        prime = next((d for d in range(2, math.isqrt(order) + 1) if order % d == 0), order)
        exponent = round(math.log(order, prime))
        if prime**exponent == order:
            return prime, exponent
    raise InputError(
        f"field {order} does not exist: the order must be a prime power, such as 2, 5, 9 or 2^8."
    )


def _integer_root(number: int, exponent: int) -> int:
    root = 0
    for bit in reversed(range(number.bit_length() // exponent + 1)):
        if (root | 1 << bit) ** exponent <= number:
            root |= 1 << bit
    return root


def _checked_modulus(given: object, prime: int, degree: int) -> tuple[int, ...]:
    modulus = parse_polynomial(given, prime)
    name = Field(prime, degree)
    if len(modulus) != degree + 1 or modulus[-1] != 1:
        raise InputError(
            f"modulus {shown(given)} does not fit {name}: it must be monic and of degree {degree}."
        )
    if degree == 1:
        return name.modulus
    if not is_irreducible(prime, modulus):
        hint = ""
        with suppress(InputError):
            hint = f" For {name}, try {format_polynomial(default_modulus(prime, degree))}."
        raise InputError(f"modulus {shown(given)} is reducible over GF({prime}), so it gives no field.{hint}")
    return modulus
