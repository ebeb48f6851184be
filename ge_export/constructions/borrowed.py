"""`lean`'s output at depth O(n log m), on the paper's m - 1 work qubits over GF(2).

Borrowing doubles the Toffolis of whatever it speeds up, so each stage borrows only in the steps where an
estimate of its depth says that it gains.
"""

from ge_export.constructions.lean import Lean
from ge_export.constructions.parts.borrowing import Split
from ge_export.constructions.parts.division import ParallelDivision
from ge_export.constructions.parts.labeling import TreeLabeling
from ge_export.constructions.parts.parallel_update import ParallelUpdate
from ge_export.constructions.workspace import Workspace
from ge_export.ir import Builder, Int, ceil_divide, less, maximum, minimum


class Borrowed(Lean):
    parallel = True
    labeling_type = TreeLabeling

    def make_division(self) -> ParallelDivision:
        return _ThriftyDivision(self.space, rows=1)

    def swap_rows(self, b: Builder, j: Int, first: Int, stop: Int) -> None:
        rows, width = self.space.search_rows(j), (stop - first) * self.space.bits
        levels = sum(less(2**level, rows) for level in range(self.labeling.levels))
        # The depth is width + levels in series, and 2 levels + 2 width rows / borrowable in parallel.
        gains = less(2 * width * rows, (width - levels) * self.tournament.borrowable(j))
        with b.when(gains):
            with self.tournament.each_level(b) as gap:
                self.tournament.swap_level_in_parallel(b, j, gap, first)
        with b.when(1 - gains):
            super().swap_rows(b, j, first, stop)

    def subtract_pivot_row(self, b: Builder, j: Int, row_stop: Int, first: Int, stop: Int) -> None:
        spreading = _spreading_rounds(self.space)

        def tile_size(j: Int, rows: Int, columns: Int) -> tuple[Int, Int]:
            # Tiles of side s take s rounds without copies, 2 s with copies one way and 4 s with both.
            uncut = maximum(rows, columns)
            cut_both = ceil_divide(uncut, j + 1)
            cut_one = maximum(minimum(rows, columns), cut_both)
            one, both = 2 * cut_one + spreading, 4 * cut_both + 3 * spreading
            side = _choose(
                less(both, minimum(uncut, one)), cut_both, _choose(less(one, uncut), cut_one, uncut)
            )
            return minimum(rows, side), minimum(columns, side)

        ParallelUpdate(self.space, tile_size, bit_factors=False).subtract(b, j)


class _ThriftyDivision(ParallelDivision):
    def split(self, j: Int, count: Int) -> Split:
        rounds = ceil_divide(count, j + 1)
        gains = less(2 * rounds + _spreading_rounds(self.space), count)
        return Split.into_rounds(count, _choose(gains, rounds, count))


def _spreading_rounds(space: Workspace) -> int:
    """About how many products take as long as spreading an element and taking it back."""
    return 4 * space.spec.pivots.bit_length() * space.sum_toffolis // space.product_toffolis


def _choose(condition: Int, if_one: Int, if_zero: Int) -> Int:
    return if_zero + condition * (if_one - if_zero)
