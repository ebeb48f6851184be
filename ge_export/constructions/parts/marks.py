"""One qubit for each entry of the pivot column, set if the entry is not zero: the paper's w.

Map:       mark(row) = (a[j + row][j] != 0).
Registers: over GF(2) the entries are their own marks. Otherwise the marks are work qubits that start at zero.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from ge_export.constructions.parts.matrix import Matrix
from ge_export.ir import Builder, Int, Qubit, routine, updated


@dataclass(frozen=True, eq=False)
class Marks:
    """Where the marks lie: from `start` on, `stride` apart, or with no `start` in column j itself.

    Rows are counted from row j. `nonzero_marks` explains `keep_trees` and `parallel`.
    """

    matrix: Matrix
    start: Qubit | None
    stride: int
    rows: int
    keep_trees: bool = False
    parallel: bool = False

    @property
    def stored(self) -> bool:
        """Whether the marks are qubits of their own, and not the entries."""
        return self.start is not None

    def at(self, j: Int, row: Int) -> Qubit:
        return (self.matrix.entry(j, j) if self.start is None else self.start) + row * self.stride

    def compute(self, b: Builder, j: Int, rows: Int) -> None:
        """Mark these entries of column j."""
        if self.start is None:
            return
        if self.keep_trees:
            _mark_keeping_trees(self.matrix, b, j, rows, self.start)
        else:
            _mark_nonzero(self.matrix, b, j, rows, self.start, lanes=self.rows if self.parallel else 1)

    def flip(self, b: Builder, j: Int, rows: Int) -> None:
        """Make the marks of these rows say "is zero", or the other way round."""
        with b.loop("row", 0, rows, lag=0) as row:
            b.x(self.at(j, row))


@contextmanager
def nonzero_marks(
    b: Builder, matrix: Matrix, rows: int, *, keep_trees: bool = False, parallel: bool = False
) -> Iterator[Marks]:
    """Marks for up to `rows` rows.

    With `keep_trees`, each test leaves its partial results beside the mark until it is undone. That halves
    its Toffolis, for bits - 2 more qubits a row. With `parallel`, each test has scratch of its own.
    """
    if matrix.entries_are_bits:
        yield Marks(matrix, None, matrix.row_stride, rows)
        return
    stride = matrix.bits - 1 if keep_trees else 1
    with b.ancilla(rows * stride) as start:
        yield Marks(matrix, start, stride, rows, keep_trees, parallel)


@routine()
def _mark_nonzero(matrix: Matrix, b: Builder, j: Int, rows: Int, marks: Qubit, *, lanes: int) -> None:
    """Marks the entries of column j that are not zero."""
    b.declare(matrix.kept, updated(marks, rows))
    size = matrix.arithmetic.scratch_size("is_nonzero")
    shared = size > 0 and lanes == 1
    with b.lanes(size, lanes) as scratch, b.loop("row", 0, rows, lag=None if shared else 0) as row:
        matrix.arithmetic.is_nonzero(
            b, matrix.entry(j + row, j), marks + row, scratch[row if lanes > 1 else 0]
        )


@routine("mark_nonzero")
def _mark_keeping_trees(matrix: Matrix, b: Builder, j: Int, rows: Int, marks: Qubit) -> None:
    """Marks the entries of column j that are not zero, and leaves each test's AND tree after its mark."""
    stride = matrix.bits - 1
    b.declare(matrix.kept, updated(marks, rows * stride))
    with b.loop("row", 0, rows, lag=0) as row:
        matrix.arithmetic.record_nonzero(b, matrix.entry(j + row, j), marks + row * stride)
