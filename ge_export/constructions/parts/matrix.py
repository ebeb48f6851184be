"""The matrix that a construction works on."""

from contextlib import AbstractContextManager
from dataclasses import dataclass

from ge_export.arithmetic import Arithmetic, OperationKind
from ge_export.ir import Builder, Int, Operand, Qubit, kept, minimum, updated

PIPELINED = 1
"""The `lag` of a loop whose iterations follow one operation apart. The depth code measures the true lag."""


@dataclass(frozen=True, eq=False)
class Matrix:
    """Field elements, row by row from `origin` on, of which the first `pivots` columns are eliminated."""

    origin: Qubit
    rows: int
    columns: int
    pivots: int
    window: int
    """The most rows in which one pivot is looked for. It is `rows` if the user gave no window."""
    arithmetic: Arithmetic

    @property
    def bits(self) -> int:
        """The qubits of one entry."""
        return self.arithmetic.bits

    @property
    def row_stride(self) -> int:
        return self.columns * self.bits

    @property
    def size(self) -> int:
        return self.rows * self.row_stride

    @property
    def kept(self) -> Operand:
        """For `Builder.declare`, in a routine that only reads the matrix."""
        return kept(self.origin, self.size)

    @property
    def updated(self) -> Operand:
        """For `Builder.declare`, in a routine that changes the matrix."""
        return updated(self.origin, self.size)

    @property
    def entries_are_bits(self) -> bool:
        """Over GF(2), an entry itself says whether it is zero, and there is nothing to divide by."""
        return self.bits == 1

    @property
    def useful_steps(self) -> int:
        """A step changes only the columns to its right, so one on the last column can be left out."""
        return min(self.pivots, self.columns - 1)

    def entry(self, row: Int, column: Int) -> Qubit:
        return self.origin + (row * self.row_stride + column * self.bits)

    def search_rows(self, j: Int) -> Int:
        """The number of rows, from row j down, in which column j's pivot is looked for."""
        if self.window == 1:
            return 1
        return self.rows - j if self.window == self.rows else minimum(self.window, self.rows - j)

    def scratch(self, b: Builder, kind: OperationKind) -> AbstractContextManager[Qubit]:
        """The ancillas of one field operation."""
        return b.ancilla(self.arithmetic.scratch_size(kind))

    def lag(self, kind: OperationKind) -> int | None:
        """The `lag` of a loop around a loop of these operations. None if all wait for the same scratch."""
        return None if self.arithmetic.scratch_size(kind) else PIPELINED


def halvings(count: int) -> int:
    """ceil(log2(count)): the levels of a recursion by halves, or 0 if count <= 1."""
    return max(count - 1, 0).bit_length()
