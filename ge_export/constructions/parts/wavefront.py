"""Elimination as a wavefront, at depth O(m + n) and without garbage.

Row j meets the rows below it one by one. In the window, a meeting labels the row and brings it up into row
j if labeled. Then the row loses its multiple of row j. A meeting needs only the one before it and the
previous step's meeting with the same row, so all steps run at once. The meetings are undone at the very end.

Map:       the matrix becomes its pseudo row echelon form, and `ok`, if given, flips if all pivots were found.
Registers: `work` has a label for each meeting in a window and, outside GF(2), the qubits of `Quotients`.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from ge_export.constructions.parts.flag import flip_if_all_found
from ge_export.constructions.parts.matrix import PIPELINED, Matrix
from ge_export.constructions.parts.meetings import Meetings
from ge_export.constructions.parts.quotients import Quotients, pivot_quotients
from ge_export.ir import Builder, Int, Qubit, routine, updated


class Pivoting(NamedTuple):
    """How the pivot's row gets into row j."""

    label: Callable[[Builder, Qubit, Qubit, Qubit], None]
    """label(b, found, nonzero, label) sets a row's label, and updates `found`: "there is a pivot so far"."""
    bring_up: Callable[[Builder, Qubit, Qubit, Qubit, Qubit], None]
    """bring_up(b, label, upper, lower, scratch) swaps or adds `lower` into `upper` if the label is set."""
    scratch_size: int
    swaps: bool
    """Whether the labeled row takes the zero that was in a[j][j]."""


def run_wavefront(b: Builder, matrix: Matrix, pivoting: Pivoting, ok: Qubit | None) -> None:
    steps = matrix.useful_steps if ok is None else matrix.pivots
    searched = Meetings(matrix.rows, matrix.window, steps)
    with (
        b.ancilla(searched.count) as labels,
        pivot_quotients(b, matrix, searched, pivoting.scratch_size) as quotients,
    ):
        _Wavefront(matrix, pivoting, searched, labels, quotients).run(b, ok)


@dataclass(frozen=True, eq=False)
class _Wavefront:
    matrix: Matrix
    pivoting: Pivoting
    searched: Meetings
    labels: Qubit
    quotients: Quotients | None

    def run(self, b: Builder, ok: Qubit | None) -> None:
        steps = self.searched.steps
        with b.loop("j", 0, steps, lag=PIPELINED) as j:
            self._sweep(b, j)
        if ok is not None:
            self._flag(b, ok)
        # Columns are restored independently, except that the quotients of a row share its scratch.
        with b.loop("j", 0, steps, lag=PIPELINED if self.quotients else 0) as j:
            self._restore_column(b, j)

    @routine(stage="sweep")
    def _sweep(self, b: Builder, j: Int) -> None:
        """Passes row j down the matrix, bringing the pivot row into it and subtracting it from the rest."""
        b.declare(self.matrix.updated)
        self._meet_rows(b, j, update=True)
        if self.quotients:
            self.quotients.divide_pivot_row(b, j)

    @routine(stage="deletion")
    def _restore_column(self, b: Builder, j: Int) -> None:
        """Clears what the sweep recorded about column j."""
        b.declare(self.matrix.updated)
        with b.inverted():
            self._meet_rows(b, j, update=False)

    @routine(stage="flag")
    def _flag(self, b: Builder, ok: Qubit) -> None:
        """Flips ok if every column had a pivot."""
        b.declare(self.matrix.kept, updated(ok))
        stride = 1 if self.quotients else self.matrix.row_stride + 1
        first, last = self._found(0), self._found(self.matrix.pivots - 1)
        flip_if_all_found(b, self.matrix, first, stride, last, ok)

    def _meet_rows(self, b: Builder, j: Int, *, update: bool) -> None:
        matrix, quotients = self.matrix, self.quotients
        window_end = j + matrix.search_rows(j)

        def update_row(i: Int, *, searched: bool) -> None:
            if update:
                with b.loop("k", j + 1, matrix.columns) as k:
                    self._update_entry(b, j, i, k, searched=searched)

        if quotients:
            quotients.invert_diagonal(b, j)
        with b.loop("i", j + 1, window_end, lag=PIPELINED) as i:
            if quotients:
                quotients.invert_entry(b, j, i)
            self._meet(b, j, i)
            update_row(i, searched=True)
        if quotients:
            quotients.replace_missing_pivot(b, j)
        with b.loop("i", window_end, matrix.rows, lag=PIPELINED) as i:
            if quotients:
                quotients.find_multiplier(b, j, i)
            update_row(i, searched=False)

    def _meet(self, b: Builder, j: Int, i: Int) -> None:
        """Label row i, bring its entry of column j up if it is labeled, and find its multiplier."""
        entry, pivoting, quotients = self.matrix.entry, self.pivoting, self.quotients
        label = self._label(j, i)
        if quotients:
            scratch = quotients.scratch(j, i)
            pivoting.label(b, self._found(j), quotients.nonzero(j, i), label)
            pivoting.bring_up(b, label, entry(j, j), entry(i, j), scratch)
            pivoting.bring_up(b, label, quotients.pivot_inverses[j], quotients.inverse(j, i), scratch)
            quotients.find_multiplier(b, j, i)
        else:
            # Over GF(2), a[j][j] is `found`, and a[i][j] is both "not zero" and the multiplier.
            pivoting.label(b, self._found(j), entry(i, j), label)
            if pivoting.swaps:
                b.cx(label, entry(i, j))

    def _update_entry(self, b: Builder, j: Int, i: Int, k: Int, *, searched: bool) -> None:
        matrix, quotients = self.matrix, self.quotients
        upper, lower = matrix.entry(j, k), matrix.entry(i, k)
        multiplier = quotients.multiplier(j, i) if quotients else matrix.entry(i, j)
        scratch = quotients.scratch(j, i) if quotients else self.labels  # GF(2) touches no scratch.
        if searched:
            self.pivoting.bring_up(b, self._label(j, i), upper, lower, scratch)
        matrix.arithmetic.multiply_subtract(b, multiplier, upper, lower, scratch)

    def _label(self, j: Int, i: Int) -> Qubit:
        return self.labels + self.searched.number(j, i)

    def _found(self, j: Int) -> Qubit:
        """Set once column j has a pivot."""
        return self.quotients.found + j if self.quotients else self.matrix.entry(j, j)
