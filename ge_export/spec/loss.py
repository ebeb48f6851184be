"""The share of matrices that a window loses, and the window for a given share."""

import re
from fractions import Fraction
from numbers import Real

from ge_export.errors import InputError, shown

_POWER = re.compile(r"(2|10)(?:\^|\*\*)\(?-(\d{1,5})\)?", re.ASCII)
_DECIMAL = re.compile(r"(?:\d{1,30}\.?\d{0,400}|\.\d{1,400})(?:e[-+]?\d{1,4})?", re.ASCII)
_SMALLEST_FLOAT_BITS = 1000


def loss_bound(order: int, rows: int, pivots: int, window: int) -> float:
    """Each step whose window leaves rows out misses its pivot with probability below order^-window."""
    # A share too small for a float is rounded up, never to zero.
    exponent = min(window, _SMALLEST_FLOAT_BITS // order.bit_length())
    return min(1.0, _steps_at_risk(rows, pivots, window) / order**exponent)


def smallest_window(order: int, rows: int, pivots: int, max_loss: Fraction) -> int:
    """The first window whose bound is at most `max_loss`. One of all rows loses nothing."""
    if max_loss == 1:
        return 1
    allowed = max_loss.numerator
    for window in range(1, rows) if max_loss else ():
        allowed *= order
        if _steps_at_risk(rows, pivots, window) * max_loss.denominator <= allowed:
            return window
    return rows


def _steps_at_risk(rows: int, pivots: int, window: int) -> int:
    return min(pivots, max(rows - window, 0))


def parse_loss(given: object) -> Fraction:
    """Read a share from 0 to 1, such as 0.01, "1e-6" or "2^-80"."""
    share = None
    if isinstance(given, Fraction):
        share = given
    elif isinstance(given, Real) and not isinstance(given, bool):
        share = Fraction(float(given)) if not given < 0 and given <= 1 else None
    elif isinstance(given, str):
        text = "".join(given[:1000].lower().split())
        if power := _POWER.fullmatch(text):
            share = Fraction(1, int(power[1]) ** int(power[2]))
        elif _DECIMAL.fullmatch(text):
            share = Fraction(text)
    if share is None or not 0 <= share <= 1:
        raise InputError(
            f"max-loss is {shown(given)}, but must be a share from 0 to 1. Write it like 1e-6 or 2^-80."
        )
    return share
