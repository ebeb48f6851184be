"""`hermite`: Gauss-Jordan elimination whose pivots skip columns, and so the rank, kernel and determinant.

Map:       the matrix is eliminated in place (see `sweep`), and each output register gains its result.
Registers: `work` holds a mark for each column, the labels of one search and, for a determinant, the pivots.
           All are zero before and after.
Source:    the Hermite form of a square matrix, with the pivot of column j in row j, is the textbook's.
           Keeping each column as the record of its own step is Lee, Jeong and Kim's.
"""

from collections.abc import Mapping

from ge_export.constructions.hermite.results import add_results
from ge_export.constructions.hermite.sweep import sweep_of
from ge_export.constructions.hermite.view import View
from ge_export.constructions.parts.matrix import Matrix
from ge_export.ir import Builder, Qubit
from ge_export.spec import Spec


def construct(b: Builder, spec: Spec, matrix: Matrix, outputs: Mapping[str, Qubit]) -> None:
    whole = View.of(matrix)
    # A sweep tells which of the first rows + 1 columns have a pivot. That is enough for all but the rank of a
    # wider matrix, which is taken from the transpose.
    leading = whole.first_columns(matrix.rows + 1)
    if not spec.rank or leading.columns == whole.columns:
        _eliminate(b, leading if spec.kernel else whole, outputs)
        return
    if others := {name: start for name, start in outputs.items() if name != "rank"}:
        with sweep_of(b, leading, others) as sweep:
            with b.within():
                sweep.run(b)
            with b.apply():
                add_results(b, sweep, others)
    _eliminate(b, whole.transposed(), {"rank": outputs["rank"]})


def _eliminate(b: Builder, view: View, outputs: Mapping[str, Qubit]) -> None:
    with sweep_of(b, view, outputs) as sweep:
        sweep.run(b)
        add_results(b, sweep, outputs)
        sweep.erase_records(b)
