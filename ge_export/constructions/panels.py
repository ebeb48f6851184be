"""`panels`: exact on every input, with most of the work in products of blocks.

Pivoting by addition is linear, so several steps of it are a matrix product, as several eliminations are.
With H the labels of some steps and L their columns, the steps act on any other columns X as:

    1. X[top] += H X                    gather into the steps' own rows, the top rows
    2. X[top] = L[top]^-1 X[top]        solve with the lower triangle, whose diagonal is the pivots
    3. X[below] -= L[below] X[top]

For 2 to be right, each step must also have gathered in the columns of L to its left. That is undone, with
the labels, once the panel of steps has been applied to all the columns after it.

Map:       the matrix becomes its pseudo row echelon form of the form "addition".
Registers: `work` has a record for each step of one panel: its labels and, outside GF(2), the inverse of its
           pivot. With `ok` it also has the qubits of `PivotFlag`.
Source:    LU factorisation by panels, as in LAPACK, whose row swaps to the left are our gathers.
"""

from collections.abc import Mapping
from contextlib import nullcontext

from ge_export.constructions.parts.back_substitution import substitute_back_in_blocks
from ge_export.constructions.parts.block_product import BlockProduct
from ge_export.constructions.parts.flag import pivot_flag
from ge_export.constructions.parts.matrix import Matrix
from ge_export.constructions.parts.panel import Panels
from ge_export.constructions.parts.panel_width import best_width
from ge_export.ir import Builder, Qubit
from ge_export.spec import Spec


def construct(b: Builder, spec: Spec, matrix: Matrix, outputs: Mapping[str, Qubit]) -> None:
    product = BlockProduct.of_entries(b, matrix, spec.uncompute)
    with pivot_flag(b, matrix) if spec.flag else nullcontext() as flag:
        Panels(matrix, product, flag).run(b, best_width(b, matrix, spec.uncompute))
        if flag:
            flag.flip(b, outputs["ok"], recorded=min(matrix.useful_steps, flag.tested))
    if spec.reduce:
        substitute_back_in_blocks(matrix, product, b)
