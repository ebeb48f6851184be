"""Subtracting multiples of the pivot row from other rows, one operation after another.

Registers: row j and the factors are kept, and the other rows are updated. One operation's scratch is used.
"""

from ge_export.constructions.parts.marks import Marks
from ge_export.constructions.parts.matrix import Matrix
from ge_export.ir import Builder, Int


def subtract_products(
    b: Builder, matrix: Matrix, j: Int, top: Int, rows: Int, first: Int, width: Int
) -> None:
    """a[i][k] -= a[i][j] * a[j][k], in `rows` rows from `top` on and `width` columns from `first` on."""
    entry, lag = matrix.entry, matrix.lag("multiply_add")
    with matrix.scratch(b, "multiply_add") as scratch:
        with b.loop("i", top, top + rows, lag=lag) as i, b.loop("k", first, first + width) as k:
            matrix.arithmetic.multiply_subtract(b, entry(i, j), entry(j, k), entry(i, k), scratch)


def subtract_where_marked(b: Builder, marks: Marks, j: Int) -> None:
    """a[i][k] -= a[j][k] for all i, k > j where row i is marked."""
    matrix = marks.matrix
    entry, lag = matrix.entry, matrix.lag("controlled_add")
    with matrix.scratch(b, "controlled_add") as scratch:
        with b.loop("i", j + 1, matrix.rows, lag=lag) as i, b.loop("k", j + 1, matrix.columns) as k:
            matrix.arithmetic.controlled_subtract(b, marks.at(j, i - j), entry(j, k), entry(i, k), scratch)
