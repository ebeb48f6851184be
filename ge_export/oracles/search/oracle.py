"""What the command, the tables and the sweeps know of any of our searches."""

from abc import ABC, abstractmethod
from functools import cached_property
from typing import Any

import ge_export as ge
from ge_export.ir import Circuit
from ge_export.ir.circuit import with_origin
from ge_export.oracles.search.accounting import MODEL, AttackCost
from ge_export.oracles.search.grover import Search
from ge_export.oracles.search.parts import depth_at_most, iteration_table
from ge_export.spec.presets import Preset
from ge_export.support.display import Displayed, Table


class SearchOracle(Displayed, ABC):
    """One Grover iteration for a named problem, tuned for one limit on depth."""

    @cached_property
    @abstractmethod
    def search(self) -> Search:
        """The search, which also runs several iterations from zero."""

    @property
    @abstractmethod
    def title(self) -> str:
        """The attack and the problem, in one line."""

    @property
    @abstractmethod
    def sizes(self) -> dict[str, Any]:
        """The problem, under its JSON keys."""

    @property
    @abstractmethod
    def picked(self) -> dict[str, Any]:
        """The parameters that were tuned, under their JSON keys."""

    @property
    @abstractmethod
    def notes(self) -> list[str]:
        """What a reader of the exported file needs in order to use it."""

    @property
    def assumptions(self) -> list[str]:
        """Sentences to print beside the figures."""
        return []

    @property
    def published(self) -> dict[str, dict[int | None, float]]:
        """Others' log2 gates for this problem, by source and by log2 of MAXDEPTH, with None for no limit."""
        return {}

    @property
    def published_note(self) -> str:
        """How the figures in `published` were obtained."""
        return ""

    @property
    def preset(self) -> Preset | None:
        """The preset, if the problem is just that preset's."""
        return None

    @property
    def circuit(self) -> Circuit:
        """The iteration, on the registers `choice` and `work`."""
        return self.search.iteration

    @cached_property
    def marking(self) -> Circuit:
        """The iteration without its reflection: the sign -1 on each good choice."""
        search = self.search
        lowered = ge.lower(search.marking, gates=search.gates, uncompute=search.uncompute)
        return with_origin(lowered, search.marking.origin)

    @property
    def _priced(self) -> Search:
        """The search whose costs are reported. It may be quicker to build than `search`."""
        return self.search

    @property
    def costs(self) -> ge.Costs:
        """Of one iteration. A depth that is not measured is at most the sum of the parts' depths."""
        return self._priced.costs

    @property
    def parts(self) -> dict[str, ge.Costs]:
        """The costs of each part of the iteration, with its undoing. Its depths are the two added."""
        return self._priced.parts

    @property
    def log2_success(self) -> float:
        """The probability that one random choice is marked, by a formula that the tests hold to samples."""
        return self._priced.log2_success

    def attack(self, maxdepth: int | float | str | None = None) -> AttackCost:
        """The whole attack with this very circuit, with no run deeper than `maxdepth`, such as "2^64"."""
        return self._priced.attack(maxdepth)

    def as_dict(self) -> dict[str, Any]:
        """The JSON keys of the problem and the iteration. `iteration.depth` is the one that attacks use."""
        depth = {"depth": depth_at_most(self.costs), "depth_is_upper_bound": self.costs.depth is None}
        return {
            **self.sizes,
            **self.picked,
            "gate_set": self._priced.gates,
            "uncompute": self._priced.uncompute,
            "iteration": self.costs.as_dict() | depth,
            "parts": {name: part.as_dict() for name, part in self.parts.items()},
            "log2_success": self.log2_success,
            "model": MODEL,
            "assumptions": self.assumptions,
        }

    def _tables(self) -> list[Table]:
        picked = ", ".join(f"{name.replace('_', ' ')} {value:,}" for name, value in self.picked.items())
        title = (
            f"{self.title}\n{picked}; {self.costs.qubits:,} qubits; "
            f"a random choice succeeds with probability 2^{self.log2_success:.2f} (a formula)"
        )
        return [iteration_table(title, self.parts, self.costs, self.assumptions)]
