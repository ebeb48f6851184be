"""`paper-serial`: the paper's elimination, one field operation after another.

Map:       the matrix becomes its pseudo row echelon form of the form "paper".
Registers: `work` has a label for each searched row but one. Outside GF(2) it also has a mark for each row,
           an inverse, a spare element and the scratch of one operation.
Source:    Lee, Jeong and Kim, "A Quantum Circuit for Gaussian Elimination", algorithm 1 and section 4.
"""

from collections.abc import Mapping

from ge_export.constructions.parts.back_substitution import substitute_back
from ge_export.constructions.parts.division import serial_division
from ge_export.constructions.parts.flag import flag_pivots
from ge_export.constructions.parts.labeling import SerialLabeling
from ge_export.constructions.parts.marks import nonzero_marks
from ge_export.constructions.parts.matrix import Matrix
from ge_export.constructions.parts.paper_step import PaperStep
from ge_export.constructions.parts.tournament import Tournament
from ge_export.constructions.parts.update import subtract_where_marked
from ge_export.ir import Builder, Int, Qubit
from ge_export.spec import Spec


def construct(b: Builder, spec: Spec, matrix: Matrix, outputs: Mapping[str, Qubit]) -> None:
    with (
        b.ancilla(matrix.window - 1) as labels,
        nonzero_marks(b, matrix, matrix.rows) as marks,
        serial_division(b, matrix) as division,
    ):
        step = _SerialStep(Tournament(SerialLabeling(marks, labels)), division)
        with b.loop("j", 0, matrix.pivots) as j:
            step.run(b, j)
    if spec.flag:
        flag_pivots(b, matrix, outputs["ok"])
    if spec.reduce:
        substitute_back(matrix, b)


class _SerialStep(PaperStep):
    def swap_level(self, b: Builder, j: Int, gap: Int) -> None:
        self.tournament.swap_level(b, j, self.matrix.search_rows(j), gap, j, self.matrix.columns - j)

    def subtract_pivot_row(self, b: Builder, j: Int) -> None:
        subtract_where_marked(b, self.marks, j)
