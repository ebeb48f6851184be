"""`systolic`: a wavefront in which row j swaps with the first row that has a pivot.

Map:       the matrix becomes its pseudo row echelon form of the form "systolic", at depth O(m + n).
Registers: `work` is that of `run_wavefront`: over GF(2), a qubit for each searched entry under the diagonal.
Source:    the schedule is that of systolic arrays for elimination in classical hardware.
"""

from collections.abc import Mapping

from ge_export.constructions.parts.back_substitution import substitute_back
from ge_export.constructions.parts.matrix import Matrix
from ge_export.constructions.parts.wavefront import Pivoting, run_wavefront
from ge_export.ir import Builder, Qubit
from ge_export.spec import Spec


def construct(b: Builder, spec: Spec, matrix: Matrix, outputs: Mapping[str, Qubit]) -> None:
    def swap(b: Builder, label: Qubit, upper: Qubit, lower: Qubit, _scratch: Qubit) -> None:
        with b.loop("bit", 0, matrix.bits) as bit:
            b.cswap(label, upper + bit, lower + bit)

    run_wavefront(b, matrix, Pivoting(_label, swap, scratch_size=0, swaps=True), outputs.get("ok"))
    if spec.reduce:
        substitute_back(matrix, b, parallel=True)


def _label(b: Builder, found: Qubit, nonzero: Qubit, label: Qubit) -> None:
    """label = nonzero AND NOT found, and then found = found OR nonzero."""
    b.x(found)
    b.logical_and(found, nonzero, label)
    b.x(found)
    b.cx(label, found)
