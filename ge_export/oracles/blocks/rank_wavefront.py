"""The rank of a matrix at depth O(m + n), with garbage.

Column j has a pivot row of its own, in work qubits that start at zero. As in `systolic-add`, that row meets
the matrix's rows one by one: it gains each until it has a pivot, and clears their entries of column j. A
column without a pivot therefore uses up no row of the matrix, and the rank is the number of pivots found.

Cost:   m n^2 Toffolis over GF(2), for m >= n. A wide matrix is read as its transpose.
Source: the extra rows are Bonnetain and Jaques's. The wavefront takes the place of their fan-out.
"""

from dataclasses import dataclass
from itertools import accumulate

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
        """The qubits of each part of the garbage, in the order in which `_sweep` names the parts."""
        steps, rows = sorted((self.rows, self.columns))
        bits, inverting = self.arithmetic.bits, self.arithmetic.scratch_size("invert")
        pivot_rows, inverses = steps * (steps - 1) // 2 * bits, 0 if bits == 1 else steps * bits
        meetings = steps * rows * self._meeting_size
        return [steps, pivot_rows, inverses, meetings, rows * inverting, count_garbage(2, steps)]

    @property
    def _meeting_size(self) -> int:
        """A label. Outside GF(2) also the entry's zero test, inverse and multiplier, and then scratch."""
        bits, size = self.arithmetic.bits, self.arithmetic.scratch_size
        return 1 if bits == 1 else 3 * bits + max(size("controlled_add"), size("multiply_add"))

    def write_rank(self, b: Builder, matrix: Qubit, rank: Qubit, garbage: Qubit) -> None:
        """Leaves the matrix changed. `rank` and `garbage` start at zero."""
        steps = min(self.rows, self.columns)
        with b.loop("j", 0, steps) as j:
            self._sweep(b, j, matrix, garbage)
        count_nonzero(b, 2, garbage, steps, rank, garbage=garbage + sum(self._sizes()[:-1]))

    @routine("rank_sweep", stage="sweep")
    def _sweep(self, b: Builder, j: Int, matrix: Qubit, garbage: Qubit) -> None:
        """Passes the pivot row of column j down the matrix, and records whether it gains a pivot."""
        arithmetic, bits = self.arithmetic, self.arithmetic.bits
        b.declare(updated(matrix, self.rows * self.columns * bits), updated(garbage, self.garbage))
        parts = [garbage + start for start in accumulate(self._sizes()[:-2], initial=0)]
        has_pivot, pivot_rows, pivot_inverses, meetings, inverting = parts
        steps, rows = sorted((self.rows, self.columns))
        down, across = (self.columns, 1) if self.rows >= self.columns else (1, self.columns)
        # A pivot row holds only the columns right of j. This is where its column 0 would be.
        pivot_row = pivot_rows + (j * (steps - 2) - j * (j - 1) // 2 - 1) * bits
        with b.loop("i", 0, rows) as i:
            row, label = matrix + i * (down * bits), meetings + (j * rows + i) * self._meeting_size
            entry = nonzero = multiplier = scratch = row + j * (across * bits)
            if bits > 1:
                nonzero, inverse, multiplier, scratch = label + 1, *(label + n * bits for n in (1, 2, 3))
                arithmetic.record_nonzero(b, entry, nonzero)
                arithmetic.invert(b, entry, inverse, inverting + i * arithmetic.scratch_size("invert"))
            b.x(label)  # The label says that the pivot row still lacks its pivot, and so gains row i.
            b.cx(has_pivot + j, label)
            b.ccx(label, nonzero, has_pivot + j)
            if bits > 1:
                arithmetic.controlled_add(b, label, inverse, pivot_inverses + j * bits, scratch)
                arithmetic.multiply_add(b, entry, pivot_inverses + j * bits, multiplier, scratch)
            with b.loop("k", j + 1, steps) as k:
                upper, lower = pivot_row + k * bits, row + k * (across * bits)
                arithmetic.controlled_add(b, label, lower, upper, scratch)
                arithmetic.multiply_subtract(b, multiplier, upper, lower, scratch)
