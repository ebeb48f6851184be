"""The checks of arguments that recur. Each returns the value, or raises an `InputError` that names it."""

from collections.abc import Collection
from numbers import Integral
from typing import TypeGuard

from ge_export.errors import InputError, is_boolean, not_one_of, shown


def is_integer(value: object) -> TypeGuard[int]:
    """Python's integers and NumPy's, but not True or False."""
    return isinstance(value, Integral) and not isinstance(value, bool)


def whole_number(name: str, value: object, least: int, most: int | None = None, reason: str = "") -> int:
    """`reason` follows the allowed range in the message."""
    if is_integer(value) and least <= int(value) and (most is None or int(value) <= most):
        return int(value)
    allowed = f"from {least} up" if most is None else f"from {least} to {most}"
    raise InputError(f"{name} is {shown(value)}, but must be a whole number {allowed}{reason}.")


def true_or_false(name: str, value: object) -> bool:
    if not is_boolean(value):
        raise InputError(f"{name} is {shown(value)}, but must be True or False.")
    return bool(value)


def one_of(name: str, value: object, allowed: Collection[str]) -> str:
    if not isinstance(value, str) or value not in allowed:
        raise not_one_of(name, value, allowed)
    return value
