"""Our fields as galois's array classes. galois is slow to import, so it is loaded only here, on first use."""

import functools
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any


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
