"""Subtracting multiples of the pivot row from the rows below it, one operation after another."""

from ge_export.constructions.workspace import Workspace
from ge_export.ir import Builder, Int, Qubit


def subtract_products(space: Workspace, b: Builder, j: Int, row_stop: Int, first: Int, stop: Int) -> None:
    """a[i][k] -= a[i][j] * a[j][k] for j < i < row_stop and first <= k < stop."""
    entry, scratch = space.entry, space.scratch("multiply_add")
    with b.loop("i", j + 1, row_stop, lag=None if scratch.shared else space.product_toffolis) as i:
        with b.loop("k", first, stop) as k:
            space.field.multiply_subtract(b, entry(i, j), entry(j, k), entry(i, k), scratch[0])


def subtract_where_marked(space: Workspace, b: Builder, j: Int, marks: Qubit, stride: int) -> None:
    """a[i][k] -= a[j][k] for all i, k > j where row i is marked. `marks` is row j's mark."""
    entry, scratch = space.entry, space.scratch("controlled_add")

    def subtract(b: Builder, i: Int, k: Int) -> None:
        space.field.controlled_subtract(b, marks + (i - j) * stride, entry(j, k), entry(i, k), scratch[0])

    lag = None if scratch.shared else space.toffolis(lambda b: subtract(b, 0, 0))
    with b.loop("i", j + 1, space.spec.rows, lag=lag) as i:
        with b.loop("k", j + 1, space.spec.columns) as k:
            subtract(b, i, k)
