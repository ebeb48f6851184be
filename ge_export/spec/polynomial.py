"""Reading and writing a modulus as text. Coefficients are listed from the constant term up."""

import re
from collections.abc import Iterable

from ge_export.errors import InputError, shown

_TERM = re.compile(r"([+-])(\d{1,100})?(?:\*?([a-z\u03b1-\u03c9])(?:\^(\d{1,4}))?)?", re.ASCII)
_BRACED_EXPONENT = re.compile(r"\^\{(\d+)\}")
_INTEGER = re.compile(r"0x[0-9a-f]{1,200}|0b[01]{1,800}|[1-9]\d{0,200}", re.ASCII)
_MAX_INTEGER_BITS = 600


def parse_polynomial(value: object, prime: int) -> tuple[int, ...]:
    """Read `x^2+2x+2` in any one letter, or an integer whose digits in base `prime` are the coefficients."""
    if isinstance(value, int) and value.bit_length() > _MAX_INTEGER_BITS:
        raise InputError(f"modulus {shown(value)} is too large for any field that we take.")
    text = "".join(str(value)[:20_000].lower().replace("**", "^").split())
    text = _BRACED_EXPONENT.sub(r"^\1", text).replace("\N{MINUS SIGN}", "-")
    if _INTEGER.fullmatch(text):
        return digits(int(text, 0), prime)
    coefficients: dict[int, int] = {}
    variable = None
    for term in re.split(r"(?=[+-])", text if text.startswith(("+", "-")) else "+" + text)[1:]:
        match = _TERM.fullmatch(term)
        if not match or not (match[2] or match[3]):
            raise InputError(
                f"modulus {shown(value)} is not a polynomial. Write it like x^8+x^4+x^3+x+1 or 0x11b."
            )
        variable = variable or match[3]
        if match[3] not in (None, variable):
            raise InputError(f"modulus {shown(value)} uses both {variable} and {match[3]}. Use one letter.")
        power, size = int(match[4] or 1) if match[3] else 0, int(match[2] or 1)
        if size >= prime or power in coefficients:
            raise InputError(
                f"modulus {shown(value)}: the term {shown(term)} is not allowed. "
                f"Give each power once, with a coefficient from 0 to {prime - 1}."
            )
        coefficients[power] = (size if match[1] == "+" else -size) % prime
    degree = max((power for power, size in coefficients.items() if size), default=0)
    return tuple(coefficients.get(power, 0) for power in range(degree + 1))


def format_polynomial(coefficients: tuple[int, ...]) -> str:
    terms = [_format_term(size, power) for power, size in enumerate(coefficients) if size]
    return "+".join(reversed(terms)) or "0"


def _format_term(size: int, power: int) -> str:
    if power == 0:
        return str(size)
    monomial = "x" if power == 1 else f"x^{power}"
    return monomial if size == 1 else f"{size}{monomial}"


def from_digits(sizes: Iterable[int], base: int) -> int:
    """The number with these digits, least significant first."""
    return sum(size * base**power for power, size in enumerate(sizes))


def digits(number: int, base: int) -> tuple[int, ...]:
    """Least significant first; none for 0."""
    found = []
    while number:
        number, digit = divmod(number, base)
        found.append(digit)
    return tuple(found)
