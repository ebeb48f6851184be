"""Warnings for Windows, where cmd.exe drops an unquoted ^, so that 2^5 arrives as 25."""

import argparse
import re

_LIKELY_BASES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 127, 251)
_USUAL_ORDERS = ("251", "256")
"""Far more often meant than 2^51 and 2^56."""
_COUNT_OPTIONS = ("repeat", "maxdepth")


def lost_caret_warnings(args: argparse.Namespace) -> list[str]:
    """One for each number that reads like a power without its ^."""
    suspects = []
    field = str(getattr(args, "field", ""))
    order = re.fullmatch(r"(?:GF\()?(\d{2,7})\)?", field, re.IGNORECASE)
    if order and order[1] not in _USUAL_ORDERS:
        suspects.append(("field", field, _as_power(order[1], _LIKELY_BASES, range(2, 1025))))
    for name in _COUNT_OPTIONS:
        given = str(getattr(args, name, ""))
        suspects.append((name, given, _as_power(given, (2, 10), range(10, 513))))
    return [
        f"--{name} is {given}. If you typed {power[0]}^{power[1]}, cmd.exe dropped the ^: "
        f'write {power[0]}**{power[1]} or "{power[0]}^{power[1]}".'
        for name, given, power in suspects
        if power
    ]


def _as_power(digits: str, bases: tuple[int, ...], exponents: range) -> tuple[int, int] | None:
    for base in bases:
        rest = re.fullmatch(rf"{base}([1-9]\d{{0,3}})", digits, re.ASCII)
        if rest and int(rest[1]) in exponents:
            return base, int(rest[1])
    return None
