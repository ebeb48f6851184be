"""`borrowed`: `lean`'s output at depth O(n log m).

Borrowing doubles the Toffolis of whatever it speeds up, so each stage borrows only in the steps where an
estimate of its depth says that it gains.

Map:       that of `lean`.
Registers: over GF(2), `work` has only a label for each searched row but one. Other fields add marks, spare
           elements for the pivot row, and scratch for each simultaneous operation.
Source:    the borrowing is that of Lee, Jeong and Kim, appendix A.
"""

from collections.abc import Mapping

from ge_export.constructions.parts.back_substitution import substitute_back
from ge_export.constructions.parts.borrowing import Split
from ge_export.constructions.parts.costs import operation_toffolis
from ge_export.constructions.parts.division import Division, divide_pivot_row, parallel_division
from ge_export.constructions.parts.flag import flag_pivots
from ge_export.constructions.parts.labeling import TreeLabeling
from ge_export.constructions.parts.lean_step import find_multipliers
from ge_export.constructions.parts.marks import nonzero_marks
from ge_export.constructions.parts.matrix import Matrix
from ge_export.constructions.parts.parallel_update import ParallelUpdate
from ge_export.constructions.parts.tournament import Tournament
from ge_export.ir import Builder, Int, Qubit, ceil_divide, maximum, minimum, routine
from ge_export.spec import Spec


def construct(b: Builder, spec: Spec, matrix: Matrix, outputs: Mapping[str, Qubit]) -> None:
    rounds = _Rounds(b, matrix)
    with (
        b.ancilla(matrix.window - 1) as labels,
        nonzero_marks(b, matrix, matrix.window, keep_trees=True) as marks,
        parallel_division(b, matrix, 1, rounds.split_row) as division,
        b.ancilla(1 if division else 0) as nonzero,
    ):
        update = ParallelUpdate(matrix, rounds.tile_size, bit_factors=False)
        step = _BorrowingStep(Tournament(TreeLabeling(marks, labels)), division, nonzero, update)
        with b.loop("j", 0, matrix.useful_steps) as j:
            step.run(b, j)
    if spec.flag:
        flag_pivots(b, matrix, outputs["ok"], parallel=True)
    if spec.reduce:
        substitute_back(matrix, b, parallel=True)


class _BorrowingStep:
    def __init__(
        self, tournament: Tournament, division: Division | None, nonzero: Qubit, update: ParallelUpdate
    ) -> None:
        self._matrix = tournament.matrix
        self._tournament = tournament
        self._division = division
        self._nonzero = nonzero
        self._update = update

    def run(self, b: Builder, j: Int) -> None:
        searched = self._matrix.search_rows(j)
        with b.within():
            self._tournament.labeling.compute(b, j, searched, searched)
            find_multipliers(self._tournament, b, j, searched)
        with b.apply():
            self._pivoting(b, j)
            self._row_reduction(b, j)

    @routine(stage="pivoting")
    def _pivoting(self, b: Builder, j: Int) -> None:
        """Moves the labeled row up to row j by a tournament of swaps."""
        b.declare(self._matrix.updated)
        matrix, tournament = self._matrix, self._tournament
        rows, columns = matrix.search_rows(j), matrix.columns - 1 - j
        width = columns * matrix.bits
        levels = sum(2**level < rows for level in range(tournament.labeling.levels))
        # The depth is width + levels in series, and 2 levels + 2 width rows / borrowable in parallel.
        gains = 2 * width * rows < (width - levels) * tournament.borrowable(j)
        with b.when(gains):
            with tournament.each_level(b) as gap:
                tournament.swap_level_in_parallel(b, j, gap, j + 1)
        with b.when(1 - gains):
            tournament.swap_all_levels(b, j, rows, j + 1, columns)

    @routine(stage="reduction")
    def _row_reduction(self, b: Builder, j: Int) -> None:
        """Divides row j by its pivot and subtracts multiples of it from the rows below."""
        b.declare(self._matrix.updated)
        if self._division:
            divide_pivot_row(b, self._division, j, self._nonzero, j + 1, self._matrix.columns - 1 - j)
        self._update.subtract(b, j)


class _Rounds:
    """Chooses how widely to borrow, by estimates of the depth in rounds of products."""

    def __init__(self, b: Builder, matrix: Matrix) -> None:
        # Spreading an element to its copies and taking it back is at most 4 log2(pivots) additions deep.
        additions = 4 * matrix.pivots.bit_length() * operation_toffolis(b, matrix, "add")
        self._spreading = additions // operation_toffolis(b, matrix, "multiply_add")

    def split_row(self, entries: Int, copies: Int) -> Split:
        """For the division of a row: use all the copies, or none."""
        rounds = ceil_divide(entries, copies + 1)
        return Split.into_rounds(entries, _choose(2 * rounds + self._spreading < entries, rounds, entries))

    def tile_size(self, j: Int, rows: Int, columns: Int) -> tuple[Int, Int]:
        """Tiles of side s take s rounds without copies, 2 s with copies one way and 4 s with both."""
        uncut = maximum(rows, columns)
        cut_both = ceil_divide(uncut, j + 1)
        cut_one = maximum(minimum(rows, columns), cut_both)
        one, both = 2 * cut_one + self._spreading, 4 * cut_both + 3 * self._spreading
        side = _choose(both < minimum(uncut, one), cut_both, _choose(one < uncut, cut_one, uncut))
        return minimum(rows, side), minimum(columns, side)


def _choose(condition: Int, if_one: Int, if_zero: Int) -> Int:
    return if_zero + condition * (if_one - if_zero)
