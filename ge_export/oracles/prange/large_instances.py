"""The costs of an instance's iteration, from the iteration for any matrix, which is far quicker to count.

The two differ only in loading: each zero of the instance drops one gate from loading and one from undoing it.
So the counts follow exactly, and no depth can be greater.
"""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

import ge_export as ge
from ge_export.oracles.prange.grouping import Grouping
from ge_export.oracles.prange.plan import Plan
from ge_export.oracles.search.grover import Search

_NOTE = "not measured; the bound is the depth with every loading gate present"


def absent_gates(plan: Plan, grouping: Grouping) -> tuple[int, int]:
    """The CNOTs and the NOTs that the instance's iteration lacks."""
    columns, sides = grouping.columns[: plan.dimension - plan.further_columns], grouping.right_sides(plan)
    return 2 * int(np.count_nonzero(columns == 0)), 2 * int(np.count_nonzero(sides == 0))


@dataclass(frozen=True, eq=False)
class SearchWithout(Search):
    """The search for any matrix, whose costs leave out the `absent_gates` of an instance."""

    absent: tuple[int, int] = field(kw_only=True)

    @cached_property
    def parts(self) -> dict[str, ge.Costs]:
        """The costs of each part of the instance's iteration."""
        parts = super().parts
        return parts | {"loading": self._reduced(parts["loading"])}

    @cached_property
    def costs(self) -> ge.Costs:
        """Of the instance's iteration."""
        return self._reduced(super().costs)

    def _reduced(self, costs: ge.Costs) -> ge.Costs:
        (cnot, nots), bounds = self.absent, dict[str, Any]()
        for name in ("toffoli_depth", "depth", "t_depth"):
            if depth := getattr(costs, name):
                bounds |= {name: None, f"{name}_upper_bound": depth, f"{name}_note": _NOTE}
        gates = (costs.gates or 0) - cnot - nots
        return replace(costs, gates=gates, cnot=costs.cnot - cnot, nots=costs.nots - nots, **bounds)
