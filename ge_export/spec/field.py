"""A finite field as a value that includes its modulus. galois is loaded only when it is needed."""

from __future__ import annotations

import functools
import itertools
import math
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any

from ge_export.errors import InputError, LimitError, shown
from ge_export.spec.polynomial import digits, format_polynomial, parse_polynomial

MAX_BITS = 256
_SEARCH_UP_TO_DEGREE = 16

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
            return Field(prime, degree, _default_modulus(prime, degree))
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

    def encode(self, element: int) -> int:
        """The element's qubits as an integer, with the first qubit least significant."""
        return sum(digit << (at * self.digit_bits) for at, digit in enumerate(digits(element, self.prime)))

    def galois(self) -> Any:
        """The same field as a galois array class."""
        return _galois_field(self)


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


@contextmanager
def _prime_field(prime: int) -> Iterator[Any]:
    """GF(prime) in plain Python, which saves seconds of compiling for a few polynomials."""
    import galois

    # galois would factor prime - 1 to find a generator, which can take hours. Only lookup tables need one.
    generator = {"primitive_element": 2, "verify": False} if prime >> 64 else {}
    field = galois.GF(prime, compile="python-calculate", **generator)
    try:
        yield field
    finally:
        _compile(field)  # The class is shared with our caller's own use of galois.


def _compile(field: Any) -> None:
    """galois's own choice is tables up to order 2^20, which take many seconds to fill."""
    field.compile(
        "jit-calculate" if field.order > 1 << 13 and "jit-calculate" in field.ufunc_modes else "auto"
    )


@functools.cache
def _default_modulus(prime: int, degree: int) -> tuple[int, ...]:
    """The Conway polynomial, as in galois. galois has no default where none is known, so we pick one."""
    if degree == 1:
        return (0, 1)
    import galois

    with _prime_field(prime):
        try:
            return _coefficients(galois.conway_poly(prime, degree))
        except (LookupError, OverflowError):
            if prime == 2:
                return _coefficients(galois.irreducible_poly(prime, degree, terms="min"))
    if degree > _SEARCH_UP_TO_DEGREE:
        raise InputError(
            f"GF({prime}^{degree}) has no default modulus. Give an irreducible one with --modulus."
        )
    candidates = (digits(number, prime) for number in itertools.count(prime**degree + prime + 1))
    return next(modulus for modulus in candidates if _is_irreducible(prime, modulus))


def _coefficients(polynomial: Any) -> tuple[int, ...]:
    return tuple(int(size) for size in polynomial.coeffs[::-1])


def _checked_modulus(given: object, prime: int, degree: int) -> tuple[int, ...]:
    modulus = parse_polynomial(given, prime)
    name = Field(prime, degree)
    if len(modulus) != degree + 1 or modulus[-1] != 1:
        raise InputError(
            f"modulus {shown(given)} does not fit {name}: it must be monic and of degree {degree}."
        )
    if degree == 1:
        return name.modulus
    if not _is_irreducible(prime, modulus):
        hint = ""
        with suppress(InputError):
            hint = f" For {name}, try {format_polynomial(_default_modulus(prime, degree))}."
        raise InputError(f"modulus {shown(given)} is reducible over GF({prime}), so it gives no field.{hint}")
    return modulus


@functools.cache
def _is_irreducible(prime: int, modulus: tuple[int, ...]) -> bool:
    import galois

    with _prime_field(prime) as field:
        return bool(galois.Poly(modulus[::-1], field=field).is_irreducible())


@functools.cache
def _galois_field(field: Field) -> Any:
    import galois

    with _prime_field(field.prime) as base:
        if field.degree == 1:
            return base
        generator = {"primitive_element": "x", "verify": False} if field.order >> 64 else {}
        modulus = galois.Poly(field.modulus[::-1], field=base)
        extension = galois.GF(field.order, irreducible_poly=modulus, compile="python-calculate", **generator)
    _compile(extension)
    return extension
