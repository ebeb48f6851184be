"""The most lanes that any step needs, found for all steps at once, since there can be 250,000 of them."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ge_export.ir import Int, variable
from ge_export.ir.expr import Atom

_OPERATIONS: dict[str, Any] = {
    "mul": np.multiply,
    "div": np.floor_divide,
    "mod": np.remainder,
    "min": np.minimum,
    "max": np.maximum,
    "less": lambda left, right: np.less(left, right).astype(np.int64),
    "shift": np.left_shift,
}


def peak(lanes: Callable[[Int], Int], steps: int) -> int:
    """The largest `lanes(j)` for 0 <= j < steps, or 0. It may divide only numbers that are not negative."""
    known: dict[Atom, Any] = {"j": np.arange(steps, dtype=np.int64)}

    def values(formula: Int) -> Any:
        if isinstance(formula, int):
            return formula
        for atom, _ in formula.terms:
            if not isinstance(atom, str) and atom not in known:
                known[atom] = _OPERATIONS[atom.operator](values(atom.left), values(atom.right))
        return formula.constant + sum(weight * known[atom] for atom, weight in formula.terms)

    return int(np.max(values(lanes(variable("j"))), initial=0)) if steps > 0 else 0
