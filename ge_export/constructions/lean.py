"""The paper's pivoting with one product for each entry: only the pivot row is divided."""

from ge_export.constructions.base import Construction
from ge_export.constructions.parts.division import ParallelDivision, SerialDivision
from ge_export.constructions.parts.labeling import Labeling, SerialLabeling
from ge_export.constructions.parts.tournament import Tournament
from ge_export.constructions.parts.update import subtract_products
from ge_export.ir import Builder, Int, routine
from ge_export.spec import Spec


class Lean(Construction):
    parallel = False
    labeling_type: type[Labeling] = SerialLabeling

    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        self.labeling = self.labeling_type(self.space, keep_trees=True)
        self.tournament = Tournament(self.labeling)
        self.division = None if self.space.binary else self.make_division()
        self._pivot_found = self.space.allocate(0 if self.space.binary else 1)

    def eliminate(self, b: Builder) -> None:
        with b.loop("j", 0, self.space.useful_steps) as j:
            self.step(b, j, self.spec.rows, j + 1, self.spec.columns)

    def step(self, b: Builder, j: Int, row_stop: Int, first: Int, stop: Int) -> None:
        """Step j on the rows above `row_stop` and on columns `first` to `stop - 1`. Column j is only read."""
        with b.within():
            self.labeling.compute(b, j)
            self.find_multipliers(b, j)
        with b.apply():
            self.pivoting(b, j, first, stop)
            self.row_reduction(b, j, row_stop, first, stop)

    @routine(stage="multipliers")
    def find_multipliers(self, b: Builder, j: Int) -> None:
        """Leaves in column j, below row j, what each row must subtract of the pivot row after pivoting."""
        if self.space.binary:
            # Only zeros lie above the pivot, so pivoting would just clear its place.
            with b.loop("row", 1, self.space.search_rows(j), lag=0) as row:
                b.cx(self.labeling.label(row), self.space.entry(j + row, j))
        self.tournament.pass_labels_up(b, j)
        if not self.space.binary:
            self.tournament.swap_all_levels(b, j, j, j + 1)

    @routine(stage="pivoting")
    def pivoting(self, b: Builder, j: Int, first: Int, stop: Int) -> None:
        """Moves the labeled row up to row j by a tournament of swaps."""
        self.swap_rows(b, j, first, stop)

    @routine(stage="reduction")
    def row_reduction(self, b: Builder, j: Int, row_stop: Int, first: Int, stop: Int) -> None:
        """Divides row j by its pivot and subtracts multiples of it from the rows below."""
        space = self.space
        if self.division:
            with b.within():
                space.field.is_nonzero(
                    b, space.entry(j, j), self._pivot_found, space.scratch("is_nonzero")[0]
                )
            with b.apply():
                self.division.divide_row(b, j, 0, self._pivot_found, first, stop)
        self.subtract_pivot_row(b, j, row_stop, first, stop)

    def make_division(self) -> SerialDivision | ParallelDivision:
        return SerialDivision(self.space)

    def swap_rows(self, b: Builder, j: Int, first: Int, stop: Int) -> None:
        self.tournament.swap_all_levels(b, j, first, stop)

    def subtract_pivot_row(self, b: Builder, j: Int, row_stop: Int, first: Int, stop: Int) -> None:
        subtract_products(self.space, b, j, row_stop, first, stop)
