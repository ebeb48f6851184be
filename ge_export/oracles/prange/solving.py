"""Decoding a small instance by running the exported search in qdk's simulator."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import repeat
from typing import NamedTuple

import numpy as np

import ge_export as ge
from ge_export.oracles.prange.attack import PrangeOracle
from ge_export.oracles.prange.grouping import error_within, random_grouping
from ge_export.oracles.prange.plan import Plan, power_of_two_groups
from ge_export.oracles.prange.problem import choose_problem
from ge_export.oracles.prange.shares import log2_shares
from ge_export.oracles.prange.tuning import Goal, best_plan, rough_depth, rough_gates
from ge_export.oracles.search.parts import depth_at_most
from ge_export.oracles.search.simulating import MAX_WORK, check_simulable, measure_in_qdk, simulation_work
from ge_export.support.checks import whole_number
from ge_export.support.display import Displayed, Table

MAX_LENGTH = 128
_ITERATIONS = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32)
_PATIENCE = 8
"""Each round tries this many times the expected number of runs."""


@dataclass(frozen=True)
class Solution(Displayed):
    """What `solve_prange` found."""

    error: list[int]
    """n bits e with H e = s."""
    runs: int
    """The groupings that were tried."""
    iterations: int
    """Of the run that succeeded."""
    qubits: int
    """Of the circuit that was simulated."""
    notes: tuple[str, ...] = ()
    """Sentences on how the input was understood."""

    def _tables(self) -> list[Table]:
        found = f"weight {sum(self.error)}, in run {self.runs}, on {self.qubits} qubits"
        return [Table(f"found the error {''.join(map(str, self.error))}", (), (), [found, *self.notes])]


def solve_prange(
    input: object,
    *,
    weight: int | None = None,
    syndromes: int | None = None,
    maxdepth: int | float | str | None = None,
    lee_brickell: bool = False,
    max_qubits: int | str | None = None,
    seed: int = 0,
    gates: str = "toffoli",
    uncompute: str = "unitary",
) -> Solution:
    """Export the search as Q#, run it in qdk, and try fresh groupings until a choice holds the error.

    It looks for the instance's weight and, failing that, for lower ones. The arguments are those of
    `prange_oracle`, but the circuit is tuned to be quick to simulate. An instance that is too large for that
    raises `LimitError`, and so do Clifford+T gates.

    >>> from ge_export.oracles import solve_prange
    >>> solve_prange([[1, 0, 0, 1, 1, 0, 1], [0, 1, 0, 1, 0, 1, 0], [0, 0, 1, 0, 1, 1, 1]], weight=1).error
    [0, 0, 0, 0, 1, 0]
    """
    ge.Spec(2, "1x1", gates=gates, uncompute=uncompute)  # Refuses a bad choice before any work.
    check_simulable(gates)
    problem = choose_problem(None, None, None, weight, input, 1 if syndromes is None else syndromes)
    instance, goal = problem.instance, Goal.of(problem, lee_brickell, maxdepth, max_qubits)
    assert instance is not None
    random = np.random.default_rng(whole_number("seed", seed, 0, 2**63))
    runs = 0
    for plan, most in _attempts(goal._replace(is_simulated=True), uncompute):
        runs += 1
        grouping = random_grouping(instance, plan.syndromes, random)
        search = PrangeOracle(problem, plan, grouping, gates, uncompute).search
        if goal.maxdepth:
            search.attack(goal.maxdepth)  # Refuses a limit that one iteration exceeds.
            most = min(most, goal.maxdepth // depth_at_most(search.costs))
        # The share of marked choices differs between groupings, so the number of iterations varies too.
        iterations = int(random.integers((most + 1) // 2, most + 1))
        circuit = search.circuit(iterations)
        chosen = grouping.chosen(plan, measure_in_qdk(circuit, int(random.integers(2**31))))
        for columns in [chosen, *([*chosen, further] for further in grouping.further(plan))]:
            if error := error_within(instance, columns, plan):
                return Solution(error, runs, iterations, circuit.qubits, instance.notes)
    raise ge.InputError(
        f"no error of weight at most {problem.weight} was found in {runs} runs, so there is probably none. "
        "Check the weight, or try another seed."
    )


class _Effort(NamedTuple):
    """What a plan is expected to take until a run succeeds."""

    work: float
    """In the unit of `MAX_WORK`."""
    runs: float
    iterations: int
    """A run has from half of these to all."""


def _attempts(goal: Goal, uncompute: str) -> Iterator[tuple[Plan, int]]:
    """The plan of each run, and the most iterations for it."""

    def effort(plan: Plan) -> _Effort:
        return _least_effort(plan, goal.maxdepth, uncompute)

    def quickest(weight: int) -> Plan:
        return best_plan(
            goal._replace(weight=weight), lambda plan: math.log2(effort(plan).work), power_of_two_groups
        )

    if goal.length > MAX_LENGTH or effort(quickest(goal.weight)).work > MAX_WORK:
        raise ge.LimitError(
            f"an instance of length {goal.length} and weight {goal.weight} is too large to simulate. "
            f"The limits are length {MAX_LENGTH}, and {MAX_WORK:,} for gates times basis states. "
            "Leave out --solve to get the circuit and its cost."
        )
    for plan in map(quickest, [*range(goal.weight, 0, -1), goal.weight]):
        _, runs, iterations = effort(plan)
        yield from repeat((plan, iterations), math.ceil(_PATIENCE * runs))


def _least_effort(plan: Plan, maxdepth: int | None, uncompute: str) -> _Effort:
    """Compiling makes each run dear, so runs are longer here than in the accounting of an attack."""
    shares, weights = map(np.exp2, log2_shares(plan))
    groupings = 2 ** plan.log2_success() * weights / shares  # The probability of each share.

    def effort(iterations: int) -> _Effort:
        turns = 2 * np.arange((iterations + 1) // 2, iterations + 1)[:, None] + 1
        chance = np.mean(np.sin(turns * np.arcsin(np.sqrt(shares))) ** 2 @ groupings)
        runs = 1 / float(np.clip(chance, 1e-100, 1))
        work = simulation_work(rough_gates(plan), 2**plan.choice_bits, iterations, uncompute)
        return _Effort(runs * work, runs, iterations)

    most = max(1, maxdepth / rough_depth(plan)) if maxdepth else math.inf
    return min(effort(each) for each in _ITERATIONS if each <= most)
