"""An estimate, with everything needed to cite and repeat it."""

import json
from dataclasses import asdict, dataclass
from typing import Any

from ge_export.errors import LimitError
from ge_export.jobs.estimation.machine import FrontierPoint
from ge_export.jobs.estimation.settings import CODES, FACTORIES, MEMORY_CODE, EstimatorSettings
from ge_export.spec import Spec
from ge_export.support.files import StrPath, write_atomically
from ge_export.version import VERSION

FORMAT_VERSION = 1
_SERIAL = "Under qre's PSSPC layout all Toffolis and T gates run one after another, so depth gains nothing."
_PARALLEL = (
    "The parallel schedule is ge-export's own optimistic model, not qre's: a layer of Toffolis takes three "
    "cycles and a layer of T gates one, on PSSPC's tiles, with routing and measurements taken as free."
)
_MAX_QDK_COUNT = 1 << 61
"""qdk keeps counts in 64 bits, and adds up three cycles for each Toffoli."""


@dataclass(frozen=True)
class Estimate:
    """`physical_qubits`, `runtime_ns` and `error` are those of the point with the fewest qubits.

    They cover all of `settings.repeat` runs, while the counts and depths are those of one.

    >>> result = ge.estimate(ge.Spec(2, "4x4"), repeat=1000)
    >>> result.logical_counts["cczCount"] == 1000 * result.toffoli
    True
    """

    spec: Spec | None
    """None for a circuit of your own, or a file without our record."""
    frontier: tuple[FrontierPoint, ...]
    """From fewest qubits to shortest runtime."""
    logical_qubits: int
    toffoli: int
    toffoli_depth: int | None
    """Ours, not the estimator's. None if it was not measured; then there is an upper bound."""
    toffoli_depth_upper_bound: int | None
    settings: EstimatorSettings
    estimator_version: str
    estimator: str = "qdk.qre"
    name: str | None = None
    t_count: int = 0
    measurements: int = 0
    """Those in mid-circuit."""
    t_depth: int | None = 0
    t_depth_upper_bound: int | None = None

    @property
    def title(self) -> str:
        return self.name or str(self.spec or "circuit")

    @property
    def own_model(self) -> str | None:
        """The label that the figures must carry if they are not qre's."""
        if self.settings.schedule == "serial":
            return None
        bounded = self.toffoli_depth is None or self.t_depth is None
        label = "parallel schedule: ge-export's own optimistic model"
        return f"{label}, from an upper bound on the depth" if bounded else label

    @property
    def notes(self) -> list[str]:
        notes = [_SERIAL if self.own_model is None else _PARALLEL]
        if self.own_model and (self.toffoli_depth is None or self.t_depth is None):
            notes.append("The depth is an upper bound. The exact one may need less time and more factories.")
        if self.settings.layout == "memory" and self.settings.repeat > 1:
            notes.append("Each run is given the memory traffic of the first.")
        return [*notes, "Clifford gates are free. Final readout is not counted."]

    @property
    def physical_qubits(self) -> int:
        return self.frontier[0].physical_qubits

    @property
    def runtime_ns(self) -> int:
        return self.frontier[0].runtime_ns

    @property
    def error(self) -> float:
        return self.frontier[0].error

    @property
    def logical_counts(self) -> dict[str, int]:
        """The argument of `qdk.estimator.LogicalCounts`, for all runs together."""
        runs = self.settings.repeat
        return {
            "numQubits": self.logical_qubits,
            "cczCount": runs * self.toffoli,
            "tCount": runs * self.t_count,
            "rotationCount": 0,
            "rotationDepth": 0,
            "ccixCount": 0,
            "measurementCount": runs * self.measurements,
        }

    @property
    def models(self) -> dict[str, str]:
        """The settings in qdk.qre's own terms."""
        model = self.settings.model
        arguments = ", ".join(f"{name}={value}" for name, value in model.parameters.items())
        layout = "PSSPC, LatticeSurgery"
        if self.settings.layout == "memory":
            layout = f"DynamicMemoryCompute in {MEMORY_CODE}, {layout}"
        return {
            "architecture": f"{model.architecture}({arguments})",
            "code": CODES[str(self.settings.code)],
            "factory": ", ".join(FACTORIES[self.settings.factory]),
            "layout": f"PSSPC's tiles, {self.own_model}" if self.own_model else layout,
        }

    def as_dict(self) -> dict[str, Any]:
        """What `ge-export estimate --json` prints."""
        return {
            **self._record(),
            "physical_qubits": self.physical_qubits,
            "runtime_ns": self.runtime_ns,
            "error": self.error,
            "frontier": [asdict(point) for point in self.frontier],
            "logical_counts": self.logical_counts,
            "toffoli_depth": self.toffoli_depth,
            "toffoli_depth_upper_bound": self.toffoli_depth_upper_bound,
            "t_depth": self.t_depth,
            "t_depth_upper_bound": self.t_depth_upper_bound,
            "name": self.name,
            "estimator": self.estimator,
            "estimator_version": self.estimator_version,
            "settings": self.settings.options(),
            "models": self.models,
            "notes": self.notes,
        }

    def write_logical_counts(self, path: StrPath) -> None:
        """Write JSON that `qdk.estimator.LogicalCounts` loads. It skips the keys that name the circuit."""
        if sum(self.logical_counts.values()) >= _MAX_QDK_COUNT:
            raise LimitError(
                "the logical counts pass 2^61, where qdk's 64-bit sums wrap. Use a lower --repeat."
            )
        write_atomically(path, json.dumps(self._record() | self.logical_counts, indent=2) + "\n")

    def _record(self) -> dict[str, Any]:
        options = self.spec.options() if self.spec else None
        return {"format_version": FORMAT_VERSION, "version": VERSION, "options": options}
