"""Solving a small instance by running the exported search in qdk's simulator."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

import ge_export as ge
from ge_export.oracles.minrank.oracle import search_for
from ge_export.oracles.minrank.plan import Plan
from ge_export.oracles.minrank.problem import choose_problem
from ge_export.oracles.minrank.tuning import plans, rough_gates
from ge_export.oracles.search.accounting import best_runs
from ge_export.oracles.search.simulating import MAX_WORK, check_simulable, measure_in_qdk, simulation_work
from ge_export.support.checks import whole_number
from ge_export.support.display import Displayed, Table

_PATIENCE = 8
"""A plan is tried for this many times its expected number of runs."""


@dataclass(frozen=True)
class MinRankSolution(Displayed):
    """What `solve_minrank` found."""

    solution: list[int]
    """The K elements x, as integers."""
    runs: int
    """The runs that were made in qdk, each with a fresh mixing and fresh classical guesses."""
    iterations: int
    """Of the run that succeeded."""
    qubits: int
    """Of that run."""

    def _tables(self) -> list[Table]:
        found = f"found the solution {' '.join(map(str, self.solution))}"
        return [Table(found, (), (), [f"in run {self.runs}, on {self.qubits} qubits"])]


class _Effort(NamedTuple):
    plan: Plan
    iterations: int
    runs: float
    """Expected."""
    work: float
    """Of those runs, in the unit of `MAX_WORK`."""


def solve_minrank(
    input: object,
    *,
    field: object = None,
    modulus: object = None,
    shape: str | tuple[int, int] | None = None,
    at_most: int | None = None,
    seed: int = 0,
    gates: str = "toffoli",
    uncompute: str = "unitary",
) -> MinRankSolution:
    """Export the search as Q#, run it in qdk, and make fresh runs until a choice leads to a solution.

    The arguments are those of `minrank_oracle`. The plan is picked to be quick to simulate. An instance that
    is too large for that raises `LimitError`, and so do Clifford+T gates.

    >>> from ge_export.oracles import solve_minrank
    >>> solve_minrank([[[1, 0], [0, 0]], [[0, 1], [1, 1]]], field=2, at_most=1).solution in ([0], [1])
    True
    """
    ge.Spec(2, "1x1", gates=gates, uncompute=uncompute)  # Refuses a bad choice before any work.
    check_simulable(gates)
    random = np.random.default_rng(whole_number("seed", seed, 0, 2**63))
    problem = choose_problem(None, field, modulus, shape, None, input, at_most)
    assert problem.instance is not None
    runs = 0
    for plan, best, *_ in _attempts(problem.sizes(), uncompute):
        if run := problem.instance.reduction(plan, random):
            runs += 1
            # The share of marked choices differs between runs, so the number of iterations varies too.
            iterations = int(random.integers((best + 1) // 2, best + 2))
            circuit = search_for(plan, run, gates, uncompute, "auto").circuit(iterations)
            if solution := run.solution(plan, measure_in_qdk(circuit, int(random.integers(2**31)))):
                return MinRankSolution(solution, runs, iterations, circuit.qubits)
    raise ge.InputError(
        f"no matrix of rank at most {problem.at_most} was found in {runs} runs, so there is probably none. "
        "Check the rank and the field, or try another seed."
    )


def _attempts(sizes: Plan, uncompute: str) -> Iterator[_Effort]:
    """In a small or structured instance the right guess may leave x open, so later plans fix unknowns."""
    spent = 0.0
    for fixed in range(sizes.fixed, sizes.matrices):
        best = min(
            (_effort(plan, uncompute) for plan in plans(replace(sizes, fixed=fixed))),
            key=lambda each: each.work,
        )
        if best.work > MAX_WORK and not spent:
            raise ge.LimitError(
                f"this instance is too large to simulate: the limit is {MAX_WORK:,} for gates times basis "
                "states. Leave out --solve to get the circuit and its cost."
            )
        if spent and spent + _PATIENCE * best.work > 2 * MAX_WORK:
            return
        spent += _PATIENCE * best.work
        yield from [best] * math.ceil(_PATIENCE * best.runs)


def _effort(plan: Plan, uncompute: str) -> _Effort:
    shares, weights = plan.share_law()
    *sizes, chance = best_runs(plan.log2_success(), shares, math.inf, weights)
    iterations, runs, states = (2 ** min(bits, 64) for bits in (*sizes, plan.choice_bits))
    work = simulation_work(rough_gates(plan), states, round(iterations), uncompute)
    return _Effort(plan, round(iterations), runs / chance, runs / chance * work)
