"""Why a file is refused. `read_file` adds the path, and turns these into the public errors."""

from contextlib import AbstractContextManager


class Fault(Exception):
    """`line` is 0 until `at_line` supplies it."""

    def __init__(self, message: str, line: int = 0) -> None:
        super().__init__(message)
        self.line = line


class PastLimit(Fault):
    """The file is past one of the `limits`."""


class at_line(AbstractContextManager[None]):
    """Gives this line to a fault that has none. A class, since every statement enters one."""

    def __init__(self, line: int) -> None:
        self._line = line

    def __exit__(self, _kind: object, error: BaseException | None, _traceback: object) -> None:
        if isinstance(error, Fault):
            error.line = error.line or self._line


def check_limit(amount: int, limit: int, what: str, line: int = 0) -> None:
    if amount > limit:
        raise PastLimit(f"{what} is past the limit of {limit:,}.", line)
