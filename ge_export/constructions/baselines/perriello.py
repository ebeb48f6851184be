"""Perriello, Barenghi and Pelosi's elimination, after github.com/paper-codes/2023-TQuantum.

Round j adds each lower row to row j for as long as a[j][j] is 0, which it records in a fresh flag every
time. Then it adds row j to the other rows that have a 1 in column j. The flags are garbage, and so are the
entries that would have been cleared.
"""

import math
from typing import ClassVar

from ge_export.constructions.baselines.base import Baseline, staggered
from ge_export.errors import InputError
from ge_export.ir import Builder, Circuit, Int, Qubit, less, routine


class _Perriello(Baseline):
    clears_above: ClassVar[bool]

    def circuit(self) -> Circuit:
        m, n, b = self.rows, self.columns, Builder()
        if self.clears_above and m > n:
            raise InputError(f"it needs at least as many columns as rows, and the shape is {m}x{n}.")
        rounds = min(m, n) if m > 1 else 0
        # Rounds overlap by an amount that changes with j, but a lag is a constant. Taking them in groups,
        # each with its own lags, keeps the depth bound close. It changes no gate.
        group = math.isqrt(2 * (m + n))
        for start in range(0, rounds, group):
            stop = min(start + group, rounds)
            lower_rows, upper_rows = m - 1 - start, stop - 1 if self.clears_above else 0
            with b.loop("j", start, stop, lag=lower_rows + upper_rows + 4) as j:
                self._round(b, j, lower_rows)
        return b.circuit(matrix=m * n, garbage=rounds * (2 * m - rounds - 1) // 2)

    def _round(self, b: Builder, j: Int, most_lower_rows: int) -> None:
        staggered(
            b,
            most_lower_rows,
            lambda: self._add_inner_rows(b, j),
            lambda: staggered(b, 2, lambda: self._add_last_row(b, j), lambda: self._clear_column(b, j)),
        )

    @routine()
    def _add_inner_rows(self, b: Builder, j: Int) -> None:
        with b.loop("i", j + 1, self.rows - 1, lag=1) as i:
            self._add_to_pivot_row(b, j, i, [(j, self.columns)])

    @routine()
    def _add_last_row(self, b: Builder, j: Int) -> None:
        """Column j comes after the rest of the square, so that clearing can begin sooner."""
        square = min(self.rows, self.columns)
        with b.when(less(j, self.rows - 1)):
            self._add_to_pivot_row(b, j, self.rows - 1, [(j + 1, square), (j, j + 1), (square, self.columns)])

    def _add_to_pivot_row(self, b: Builder, j: Int, i: Int, spans: list[tuple[Int, Int]]) -> None:
        flag = Qubit("garbage", j * (2 * self.rows - j - 1) // 2 + i - j - 1)
        b.cx(self.entry(j, j), flag)
        b.x(flag)
        for start, stop in spans:
            with b.loop("k", start, stop) as k:
                b.ccx(flag, self.entry(i, k), self.entry(j, k))

    @routine()
    def _clear_column(self, b: Builder, j: Int) -> None:
        with b.loop("other", 0 if self.clears_above else j, self.rows - 1, lag=1) as other:
            i = other + less(j, other + 1)
            with b.loop("k", j + 1, self.columns) as k:
                b.ccx(self.entry(i, j), self.entry(j, k), self.entry(i, k))


class PerrielloGaussJordan(_Perriello):
    """The diagonal ends all ones exactly when the left square is invertible."""

    name = "perriello"
    credit = "Perriello, Barenghi and Pelosi"
    job = "Gauss-Jordan as published, so it also solves for the carried columns; square or wide shapes"
    remark = "Gauss-Jordan"
    switches = ("reduce",)
    clears_above = True


class PerrielloForward(_Perriello):
    """The diagonal ends all ones exactly when every pivot was found."""

    name = "perriello-forward"
    credit = "Perriello, Barenghi and Pelosi"
    job = "triangular form, any shape; our variant of their circuit, which clears below the pivots only"
    clears_above = False
