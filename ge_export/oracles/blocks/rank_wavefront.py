"""The rank of a matrix at depth O(m + n), with garbage.

Column j has a pivot row of its own, in work qubits that start at zero. As in `systolic-add`, that row meets
the matrix's rows one by one: it gains each until it has a pivot, and clears their entries of column j. A
column without a pivot therefore uses up no row of the matrix, and the rank is the number of pivots found.

Cost:   m n^2 Toffolis over GF(2), for m >= n. A wide matrix is read as its transpose.
Source: the extra rows are Bonnetain and Jaques's. The wavefront takes the place of their fan-out.
"""

from dataclasses import dataclass

from ge_export.arithmetic import Arithmetic
from ge_export.ir import Builder, Int, Qubit, routine, updated
from ge_export.oracles.blocks.counting import count_garbage, count_nonzero


@dataclass(frozen=True)
class RankWavefront:
    arithmetic: Arithmetic
    rows: int
    columns: int

    @property
    def garbage(self) -> int:
        return sum(self._sizes())

    def _sizes(self) -> list[int]:
        """The qubits for: a flag for each pivot, counting them, pivot rows, meetings, and inverting."""
        steps, rows = sorted((self.rows, self.columns))
        bits = self.arithmetic.bits
        pivot_rows = (steps * (steps - 1) // 2 + steps * (bits > 1)) * bits
        inverting = rows * self.arithmetic.scratch_size("invert")
        return [steps, count_garbage(2, steps), pivot_rows, steps * rows * self._meeting_size, inverting]

    @property
    def _meeting_size(self) -> int:
        """A label. Outside GF(2) also the entry's zero test, inverse and multiplier, and then scratch."""
        bits, size = self.arithmetic.bits, self.arithmetic.scratch_size
        return 1 if bits == 1 else 3 * bits + max(size("controlled_add"), size("multiply_add"))

    def write_rank(self, b: Builder, matrix: Qubit, rank: Qubit, garbage: Qubit) -> None:
        """Leaves the matrix changed. `rank` and `garbage` start at zero."""
        steps = min(self.rows, self.columns)
        starts = [garbage + sum(self._sizes()[:part]) for part in range(5)]
        found, counting, pivot_rows, meetings, inverting = starts
        with b.loop("j", 0, steps) as j:
            self._sweep(b, j, matrix, found + j, pivot_rows, meetings, inverting)
        count_nonzero(b, 2, found, steps, rank, garbage=counting)

    @routine("rank_sweep", stage="sweep")
    def _sweep(
        self,
        b: Builder,
        j: Int,
        matrix: Qubit,
        found: Qubit,
        pivots: Qubit,
        meetings: Qubit,
        inverting: Qubit,
    ) -> None:
        """Passes the pivot row of column j down the matrix, and sets `found` if it gains a pivot."""
        arithmetic, bits = self.arithmetic, self.arithmetic.bits
        b.declare(updated(matrix, self.rows * self.columns * bits), updated(found))
        b.declare(*map(updated, (pivots, meetings, inverting), self._sizes()[2:]))
        steps, rows = sorted((self.rows, self.columns))
        down, across = (self.columns, 1) if self.rows >= self.columns else (1, self.columns)
        # A pivot row holds only the columns right of j. Outside GF(2), its pivot's inverse comes before them.
        length = steps if bits > 1 else steps - 1
        pivot_row = pivots + (j * length - j * (j - 1) // 2 - j - (bits == 1)) * bits
        with b.loop("i", 0, rows) as i:
            row, label = matrix + i * (down * bits), meetings + (j * rows + i) * self._meeting_size
            entry = nonzero = multiplier = scratch = row + j * (across * bits)
            if bits > 1:
                nonzero, inverse, multiplier, scratch = label + 1, *(label + n * bits for n in (1, 2, 3))
                arithmetic.record_nonzero(b, entry, nonzero)
                arithmetic.invert(b, entry, inverse, inverting + i * arithmetic.scratch_size("invert"))
            b.x(label)
            b.cx(found, label)
            b.ccx(label, nonzero, found)
            if bits > 1:
                arithmetic.controlled_add(b, label, inverse, pivot_row + j * bits, scratch)
                arithmetic.multiply_add(b, entry, pivot_row + j * bits, multiplier, scratch)
            with b.loop("k", j + 1, steps) as k:
                upper, lower = pivot_row + k * bits, row + k * (across * bits)
                arithmetic.controlled_add(b, label, lower, upper, scratch)
                arithmetic.multiply_subtract(b, multiplier, upper, lower, scratch)
