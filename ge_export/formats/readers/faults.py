"""Why a file is refused. `read_file` adds the path, and turns these into the public errors."""


class Fault(Exception):
    """`line` is 0 until some caller knows it."""

    def __init__(self, message: str, line: int = 0) -> None:
        super().__init__(message)
        self.line = line

    def at(self, line: int) -> "Fault":
        self.line = self.line or line
        return self


class PastLimit(Fault):
    pass


def check_limit(amount: int, limit: int, what: str, line: int = 0) -> None:
    if amount > limit:
        raise PastLimit(f"{what} is past the limit of {limit:,}.", line)
