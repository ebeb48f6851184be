"""The check of a number that both oracles share."""

from numbers import Integral

import ge_export as ge


def whole_number(name: str, value: object, least: int, most: int, reason: str = "") -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or not least <= int(value) <= most:
        enormous = isinstance(value, int) and value.bit_length() > 200
        given = "an enormous number" if enormous else repr(value)[:60]
        raise ge.InputError(f"{name} is {given}, but must be a whole number from {least} to {most}{reason}.")
    return int(value)
