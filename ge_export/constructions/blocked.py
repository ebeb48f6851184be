"""`blocked`: `lean`'s output with a window, reordered so that most of the work is products of blocks.

With a window of T rows, step j swaps only rows j to j + T - 1. What it does further down is a plain
product, which can wait and be merged with those of its neighbours.

Map:       that of `lean` with the same window.
Registers: `work` is that of `lean_step`.
Source:    the recursion is that of LU factorisation by halves.
"""

from collections.abc import Mapping

from ge_export.constructions.parts.back_substitution import substitute_back_in_blocks
from ge_export.constructions.parts.block_product import BlockProduct
from ge_export.constructions.parts.flag import flag_pivots
from ge_export.constructions.parts.lean_step import LeanStep, lean_step
from ge_export.constructions.parts.matrix import Matrix, halvings
from ge_export.ir import Builder, Int, Qubit, minimum, routine
from ge_export.spec import Spec


def construct(b: Builder, spec: Spec, matrix: Matrix, outputs: Mapping[str, Qubit]) -> None:
    product, pivots = BlockProduct.of_entries(b, matrix, spec.uncompute), matrix.pivots
    with lean_step(b, matrix) as step:
        blocks = _Blocks(step, product)
        blocks.factor(b, 0, pivots, levels=halvings(pivots))
        if matrix.columns > pivots:
            blocks.apply(b, 0, pivots, pivots, matrix.columns - pivots, halvings(pivots))
    if spec.flag:
        flag_pivots(b, matrix, outputs["ok"])
    if spec.reduce:
        # The step's qubits are set aside again, so that the products' scratch lies clear of those that the
        # flag has just used, and the two can run at the same time.
        with lean_step(b, matrix):
            substitute_back_in_blocks(matrix, product, b)


class _Blocks:
    """Each routine handles `steps` <= 2^levels steps from step j on.

    Sizes are passed apart from positions, so that calls of equal size are counted only once.
    """

    def __init__(self, step: LeanStep, product: BlockProduct) -> None:
        self._matrix = step.matrix
        self._step = step
        self._product = product

    @routine("factor_{levels}")
    def factor(self, b: Builder, j: Int, steps: Int, *, levels: int) -> None:
        """Runs these steps on their own columns."""
        if levels:
            half = steps // 2
            with b.when(steps > 1):
                self.factor(b, j, half, levels=levels - 1)
                self.apply(b, j, half, j + half, steps - half, levels - 1)
                self.factor(b, j + half, steps - half, levels=levels - 1)

    def apply(self, b: Builder, j: Int, steps: Int, first: Int, width: Int, levels: int) -> None:
        """Run these steps on `width` columns from column `first` on."""
        active = self._matrix.rows - j
        covered = self._covered(steps, active)
        self._band(b, j, steps, covered, first, width, levels=levels)
        self._subtract_below(b, j, steps, j + covered, active - covered, first, width)

    def _covered(self, steps: Int, rows: Int) -> Int:
        """How many of the rows from the first step's on lie in the windows of these steps."""
        return minimum(steps + self._matrix.window - 1, rows)

    @routine("band_{levels}")
    def _band(
        self, b: Builder, j: Int, steps: Int, rows: Int, first: Int, width: Int, *, levels: int
    ) -> None:
        """Runs these steps on some columns, but only in the rows that their windows cover."""
        several = steps > 1 if levels else 0
        with b.when(1 - several):
            self._single_step(b, j, rows, first, width)
        if levels:
            half = steps // 2
            covered = self._covered(half, rows)
            with b.when(several):
                self._band(b, j, half, covered, first, width, levels=levels - 1)
                self._subtract_below(b, j, half, j + covered, rows - covered, first, width)
                self._band(b, j + half, steps - half, rows - half, first, width, levels=levels - 1)

    @routine()
    def _single_step(self, b: Builder, j: Int, rows: Int, first: Int, width: Int) -> None:
        """Finds the pivot of column j again, and runs step j within its window."""
        self._step.run(b, j, rows, rows, first, width)

    @routine("subtract_below_windows", stage="block product")
    def _subtract_below(
        self, b: Builder, start: Int, steps: Int, top: Int, rows: Int, first: Int, width: Int
    ) -> None:
        """Runs some steps, as one product, on rows that none of their windows reaches."""
        b.declare(self._matrix.updated)
        entry = self._matrix.entry
        blocks = entry(top, first), entry(top, start), entry(start, first)
        with b.when(rows > 0):
            self._product.subtract(b, blocks, (rows, steps, width), most=self._matrix.pivots)
