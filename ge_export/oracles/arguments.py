"""The checks of arguments that all oracles share."""

from numbers import Integral
from typing import Literal, get_args

import ge_export as ge

DepthMode = Literal["auto", "exact", "bound"]


def whole_number(name: str, value: object, least: int, most: int, reason: str = "") -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or not least <= int(value) <= most:
        enormous = isinstance(value, int) and value.bit_length() > 200
        given = "an enormous number" if enormous else repr(value)[:60]
        raise ge.InputError(f"{name} is {given}, but must be a whole number from {least} to {most}{reason}.")
    return int(value)


def check_depth(depth: object) -> None:
    if depth not in get_args(DepthMode):
        raise ge.InputError(f"depth is {depth!r:.60}, but must be one of {', '.join(get_args(DepthMode))}.")
