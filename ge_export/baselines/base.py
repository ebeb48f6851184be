"""What every baseline provides."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import ClassVar

from ge_export.ir import Builder, Circuit, Int, Qubit, less
from ge_export.spec.options import parse_shape


class Baseline(ABC):
    name: ClassVar[str]
    credit: ClassVar[str]
    job: ClassVar[str]
    """What it computes, and on which shapes."""
    remark: ClassVar[str] = ""
    """A word or two for a legend, if the job is not a triangular form."""

    def __init__(self, rows: int, columns: int) -> None:
        self.rows, self.columns = parse_shape((rows, columns))

    @abstractmethod
    def circuit(self) -> Circuit:
        """Raises `InputError` for a shape that is not supported."""

    def entry(self, row: Int, column: Int) -> Qubit:
        return Qubit("matrix", row * self.columns + column)


def staggered(b: Builder, lag: int, first: Callable[[], None], second: Callable[[], None]) -> None:
    """Add two blocks, and promise that the second can begin `lag` Toffoli steps after the first began."""
    with b.loop("half", 0, 2, lag=lag) as half:
        with b.when(less(half, 1)):
            first()
        with b.when(half):
            second()
