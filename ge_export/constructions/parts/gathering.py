"""Pivoting by addition for several steps at once, as products with their labels.

Step j's label for row i > j is h[j][i] = "column j is zero in rows j to i - 1", for the rows of its window.

Map:       X[j] += sum of h[j][i] X[i], for each step j and some columns X, with all X[i] as they were before.
Registers: each step has window - 1 labels, and the next step's start `stride` qubits after them.
"""

from ge_export.constructions.parts.block_product import BlockProduct, Blocks
from ge_export.constructions.parts.labeling import mark_zero_runs
from ge_export.constructions.parts.marks import nonzero_marks
from ge_export.constructions.parts.matrix import Matrix
from ge_export.ir import Builder, Int, Qubit, maximum, minimum, routine, updated


class Gathering:
    def __init__(self, matrix: Matrix, product: BlockProduct, stride: int) -> None:
        self._matrix = matrix
        self._stride = stride
        # In characteristic 2, adding entries is adding their qubits, so gathering is a product over GF(2).
        # Step j + 1 has no label for row j + 1, so its label for any one row is only stride - 1 further on.
        self._bit_product = product.of_bits(stride - 1) if matrix.arithmetic.field.prime == 2 else None

    @routine("labeling")
    def label(self, b: Builder, j: Int, searched: Int, labels: Qubit) -> None:
        """Sets the label of each searched row below row j if column j is zero from row j to just above it."""
        if self._matrix.window == 1:
            return
        b.declare(self._matrix.kept, updated(labels, searched - 1))
        with nonzero_marks(b, self._matrix, self._matrix.window - 1, keep_trees=True) as marks:
            with b.when(searched > 1):
                with b.within():
                    marks.compute(b, j, searched - 1)
                with b.apply():
                    mark_zero_runs(b, "row", searched - 1, lambda row: marks.at(j, row), labels)

    def gather(
        self, b: Builder, j: Int, steps: Int, labels: Qubit, first: Int, width: Int, levels: int
    ) -> None:
        """Gather for `steps` <= 2^levels steps from j on, in `width` columns from `first` on."""
        matrix = self._matrix
        if matrix.window > 1:
            top, below = matrix.entry(j, first), minimum(matrix.rows - j - steps, matrix.window - 1)
            self._from_top_rows(b, top, labels, steps, width, levels=levels)
            self._from_next_rows(b, top, labels, steps, below, width, levels)

    @routine("gather_triangle_{levels}")
    def _from_top_rows(
        self, b: Builder, top: Qubit, labels: Qubit, steps: Int, width: Int, *, levels: int
    ) -> None:
        """Gathers from the rows of these steps themselves, reading each before it changes."""
        if levels:
            half = steps // 2
            middle, middle_labels = top + half * self._matrix.row_stride, labels + half * self._stride
            with b.when(steps > 1):
                self._from_top_rows(b, top, labels, half, width, levels=levels - 1)
                self._from_next_rows(b, top, labels, half, steps - half, width, levels - 1)
                self._from_top_rows(b, middle, middle_labels, steps - half, width, levels=levels - 1)

    def _from_next_rows(
        self, b: Builder, top: Qubit, labels: Qubit, steps: Int, rows: Int, width: Int, levels: int
    ) -> None:
        """Gather from some rows that directly follow those of the steps."""
        matrix = self._matrix
        blocks = top, labels + (steps - 1), top + steps * matrix.row_stride
        if matrix.window == matrix.rows:
            with b.when(rows > 0):
                self._add_rectangle(b, blocks, steps, rows, width, levels)
        else:
            self._add_band(b, *blocks, steps, rows, matrix.window - steps, width, levels=levels)

    @routine("gather_band_{levels}")
    def _add_band(
        self,
        b: Builder,
        target: Qubit,
        labels: Qubit,
        source: Qubit,
        steps: Int,
        rows: Int,
        reach: Int,
        width: Int,
        *,
        levels: int,
    ) -> None:
        """Gathers from some rows, of which the first step's window has `reach` and each next one 1 more."""
        row_stride, shared = self._matrix.row_stride, maximum(0, minimum(reach, rows))
        with b.when(shared > 0):
            self._add_rectangle(b, (target, labels, source), steps, shared, width, levels)
        if levels:
            # The rows that only some of the windows reach are left to the two halves of the steps.
            half, labels, source = steps // 2, labels + shared, source + shared * row_stride
            rows, reach = minimum(rows, reach + steps - 1) - shared, reach - shared
            lower = target + half * row_stride, labels + half * (self._stride - 1), source
            with b.when(rows > 0):
                self._add_band(b, target, labels, source, half, rows, reach, width, levels=levels - 1)
                self._add_band(b, *lower, steps - half, rows, reach + half, width, levels=levels - 1)

    def _add_rectangle(
        self, b: Builder, blocks: Blocks, steps: Int, rows: Int, width: Int, levels: int
    ) -> None:
        """Gather from rows that lie in the windows of all these steps."""
        if self._bit_product:
            self._bit_product.add(b, blocks, (steps, rows, width * self._matrix.bits), most=2**levels)
        else:
            self._add_labeled_rows(b, *blocks, steps, rows, width)

    @routine()
    def _add_labeled_rows(
        self, b: Builder, target: Qubit, labels: Qubit, source: Qubit, steps: Int, rows: Int, width: Int
    ) -> None:
        """Adds to each step's row those of some other rows that it has labeled."""
        matrix, lag = self._matrix, self._matrix.lag("controlled_add")
        with matrix.scratch(b, "controlled_add") as scratch, b.loop("step", 0, steps, lag=lag) as step:
            with b.loop("i", 0, rows, lag=lag) as i, b.loop("k", 0, width) as k:
                label, column = labels + step * (self._stride - 1) + i, k * matrix.bits
                added, changed = source + i * matrix.row_stride, target + step * matrix.row_stride
                matrix.arithmetic.controlled_add(b, label, added + column, changed + column, scratch)
