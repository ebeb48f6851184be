"""The estimator's settings, checked without loading qdk."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import asdict, dataclass, fields
from numbers import Integral, Real
from typing import Any

from ge_export.errors import InputError, shown
from ge_export.support.checks import one_of
from ge_export.support.numbers import whole_number_from

CODES = {"surface": "SurfaceCode", "three-aux": "ThreeAux", "surface-low-move": "SurfaceCodeLowMove"}
"""Our name for each code, and its class in qdk.qre.models."""

FACTORIES = {
    "round-based": ("RoundBasedFactory",),
    "litinski19": ("Litinski19Factory",),
    "gsj24": ("GSJ24Factory",),
    "gsj24-ccx": ("GSJ24Factory", "GSJ24CCXFactory"),
}
"""The class that makes T states, and any that makes Toffoli states from them."""
MEMORY_CODE = "TwoDimensionalYokedSurfaceCode"

MAX_DISTANCE = 125
"""The search for factories grows with the cube of the limit."""
DISTANCE_LIMITS = (25, 55, 75)
"""Tried in turn when no limit is given. The first is qdk.qre's own, too low for the largest circuits."""
MAX_REPEAT_BITS = 512


@dataclass(frozen=True)
class QubitModel:
    architecture: str
    """A class in qdk.qre.models."""
    parameters: Mapping[str, float]
    """Its arguments. Times are in nanoseconds."""
    codes: tuple[str, ...]
    """The codes that run on it, the default first."""


def _gate_based(gate_time: int, measurement_time: int, error_rate: float) -> QubitModel:
    parameters = {"gate_time": gate_time, "measurement_time": measurement_time, "error_rate": error_rate}
    return QubitModel("GateBased", parameters, ("surface",))


def _majorana(error_rate: float) -> QubitModel:
    return QubitModel("Majorana", {"error_rate": error_rate}, ("three-aux",))


QUBIT_MODELS = {
    "gate-ns-e3": _gate_based(50, 100, 1e-3),
    "gate-ns-e4": _gate_based(50, 100, 1e-4),
    "gate-us-e3": _gate_based(100_000, 100_000, 1e-3),
    "gate-us-e4": _gate_based(100_000, 100_000, 1e-4),
    "majorana-e4": _majorana(1e-4),
    "majorana-e5": _majorana(1e-5),
    "majorana-e6": _majorana(1e-6),
    "neutral-atom": QubitModel("NeutralAtom", {}, ("surface", "surface-low-move")),
}
SETTING_CHOICES: dict[str, Collection[str]] = {
    "qubit_model": QUBIT_MODELS,
    "code": CODES,
    "factory": FACTORIES,
    "layout": ("compute", "memory"),
    "schedule": ("serial", "parallel"),
}


@dataclass(frozen=True)
class EstimatorSettings:
    """Bad values raise `InputError`."""

    qubit_model: str = "gate-ns-e4"
    """The times and error rate of a physical qubit, by name."""
    code: str | None = None
    """None becomes the qubit model's usual code."""
    error_budget: float = 0.01
    """The largest accepted probability that the run fails."""
    max_distance: int | None = None
    """The largest code distance to try. None means each of `DISTANCE_LIMITS`, until one no longer binds."""
    factory: str = "round-based"
    """Where magic states come from, by name."""
    layout: str = "compute"
    """With "memory", idle qubits may rest in a denser code."""
    schedule: str = "serial"
    """With "parallel", a layer of Toffolis takes the time of one. That is our own, optimistic model."""
    repeat: int = 1
    """Runs of the circuit, one after another, that the budget covers. Text like "2^70" becomes a number."""

    def __post_init__(self) -> None:
        if self.code is None and self.qubit_model in tuple(QUBIT_MODELS):
            object.__setattr__(self, "code", self.model.codes[0])
        for name, allowed in SETTING_CHOICES.items():
            one_of(name.replace("_", " "), getattr(self, name), allowed)
        if self.code not in self.model.codes:
            raise InputError(
                f"code {self.code!r} does not run on qubit model {self.qubit_model!r}. "
                f"Allowed: {', '.join(self.model.codes)}."
            )
        if self.layout == "memory" and self.schedule == "parallel":
            raise InputError(
                "the layout 'memory' moves one qubit at a time, so it has no parallel schedule. "
                "Choose one of the two."
            )
        if self.layout == "memory" and self.code == "three-aux":
            raise InputError("the layout 'memory' is built on surface codes, and the code is 'three-aux'.")
        object.__setattr__(self, "repeat", whole_number_from("repeat", self.repeat, MAX_REPEAT_BITS))
        budget: Any = self.error_budget
        if not (isinstance(budget, Real) and 0 < self.error_budget < 1):
            raise InputError(
                f"error budget is {shown(budget)}, but must be above 0 and below 1, such as 0.01."
            )
        object.__setattr__(self, "error_budget", float(budget))
        if (limit := self.max_distance) is not None:
            if not (isinstance(limit, Integral) and limit in range(3, MAX_DISTANCE + 1, 2)):
                raise InputError(
                    f"max distance is {shown(limit)}, but must be an odd number from 3 to {MAX_DISTANCE}."
                )
            object.__setattr__(self, "max_distance", int(limit))

    @staticmethod
    def from_options(options: Mapping[str, Any]) -> EstimatorSettings:
        """Like the constructor, for keys that come from a file."""
        for key in options:
            one_of("estimator setting", key, SETTING_NAMES)
        return EstimatorSettings(**options)

    def options(self) -> dict[str, Any]:
        """Every setting as plain data. `from_options` reads it back."""
        return asdict(self)

    @property
    def model(self) -> QubitModel:
        """The qubit model in qdk.qre's terms."""
        return QUBIT_MODELS[self.qubit_model]


SETTING_NAMES = tuple(field.name for field in fields(EstimatorSettings))
