"""The linear system of a choice: loading it, setting rows aside, and using its solution.

`matrix` has r rows of `plan.width` qubits. The last member of each row group lies in the bottom rows, which
are set aside, and the others in the top rows, which are the equations.
"""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from ge_export.ir import Builder, Int, Qubit, power_of_two, routine
from ge_export.oracles.prange.grouping import Bits, Grouping
from ge_export.oracles.prange.plan import Plan

_BITS_IN_A_CALL = 30
"""They fit the 32-bit integers of any consumer."""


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
    """Writes the chosen columns of L and the syndromes into the matrix, which starts at zero.

    Without an instance every bit counts as 1. An instance has some of those gates, in the same order.
    """
    column = member = 0
    order = [] if grouping is None else _rows_in_matrix_order(plan)
    for size, number in plan.column_groups:
        if grouping is None:
            with b.loop("group", 0, number, lag=0) as group, b.loop("member", 0, size) as each:
                _flip_column(b, chosen + member + group * size + each, matrix + column + group, plan)
        else:
            for at in range(size * number):
                target = matrix + column + at // size
                _add_column(b, chosen + member + at, target, grouping.columns[member + at, order], plan)
        column, member = column + number, member + size * number
    if grouping is None:
        with b.loop("syndrome", 0, plan.syndromes, lag=0) as syndrome:
            _flip_column(b, None, matrix + column + syndrome, plan)
    else:
        for at, bits in enumerate(grouping.syndromes[:, order]):
            _add_column(b, None, matrix + column + at, bits, plan)


def _flip(b: Builder, control: Qubit | None, target: Qubit) -> None:
    b.mcx([] if control is None else [control], target)


def _flip_column(b: Builder, control: Qubit | None, column: Qubit, plan: Plan) -> None:
    with b.loop("row", 0, plan.rows) as row:
        _flip(b, control, column + row * plan.width)


def _add_column(b: Builder, control: Qubit | None, column: Qubit, bits: Bits, plan: Plan) -> None:
    controls = () if control is None else (control,)
    digits = (bits + ord("0")).tobytes()
    for start in range(0, plan.rows, _BITS_IN_A_CALL):
        if mask := int(digits[start : start + _BITS_IN_A_CALL][::-1], 2):
            _add_bits(b, column + start * plan.width, mask, *controls, stride=plan.width)


@routine()
def _add_bits(b: Builder, first: Qubit, mask: Int, control: Qubit | None = None, *, stride: int) -> None:
    """Flips those qubits of a column for which the mask has a 1."""
    with b.loop("bit", 0, _BITS_IN_A_CALL) as bit, b.when(mask // power_of_two(bit) % 2):
        _flip(b, control, first + bit * stride)


@routine(stage="setting rows aside")
def set_rows_aside(b: Builder, chosen: Qubit, matrix: Qubit, *, plan: Plan) -> None:
    """Swaps the chosen row of each row group into that group's bottom row."""
    for run in _row_runs(plan):
        for member in range(run.size - 1):
            with b.loop("group", 0, run.number, lag=0) as group, b.loop("k", 0, plan.width) as k:
                top, bottom = run.first_row(member) + group, run.bottom + group
                is_chosen = chosen + run.first + group * run.size + member
                b.cswap(is_chosen, matrix + top * plan.width + k, matrix + bottom * plan.width + k)


@routine(stage="rest of the error")
def subtract_solution(b: Builder, matrix: Qubit, *, plan: Plan) -> None:
    """In the rows set aside, s becomes s - L x: the error's bits on the chosen columns of I."""

    def entry(row: Int, column: Int) -> Qubit:
        return matrix + row * plan.width + column

    with b.loop("step", 0, plan.unknowns) as step:
        j = plan.unknowns - 1 - step  # Back substitution finishes the last unknown first.
        with b.loop("i", plan.equations, plan.rows) as i, b.loop("k", plan.unknowns, plan.width) as k:
            b.ccx(entry(i, j), entry(j, k), entry(i, k))
