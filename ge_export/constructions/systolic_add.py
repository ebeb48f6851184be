"""`systolic-add`: a wavefront in which row j gains the rows below it until it has a pivot.

Over GF(2) a controlled addition is one Toffoli, where a controlled swap also takes two CNOTs.

Map:       the matrix becomes its pseudo row echelon form of the form "addition", at depth O(m + n).
Registers: `work` is that of `run_wavefront`: over GF(2), a qubit for each searched entry under the diagonal.
Source:    Perriello, Barenghi and Pelosi also pivot by adding rows, but leave their labels as garbage.
"""

from collections.abc import Mapping

from ge_export.constructions.parts.back_substitution import substitute_back
from ge_export.constructions.parts.matrix import Matrix
from ge_export.constructions.parts.wavefront import Pivoting, run_wavefront
from ge_export.ir import Builder, Qubit
from ge_export.spec import Spec


def construct(b: Builder, spec: Spec, matrix: Matrix, outputs: Mapping[str, Qubit]) -> None:
    def add(b: Builder, label: Qubit, upper: Qubit, lower: Qubit, scratch: Qubit) -> None:
        matrix.arithmetic.controlled_add(b, label, lower, upper, scratch)

    scratch_size = matrix.arithmetic.scratch_size("controlled_add")
    run_wavefront(b, matrix, Pivoting(_label, add, scratch_size, swaps=False), outputs.get("ok"))
    if spec.reduce:
        substitute_back(matrix, b, parallel=True, left_to_right=True)


def _label(b: Builder, found: Qubit, nonzero: Qubit, label: Qubit) -> None:
    """label = NOT found, and then found = found OR nonzero."""
    b.x(label)
    b.cx(found, label)
    b.ccx(label, nonzero, found)
