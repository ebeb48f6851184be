"""Looking for the pivot of column j among the rows that hold none yet.

These candidates are, in order: row j, the rows below it, and each row i < j whose missing[i] is set.

Map:       a candidate after row j is labeled if column j is zero in all candidates before it.
Registers: the matrix and missing[0] to missing[j - 1] are kept. The labels start at zero.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from ge_export.constructions.hermite.view import View
from ge_export.constructions.parts.labeling import mark_zero_runs
from ge_export.constructions.parts.multi_controlled import and_heap
from ge_export.ir import Builder, Int, Qubit, kept, routine, updated


@dataclass(frozen=True, eq=False)
class PivotSearch:
    """`missing + j` says that column j has no pivot.

    A search has `view.rows` labels: one for each row below row j, one that says that nothing was found, and
    one for each row above. Outside GF(2), `marks` has room for a zero test of each entry of a column.
    """

    view: View
    missing: Qubit
    marks: Qubit | None

    def found_nothing(self, j: Int, labels: Qubit) -> Qubit:
        return labels + (self.view.rows - 1 - j)

    def for_each_label(
        self, b: Builder, j: Int, labels: Qubit, emit: Callable[[Int, Qubit], None], lag: int | None = None
    ) -> None:
        """Call `emit(row, label)` for all rows but row j, in the order in which their labels are ready."""
        with b.loop("i", j + 1, self.view.rows, lag=lag) as i:
            emit(i, labels + (i - j - 1))
        with b.loop("i", 0, j, lag=lag) as i:
            emit(i, self.found_nothing(j, labels) + (1 + i))

    @routine("labeling", stage="labeling")
    def label(self, b: Builder, j: Int, labels: Qubit) -> None:
        """Labels the candidates for column j's pivot, up to the first that is not zero there."""
        view, searching = self.view, self.found_nothing(j, labels)
        b.declare(view.matrix.kept, kept(self.missing, j), updated(labels, view.rows))
        self._mark_column(b, j)
        mark_zero_runs(b, "below", view.rows - j, lambda below: self._mark(j + below, j), labels)
        with b.loop("i", 0, j) as i:
            b.logical_and(searching, self.missing + i, searching + (1 + i))
            b.ccx(searching + (1 + i), self._mark(i, j), searching)

    @routine()
    def copy_pivot(self, b: Builder, j: Int, labels: Qubit, pivot: Qubit) -> None:
        """XORs column j's pivot into an element: the one entry of row j or a labeled row that is not zero."""
        view, bits = self.view, self.view.matrix.bits
        b.declare(view.matrix.kept, kept(labels, view.rows), updated(pivot, bits))

        def copy_if(row: Int, label: Qubit) -> None:
            with b.loop("bit", 0, bits) as bit:
                b.ccx(label, view.entry(row, j) + bit, pivot + bit)

        with b.loop("bit", 0, bits, lag=0) as bit:
            b.cx(view.entry(j, j) + bit, pivot + bit)
        self.for_each_label(b, j, labels, copy_if)

    @routine(stage="marks")
    def flip_if_missing(self, b: Builder, j: Int) -> None:
        """Flips column j's mark if the column has no pivot, by a tree of ANDs and without labels."""
        rows = self.view.rows
        b.declare(self.view.matrix.kept, updated(self.missing, j + 1))
        with b.ancilla(2 * rows - 1) as tree:
            no_pivot_in = tree + (rows - 1)
            with b.within():
                self._mark_column(b, j)
                with b.loop("i", 0, j, lag=0) as i:
                    b.logical_and(self.missing + i, self._mark(i, j), no_pivot_in + i)
                with b.loop("i", j, rows, lag=0) as i:
                    b.cx(self._mark(i, j), no_pivot_in + i)
                with b.loop("i", 0, rows, lag=0) as i:
                    b.x(no_pivot_in + i)
                if rows > 1:
                    and_heap(b, tree, 2 * rows - 1, 0, (rows - 1).bit_length(), stride=1, onto_zeros=True)
            with b.apply():
                b.cx(tree, self.missing + j)

    def _mark(self, row: Int, j: Int) -> Qubit:
        """The qubit that says that this entry of column j is not zero."""
        if self.marks is None:
            return self.view.entry(row, j)
        return self.marks + row * (self.view.matrix.bits - 1)

    def _mark_column(self, b: Builder, j: Int) -> None:
        if self.marks is not None:
            with b.loop("i", 0, self.view.rows, lag=0) as i:
                self.view.matrix.arithmetic.record_nonzero(b, self.view.entry(i, j), self._mark(i, j))


@contextmanager
def search_in(b: Builder, view: View, columns: int) -> Iterator[PivotSearch]:
    """With marks `missing` for this many columns."""
    with b.ancilla(columns) as missing, b.ancilla(view.rows * (view.matrix.bits - 1)) as marks:
        yield PivotSearch(view, missing, None if view.matrix.entries_are_bits else marks)
