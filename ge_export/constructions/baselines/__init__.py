"""Earlier GF(2) circuits by other authors, rebuilt on our IR so that all are measured in the same way.

They are for comparison only. Each has the register `matrix`, laid out as in our circuits. `garbage` starts
at zero and does not return to it; `work` does.
"""

from ge_export.constructions.baselines.base import Baseline
from ge_export.constructions.baselines.bonnetain_jaques import BonnetainJaques
from ge_export.constructions.baselines.esser import Esser
from ge_export.constructions.baselines.perriello import PerrielloForward, PerrielloGaussJordan

__all__ = ["BASELINES", "Baseline"]

BASELINES: dict[str, type[Baseline]] = {
    each.name: each for each in (Esser, PerrielloGaussJordan, PerrielloForward, BonnetainJaques)
}
