"""`paper-parallel`: the paper's elimination, with operations side by side on borrowed qubits.

Map:       that of `paper-serial`.
Registers: `work` has a label for each searched row but one. Outside GF(2) each row also has a mark, an
           inverse and spare elements, and each simultaneous operation has scratch of its own.
Source:    Lee, Jeong and Kim, "A Quantum Circuit for Gaussian Elimination", appendices A and B. Our
           multi-controlled NOT is not the one that they cite.
"""

from collections.abc import Mapping

from ge_export.constructions.parts.back_substitution import substitute_back
from ge_export.constructions.parts.borrowing import Split
from ge_export.constructions.parts.division import parallel_division
from ge_export.constructions.parts.flag import flag_pivots
from ge_export.constructions.parts.labeling import RecursiveLabeling
from ge_export.constructions.parts.marks import nonzero_marks
from ge_export.constructions.parts.matrix import Matrix
from ge_export.constructions.parts.paper_step import PaperStep
from ge_export.constructions.parts.parallel_update import ParallelUpdate
from ge_export.constructions.parts.tournament import Tournament
from ge_export.ir import Builder, Int, Qubit, ceil_divide
from ge_export.spec import Spec


def construct(b: Builder, spec: Spec, matrix: Matrix, outputs: Mapping[str, Qubit]) -> None:
    with (
        b.ancilla(matrix.window - 1) as labels,
        nonzero_marks(b, matrix, matrix.rows, parallel=True) as marks,
        parallel_division(b, matrix, matrix.rows, Split.over_copies) as division,
    ):
        step = _ParallelStep(Tournament(RecursiveLabeling(marks, labels)), division)
        with b.loop("j", 0, matrix.pivots) as j:
            step.run(b, j)
    if spec.flag:
        flag_pivots(b, matrix, outputs["ok"], parallel=True)
    if spec.reduce:
        substitute_back(matrix, b, parallel=True)


class _ParallelStep(PaperStep):
    def swap_level(self, b: Builder, j: Int, gap: Int) -> None:
        self.tournament.swap_level_in_parallel(b, j, gap, j)

    def subtract_pivot_row(self, b: Builder, j: Int) -> None:
        with b.within():
            if self.marks.stored:
                # The update reads each row's factor from column j, so the marks are swapped into it.
                with b.loop("row", 1, self.matrix.rows - j, lag=0) as row:
                    mark, entry = self.marks.at(j, row), self.matrix.entry(j + row, j)
                    b.cx(mark, entry)
                    b.cx(entry, mark)
                    b.cx(mark, entry)
        with b.apply():
            ParallelUpdate(self.matrix, _smallest_tile, bit_factors=True).subtract(b, j)


def _smallest_tile(j: Int, rows: Int, columns: Int) -> tuple[Int, Int]:
    """A value and its j borrowed copies serve j + 1 tiles in each direction."""
    return ceil_divide(rows, j + 1), ceil_divide(columns, j + 1)
