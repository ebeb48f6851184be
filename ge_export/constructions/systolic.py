"""Depth O(m + n) without garbage, for a few work qubits per entry under the diagonal.

Row j meets the rows below it one by one. It swaps with a row if that is the first with a pivot, and is
subtracted from it otherwise. A meeting needs only the one before it and the previous step's meeting with
the same row, so all steps run at once as a wavefront. What the meetings record is undone at the very end.
"""

from ge_export.constructions.base import Construction
from ge_export.constructions.parts.cells import BitCells, ElementCells, swap_elements
from ge_export.constructions.parts.flag import flip_ok
from ge_export.ir import Builder, Int, routine
from ge_export.spec import Spec


class Systolic(Construction):
    parallel = True

    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        self._steps = spec.pivots if spec.flag else self.space.useful_steps
        self._cells = (BitCells if self.space.binary else ElementCells)(self.space, self._steps)
        # Spacings, in Toffoli steps, of a schedule that is always valid. They serve the depth bound only.
        cells, toffolis = self._cells, self.space.toffolis
        opening, meeting = toffolis(lambda b: cells.open(b, 0, 1)), toffolis(lambda b: cells.meet(b, 0, 1))
        update = toffolis(lambda b: self._update_entry(b, 0, 1, 1, swap=True))
        self._meeting_lag, self._row_lag = meeting, max(meeting, update)
        self._sweep_lag = self._row_lag + 2 * opening + max(meeting, update) + update
        self._restore_lag = 0 if self.space.binary else self._sweep_lag

    def eliminate(self, b: Builder) -> None:
        with b.loop("j", 0, self._steps, lag=self._sweep_lag) as j:
            self._sweep(b, j)
        if self.spec.flag:
            self._flag(b)
        with b.loop("j", 0, self._steps, lag=self._restore_lag) as j:
            self._restore_column(b, j)

    def flag(self, b: Builder) -> None:
        """`eliminate` sets the flag, while it still knows which pivots were found."""

    @routine(stage="sweep")
    def _sweep(self, b: Builder, j: Int) -> None:
        """Passes row j down the matrix, swapping in the pivot row and subtracting it from the rest."""
        self._meet_rows(b, j, update=True)
        self._cells.divide_pivot_row(b, j)

    @routine(stage="deletion")
    def _restore_column(self, b: Builder, j: Int) -> None:
        """Clears what the sweep recorded about column j."""
        with b.inverted():
            self._meet_rows(b, j, update=False)

    @routine(stage="flag")
    def _flag(self, b: Builder) -> None:
        """Flips ok if every column had a pivot."""
        found = self._cells.found
        flip_ok(self.space, b, found(0), self._cells.found_stride, found(self.spec.pivots - 1))

    def _meet_rows(self, b: Builder, j: Int, *, update: bool) -> None:
        cells, window_end = self._cells, j + self.space.search_rows(j)
        lag = self._row_lag if update else self._meeting_lag

        def update_row(i: Int, *, swap: bool) -> None:
            if update:
                with b.loop("k", j + 1, self.spec.columns) as k:
                    self._update_entry(b, j, i, k, swap=swap)

        cells.open_pivot(b, j)
        with b.loop("i", j + 1, window_end, lag=lag) as i:
            cells.open(b, j, i)
            cells.meet(b, j, i)
            update_row(i, swap=True)
        cells.close_window(b, j)
        with b.loop("i", window_end, self.spec.rows, lag=lag) as i:
            cells.find_multiplier(b, j, i)
            update_row(i, swap=False)

    def _update_entry(self, b: Builder, j: Int, i: Int, k: Int, *, swap: bool) -> None:
        cells, upper, lower = self._cells, self.space.entry(j, k), self.space.entry(i, k)
        if swap:
            swap_elements(self.space, b, cells.chosen(j, i), upper, lower)
        self.space.field.multiply_subtract(b, cells.multiplier(j, i), upper, lower, cells.scratch(j, i))
