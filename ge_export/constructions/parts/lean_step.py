"""One step that pivots as the paper does, but divides only the pivot row.

Map:       on some columns right of j, the pivot's row moves up to row j and is divided by the pivot. Each
           row below then loses row j times the entry of column j that came with it.
Registers: a label for each searched row but one and, outside GF(2), marks, a pivot's inverse and a spare
           element. All are zero before and after. Column j is kept.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from ge_export.constructions.parts.division import Division, divide_pivot_row, serial_division
from ge_export.constructions.parts.labeling import SerialLabeling
from ge_export.constructions.parts.marks import nonzero_marks
from ge_export.constructions.parts.matrix import Matrix
from ge_export.constructions.parts.tournament import Tournament
from ge_export.constructions.parts.update import subtract_products
from ge_export.ir import Builder, Int, Qubit, routine


class LeanStep:
    def __init__(self, tournament: Tournament, division: Division | None, nonzero: Qubit) -> None:
        self.matrix = tournament.matrix
        self._tournament = tournament
        self._division = division
        self._nonzero = nonzero

    def run(self, b: Builder, j: Int, searched: Int, rows: Int, first: Int, width: Int) -> None:
        """Step j on `width` columns from `first` on, and on `rows` >= `searched` rows from j on."""
        with b.within():
            self._tournament.labeling.compute(b, j, searched, searched)
            find_multipliers(self._tournament, b, j, searched)
        with b.apply():
            self._pivoting(b, j, searched, first, width)
            self._row_reduction(b, j, rows, first, width)

    @routine(stage="pivoting")
    def _pivoting(self, b: Builder, j: Int, searched: Int, first: Int, width: Int) -> None:
        """Moves the labeled row up to row j by a tournament of swaps."""
        b.declare(self.matrix.updated)
        self._tournament.swap_all_levels(b, j, searched, first, width)

    @routine(stage="reduction")
    def _row_reduction(self, b: Builder, j: Int, rows: Int, first: Int, width: Int) -> None:
        """Divides row j by its pivot and subtracts multiples of it from the rows below."""
        b.declare(self.matrix.updated)
        if self._division:
            divide_pivot_row(b, self._division, j, self._nonzero, first, width)
        subtract_products(b, self.matrix, j, j + 1, rows - 1, first, width)


@contextmanager
def lean_step(b: Builder, matrix: Matrix) -> Iterator[LeanStep]:
    with (
        b.ancilla(matrix.window - 1) as labels,
        nonzero_marks(b, matrix, matrix.window, keep_trees=True) as marks,
        serial_division(b, matrix) as division,
        b.ancilla(1 if division else 0) as nonzero,
    ):
        yield LeanStep(Tournament(SerialLabeling(marks, labels)), division, nonzero)


@routine(stage="multipliers")
def find_multipliers(tournament: Tournament, b: Builder, j: Int, searched: Int) -> None:
    """Leaves in column j, below row j, what each row must subtract of the pivot row after pivoting."""
    matrix, labeling = tournament.matrix, tournament.labeling
    if matrix.window == 1:
        return
    b.declare(matrix.updated)
    if labeling.marks.stored:
        tournament.pass_labels_up(b, searched)
        tournament.swap_all_levels(b, j, searched, j, 1)
    else:
        # The pivot is 1 and only zeros lie above it, so the swaps would just clear its place.
        with b.loop("row", 1, searched, lag=0) as row:
            b.cx(labeling.label(row), matrix.entry(j + row, j))
        tournament.pass_labels_up(b, searched)
