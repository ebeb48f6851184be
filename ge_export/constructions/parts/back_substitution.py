"""Turning the carried columns of an echelon form into solutions."""

from ge_export.constructions.workspace import Workspace
from ge_export.ir import Builder, routine


@routine("back_substitution", stage="back substitution")
def substitute_back(space: Workspace, b: Builder) -> None:
    """Solves for the carried columns, reading the upper triangle with ones on its diagonal."""
    pivots, entry = space.spec.pivots, space.entry
    carried = space.spec.columns - pivots
    if pivots == 1 or not carried:
        return
    # The products run as a wavefront. Scratch goes with the targets or with the factors, whichever are fewer.
    targets, factors = (pivots - 1) * carried, pivots * (pivots - 1) // 2
    scratch = space.scratch("multiply_add", min(targets, factors))
    lag = None if scratch.shared else space.product_toffolis
    with b.inverted():  # Solving undoes the multiplication by the triangle.
        with b.loop("j", 1, pivots, lag=lag) as j:
            with b.loop("i", 0, j, lag=lag) as i:
                with b.loop("k", pivots, pivots + carried) as k:
                    lane = i * carried + k - pivots if targets < factors else j * (j - 1) // 2 + i
                    space.field.multiply_add(b, entry(i, j), entry(j, k), entry(i, k), scratch[lane])
