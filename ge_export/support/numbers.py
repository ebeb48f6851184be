"""Large whole numbers as people write them: 1000, 1e9, 2^64, or 2^50.67 copied from a table."""

import math
import re
from decimal import Context, Decimal
from numbers import Integral, Real

from ge_export.errors import InputError, is_boolean, shown

_DIGITS = r"\d{1,3}(?:,\d{3}){1,100}|\d{1,310}(?:\.\d{1,20})?"
_NUMBER = re.compile(rf"({_DIGITS})\s*(?:(\^|\*\*|[eE]\+?)\s*(\d{{1,3}}(?:\.\d{{1,20}})?))?", re.ASCII)
_ARITHMETIC = Context(prec=340)


def whole_number_from(name: str, given: object, most_bits: int = 999) -> int:
    """A number from 1 to 2^most_bits. A power with a fractional exponent is rounded to the nearest."""
    number = _parse(given)
    if number is None or not 1 <= number <= 1 << most_bits:
        raise InputError(
            f"{name} is {shown(given)}, but must be a whole number from 1 to 2^{most_bits}, "
            "such as 1000, 1e9 or 2^64."
        )
    return int(number)


def _parse(given: object) -> int | Decimal | None:
    if is_boolean(given):
        return None
    if isinstance(given, Integral):
        return int(given)
    if isinstance(given, Real):
        return int(float(given)) if float(given).is_integer() else None
    match = _NUMBER.fullmatch(given.strip()) if isinstance(given, str) else None
    if not match:
        return None
    base, exponent = Decimal(match[1].replace(",", "")), Decimal(match[3] or 1)
    if match[2] in ("^", "**"):
        return _ARITHMETIC.power(base, exponent).to_integral_value() if base else None
    value = _ARITHMETIC.multiply(base, _ARITHMETIC.power(10, exponent)) if match[2] else base
    return value if value == value.to_integral_value() else None


def power_text(number: int) -> str:
    """Digits up to a million, and beyond that a power of two, with a rounded exponent if need be."""
    if number <= 10**6:
        return f"{number:,}"
    return f"2^{number.bit_length() - 1}" if number.bit_count() == 1 else f"2^{math.log2(number):.2f}"
