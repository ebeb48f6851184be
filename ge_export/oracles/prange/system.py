"""The linear system of a choice: loading it, setting rows aside, and reading an error from it.

`matrix` has r rows of `plan.width` qubits. The last member of each row group lies in the bottom rows, which
are set aside, and the others in the top rows, which are the equations. The elimination leaves a triangle in
the first d equations. The others are the spare rows.
"""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from ge_export.ir import Builder, Int, Qubit, routine
from ge_export.oracles import blocks
from ge_export.oracles.prange.grouping import Grouping
from ge_export.oracles.prange.plan import Plan


class _RowRun(NamedTuple):
    """Row groups of one size, and where they begin among the rows of L, the top rows and the bottom rows."""

    size: int
    number: int
    first: int
    top: int
    bottom: int

    def first_row(self, member: int) -> int:
        """The matrix row of this member of the first group. Those of the other groups follow it."""
        return self.bottom if member == self.size - 1 else self.top + member * self.number


def _row_runs(plan: Plan) -> Iterator[_RowRun]:
    first, top, bottom = 0, 0, plan.equations
    for size, number in plan.row_groups:
        yield _RowRun(size, number, first, top, bottom)
        first, top, bottom = first + size * number, top + (size - 1) * number, bottom + number


def _rows_in_matrix_order(plan: Plan) -> list[int]:
    """For each row of the matrix, the row of L that it holds."""
    order = [0] * plan.rows
    for run in _row_runs(plan):
        for group, member in product(range(run.number), range(run.size)):
            order[run.first_row(member) + group] = run.first + group * run.size + member
    return order


@routine(stage="loading")
def load(b: Builder, chosen: Qubit, matrix: Qubit, *, plan: Plan, grouping: Grouping | None) -> None:
    """Writes the chosen columns of L and the right-hand sides into the matrix, which starts at zero.

    Without an instance every bit counts as 1. An instance has some of those gates, in the same order.
    """

    def write(values: object, column: Int, control: Qubit | None = None) -> None:
        blocks.write_constant(b, 2, values, matrix + column, control=control, strides=(plan.width,))

    if grouping is None:
        column, any_column = 0, blocks.AnyValues((plan.rows,))
        for size, number in plan.column_groups:
            with b.loop("group", 0, number, lag=0) as group, b.loop("member", 0, size) as member:
                write(any_column, column + group, chosen + group * size + member)
            column, chosen = column + number, chosen + size * number
        with b.loop("side", plan.unknowns, plan.width, lag=0) as side:
            write(any_column, side)
        return
    order = _rows_in_matrix_order(plan)
    sizes = [size for size, number in plan.column_groups for _ in range(number)]
    for at, column in enumerate(np.repeat(range(plan.unknowns), sizes).tolist()):
        write(grouping.columns[at, order], column, chosen + at)
    for column, bits in enumerate(grouping.right_sides(plan)[:, order], plan.unknowns):
        write(bits, column)


@routine(stage="setting rows aside")
def set_rows_aside(b: Builder, chosen: Qubit, matrix: Qubit, *, plan: Plan) -> None:
    """Swaps the chosen row of each row group into that group's bottom row."""
    for run in _row_runs(plan):
        for member in range(run.size - 1):
            with b.loop("group", 0, run.number, lag=0) as group, b.loop("k", 0, plan.width) as k:
                top, bottom = run.first_row(member) + group, run.bottom + group
                is_chosen = chosen + run.first + group * run.size + member
                b.cswap(is_chosen, matrix + top * plan.width + k, matrix + bottom * plan.width + k)


@routine(stage="screening")
def screen(b: Builder, matrix: Qubit, flags: Qubit, error: Qubit, *, plan: Plan) -> None:
    """Flags each right-hand side whose spare rows are zero, and adds the flagged ones into `error`.

    Row i of `flags` says for each side that its first i spare rows are zero. Its last row is the result.
    """
    count, sides = plan.right_sides, matrix + plan.unknowns
    passed = flags + plan.slack * count
    with b.loop("side", 0, count, lag=0) as side:
        b.x(flags + side)
    with b.loop("spare", 0, plan.slack) as spare, b.loop("side", 0, count, lag=0) as side:
        entry, before = sides + (plan.unknowns + spare) * plan.width + side, flags + spare * count + side
        b.x(entry)
        b.logical_and(before, entry, before + count)
    with b.inverted():  # The rows run backwards, as `finish_error` needs them, and the sides forwards.
        for first, rows in (plan.equations, plan.set_aside), (0, plan.unknowns):
            with b.loop("row", 0, rows) as row, b.inverted(), b.loop("side", 0, count) as side:
                b.ccx(passed + side, sides + (first + row) * plan.width + side, error + first + row)
    if plan.further_columns:  # The error has a further column unless a plain syndrome passed.
        b.x(error + plan.rows)
        with b.loop("side", 0, plan.syndromes) as side:
            b.cx(passed + side, error + plan.rows)


@routine(stage="rest of the error")
def finish_error(b: Builder, matrix: Qubit, error: Qubit, *, plan: Plan) -> None:
    """Back-substitutes to get x. In the rows set aside, s becomes s - L x: the error on the columns of I."""

    def subtract(row: Int, unknown: Int) -> None:
        b.ccx(matrix + row * plan.width + unknown, error + unknown, error + row)

    with b.inverted():  # The last unknown is known first.
        with b.loop("j", 0, plan.unknowns) as j, b.loop("row", 0, plan.set_aside) as row:
            subtract(plan.equations + row, j)
        with b.loop("j", 1, plan.unknowns) as j, b.loop("row", 0, j) as row:
            subtract(row, j)
