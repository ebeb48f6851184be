"""Turning the carried columns of an echelon form into solutions.

Map:       X = U^-1 X, where X is the first `pivots` rows of the carried columns, and U is the upper triangle
           read with ones on its diagonal.
Registers: U is kept and X is updated. Only the scratch of field operations is used.
"""

from ge_export.constructions.parts.block_product import BlockProduct
from ge_export.constructions.parts.matrix import PIPELINED, Matrix, halvings
from ge_export.ir import Builder, Int, routine


@routine("back_substitution", stage="back substitution")
def substitute_back(
    matrix: Matrix, b: Builder, *, parallel: bool = False, left_to_right: bool = False
) -> None:
    """Solves for the carried columns, reading the upper triangle with ones on its diagonal.

    With `parallel`, products have scratch of their own and run as a wavefront. With `left_to_right`, the
    first carried column is solved first, which can start while an elimination still works on the last.
    """
    pivots, entry, carried = matrix.pivots, matrix.entry, matrix.columns - matrix.pivots
    if pivots == 1 or not carried:
        return
    b.declare(matrix.updated)
    # Two products with the same target, or the same factor a[i][j], never run at the same time and can share
    # scratch. So there is scratch for each target or for each factor, whichever are fewer.
    targets, factors = (pivots - 1) * carried, pivots * (pivots - 1) // 2
    lag = PIPELINED if parallel else matrix.lag("multiply_add")
    size = matrix.arithmetic.scratch_size("multiply_add")
    with b.lanes(size, min(targets, factors) if parallel else 1) as scratch:
        with b.inverted():  # Solving undoes the multiplication by the triangle.
            with b.loop("j", 1, pivots, lag=lag) as j, b.loop("i", 0, j, lag=lag) as i:
                with b.inverted(left_to_right), b.loop("k", pivots, pivots + carried) as k:
                    lane = i * carried + k - pivots if targets < factors else j * (j - 1) // 2 + i
                    with b.inverted(left_to_right):  # Only the order of the columns is to be reversed.
                        matrix.arithmetic.multiply_add(
                            b, entry(i, j), entry(j, k), entry(i, k), scratch[lane if parallel else 0]
                        )


@routine("back_substitution", stage="back substitution")
def substitute_back_in_blocks(matrix: Matrix, product: BlockProduct, b: Builder) -> None:
    """Solves for the carried columns, reading the upper triangle with ones on its diagonal."""
    b.declare(matrix.updated)
    if matrix.columns > matrix.pivots:
        _solve(matrix, product, b, 0, matrix.pivots, levels=halvings(matrix.pivots))


@routine("solve_upper_{levels}")
def _solve(matrix: Matrix, product: BlockProduct, b: Builder, top: Int, rows: Int, *, levels: int) -> None:
    """Back-substitutes within at most 2^levels rows, the lower half first."""
    if levels:
        entry, half, first = matrix.entry, rows // 2, matrix.pivots
        blocks = entry(top, first), entry(top, top + half), entry(top + half, first)
        with b.when(rows > 1):
            _solve(matrix, product, b, top + half, rows - half, levels=levels - 1)
            product.subtract(b, blocks, (half, rows - half, matrix.columns - first), most=2 ** (levels - 1))
            _solve(matrix, product, b, top, half, levels=levels - 1)
