"""The modulus that a field has when none is given."""

import functools
import importlib.util
import itertools
from contextlib import closing
from pathlib import Path

from ge_export.errors import LimitError
from ge_export.spec.polynomial import digits
from ge_export.spec.quotient_ring import is_irreducible

_SEARCH_UP_TO_DEGREE = 16
_QUERY = "SELECT nonzero_degrees, nonzero_coeffs FROM polys WHERE characteristic = ? AND degree = ?"


@functools.cache
def default_modulus(prime: int, degree: int) -> tuple[int, ...]:
    """The Conway polynomial, as in galois. galois has no default where none is known, so we pick one.

    Over GF(2) that is the first irreducible polynomial with the fewest terms, and otherwise the first from
    x^degree + x + 1 upwards.
    """
    if degree == 1:
        return (0, 1)
    import sqlite3

    try:
        modulus = _from_galois_files(prime, degree)
    except sqlite3.Error:  # The files are not galois's public interface, so a release may change them.
        modulus = _from_galois_functions(prime, degree)
    return modulus or _search(prime, degree)


def _from_galois_files(prime: int, degree: int) -> tuple[int, ...] | None:
    """Read galois's tables without importing galois, which takes over a second."""
    import sqlite3

    if prime >> 63:  # Too large for SQLite, and for any table.
        return None
    package = importlib.util.find_spec("galois")
    folder = Path(package.origin if package and package.origin else "").resolve().parent / "_databases"
    for name in ("conway_polys.db", "irreducible_polys.db") if prime == 2 else ("conway_polys.db",):
        with closing(sqlite3.connect(f"{(folder / name).as_uri()}?mode=ro", uri=True)) as database:
            found = database.execute(_QUERY, (prime, degree)).fetchone()
        if found:
            powers, sizes = (map(int, column.split(",")) for column in found)
            terms = dict(zip(powers, sizes, strict=True))
            return tuple(terms.get(power, 0) for power in range(degree + 1))
    return None


def _from_galois_functions(prime: int, degree: int) -> tuple[int, ...] | None:
    import galois

    try:
        return digits(int(galois.conway_poly(prime, degree)), prime)
    except LookupError:
        return digits(int(galois.irreducible_poly(2, degree, terms="min")), 2) if prime == 2 else None


def _search(prime: int, degree: int) -> tuple[int, ...]:
    from ge_export.support.progress import progress

    if degree > _SEARCH_UP_TO_DEGREE:
        raise LimitError(
            f"GF({prime}^{degree}) has no default modulus: no Conway polynomial is known, and we search only "
            f"up to degree {_SEARCH_UP_TO_DEGREE}. Give an irreducible one with --modulus."
        )
    candidates = (digits(number, prime) for number in itertools.count(prime**degree + prime + 1))
    with progress("Finding a modulus"):
        return next(modulus for modulus in candidates if is_irreducible(prime, modulus))
