"""Picks a plan by formulas. They only rank the plans: each reported cost is counted on the circuit."""

import math
from collections.abc import Callable, Iterator
from functools import cache, lru_cache
from itertools import combinations, product
from typing import NamedTuple

import ge_export as ge
from ge_export.oracles.blocks import Groups
from ge_export.oracles.prange.marking import qubits
from ge_export.oracles.prange.plan import Plan, even_groups
from ge_export.oracles.prange.problem import Problem
from ge_export.oracles.prange.shares import log2_shares
from ge_export.oracles.search.accounting import parse_maxdepth, rough_log2_gates
from ge_export.support.checks import true_or_false
from ge_export.support.numbers import whole_number_from

_RATIOS = (2, 1.4, 1.2, 1.09, 1.04, 1.015)
"""The factors by which the search for a plan moves, each until no move helps."""
_ROUGH_POINTS = 32
_LEAST_GAIN = 1e-3
"""In bits. A move that gains less is not taken."""


class Goal(NamedTuple):
    """What a plan must solve, and the limits that it must keep."""

    length: int
    dimension: int
    weight: int
    syndromes: range
    lee_brickell: bool
    maxdepth: int | None
    max_qubits: int | None
    is_simulated: bool = False
    """If so, `lee_brickell` gets a further column even where that does not pay."""

    @staticmethod
    def of(problem: Problem, lee_brickell: object, maxdepth: object, max_qubits: object) -> "Goal":
        """Checks the arguments of those names in `prange_oracle`."""
        budget = None if max_qubits is None else whole_number_from("max_qubits", max_qubits)
        sizes = problem.length, problem.dimension, problem.weight, problem.syndromes
        return Goal(*sizes, true_or_false("lee_brickell", lee_brickell), parse_maxdepth(maxdepth), budget)


class _Point(NamedTuple):
    """The free parameters of a plan. The first three move by factors, and the others by steps."""

    unknowns: int
    syndromes: int
    sides_per_syndrome: int
    margin: int
    """The slack beyond log2 of the number of right-hand sides."""
    window: int


@lru_cache(maxsize=64)
def tuned_plan(goal: Goal) -> Plan:
    """The plan whose whole attack takes about the fewest gates."""

    def log2_gates(plan: Plan) -> float:
        rough = rough_gates(plan), rough_depth(plan)
        return rough_log2_gates(*rough, goal.maxdepth, plan.log2_success(), *log2_shares(plan, _ROUGH_POINTS))

    return best_plan(goal, log2_gates, even_groups)


def best_plan(
    goal: Goal, log2_cost: Callable[[Plan], float], grouped: Callable[[int, int], tuple[Groups, ...]]
) -> Plan:
    """A local search. Keeping the budget of qubits comes first, then fitting one iteration, then the cost."""

    @cache
    def rank(point: _Point) -> tuple[int, float, float]:
        plan = _plan(goal, point, grouped)
        too_wide = max(0, qubits(plan) - goal.max_qubits) if goal.max_qubits else 0
        too_deep = max(0, rough_depth(plan) - goal.maxdepth) if goal.maxdepth else 0
        return too_wide, too_deep, log2_cost(plan)

    def descend(point: _Point) -> _Point:
        for ratio in _RATIOS:
            while True:
                best = min((_clipped(goal, each) for each in _neighbours(point, ratio)), key=rank)
                if rank(best) >= (*rank(point)[:2], rank(point)[2] - _LEAST_GAIN):
                    break
                point = best
        return point

    # With groups of one size, a choice takes r k / n columns of L. A few further columns do not pay for the
    # slack that they need, so the search also starts from many. Simulating favours very few unknowns.
    unknowns = (goal.length - goal.dimension) * goal.dimension // goal.length
    starts = [_Point(unknowns, unknowns, 1, 3, 16), *([_Point(2, 1, 1, 1, 3)] if goal.is_simulated else [])]
    if goal.lee_brickell:
        starts.append(_Point(unknowns, 1, 2 + min(unknowns, goal.dimension // 4), 3, 16))
    best = min((descend(_clipped(goal, each)) for each in starts), key=rank)
    if goal.max_qubits and rank(best)[0]:
        # The qubits for choosing rise and fall with the groups' sizes, so try every matrix that could fit.
        rows = goal.length - goal.dimension
        most = min(rows, qubits(_plan(goal, best, grouped)) // rows)
        smallest = (_clipped(goal, _Point(each, 1, 1, -rows, 1)) for each in range(1, most + 1))
        best = descend(min(smallest, key=lambda point: qubits(_plan(goal, point, grouped))))
        if excess := rank(best)[0]:
            raise ge.InputError(
                f"max_qubits is {goal.max_qubits:,}, but the smallest circuit for this problem needs "
                f"{goal.max_qubits + excess:,} qubits."
            )
    return _plan(goal, best, grouped)


def _neighbours(point: _Point, ratio: float) -> Iterator[_Point]:
    """Moves of one parameter, and of two sizes at once, which can follow the edge of a budget."""
    for axes in [*combinations(range(5), 1), *combinations(range(3), 2)]:
        for signs in product((-1, 1), repeat=len(axes)):
            moved = list(point)
            for axis, sign in zip(axes, signs, strict=True):
                step = abs(round(point[axis] * ratio**sign) - point[axis]) if axis < 3 else 1
                moved[axis] += sign * max(1, step)
            yield _Point(*moved)


def _clipped(goal: Goal, point: _Point) -> _Point:
    """The nearest point that has a plan."""
    rows = goal.length - goal.dimension
    most_slack = rows - max(goal.weight, 2)
    # Several right-hand sides are told apart by their spare rows, so they need some slack.
    syndromes = _between(goal.syndromes[0], point.syndromes, goal.syndromes[-1] if most_slack else 1)
    most_sides = goal.dimension if goal.lee_brickell and most_slack else 1
    sides = _between(min(1 + goal.is_simulated, most_sides), point.sides_per_syndrome, most_sides)
    needed = _bits(syndromes * sides)
    slack = _between(min(needed, 1), needed + point.margin, most_slack)
    unknowns = _between(1, point.unknowns, min(goal.dimension - sides + 1, rows - slack - 1))
    return _Point(unknowns, syndromes, sides, slack - needed, _between(1, point.window, unknowns + slack))


def _between(least: int, value: int, most: int) -> int:
    return max(least, min(value, most))


def _bits(right_sides: int) -> int:
    return round(math.log2(right_sides))


def _plan(goal: Goal, point: _Point, grouped: Callable[[int, int], tuple[Groups, ...]]) -> Plan:
    rows, further = goal.length - goal.dimension, point.sides_per_syndrome - 1
    equations = point.unknowns + _bits(point.syndromes * point.sides_per_syndrome) + point.margin
    groups = grouped(goal.dimension - further, point.unknowns), grouped(rows, rows - equations)
    return Plan(*groups, goal.weight, point.window, point.syndromes, further)


def rough_gates(plan: Plan) -> float:
    """The leading terms of an iteration's gates. Each part runs twice."""
    d, sides = plan.unknowns, plan.right_sides
    eliminating = d * d * (d / 3 + (plan.slack + plan.window + sides) / 2) + d * sides * (
        plan.slack + plan.window
    )
    for_each_row = plan.dimension + d + 2 * sides + 10
    return 2 * (eliminating + 3 * plan.equations * plan.width + plan.rows * for_each_row + 5 * plan.dimension)


def rough_depth(plan: Plan) -> float:
    """An iteration's depth, in which the parts overlap."""
    return 2 * (7 * plan.unknowns + plan.rows + plan.right_sides + 3 * plan.column_groups[0].size + 100)
