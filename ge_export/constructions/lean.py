"""`lean`: the paper's pivoting, with one product for each entry because only the pivot row is divided.

Map:       the matrix becomes its pseudo row echelon form of the form "lean".
Registers: `work` is that of `lean_step`.
Source:    the pivoting is Lee, Jeong and Kim's, and the row reduction is the textbook's.
"""

from collections.abc import Mapping

from ge_export.constructions.parts.back_substitution import substitute_back
from ge_export.constructions.parts.flag import flag_pivots
from ge_export.constructions.parts.lean_step import lean_step
from ge_export.constructions.parts.matrix import Matrix
from ge_export.ir import Builder, Qubit
from ge_export.spec import Spec


def construct(b: Builder, spec: Spec, matrix: Matrix, outputs: Mapping[str, Qubit]) -> None:
    with lean_step(b, matrix) as step, b.loop("j", 0, matrix.useful_steps) as j:
        step.run(b, j, matrix.search_rows(j), matrix.rows - j, j + 1, matrix.columns - 1 - j)
    if spec.flag:
        flag_pivots(b, matrix, outputs["ok"])
    if spec.reduce:
        substitute_back(matrix, b)
