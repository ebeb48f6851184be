"""Algorithm 1 of Lee, Jeong and Kim, "A Quantum Circuit for Gaussian Elimination", serial and parallel."""

from ge_export.constructions.base import Construction
from ge_export.constructions.parts.division import ParallelDivision, SerialDivision
from ge_export.constructions.parts.labeling import Labeling, RecursiveLabeling, SerialLabeling
from ge_export.constructions.parts.parallel_update import ParallelUpdate
from ge_export.constructions.parts.tournament import Tournament
from ge_export.constructions.parts.update import subtract_where_marked
from ge_export.ir import Builder, Int, ceil_divide, less, routine
from ge_export.spec import Spec


class PaperSerial(Construction):
    parallel = False
    labeling_type: type[Labeling] = SerialLabeling

    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        self.labeling = self.labeling_type(self.space, whole_column=True)
        self.tournament = Tournament(self.labeling)
        self.division = None if self.space.binary or spec.columns == 1 else self.make_division()

    def eliminate(self, b: Builder) -> None:
        with b.loop("j", 0, self.spec.pivots) as j:
            self.labeling.compute(b, j)
            self.pivoting(b, j)
            self.row_reduction(b, j)
            self.delete_pivot_index(b, j)

    @routine(stage="pivoting")
    def pivoting(self, b: Builder, j: Int) -> None:
        """Moves the labeled row up to row j by a tournament of swaps."""
        with self.tournament.each_level(b) as gap:
            self.tournament.swap_marks(b, j, gap)
            self.swap_level(b, j, gap)
            self.tournament.pass_level_up(b, j, gap)

    @routine(stage="reduction")
    def row_reduction(self, b: Builder, j: Int) -> None:
        """Divides each row by its entry in column j, and subtracts row j if that entry is not zero."""
        spec = self.spec
        if spec.columns == 1:
            return
        with b.when(less(j + 1, spec.columns)):
            if self.division:
                with b.loop("row", 0, spec.rows - j, lag=self.division.lag) as row:
                    self.division.divide_row(b, j, row, self.labeling.marks.at(j, row), j + 1, spec.columns)
            self.subtract_pivot_row(b, j)

    @routine(stage="deletion")
    def delete_pivot_index(self, b: Builder, j: Int) -> None:
        """Undoes the pivoting on column j alone, and then the labeling."""
        with b.inverted():
            self.labeling.compute(b, j)
            with self.tournament.each_level(b) as gap:
                self.tournament.swap_marks(b, j, gap)
                self.tournament.swap_level(b, j, gap, j, j + 1)
                self.tournament.pass_level_up(b, j, gap)

    def make_division(self) -> SerialDivision | ParallelDivision:
        return SerialDivision(self.space)

    def swap_level(self, b: Builder, j: Int, gap: Int) -> None:
        self.tournament.swap_level(b, j, gap, j, self.spec.columns)

    def subtract_pivot_row(self, b: Builder, j: Int) -> None:
        marks = self.labeling.marks
        subtract_where_marked(self.space, b, j, marks.at(j, 0), marks.stride)


class PaperParallel(PaperSerial):
    parallel = True
    labeling_type = RecursiveLabeling

    def make_division(self) -> ParallelDivision:
        return ParallelDivision(self.space, self.spec.rows)

    def swap_level(self, b: Builder, j: Int, gap: Int) -> None:
        self.tournament.swap_level_in_parallel(b, j, gap, j)

    def subtract_pivot_row(self, b: Builder, j: Int) -> None:
        with b.within():
            if not self.space.binary:
                # Column j is idle here. Parked in it, each mark lies next to the entries it borrows.
                with b.loop("row", 1, self.spec.rows - j, lag=0) as row:
                    mark, parked = self.labeling.marks.at(j, row), self.space.entry(j + row, j)
                    b.cx(mark, parked)
                    b.cx(parked, mark)
                    b.cx(mark, parked)
        with b.apply():
            ParallelUpdate(self.space, _smallest_tile, bit_factors=True).subtract(b, j)


def _smallest_tile(j: Int, rows: Int, columns: Int) -> tuple[Int, Int]:
    return ceil_divide(rows, j + 1), ceil_divide(columns, j + 1)
