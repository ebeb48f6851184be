"""Prange's search as an oracle: the tuned circuit, and what is printed and exported with it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

import ge_export as ge
from ge_export.engine.depth import DepthMode, check_depth_mode
from ge_export.ir.circuit import with_origin
from ge_export.oracles.prange.assumptions import assumptions, check_parity
from ge_export.oracles.prange.grouping import Grouping, random_grouping
from ge_export.oracles.prange.large_instances import SearchWithout, absent_gates
from ge_export.oracles.prange.marking import PART_NAMES, marking
from ge_export.oracles.prange.plan import Plan
from ge_export.oracles.prange.problem import Problem, choose_problem
from ge_export.oracles.prange.published import NOTE, published_gates
from ge_export.oracles.prange.shares import log2_shares
from ge_export.oracles.prange.tuning import Goal, tuned_plan
from ge_export.oracles.search.grover import Search
from ge_export.oracles.search.oracle import SearchOracle
from ge_export.spec.header import OracleRecord, hex_rows
from ge_export.spec.presets import Preset
from ge_export.support.checks import whole_number
from ge_export.support.progress import progress

_MOST_BITS_BUILT = 250_000
"""Building and counting the gates that load this many bits of an instance takes about two seconds."""


@dataclass(frozen=True)
class PrangeOracle(SearchOracle):
    """One Grover iteration of Prange's algorithm. Get one from `prange_oracle`."""

    problem: Problem
    """The code's `length` and `dimension`, the error's `weight`, and the `instance` if there is one."""
    plan: Plan
    """Its `unknowns`, `slack`, `window`, `syndromes`, `further_columns` and groups."""
    grouping: Grouping | None
    """The instance in the systematic form that is loaded. None if the circuit stands for any matrix."""
    gates: str
    """The gate set, as in `lower`."""
    uncompute: str
    """How ANDs are undone, as in `lower`."""
    depth: DepthMode = "auto"
    """How the iteration's depths are found, as in `count`."""

    @cached_property
    def search(self) -> Search:
        """The search, which also runs several iterations from zero."""
        with progress("Building the iteration"):
            return Search(with_origin(marking(self.plan, self.grouping), self._record()), **self._options())

    @cached_property
    def _priced(self) -> Search:
        """A large instance is priced without building the gates that load it."""
        if self.grouping is None or self.grouping.columns.size <= _MOST_BITS_BUILT or self.depth == "exact":
            return self.search
        absent = absent_gates(self.plan, self.grouping)
        return SearchWithout(marking(self.plan, None), **self._options(), absent=absent)

    def _options(self) -> dict[str, Any]:
        shares, weights = log2_shares(self.plan)
        chances = {"log2_success": self.log2_success, "log2_shares": shares, "log2_weights": weights}
        names = "gates", "uncompute", "depth"
        return {"part_names": PART_NAMES, **chances, **{name: getattr(self, name) for name in names}}

    def chosen_columns(self, choice: Sequence[int]) -> list[int]:
        """The columns of the instance's parity-check matrix that these bits of `choice` pick."""
        if len(choice) != self.plan.choice_bits or any(bit not in (0, 1) for bit in choice):
            raise ge.InputError(f"a choice must be {self.plan.choice_bits} bits, each 0 or 1.")
        return self._grouped().chosen(self.plan, choice)

    @property
    def further_columns(self) -> list[int]:
        """Lee and Brickell's columns of the instance. A marked error may have one of them besides."""
        return list(self._grouped().further(self.plan))

    @property
    def log2_success(self) -> float:
        """The probability that one random choice is marked, by a formula that the tests hold to samples."""
        return self.plan.log2_success()

    @cached_property
    def log2_good_grouping(self) -> float:
        """The probability that a random grouping can mark a solution: no two errors may share a group."""
        return self.plan.log2_good_grouping()

    @property
    def title(self) -> str:
        """The attack and the problem, in one line."""
        plan = self.plan
        name = "Lee and Brickell's" if plan.further_columns else "Prange's"
        gate_set = [each for each in (self.gates, self.uncompute) if each not in ("toffoli", "unitary")]
        sizes = f"n = {plan.length}, k = {plan.dimension}, t = {plan.weight}"
        return ", ".join([f"{name} search on {self.problem.title}: {sizes}", *gate_set])

    @property
    def sizes(self) -> dict[str, Any]:
        """The problem, under its JSON keys."""
        return {name: getattr(self.plan, name) for name in ("length", "dimension", "weight")}

    @property
    def picked(self) -> dict[str, Any]:
        """The parameters that were tuned, under their JSON keys."""
        names = "unknowns", "slack", "window", "syndromes", "further_columns"
        return {name: getattr(self.plan, name) for name in names}

    @property
    def assumptions(self) -> list[str]:
        """Sentences to print beside the figures."""
        return list(assumptions(self.problem, self.plan, self.grouping))

    @property
    def preset(self) -> Preset | None:
        """The preset, unless another weight was asked for."""
        preset = self.problem.preset
        return preset if preset and preset.weight == self.plan.weight else None

    @property
    def published(self) -> dict[str, dict[int | None, float]]:
        """Others' log2 gates for this preset, by source and by log2 of MAXDEPTH, with None for no limit."""
        return published_gates(self.preset.name) if self.preset else {}

    @property
    def published_note(self) -> str:
        """How the figures in `published` were obtained."""
        return NOTE

    @property
    def notes(self) -> list[str]:
        """What a reader of the exported file needs in order to use it."""
        picked = ", ".join(f"{name.replace('_', ' ')} {value}" for name, value in self.picked.items())
        lines = [f"One Grover iteration of {self.title}.", f"It has {picked}."]
        lines.append("A search begins with a Hadamard on each qubit of choice.")
        if self.grouping is None:
            return [*lines, "It solves no instance.", self.assumptions[0]]
        members = list(self.grouping.members(self.plan))
        if always := [columns[0] for bits, columns in members if not bits]:
            lines.append(f"Every choice has the columns {always}.")
        if self.further_columns:
            lines.append(f"The error may also have one of the columns {self.further_columns}.")
        lines.append(
            "A value v of b choice bits, lowest first, picks entry floor(v * length / 2^b) of its list:"
        )
        return lines + [
            f"{len(bits)} bits from choice[{bits.start}] on pick among columns {list(columns)}"
            for bits, columns in members
            if bits
        ]

    def as_dict(self) -> dict[str, Any]:
        """The JSON keys of the problem and the iteration. `iteration.depth` is the one that attacks use."""
        own = {"any_matrix": self.grouping is None, "log2_good_grouping": self.log2_good_grouping}
        return super().as_dict() | own

    def _grouped(self) -> Grouping:
        if self.grouping is None:
            raise ge.InputError(
                "this oracle stands for any matrix of its size. Give an input to get columns."
            )
        return self.grouping

    def _record(self) -> OracleRecord:
        plan, grouping = self.plan, self.grouping
        problem = {name: getattr(plan, name) for name in ("weight", "window", "further_columns", "syndromes")}
        problem |= {name: list(map(list, getattr(plan, name))) for name in ("column_groups", "row_groups")}
        problem |= {
            "columns": grouping and hex_rows(grouping.columns),
            "syndrome_bits": grouping and hex_rows(grouping.syndromes),
            "positions": grouping and list(grouping.positions),
        }
        return OracleRecord("prange", problem)


def prange_oracle(
    *,
    preset: str | None = None,
    length: int | None = None,
    dimension: int | None = None,
    weight: int | None = None,
    input: object = None,
    syndromes: int | None = None,
    maxdepth: int | float | str | None = None,
    lee_brickell: bool = False,
    max_qubits: int | str | None = None,
    seed: int = 0,
    gates: str = "toffoli",
    uncompute: str = "unitary",
    depth: DepthMode = "auto",
) -> PrangeOracle:
    """One iteration of the search for an error of exactly this weight, tuned for a limit on depth or none.

    Give a `preset`, or `length`, `dimension` and `weight`: the circuit then has every loading gate, so its
    costs bound those for any matrix of that size. Or give an `input`, a `DecodingInstance` or a file with
    one, whose columns are grouped at random from `seed`. For a quasi-cyclic code the number of rotated
    `syndromes` is picked too, unless it is given. `depth` is that of `count`.

    `maxdepth`, such as "2^64", only decides the tuning: give it to `attack` too. `lee_brickell` allows
    further columns where they pay. `max_qubits` is a budget for one run.

    >>> from ge_export.oracles import prange_oracle
    >>> oracle = prange_oracle(length=300, dimension=200, weight=12, maxdepth="2^14", max_qubits=4000)
    >>> oracle.costs.qubits <= 4000, oracle.attack("2^14").log2_depth <= 14
    (True, True)
    """
    ge.Spec(2, "1x1", gates=gates, uncompute=uncompute)  # Refuses a bad choice before any work.
    check_depth_mode(depth)
    random = np.random.default_rng(whole_number("seed", seed, 0, 2**63))
    with progress("Tuning the iteration"):
        problem = choose_problem(preset, length, dimension, weight, input, syndromes)
        plan = tuned_plan(Goal.of(problem, lee_brickell, maxdepth, max_qubits))
        grouping = random_grouping(problem.instance, plan.syndromes, random) if problem.instance else None
    if grouping:
        check_parity(grouping, plan.weight)
    return PrangeOracle(problem, plan, grouping, gates, uncompute, depth)
