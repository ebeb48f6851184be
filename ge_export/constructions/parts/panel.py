"""The steps of one panel: factoring its columns, applying it to the later ones, and clearing its records.

The module `panels` has the formulas. Each recursive routine handles `steps` <= 2^levels steps from j on.

Registers: step j's record is window - 1 labels and, outside GF(2), a qubit for "the pivot is not zero" and
           the pivot's inverse. The records of one panel follow each other, and are zero before and after it.
"""

from ge_export.constructions.parts.block_product import BlockProduct
from ge_export.constructions.parts.division import divide_entries, needs_division, zero_to_one
from ge_export.constructions.parts.flag import PivotFlag
from ge_export.constructions.parts.gathering import Gathering
from ge_export.constructions.parts.matrix import Matrix, halvings
from ge_export.ir import Builder, Int, Qubit, ceil_divide, kept, minimum, routine, updated


class Panels:
    """With a `flag`, each step also records there whether it found a pivot."""

    def __init__(self, matrix: Matrix, product: BlockProduct, flag: PivotFlag | None = None) -> None:
        self._matrix = matrix
        self._product = product
        self._flag = flag
        self._divides = needs_division(matrix)
        self._record_size = matrix.window - 1 + (1 + matrix.bits if self._divides else 0)
        self._gathering = Gathering(matrix, product, self._record_size)

    def run(self, b: Builder, width: int) -> None:
        """All useful steps, in panels of `width` columns."""
        total, levels = self._matrix.useful_steps, halvings(width)
        if not total:
            return
        with b.ancilla(self._record_size * width) as records:
            with b.loop("panel", 0, ceil_divide(total, width)) as panel:
                j = panel * width
                steps = minimum(width, total - j) if total % width else width
                self._factor_panel(b, j, steps, records, levels=levels)
                self._apply_panel(b, j, steps, records, levels=levels)
                self._clear_panel(b, j, steps, records, levels=levels)

    @routine(stage="factor panel")
    def _factor_panel(self, b: Builder, j: Int, steps: Int, records: Qubit, *, levels: int) -> None:
        """Runs the steps of a panel on its own columns, and records them."""
        b.declare(self._matrix.updated, updated(records, steps * self._record_size))
        self._factor(b, j, steps, records, levels=levels)

    @routine(stage="apply panel")
    def _apply_panel(self, b: Builder, j: Int, steps: Int, records: Qubit, *, levels: int) -> None:
        """Runs the recorded steps of a panel on all columns after it."""
        b.declare(self._matrix.updated, kept(records, steps * self._record_size))
        self._apply(b, j, steps, records, self._matrix.columns - j - steps, levels)

    @routine(stage="deletion")
    def _clear_panel(self, b: Builder, j: Int, steps: Int, records: Qubit, *, levels: int) -> None:
        """Puts each column of a panel back as its step found it, and clears the records."""
        b.declare(self._matrix.updated, updated(records, steps * self._record_size))
        with b.inverted():
            self._record(b, j, steps, records, levels=levels)

    @routine("factor_{levels}")
    def _factor(self, b: Builder, j: Int, steps: Int, records: Qubit, *, levels: int) -> None:
        """Runs these steps on their own columns, and records them."""
        several = steps > 1 if levels else 0
        with b.when(1 - several):
            self._record_step(b, j, self._matrix.search_rows(j), records, flag=self._flag)
        if levels:
            half = steps // 2
            later = records + half * self._record_size
            with b.when(several):
                self._factor(b, j, half, records, levels=levels - 1)
                self._apply(b, j, half, records, steps - half, levels - 1)
                self._factor(b, j + half, steps - half, later, levels=levels - 1)
                self._gathering.gather(b, j + half, steps - half, later, j, half, levels - 1)

    @routine("record_{levels}")
    def _record(self, b: Builder, j: Int, steps: Int, records: Qubit, *, levels: int) -> None:
        """The part of the factoring that is undone: the records, and the gathers to the left."""
        several = steps > 1 if levels else 0
        with b.when(1 - several):
            self._record_step(b, j, self._matrix.search_rows(j), records, flag=None)
        if levels:
            half = steps // 2
            later = records + half * self._record_size
            with b.when(several):
                self._record(b, j, half, records, levels=levels - 1)
                self._record(b, j + half, steps - half, later, levels=levels - 1)
                self._gathering.gather(b, j + half, steps - half, later, j, half, levels - 1)

    @routine()
    def _record_step(
        self, b: Builder, j: Int, searched: Int, record: Qubit, *, flag: PivotFlag | None
    ) -> None:
        """Labels the rows that step j gathers. Outside GF(2), puts its pivot in a[j][j] and inverts it."""
        matrix, arithmetic = self._matrix, self._matrix.arithmetic
        self._gathering.label(b, j, searched, record)
        if flag:
            with b.when(j < flag.tested if flag.tested < matrix.useful_steps else 1):
                self._record_found(b, j, searched, record, flag.found + j)
        if self._divides:
            pivot, nonzero = matrix.entry(j, j), record + (matrix.window - 1)
            self._gathering.gather(b, j, 1, record, j, 1, 0)
            with matrix.scratch(b, "is_nonzero") as scratch:
                arithmetic.is_nonzero(b, pivot, nonzero, scratch)
            zero_to_one(b, nonzero, pivot)
            with matrix.scratch(b, "invert") as scratch:
                arithmetic.invert(b, pivot, self._inverse(record), scratch)

    def _record_found(self, b: Builder, j: Int, searched: Int, labels: Qubit, found: Qubit) -> None:
        """The pivot is missing if the last searched row is labeled, and its entry is zero as well."""
        matrix = self._matrix
        with b.ancilla(1) as last_is_zero:
            with b.within(), matrix.scratch(b, "is_nonzero") as scratch:
                matrix.arithmetic.is_nonzero(b, matrix.entry(j + searched - 1, j), last_is_zero, scratch)
                b.x(last_is_zero)
            with b.apply():
                with b.when(searched < 2):
                    b.cx(last_is_zero, found)
                if matrix.window > 1:
                    with b.when(searched > 1):
                        b.logical_and(labels + (searched - 2), last_is_zero, found)
        b.x(found)

    def _apply(self, b: Builder, j: Int, steps: Int, records: Qubit, width: Int, levels: int) -> None:
        """Run the recorded steps on the `width` columns that follow their own."""
        entry, first, below = self._matrix.entry, j + steps, self._matrix.rows - j - steps
        self._gathering.gather(b, j, steps, records, first, width, levels)
        self._solve(b, j, steps, records, first, width, levels=levels)
        blocks = entry(first, first), entry(first, j), entry(j, first)
        with b.when(below > 0):
            self._product.subtract(b, blocks, (below, steps, width), most=2**levels)

    @routine("solve_lower_{levels}")
    def _solve(
        self, b: Builder, j: Int, steps: Int, records: Qubit, first: Int, width: Int, *, levels: int
    ) -> None:
        """Solves with the lower triangle of these steps, in their own rows of some columns."""
        matrix, entry = self._matrix, self._matrix.entry
        several = steps > 1 if levels else 0
        if self._divides:
            with b.when(1 - several), b.ancilla(matrix.bits) as spare:
                with matrix.scratch(b, "multiply_add") as scratch:
                    pivot, inverse = entry(j, j), self._inverse(records)
                    divide_entries(matrix, b, pivot, inverse, entry(j, first), width, spare, scratch)
        if levels:
            half = steps // 2
            middle, later = j + half, records + half * self._record_size
            blocks = entry(middle, first), entry(middle, j), entry(j, first)
            with b.when(several):
                self._solve(b, j, half, records, first, width, levels=levels - 1)
                self._product.subtract(b, blocks, (steps - half, half, width), most=2 ** (levels - 1))
                self._solve(b, middle, steps - half, later, first, width, levels=levels - 1)

    def _inverse(self, record: Qubit) -> Qubit:
        return record + self._matrix.window
