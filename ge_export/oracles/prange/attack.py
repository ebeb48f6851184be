"""The cost of one iteration, counted, and of the whole search, in the accounting of Perriello et al."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

import ge_export as ge
from ge_export.ir import Circuit
from ge_export.oracles.arguments import DepthMode, check_depth, whole_number
from ge_export.oracles.prange.grouping import Grouping, random_grouping
from ge_export.oracles.prange.iteration import iteration, marking, parts_of
from ge_export.oracles.prange.plan import Plan
from ge_export.oracles.prange.problem import Problem, choose_problem
from ge_export.oracles.prange.tuning import tuned_plan

_ITERATIONS_FACTOR = 0.58278
"""A search that succeeds with probability P is charged this many times 1 / sqrt(P) iterations."""
_DEPTHS = ("toffoli_depth", "depth", "t_depth")
_COUNTS = ("toffoli", "cnot", "nots", "gates", "measurements", "t_count")
_POWER = re.compile(r"\s*(?:2\s*(?:\^|\*\*)\s*(\d{1,3})|(\d{1,300}))\s*", re.ASCII)


@dataclass(frozen=True)
class AttackCost:
    """The whole search in a cost model, not a circuit that was built. Each figure is a log2."""

    log2_maxdepth: float | None
    log2_iterations: float
    """Of one run."""
    log2_runs: float
    """Each has a fresh grouping, and they are taken to run side by side."""
    log2_gates: float
    log2_toffoli: float | None
    """None in Clifford+T, where `log2_t_count` is set."""
    log2_t_count: float | None
    log2_depth: float


@dataclass(frozen=True)
class PrangeOracle:
    """One Grover iteration of Prange's algorithm. Get one from `prange_oracle`."""

    problem: Problem
    plan: Plan
    """Its `slack`, `window`, `syndromes` and groups."""
    grouping: Grouping | None
    """None if the circuit stands for any matrix of this size."""
    gates: str
    uncompute: str
    depth: DepthMode = "auto"
    """How the iteration's depths are found, as in `count`."""

    @cached_property
    def circuit(self) -> Circuit:
        """The iteration, on the registers `choice` and `work`."""
        return ge.lower(iteration(self.plan, self.grouping), gates=self.gates, uncompute=self.uncompute)

    @cached_property
    def marking(self) -> Circuit:
        """The iteration without its reflection: the sign -1 on each choice that holds the error."""
        return ge.lower(marking(self.plan, self.grouping), gates=self.gates, uncompute=self.uncompute)

    def chosen_columns(self, choice: Sequence[int]) -> list[int]:
        """The columns of the instance's parity-check matrix that these bits of `choice` pick."""
        if self.grouping is None:
            raise ge.InputError(
                "this oracle stands for any matrix of its size. Give an input to get columns."
            )
        if len(choice) != self.plan.choice_bits or any(bit not in (0, 1) for bit in choice):
            raise ge.InputError(f"a choice must be {self.plan.choice_bits} bits, each 0 or 1.")
        return self.grouping.chosen(self.plan, choice)

    @cached_property
    def parts(self) -> dict[str, ge.Costs]:
        """The costs of each part with its undoing. Its depths are those of the two, added."""
        costs = {}
        for name, (first, *undoing) in parts_of(self.circuit).items():
            forward = ge.count(first)
            # Without measurements, undoing a part is its mirror image.
            backward = [ge.count(each) if self.uncompute == "measure" else forward for each in undoing]
            costs[name] = _added([forward, *backward])
        return costs

    @cached_property
    def costs(self) -> ge.Costs:
        """Of one iteration. Where a depth is not measured, it is at most the sum of the parts' depths."""
        costs = ge.count(self.circuit, depth=self.depth)
        for name in _DEPTHS:
            own = getattr(costs, f"{name}_upper_bound")
            if (
                own is not None
                and (total := sum(depth_at_most(each, name) for each in self.parts.values())) < own
            ):
                note = "not measured; the bound is the sum of the parts' depths"
                bound: dict[str, Any] = {f"{name}_upper_bound": total, f"{name}_note": note}
                costs = replace(costs, **bound)
        return costs

    @cached_property
    def log2_success(self) -> float:
        """The probability that one random choice is marked, by a formula that the tests hold to samples."""
        return self.plan.log2_success()

    @cached_property
    def log2_good_grouping(self) -> float:
        """The probability that a random grouping has any marked choice: no two errors may share a group."""
        return self.plan.log2_good_grouping()

    def attack(self, maxdepth: int | str | None = None) -> AttackCost:
        """The whole search, with no run deeper than `maxdepth`, such as "2^64"."""
        costs, depth = self.costs, depth_at_most(self.costs)
        log2_factor = math.log2(_ITERATIONS_FACTOR)
        iterations = max(0.0, log2_factor + (self.log2_good_grouping - self.log2_success) / 2)
        limit = None if maxdepth is None else parse_maxdepth(maxdepth)
        if limit is not None:
            if limit < depth:
                raise ge.InputError(
                    f"maxdepth is {limit:,}, but one iteration has depth {depth:,}. Write it like 2^64."
                )
            iterations = min(iterations, math.log2(limit) - math.log2(depth))
        runs = max(0.0, 2 * log2_factor - 2 * iterations - self.log2_success)

        def total(count: int | None) -> float | None:
            return iterations + runs + math.log2(count) if count else None

        gates = total(costs.gates)
        assert gates is not None
        return AttackCost(
            None if limit is None else math.log2(limit),
            iterations,
            runs,
            gates,
            total(costs.toffoli),
            total(costs.t_count),
            iterations + math.log2(depth),
        )


def prange_oracle(
    *,
    preset: str | None = None,
    length: int | None = None,
    dimension: int | None = None,
    weight: int | None = None,
    input: object = None,
    syndromes: int | None = None,
    seed: int = 0,
    gates: str = "toffoli",
    uncompute: str = "unitary",
    depth: DepthMode = "auto",
) -> PrangeOracle:
    """One iteration of the search for an error of exactly this weight, with its slack and window picked.

    Give a `preset`, or `length`, `dimension` and `weight`: the circuit then has every loading gate, so its
    costs bound those for any matrix of that size. Or give an `input`, a `DecodingInstance` or a file with
    one, whose columns are grouped at random from `seed`. For a quasi-cyclic code the number of rotated
    `syndromes` is picked too, unless it is given. `depth` is that of `count`.

    >>> from ge_export.oracles import prange_oracle
    >>> oracle = prange_oracle(length=60, dimension=42, weight=3)
    >>> oracle.costs.toffoli < oracle.costs.gates, oracle.attack().log2_gates < 20
    (True, True)
    """
    ge.Spec(2, "1x1", gates=gates, uncompute=uncompute)  # Refuses a bad choice before any work.
    check_depth(depth)
    problem = choose_problem(preset, length, dimension, weight, input, syndromes)
    plan = tuned_plan(problem.length, problem.dimension, problem.weight, problem.syndromes)
    random = np.random.default_rng(whole_number("seed", seed, 0, 2**63))
    grouping = random_grouping(problem.instance, plan.syndromes, random) if problem.instance else None
    return PrangeOracle(problem, plan, grouping, gates, uncompute, depth)


def parse_maxdepth(given: int | str) -> int:
    if not isinstance(given, str):
        return whole_number("maxdepth", given, 1, 2**999)
    match = _POWER.fullmatch(given)
    if not match:
        raise ge.InputError(f"maxdepth is {given[:60]!r}, but must be a whole number, like 2^64 or 1000000.")
    return 2 ** int(match[1]) if match[1] else int(match[2])


def depth_at_most(costs: ge.Costs, depth: str = "depth") -> int:
    """The exact depth, or else its upper bound."""
    return getattr(costs, depth) or getattr(costs, f"{depth}_upper_bound") or 0


def _added(parts: list[ge.Costs]) -> ge.Costs:
    """The costs of these circuits one after another, with no overlap in time."""
    sums: dict[str, Any] = {name: sum(getattr(each, name) or 0 for each in parts) for name in _COUNTS}
    for depth in _DEPTHS:
        total = sum(depth_at_most(each, depth) for each in parts)
        is_bound = any(getattr(each, f"{depth}_upper_bound") is not None for each in parts)
        sums[depth], sums[f"{depth}_upper_bound"] = (None, total) if is_bound else (total, None)
    if sums["toffoli"]:  # They stand in place of T gates.
        sums["t_count"] = sums["t_depth"] = None
    return replace(parts[0], **sums)
