"""What we ask of galois: default moduli, irreducibility and field classes. It is loaded only when needed."""

import functools
import itertools
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ge_export.errors import InputError
from ge_export.spec.polynomial import digits

_SEARCH_UP_TO_DEGREE = 16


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
def default_modulus(prime: int, degree: int) -> tuple[int, ...]:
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
    return next(modulus for modulus in candidates if is_irreducible(prime, modulus))


def _coefficients(polynomial: Any) -> tuple[int, ...]:
    return tuple(int(size) for size in polynomial.coeffs[::-1])


@functools.cache
def is_irreducible(prime: int, modulus: tuple[int, ...]) -> bool:
    import galois

    with _prime_field(prime) as field:
        return bool(galois.Poly(modulus[::-1], field=field).is_irreducible())


@functools.cache
def galois_field(prime: int, modulus: tuple[int, ...]) -> Any:
    import galois

    with _prime_field(prime) as base:
        if len(modulus) == 2:
            return base
        order = prime ** (len(modulus) - 1)
        generator = {"primitive_element": "x", "verify": False} if order >> 64 else {}
        polynomial = galois.Poly(modulus[::-1], field=base)
        extension = galois.GF(order, irreducible_poly=polynomial, compile="python-calculate", **generator)
    _compile(extension)
    return extension
