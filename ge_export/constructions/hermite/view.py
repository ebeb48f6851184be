"""The matrix, its first columns or its transpose, addressed alike."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ge_export.constructions.parts.matrix import Matrix
from ge_export.ir import Int, Qubit


@dataclass(frozen=True, eq=False)
class View:
    """The strides are the distances, in qubits, to the next row and to the next column."""

    matrix: Matrix
    rows: int
    columns: int
    row_stride: int
    column_stride: int

    @staticmethod
    def of(matrix: Matrix) -> View:
        return View(matrix, matrix.rows, matrix.columns, matrix.row_stride, matrix.bits)

    def first_columns(self, most: int) -> View:
        return replace(self, columns=min(most, self.columns))

    def transposed(self) -> View:
        return View(self.matrix, self.columns, self.rows, self.column_stride, self.row_stride)

    def entry(self, row: Int, column: Int) -> Qubit:
        return self.matrix.origin + (row * self.row_stride + column * self.column_stride)
