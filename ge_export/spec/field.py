"""A finite field as a value that includes its modulus."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from ge_export.errors import InputError, shown
from ge_export.spec.galois_fields import galois_field
from ge_export.spec.moduli import default_modulus
from ge_export.spec.orders import MAX_BITS, is_prime, parse_order, prime_power, too_large
from ge_export.spec.polynomial import format_polynomial, parse_polynomial
from ge_export.spec.quotient_ring import is_irreducible
from ge_export.support.checks import is_integer, whole_number


@dataclass(frozen=True, init=False)
class Field:
    """GF(prime^degree). Arguments that give no field raise `InputError`.

    `modulus` lists coefficients from the constant term up, and is x for a prime field. It may be given as
    text, and defaults to the Conway polynomial, as in galois. An element is the integer whose digits in base
    `prime` are its coefficients.

    >>> ge.Field(2, 4).title
    'GF(2^4) mod x^4+x+1'
    >>> ge.Field(3, 2, "z^2 + 1").modulus
    (1, 0, 1)
    """

    prime: int
    """The characteristic p."""
    degree: int
    """The l of GF(p^l)."""
    modulus: tuple[int, ...]
    """The coefficients of the irreducible polynomial, from the constant term up."""

    def __init__(self, prime: int, degree: int = 1, modulus: object = None) -> None:
        prime, degree = _checked_size(prime, degree)
        object.__setattr__(self, "prime", prime)
        object.__setattr__(self, "degree", degree)
        coefficients = default_modulus(prime, degree) if modulus is None else self._checked_modulus(modulus)
        object.__setattr__(self, "modulus", coefficients)

    @staticmethod
    def parse(order: object, modulus: object = None) -> Field:
        """Read `5`, `256`, `2**8`, `GF(2^8)` or `(2^61-1)^2`, or take a `Field` or a galois field.

        >>> ge.Field.parse(256, "0x11b").title
        'GF(2^8) mod x^8+x^4+x^3+x+1'
        >>> ge.Field.parse("2^64-2^32+1").bits
        64
        """
        if hasattr(order, "irreducible_poly") and hasattr(order, "order"):
            order = Field.parse(order.order, int(order.irreducible_poly))
        if isinstance(modulus, list | tuple):
            # galois lists coefficients from the top down, and we from the constant term up.
            raise InputError(
                f"modulus {shown(modulus)} could be read from either end. "
                "Write it like x^8+x^4+x^3+x+1 or 0x11b."
            )
        if isinstance(order, Field):
            if modulus is not None and Field(order.prime, order.degree, modulus) != order:
                raise InputError(f"modulus {shown(modulus)} contradicts the field given, {order.title}.")
            return order
        return Field(*prime_power(parse_order(order)), modulus)

    @property
    def order(self) -> int:
        """The number of elements."""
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
        """The order as `--field` takes it, such as "5" or "2^8"."""
        return f"{self.prime}^{self.degree}" if self.degree > 1 else str(self.prime)

    @property
    def modulus_text(self) -> str | None:
        """The modulus as `--modulus` takes it. None for a prime field."""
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

    def _checked_modulus(self, given: Any) -> tuple[int, ...]:
        prime, degree = self.prime, self.degree
        if not isinstance(given, list | tuple):
            modulus = parse_polynomial(given, prime)
        elif all(is_integer(size) and 0 <= size < prime for size in given):
            modulus = tuple(map(int, given))
        else:
            raise InputError(f"modulus {shown(given)}: coefficients must be integers from 0 to {prime - 1}.")
        if len(modulus) != degree + 1 or modulus[-1] != 1:
            raise InputError(
                f"modulus {shown(given)} does not fit {self}: it must be monic and of degree {degree}."
            )
        if degree == 1:
            return default_modulus(prime, degree)
        if not is_irreducible(prime, modulus):
            hint = ""
            with suppress(InputError):
                hint = f" For {self}, try {format_polynomial(default_modulus(prime, degree))}."
            raise InputError(
                f"modulus {shown(given)} is reducible over GF({prime}), so it gives no field.{hint}"
            )
        return modulus


def _checked_size(prime: int, degree: int) -> tuple[int, int]:
    if not is_integer(prime):
        raise InputError(
            f"a field's prime is {shown(prime)}, but must be an integer. Field.parse reads text."
        )
    prime, degree = int(prime), whole_number("a field's degree", degree, 1)
    if degree * (prime - 1).bit_length() > MAX_BITS:
        raise too_large(prime if degree == 1 else f"{shown(prime)}^{shown(degree)}")
    if not is_prime(prime):
        hint = "The order of a field is a power of a prime."
        with suppress(InputError):
            base, exponent = prime_power(prime)
            hint = f"For GF({prime**degree}), write Field({base}, {exponent * degree})."
        raise InputError(f"a field's prime is {prime}, which is not prime. {hint}")
    return prime, degree
