"""The linear system of a choice: loading it, setting rows aside, and using its solution.

`matrix` has r rows of `plan.width` qubits. The last member of each row group lies in the bottom rows, which
are set aside, and the others in the top rows, which are the equations.
"""

from collections.abc import Iterator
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

    def top_row(self, group: Int, member: Int) -> Int:
        return self.top + group * (self.size - 1) + member


def _row_runs(plan: Plan) -> Iterator[_RowRun]:
    first, top, bottom = 0, 0, plan.equations
    for size, number in plan.row_groups:
        yield _RowRun(size, number, first, top, bottom)
        first, top, bottom = first + size * number, top + (size - 1) * number, bottom + number


@routine(stage="loading")
def load(b: Builder, chosen: Qubit, matrix: Qubit, *, plan: Plan, grouping: Grouping | None) -> None:
    """Writes the chosen columns of L and the syndromes into the matrix, which starts at zero.

    Without an instance every bit counts as 1. An instance has some of those gates, in the same order.
    """
    column = member = 0
    for size, number in plan.column_groups:
        if grouping is None:
            with b.loop("group", 0, number, lag=0) as group, b.loop("member", 0, size) as each:
                _flip_column(b, chosen + member + group * size + each, matrix + column + group, plan)
        else:
            for at in range(size * number):
                target = matrix + column + at // size
                _add_column(b, chosen + member + at, target, grouping.columns[member + at], plan)
        column, member = column + number, member + size * number
    if grouping is None:
        with b.loop("syndrome", 0, plan.syndromes, lag=0) as syndrome:
            _flip_column(b, None, matrix + column + syndrome, plan)
    else:
        for at, bits in enumerate(grouping.syndromes):
            _add_column(b, None, matrix + column + at, bits, plan)


def _flip(b: Builder, control: Qubit | None, target: Qubit) -> None:
    b.mcx([] if control is None else [control], target)


def _flip_column(b: Builder, control: Qubit | None, column: Qubit, plan: Plan) -> None:
    for run in _row_runs(plan):
        with b.loop("row_group", 0, run.number) as group:
            with b.loop("row", 0, run.size - 1) as member:
                _flip(b, control, column + run.top_row(group, member) * plan.width)
            _flip(b, control, column + (run.bottom + group) * plan.width)


def _add_column(b: Builder, control: Qubit | None, column: Qubit, bits: Bits, plan: Plan) -> None:
    for run in _row_runs(plan):
        own = "".join(map(str, bits[run.first : run.first + run.size * run.number].tolist()))
        for start in range(0, len(own), _BITS_IN_A_CALL):
            if mask := int(own[start : start + _BITS_IN_A_CALL][::-1], 2):
                controls = () if control is None else (control,)
                _add_bits(b, column, start, mask, *controls, run=run, width=plan.width)


@routine()
def _add_bits(
    b: Builder,
    column: Qubit,
    start: Int,
    mask: Int,
    control: Qubit | None = None,
    *,
    run: _RowRun,
    width: int,
) -> None:
    """Flips the rows, from member `start` of the run on, for which the mask has a 1."""
    with b.loop("bit", 0, _BITS_IN_A_CALL) as bit, b.when(mask // power_of_two(bit) % 2):
        group, member = (start + bit) // run.size, (start + bit) % run.size
        is_last = (member + 1) // run.size
        top_row = run.top_row(group, member)
        _flip(b, control, column + (top_row + is_last * (run.bottom + group - top_row)) * width)


@routine(stage="setting rows aside")
def set_rows_aside(b: Builder, chosen: Qubit, matrix: Qubit, *, plan: Plan) -> None:
    """Swaps the chosen row of each row group into that group's bottom row."""
    for run in _row_runs(plan):
        with b.loop("group", 0, run.number, lag=0) as group, b.loop("member", 0, run.size - 1) as member:
            is_chosen = chosen + run.first + group * run.size + member
            top, bottom = (
                matrix + row * plan.width for row in (run.top_row(group, member), run.bottom + group)
            )
            with b.loop("k", 0, plan.width) as k:
                b.cswap(is_chosen, top + k, bottom + k)


@routine(stage="rest of the error")
def subtract_solution(b: Builder, matrix: Qubit, *, plan: Plan) -> None:
    """In the rows set aside, s becomes s - L x: the error's bits on the chosen columns of I."""

    def entry(row: Int, column: Int) -> Qubit:
        return matrix + row * plan.width + column

    with b.loop("step", 0, plan.unknowns) as step:
        j = plan.unknowns - 1 - step  # Back substitution finishes the last unknown first.
        with b.loop("i", plan.equations, plan.rows) as i, b.loop("k", plan.unknowns, plan.width) as k:
            b.ccx(entry(i, j), entry(j, k), entry(i, k))
