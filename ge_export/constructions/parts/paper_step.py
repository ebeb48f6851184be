"""One step of the paper's algorithm 1, in its four stages.

Map:       on the columns right of j, the pivot's row moves up to row j, every row i >= j is divided by its
           entry in column j unless that is zero, and row j is subtracted from those below that were divided.
Registers: the labels, marks and division's qubits are zero before and after. Column j is kept.
"""

from abc import ABC, abstractmethod

from ge_export.constructions.parts.division import Division
from ge_export.constructions.parts.tournament import Tournament
from ge_export.ir import Builder, Int, routine


class PaperStep(ABC):
    def __init__(self, tournament: Tournament, division: Division | None) -> None:
        self.tournament = tournament
        self.matrix = tournament.matrix
        self.marks = tournament.labeling.marks
        self._division = division

    @abstractmethod
    def swap_level(self, b: Builder, j: Int, gap: Int) -> None:
        """One level of the tournament, on column j and all those after it."""

    @abstractmethod
    def subtract_pivot_row(self, b: Builder, j: Int) -> None:
        """a[i][k] -= a[j][k] for all i, k > j where row i is marked."""

    def run(self, b: Builder, j: Int) -> None:
        self._label(b, j)
        self._pivoting(b, j)
        self._row_reduction(b, j)
        self._delete_pivot_index(b, j)

    def _label(self, b: Builder, j: Int) -> None:
        # The reduction reads the marks of all rows, also of those below the window.
        self.tournament.labeling.compute(b, j, self.matrix.search_rows(j), self.matrix.rows - j)

    @routine(stage="pivoting")
    def _pivoting(self, b: Builder, j: Int) -> None:
        """Moves the labeled row up to row j by a tournament of swaps."""
        b.declare(self.matrix.updated)
        tournament, searched = self.tournament, self.matrix.search_rows(j)
        with tournament.each_level(b) as gap:
            tournament.swap_marks(b, j, searched, gap)
            self.swap_level(b, j, gap)
            tournament.pass_level_up(b, searched, gap)

    @routine(stage="reduction")
    def _row_reduction(self, b: Builder, j: Int) -> None:
        """Divides each row by its entry in column j, and subtracts row j if that entry is not zero."""
        b.declare(self.matrix.updated)
        matrix, division = self.matrix, self._division
        if matrix.columns == 1:
            return
        with b.when(j + 1 < matrix.columns):
            if division:
                with b.loop("row", 0, matrix.rows - j, lag=division.lag) as row:
                    division.divide_row(b, j, row, self.marks.at(j, row), j + 1, matrix.columns - 1 - j)
            self.subtract_pivot_row(b, j)

    @routine(stage="deletion")
    def _delete_pivot_index(self, b: Builder, j: Int) -> None:
        """Undoes the pivoting on column j alone, and then the labeling."""
        b.declare(self.matrix.updated)
        tournament, searched = self.tournament, self.matrix.search_rows(j)
        with b.inverted():
            self._label(b, j)
            with tournament.each_level(b) as gap:
                tournament.swap_marks(b, j, searched, gap)
                tournament.swap_level(b, j, searched, gap, j, 1)
                tournament.pass_level_up(b, searched, gap)
