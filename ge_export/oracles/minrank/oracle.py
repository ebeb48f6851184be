"""One iteration of the kernel search, tuned for a limit on depth."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

import ge_export as ge
from ge_export.engine.depth import DepthMode, check_depth_mode
from ge_export.ir.circuit import with_origin
from ge_export.oracles import blocks
from ge_export.oracles.minrank.instance import Reduction
from ge_export.oracles.minrank.marking import PART_NAMES, marking
from ge_export.oracles.minrank.plan import Plan
from ge_export.oracles.minrank.problem import Problem, choose_problem
from ge_export.oracles.minrank.tuning import tuned_plan
from ge_export.oracles.search.accounting import parse_maxdepth
from ge_export.oracles.search.grover import Search
from ge_export.oracles.search.oracle import SearchOracle
from ge_export.spec.header import OracleRecord, hex_rows
from ge_export.spec.presets import NIST_THRESHOLDS, Preset
from ge_export.support.checks import whole_number

_MARGINS = {
    "mirath-1a": 27,
    "mirath-3a": 41,
    "mirath-5a": 47,
    "mirath-1b": 36,
    "mirath-3b": 39,
    "mirath-5b": 41,
}
"""Table 13 of Mirath's specification 2.0.1: log2 of gates x MAXDEPTH, less NIST's threshold of 2022."""
_ANY_MATRICES = "costed for any matrices of these sizes: every loading gate is present"
_ZERO_MATRIX = (
    "M_0 is zero or a combination of the others, so the zero matrix is a solution, and every guess leads to "
    "it. If the problem is homogeneous, make another matrix M_0."
)


@dataclass(frozen=True)
class MinRankOracle(SearchOracle):
    """One Grover iteration of the kernel search for MinRank. Get one from `minrank_oracle`."""

    problem: Problem
    """Its `field`, `shape`, number of `matrices` and rank `at_most`."""
    plan: Plan
    """Its `classical_columns`, `guessed_columns`, `unknowns`, `slack` and `window`."""
    run: Reduction | None
    """The instance after this run's mixing and classical guesses. None if it stands for any matrices."""
    gates: str
    """The gate set."""
    uncompute: str
    """How ANDs are undone."""
    depth: DepthMode = "auto"
    """How the iteration's depths are found, as in `count`."""

    @cached_property
    def search(self) -> Search:
        """The search, which also runs several iterations from zero."""
        return search_for(self.plan, self.run, self.gates, self.uncompute, self.depth)

    def solution(self, choice: Sequence[int]) -> list[int] | None:
        """The K elements x that these bits of `choice` lead to, or None if they lead to no solution."""
        if self.run is None:
            raise ge.InputError("this oracle stands for any matrices of its sizes. Give an input to get x.")
        if np.shape(choice) != (self.plan.choice_bits,) or any(bit not in (0, 1) for bit in choice):
            raise ge.InputError(f"a choice must be {self.plan.choice_bits} bits, each 0 or 1.")
        return self.run.solution(self.plan, choice)

    @property
    def _name(self) -> str:
        preset = self.problem.preset
        return preset.name if preset else "the instance" if self.run else "a MinRank problem"

    @property
    def title(self) -> str:
        """The attack and the problem, in one line."""
        problem, sizes = self.problem, self.sizes
        what = f"{sizes['shape']} over {problem.field.title}, K = {problem.matrices}, R = {problem.at_most}"
        gate_set = [each for each in (self.gates, self.uncompute) if each not in ("toffoli", "unitary")]
        return ", ".join([f"Kernel search on {self._name}: {what}", *gate_set])

    @property
    def sizes(self) -> dict[str, Any]:
        """The problem, under its JSON keys."""
        problem = self.problem
        return {
            "field": problem.field.order_text,
            "modulus": problem.field.modulus_text,
            "shape": "x".join(map(str, problem.shape)),
            "matrices": problem.matrices,
            "at_most": problem.at_most,
            "any_matrix": self.run is None,
            "log2_solutions": self.plan.log2_solutions(),
        }

    @property
    def picked(self) -> dict[str, Any]:
        """The parameters that were tuned, under their JSON keys."""
        names = "classical_columns", "guessed_columns", "unknowns", "slack", "window"
        return {name: getattr(self.plan, name) for name in names}

    @property
    def assumptions(self) -> list[str]:
        """Sentences to print beside the figures."""
        bits = self.plan.log2_solutions()
        solutions = f"{2**bits:.2f}" if bits < 10 else f"2^{bits:.1f}"
        return [
            *([] if self.run else [f"The circuit is {_ANY_MATRICES}."]),
            "The chance of success takes the matrices as random, with one planted solution of rank R.",
            f"Other solutions count by their mean number, which makes {solutions} solutions in all.",
            *([_ZERO_MATRIX] if self.plan.reaches_zero else []),
            "The classical work of each run is left out.",
        ]

    @property
    def preset(self) -> Preset | None:
        """The preset, unless another rank was asked for."""
        preset = self.problem.preset
        return preset if preset and preset.rank == self.problem.at_most else None

    @property
    def published(self) -> dict[str, dict[int | None, float]]:
        """The log2 gates that the margin in Mirath's specification comes to, by log2 of MAXDEPTH."""
        preset = self.preset
        if preset is None or preset.category is None or preset.name not in _MARGINS:
            return {}
        product = NIST_THRESHOLDS[preset.category][2022] + _MARGINS[preset.name]
        # In category 1 the whole search is shallower than 2^96, so the margin does not apply there.
        limits = (40, 64) if preset.category == 1 else (40, 64, 96)
        return {"Mirath's specification": {limit: product - limit for limit in limits}}

    @property
    def published_note(self) -> str:
        """How the figures in `published` were obtained."""
        return (
            "Mirath's specification gives a margin over NIST's threshold, by a formula that it calls a lower "
            "bound and without our factor 0.58278^2. We turned that margin into gates."
        )

    @property
    def notes(self) -> list[str]:
        """What a reader of the exported file needs in order to use it."""
        plan = self.plan
        lines = [
            f"One Grover iteration of {self.title}.",
            "A search begins with a Hadamard on each qubit of choice.",
            f"choice holds {plan.at_most} coefficients for each of {plan.guessed_columns} columns, "
            f"on {blocks.element_choice_bits(plan.field)} qubits each.",
        ]
        if self.run is None:
            return [*lines, f"It solves no instance. It is {_ANY_MATRICES}."]
        return [
            *lines,
            f"This run mixed the matrices and guessed {plan.classical_columns} columns classically, so "
            "it may mark nothing. Another seed gives another run.",
            "minrank_oracle with the same arguments has solution(choice), which turns a measurement into x.",
        ]


def minrank_oracle(
    *,
    preset: str | None = None,
    field: object = None,
    modulus: object = None,
    shape: str | tuple[int, int] | None = None,
    matrices: int | None = None,
    input: object = None,
    at_most: int | None = None,
    maxdepth: int | float | str | None = None,
    seed: int = 0,
    gates: str = "toffoli",
    uncompute: str = "unitary",
    depth: DepthMode = "auto",
) -> MinRankOracle:
    """One iteration of the search for x with rank(M_0 + sum x_i M_i) <= `at_most`, tuned for `maxdepth`.

    Give a `preset`, or a `field`, a `shape` and the number K of `matrices` after M_0: the circuit then has
    every loading gate, so its costs bound those for any matrices of these sizes. Or give a `field` and an
    `input`: an array of shape (K + 1, M, N), or any matrix form with the matrices stacked and their `shape`.
    `seed` then draws the run's mixing and classical guesses. `depth` is that of `count`.

    >>> from ge_export.oracles import minrank_oracle
    >>> oracle = minrank_oracle(field=2, shape="8x8", matrices=23, at_most=3)
    >>> oracle.picked["guessed_columns"], oracle.attack().log2_gates < 22
    (4, True)
    """
    ge.Spec(2, "1x1", gates=gates, uncompute=uncompute)  # Refuses a bad choice before any work.
    check_depth_mode(depth)
    limit, random = parse_maxdepth(maxdepth), np.random.default_rng(whole_number("seed", seed, 0, 2**63))
    problem = choose_problem(preset, field, modulus, shape, matrices, input, at_most)
    plan = tuned_plan(problem.sizes(), limit)
    run = problem.instance.checked_reduction(plan, random) if problem.instance else None
    return MinRankOracle(problem, plan, run, gates, uncompute, depth)


@functools.lru_cache(maxsize=4)
def search_for(plan: Plan, run: Reduction | None, gates: str, uncompute: str, depth: DepthMode) -> Search:
    """Limits that cut no run short all get one plan, so the last few searches are kept with their costs."""
    problem = {
        "field": plan.field.order_text,
        "modulus": plan.field.modulus_text,
        "rows": plan.rows,
        "columns": plan.tested_columns,
        **{name: getattr(plan, name) for name in ("at_most", "unknowns", "equations", "window")},
        "matrices": run and list(map(hex_rows, blocks.to_bits(plan.field, np.asarray(run.matrices)))),
        "free": run and run.free,
        "solution_length": run and run.lift.shape[1] - 1,
    }
    shares, weights = plan.share_law()
    return Search(
        with_origin(marking(plan, run), OracleRecord("minrank", problem)),
        plan.log2_success(),
        log2_shares=shares,
        log2_weights=weights,
        part_names=PART_NAMES,
        gates=gates,
        uncompute=uncompute,
        depth=depth,
    )
