"""Decoding a small instance by running the exported search in qdk's simulator."""

import math
import os
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

import ge_export as ge
from ge_export.oracles.arguments import whole_number
from ge_export.oracles.prange.grouping import error_within, random_grouping
from ge_export.oracles.prange.iteration import search
from ge_export.oracles.prange.plan import Plan, power_of_two_groups
from ge_export.oracles.prange.problem import Problem, choose_problem
from ge_export.oracles.prange.tuning import rough_gates

MAX_LENGTH = 128
MAX_WORK = 2 * 10**9
"""Gates times basis states, over all the runs that a solution is expected to take."""
_WORK_OF_COMPILING = 3 * 10**7
_WORK_OF_INTERPRETING = 100
"""qdk's time for one gate, in basis states."""
_PATIENCE = 8
"""Each round tries this many times the expected number of runs."""


@dataclass(frozen=True)
class Solution:
    """What `solve_prange` found."""

    error: list[int]
    """n bits e with H e = s."""
    runs: int
    """The groupings that were tried."""
    iterations: int
    """Of the run that succeeded."""
    qubits: int


def solve_prange(
    input: object,
    *,
    weight: int | None = None,
    syndromes: int | None = None,
    seed: int = 0,
    gates: str = "toffoli",
    uncompute: str = "unitary",
) -> Solution:
    """Export the search as Q#, run it in qdk, and try fresh groupings until a choice holds the error.

    It looks for the instance's weight and, failing that, for lower ones. The groups are picked to be quick to
    simulate. An instance that is too large for that raises `LimitError`, and so do Clifford+T gates.

    >>> from ge_export.oracles import solve_prange
    >>> solve_prange([[1, 0, 0, 1, 1, 0, 1], [0, 1, 0, 1, 0, 1, 0], [0, 0, 1, 0, 1, 1, 1]], weight=1).error
    [0, 0, 0, 0, 1, 0]
    """
    ge.Spec(2, "1x1", gates=gates, uncompute=uncompute)  # Refuses a bad choice before any work.
    if gates != "toffoli":
        raise ge.LimitError(
            f"a search in {gates} is too large to simulate: qdk's memory doubles with each target of a "
            "lowered Toffoli. Solve with the gates toffoli, which have the same effect."
        )
    problem = choose_problem(None, None, None, weight, input, 1 if syndromes is None else syndromes)
    assert problem.instance is not None
    random = np.random.default_rng(whole_number("seed", seed, 0, 2**63))
    runs = 0
    for plan in _attempts(problem, slowdown=1 if uncompute == "unitary" else 8):
        runs += 1
        grouping = random_grouping(problem.instance, plan.syndromes, random)
        # The share of marked choices differs between groupings, so the number of iterations varies too.
        most = _iterations(plan)
        iterations = int(random.integers((most + 1) // 2, most + 1))
        circuit = search(plan, grouping, iterations)
        source = ge.dumps(circuit, "qsharp", name="Search", measure="choice", uncompute=uncompute)
        choice = _run_in_qdk(source, int(random.integers(2**31)))
        if error := error_within(problem.instance, grouping.chosen(plan, choice), plan):
            return Solution(error, runs, iterations, circuit.qubits)
    raise ge.InputError(
        f"no error of weight at most {problem.weight} was found in {runs} runs, so there is probably none. "
        "Check the weight, or try another seed."
    )


def _attempts(problem: Problem, slowdown: int) -> Iterator[Plan]:
    best = _quickest_plan(problem, problem.weight) if problem.length <= MAX_LENGTH else None
    if best is None or _expected_work(best) * slowdown > MAX_WORK:
        raise ge.LimitError(
            f"an instance of length {problem.length} and weight {problem.weight} is too large to simulate. "
            f"The limits are length {MAX_LENGTH}, and {MAX_WORK:,} for gates times basis states. "
            "Leave out --solve to get the circuit and its cost."
        )
    for weight in [*range(problem.weight, 0, -1), problem.weight]:
        plan = _quickest_plan(problem, weight)
        yield from [plan] * math.ceil(_PATIENCE * _expected_runs(plan))


def _quickest_plan(problem: Problem, weight: int) -> Plan:
    rows = problem.length - problem.dimension
    plans = (
        Plan(
            power_of_two_groups(problem.dimension, unknowns),
            power_of_two_groups(rows, set_aside),
            weight,
            rows - set_aside,
            problem.syndromes[0],
        )
        for unknowns in range(1, min(problem.dimension, rows - 1) + 1)
        for set_aside in range(max(1, weight - unknowns), rows - unknowns + 1)
    )
    return min(plans, key=_expected_work)


def _iterations(plan: Plan) -> int:
    """The best number for a grouping that has an average share of marked choices."""
    share = min(1.0, 2 ** (plan.log2_success() - plan.log2_good_grouping()))
    return max(1, int(math.pi / 4 / math.asin(math.sqrt(share))))


def _expected_runs(plan: Plan) -> float:
    """About half of the runs on a good grouping succeed."""
    return 2 * 2 ** -plan.log2_good_grouping()


def _expected_work(plan: Plan) -> float:
    per_gate = 2**plan.choice_bits + _WORK_OF_INTERPRETING
    return _expected_runs(plan) * (_WORK_OF_COMPILING + _iterations(plan) * rough_gates(plan) * per_gate)


def _run_in_qdk(source: str, seed: int) -> list[int]:
    os.environ.setdefault("QDK_PYTHON_TELEMETRY", "none")  # qdk reads this once, on import.
    import qdk

    context = qdk.Context()
    context.eval(source)
    context.set_quantum_seed(seed)
    return [int(result == qdk.Result.One) for result in context.code.Main()]
