"""Choosing the width of the panels by counting the Toffolis of each candidate circuit.

Wider panels make larger products, which are cheaper for each term. But the gathers within a panel are done
and undone, and their share grows with its width.
"""

import functools
import math
from dataclasses import replace

from ge_export.constructions.parts.block_product import BlockProduct
from ge_export.constructions.parts.costs import toffolis
from ge_export.constructions.parts.matrix import Matrix, halvings
from ge_export.constructions.parts.panel import Panels
from ge_export.ir import Builder

_MOST_COUNTED_STEPS = 1024


def best_width(b: Builder, matrix: Matrix, uncompute: str = "unitary") -> int:
    """A power of two with fewer Toffolis than its neighbours. Ties go to the narrower, for fewer qubits."""
    # Where Strassen steps dominate, halving the matrix and the width divides all costs alike. So a large
    # matrix takes the width of a smaller one of its shape, scaled up.
    scale = 2 ** halvings(math.ceil(matrix.pivots / _MOST_COUNTED_STEPS))
    rows, columns, pivots, window = (
        math.ceil(size / scale) for size in (matrix.rows, matrix.columns, matrix.pivots, matrix.window)
    )
    counted = replace(matrix, rows=rows, columns=columns, pivots=pivots, window=window)
    panels = Panels(counted, BlockProduct.of_entries(b, counted, uncompute))

    @functools.cache
    def cost(width: int) -> int:
        return toffolis(b, lambda trial: panels.run(trial, width), uncompute)

    # Square matrices are cheapest near a width of n / 16, so the search starts there.
    width = 2 ** halvings(counted.useful_steps // 16)
    while width > 1 and cost(width // 2) <= cost(width):
        width //= 2
    while width < counted.useful_steps and cost(2 * width) < cost(width):
        width *= 2
    return max(1, min(width * scale, matrix.useful_steps))
