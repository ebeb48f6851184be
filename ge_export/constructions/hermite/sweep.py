"""Gauss-Jordan elimination that leaves the pivot of column j in row j, and skips a column that has none.

Map:       step j works on the columns right of j. Row j gains the labeled rows (see `search`) and is divided
           by the pivot, if there is one. Then every other row i loses a[i][j] times row j. Without a pivot
           these are still row operations, with rows that are zero up to column j, so they do no harm.
Registers: column j stays as step j saw it. So its records, which are the mark `missing` and perhaps the
           pivot, can be computed again at the end, and erased.
"""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from ge_export.constructions.hermite.search import PivotSearch, search_in
from ge_export.constructions.hermite.view import View
from ge_export.constructions.parts.division import divide_entries
from ge_export.ir import Builder, Int, Qubit, kept, routine


@dataclass(frozen=True, eq=False)
class Sweep:
    search: PivotSearch
    steps: int
    recorded: int
    """The columns with records: those of the steps, and perhaps one more that needs no step."""
    pivots: Qubit | None
    """An element for each column, if the pivots are recorded. A missing pivot is zero."""

    @property
    def view(self) -> View:
        return self.search.view

    def run(self, b: Builder) -> None:
        """Eliminate, and leave the records standing."""
        with b.loop("j", 0, self.steps) as j:
            self._step(b, j)
        with b.loop("j", self.steps, self.recorded) as j:
            self._flip_records(b, j)

    def erase_records(self, b: Builder) -> None:
        """From the last column back, since each search reads the marks before its own."""
        with b.inverted(), b.loop("j", 0, self.recorded) as j:
            self._flip_records(b, j)

    def _step(self, b: Builder, j: Int) -> None:
        with b.ancilla(self.view.rows) as labels:
            with b.within():
                self.search.label(b, j, labels)
            with b.apply():
                self._record(b, j, labels)
                self._gather(b, j, labels)
                if not self.view.matrix.entries_are_bits:
                    self._divide(b, j, labels)
        self._subtract_pivot_row(b, j)

    @routine("record_pivot", stage="marks")
    def _record(self, b: Builder, j: Int, labels: Qubit) -> None:
        """Flips column j's mark if the search found nothing, and records the pivot if that is kept."""
        b.cx(self.search.found_nothing(j, labels), self.search.missing + j)
        if self.pivots is not None:
            self.search.copy_pivot(b, j, labels, self.pivots + j * self.view.matrix.bits)

    def _flip_records(self, b: Builder, j: Int) -> None:
        """Write column j's records, or erase them."""
        if self.pivots is None:
            self.search.flip_if_missing(b, j)
            return
        with b.ancilla(self.view.rows) as labels:
            with b.within():
                self.search.label(b, j, labels)
            with b.apply():
                self._record(b, j, labels)

    @routine("pivoting", stage="pivoting")
    def _gather(self, b: Builder, j: Int, labels: Qubit) -> None:
        """Adds the labeled rows to row j."""
        view, matrix = self.view, self.view.matrix
        b.declare(matrix.updated, kept(labels, view.rows))
        with matrix.scratch(b, "controlled_add") as scratch:

            def add_if(row: Int, label: Qubit) -> None:
                with b.loop("k", j + 1, view.columns) as k:
                    matrix.arithmetic.controlled_add(b, label, view.entry(row, k), view.entry(j, k), scratch)

            self.search.for_each_label(b, j, labels, add_if, matrix.lag("controlled_add"))

    @routine("division", stage="division")
    def _divide(self, b: Builder, j: Int, labels: Qubit) -> None:
        """Divides row j by the pivot, or by 1 if there is none."""
        view, matrix, bits = self.view, self.view.matrix, self.view.matrix.bits
        b.declare(matrix.updated, kept(labels, view.rows))
        with b.ancilla(bits if self.pivots is None else 0) as copy, b.ancilla(bits) as inverse:
            divisor = copy if self.pivots is None else self.pivots + j * bits
            with b.within():
                if self.pivots is None:
                    self.search.copy_pivot(b, j, labels, copy)
                b.cx(self.search.found_nothing(j, labels), divisor)
                with matrix.scratch(b, "invert") as scratch:
                    matrix.arithmetic.invert(b, divisor, inverse, scratch)
            with b.apply(), b.ancilla(bits) as spare, matrix.scratch(b, "multiply_add") as scratch:
                with b.loop("k", j + 1, view.columns) as k:
                    divide_entries(matrix, b, divisor, inverse, view.entry(j, k), 1, spare, scratch)

    @routine("row_reduction", stage="reduction")
    def _subtract_pivot_row(self, b: Builder, j: Int) -> None:
        """Subtracts a[i][j] times row j from every other row i."""
        view, matrix, entry = self.view, self.view.matrix, self.view.entry
        b.declare(matrix.updated)
        lag = matrix.lag("multiply_add")
        # Rows are taken in the order in which undoing the labels releases them, so that the two overlap.
        with matrix.scratch(b, "multiply_add") as scratch:
            for last, count in (j - 1, j), (view.rows - 1, view.rows - 1 - j):
                with b.loop("back", 0, count, lag=lag) as back, b.loop("k", j + 1, view.columns) as k:
                    i = last - back
                    matrix.arithmetic.multiply_subtract(b, entry(i, j), entry(j, k), entry(i, k), scratch)


@contextmanager
def sweep_of(b: Builder, view: View, outputs: Collection[str]) -> Iterator[Sweep]:
    """A sweep with the records that these outputs need."""
    steps = min(view.rows, view.columns - 1)  # A step changes only the columns to its right.
    if "rank" in outputs or "kernel" in outputs:
        recorded = steps + 1
    else:
        recorded = min(view.rows, view.columns) if outputs else steps
    keeps_pivots = "determinant" in outputs and not view.matrix.entries_are_bits
    with (
        search_in(b, view, recorded) as search,
        b.ancilla(recorded * view.matrix.bits if keeps_pivots else 0) as pivots,
    ):
        yield Sweep(search, steps, recorded, pivots if keeps_pivots else None)
