"""The errors that users see. The command line prints each as one line and exits with status 2."""

import difflib
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """An option, matrix, file or path that we cannot accept."""


class LimitError(InputError):
    """A request past a stated limit on size, time or memory."""


class MissingExtraError(InputError, ImportError):
    """An optional package is not installed."""


class ConsumerWarning(UserWarning):
    """A file was written, but the tool it is meant for may not load it."""


def shown(value: object, width: int = 60) -> str:
    """Quote a user's value for a message: on one line, and cut short if long."""
    huge = isinstance(value, int) and value.bit_length() > 1024
    text = "an enormous number" if huge else repr(value)
    return text if len(text) <= width else text[: width - 3] + "..."


def is_boolean(value: object) -> bool:
    """Python's booleans and NumPy's, told by name so that NumPy need not be loaded."""
    return type(value).__name__ in ("bool", "bool_")


def not_one_of(what: str, given: object, allowed: Iterable[str]) -> InputError:
    """The error for a name outside a fixed list, with the nearest valid one."""
    choices = list(allowed)
    nearest = difflib.get_close_matches(str(given)[:100], choices, n=1)
    hint = f" Did you mean {nearest[0]!r}?" if nearest else ""
    return InputError(f"{what} {shown(given)} is unknown.{hint} Allowed: {', '.join(choices)}.")


@contextmanager
def located(path: str | os.PathLike[str]) -> Iterator[None]:
    """Put the file's name before the errors of code that knows only its circuit."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{os.fspath(path)}: {error}") from error
