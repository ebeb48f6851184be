"""The most lanes that any step needs, found for all steps at once, since there can be 250,000 of them."""

from collections.abc import Callable

import numpy as np

from ge_export.engine.points import Points
from ge_export.ir import Int, variable


def peak(lanes: Callable[[Int], Int], steps: int) -> int:
    """The largest `lanes(j)` for 0 <= j < steps, or 0."""
    if steps <= 0:
        return 0
    return int(np.max(Points({"j": np.arange(steps)}).evaluate(lanes(variable("j"))), initial=0))
