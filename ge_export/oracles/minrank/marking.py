"""The sign -1 on each guess whose equations have one solution, and that solution a matrix of low rank."""

from typing import Any

import numpy as np

import ge_export as ge
from ge_export.ir import Builder, Circuit, Qubit, Role, routine
from ge_export.oracles import blocks
from ge_export.oracles.minrank.instance import Reduction
from ge_export.oracles.minrank.plan import Plan
from ge_export.spec.choices import SHALLOWEST_CONSTRUCTION

PART_NAMES = ("loading", "eliminating", "spare equations", "forming the matrix", "rank test and reflection")


def elimination(plan: Plan) -> ge.Spec:
    """Solves the system, whose last column is its right-hand side."""
    return ge.Spec(
        plan.field,
        (plan.equations, plan.unknowns + 1),
        construction=SHALLOWEST_CONSTRUCTION,
        pivots=plan.unknowns,
        window=plan.window,
        reduce=True,
        flag=True,
    )


def marking(plan: Plan, run: Reduction | None) -> Circuit:
    """Without a run, every loading gate is present."""
    b, bits, shape = Builder(), plan.field.bits, (plan.rows, plan.tested_columns)
    solver = elimination(plan)
    with (
        b.ancilla(plan.guessed_columns * plan.at_most * bits) as guess,
        b.ancilla(solver.matrix_qubits) as system,
        b.ancilla(1 + plan.slack * bits) as checks,
        b.ancilla(1) as is_solved,
        b.ancilla(plan.rows * plan.tested_columns * bits) as matrix,
    ):
        with b.within():
            _load(b, Qubit("choice"), guess, system, plan=plan, run=run)
            b.call(ge.build(solver), False, matrix=system, ok=checks)
            _check_spare_equations(b, system, checks, is_solved, plan=plan)
            _form_matrix(b, system, matrix, plan=plan, run=run)
        with b.apply():
            blocks.sign_if_rank_at_most(b, plan.field, shape, matrix, plan.at_most, control=is_solved)
    return b.circuit(choice=(plan.choice_bits, Role.KEPT))


@routine(stage="loading")
def _load(
    b: Builder, choice: Qubit, guess: Qubit, system: Qubit, *, plan: Plan, run: Reduction | None
) -> None:
    """Writes each guessed column's equations: that column, plus the guess times the last R columns."""
    field, rank, width = plan.field, plan.at_most, plan.unknowns + 1
    if run:
        # columns[j, i] holds the coefficients of entry (i, j) of the matrix, and then minus its constant.
        columns = np.asarray(np.concatenate([run.matrices[1:], -run.matrices[:1]]).transpose(2, 1, 0))
    blocks.pick_elements(b, field, choice, guess, plan.guessed_columns * rank)
    constants = (
        columns.reshape(-1, width)[: plan.equations] if run else blocks.AnyValues((plan.equations, width))
    )
    blocks.write_constant(b, field, constants, system)
    whole, rest = divmod(plan.equations, plan.rows)
    with b.lanes(
        blocks.combination_scratch(field, (rank, plan.rows, width)), plan.guessed_columns
    ) as scratch:
        for first, stop, rows in ((0, whole, plan.rows), (whole, plan.guessed_columns, rest)):
            if first < stop:
                last: Any = columns[-rank:, :rows] if run else blocks.AnyValues((rank, rows, width))
                with b.loop("column", first, stop) as j:
                    x, target = guess + j * rank * field.bits, system + j * plan.rows * width * field.bits
                    blocks.add_combination(b, field, last, x, target, scratch=scratch[j])


@routine(stage="spare equations")
def _check_spare_equations(b: Builder, system: Qubit, checks: Qubit, is_solved: Qubit, *, plan: Plan) -> None:
    """Sets `is_solved` if the first check, that of the pivots, is set and the spare equations read 0 = 0."""
    spare_bits = plan.slack * plan.field.bits
    _copy_right_side(b, system, plan.unknowns, plan.slack, checks + 1, plan)
    with b.loop("bit", 0, spare_bits) as bit:
        b.x(checks + 1 + bit)
    blocks.flip_if_all(b, checks, 1 + spare_bits, is_solved)


@routine(stage="forming the matrix")
def _form_matrix(b: Builder, system: Qubit, matrix: Qubit, *, plan: Plan, run: Reduction | None) -> None:
    """Writes M_0 + sum y_i M_i for the system's solution y."""
    shape = plan.unknowns + 1, plan.rows, plan.tested_columns
    with b.ancilla(plan.unknowns * plan.field.bits) as solution:
        with b.within():
            _copy_right_side(b, system, 0, plan.unknowns, solution, plan)
        with b.apply():
            matrices = np.asarray(run.matrices) if run else blocks.AnyValues(shape)
            blocks.load_matrices(b, plan.field, matrices, solution, matrix)


def _copy_right_side(b: Builder, system: Qubit, first: int, rows: int, target: Qubit, plan: Plan) -> None:
    bits, width = plan.field.bits, plan.unknowns + 1
    with b.loop("row", 0, rows) as row, b.loop("bit", 0, bits) as bit:
        b.cx(system + ((first + row + 1) * width - 1) * bits + bit, target + row * bits + bit)
