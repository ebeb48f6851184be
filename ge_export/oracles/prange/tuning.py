"""Picks the slack, window and number of syndromes. The rough costs here only steer; none is reported."""

import math
from collections.abc import Iterator

from ge_export.oracles.prange.plan import Plan, even_groups, log2_all_pivots

_SLACKS = range(13)
_WINDOWS = range(2, 33)


def tuned_plan(length: int, dimension: int, weight: int, syndromes: range) -> Plan:
    """The plan with about the least gates x depth / success, which is the cost under a depth limit."""
    return min(_plans(length, dimension, weight, syndromes), key=_rough_log2_cost)


def _plans(length: int, dimension: int, weight: int, syndromes: range) -> Iterator[Plan]:
    rows = length - dimension
    step = max(1, len(syndromes) // 20)
    for slack in _SLACKS:
        chosen = rows - slack
        if chosen < max(weight, 2):
            return
        # Sharing the choice between L and I as the errors are shared keeps all groups of one size.
        unknowns = min(max(round(chosen * dimension / length), 1), dimension, chosen - 1)
        groups = even_groups(dimension, unknowns), even_groups(rows, chosen - unknowns)
        for count in {*syndromes[::step], syndromes[-1]}:
            yield Plan(*groups, weight, _best_window(unknowns + slack, unknowns), count)


def _best_window(equations: int, unknowns: int) -> int:
    def rough_log2_cost(window: int) -> float:
        return math.log2(unknowns / 3 + window / 2) - log2_all_pivots(equations, unknowns, window)

    return min((min(window, equations) for window in _WINDOWS), key=rough_log2_cost)


def rough_gates(plan: Plan) -> float:
    d, m = plan.unknowns, plan.syndromes
    eliminating = d * d * (d / 3 + plan.window / 2) + m * d * (d + plan.window)
    return 2 * (eliminating + plan.set_aside * d * m + plan.rows * (plan.dimension + 3 * plan.width + 7 * m))


def _rough_log2_cost(plan: Plan) -> float:
    depth = 8 * plan.unknowns + plan.rows + 2 * plan.syndromes
    return math.log2(rough_gates(plan) * depth) - plan.log2_success()
