"""Picks the classical columns, slack and window. The rough costs only rank plans; none is reported."""

import functools
import math
from collections.abc import Iterator
from dataclasses import replace

import ge_export as ge
from ge_export.arithmetic import OperationKind, arithmetic_for
from ge_export.engine import count_gates
from ge_export.ir import Builder, Qubit
from ge_export.oracles.minrank.marking import elimination
from ge_export.oracles.minrank.plan import Plan
from ge_export.oracles.search.accounting import best_runs, rough_log2_gates
from ge_export.oracles.search.parts import depth_at_most

_SLACKS = range(9)
_WINDOWS = range(1, 25)
_SAMPLE_UNKNOWNS = 4


def tuned_plan(sizes: Plan, maxdepth: int | None) -> Plan:
    """The plan with about the fewest gates. Only a limit that cuts runs short brings classical columns."""

    def rough_log2_cost(plan: Plan, limit: int | None) -> float:
        depth = _rough_depth(plan) if limit else 1
        return rough_log2_gates(rough_gates(plan), depth, limit, plan.log2_success(), *plan.share_law())

    every = list(plans(sizes))
    free = min(
        (plan for plan in every if not plan.classical_columns), key=lambda plan: rough_log2_cost(plan, None)
    )
    shares, weights = free.share_law()
    iterations = best_runs(free.log2_success(), shares, math.inf, weights).log2_iterations
    if maxdepth is None or iterations + math.log2(_rough_depth(free)) <= math.log2(maxdepth):
        return free
    return min(every, key=lambda plan: (max(_rough_depth(plan), maxdepth), rough_log2_cost(plan, maxdepth)))


def plans(sizes: Plan) -> Iterator[Plan]:
    """Every way to search that is worth a look, each with its best window."""
    spare_equations = sizes.rows * (sizes.columns - sizes.at_most) - sizes.unknowns
    for classical in range(-(-sizes.unknowns // sizes.rows)):
        for slack in _SLACKS[: spare_equations + 1]:
            plan = replace(sizes, classical_columns=classical, slack=slack)
            windows = (replace(plan, window=window) for window in _WINDOWS[: plan.equations])
            yield min(windows, key=lambda each: math.log2(rough_gates(each)) - each.log2_all_pivots())


def rough_gates(plan: Plan) -> float:
    """Of an iteration: its products, the additions that bring pivots up, and the loading."""
    k, m, n = plan.unknowns, plan.rows, plan.tested_columns
    product, addition = _gates_of(plan.field, "multiply_add"), _gates_of(plan.field, "controlled_add")
    products = k**3 / 3 + k * k * (plan.slack / 2 + 2) + m * n * n / 2 + 8 * k * plan.window
    additions = k * k * plan.window / 2 + m * n * n / 2
    loading = (k + 1) * (plan.equations * plan.at_most + m * n) * plan.field.bits
    return 2 * (products * product + (additions + loading) * addition)


def _rough_depth(plan: Plan) -> float:
    """A wavefront's depth is linear in its size."""
    return 2 * _depth_of_a_step(plan.field) * (plan.unknowns + plan.tested_columns)


@functools.cache
def _gates_of(field: ge.Field, kind: OperationKind) -> int:
    """The gates of a field operation on three operands."""
    arithmetic, b = arithmetic_for(field), Builder()
    with b.ancilla(arithmetic.scratch_size(kind)) as scratch:
        getattr(arithmetic, kind)(b, Qubit("x"), Qubit("y"), Qubit("z"), scratch)
    return count_gates(b.circuit(x=field.bits, y=field.bits, z=field.bits)).elementary


@functools.cache
def _depth_of_a_step(field: ge.Field) -> float:
    """What one more unknown adds to the depth of a small elimination."""
    small, large = (
        depth_at_most(ge.count(elimination(Plan(field, 2 * k, 2, k, 1, window=2))))
        for k in (_SAMPLE_UNKNOWNS, 2 * _SAMPLE_UNKNOWNS)
    )
    return (large - small) / _SAMPLE_UNKNOWNS
