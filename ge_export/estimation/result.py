"""An estimate, with everything needed to cite and repeat it."""

import json
from dataclasses import asdict, dataclass
from typing import Any

from ge_export.estimation.frontier import FrontierPoint
from ge_export.estimation.hardware import FACTORY
from ge_export.estimation.settings import CODES, EstimatorSettings
from ge_export.spec import Spec
from ge_export.support.files import StrPath, write_atomically
from ge_export.version import VERSION

FORMAT_VERSION = 1
NOTES = (
    "This estimator ignores depth: it runs all Toffolis one after another.",
    "Only Toffolis are priced. Final readout is not counted.",
)


@dataclass(frozen=True)
class Estimate:
    """`physical_qubits`, `runtime_ns` and `error` are those of the point with the fewest qubits."""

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
        """The argument of `qdk.estimator.LogicalCounts`."""
        absent = ("tCount", "rotationCount", "rotationDepth", "ccixCount", "measurementCount")
        return {"numQubits": self.logical_qubits, "cczCount": self.toffoli, **dict.fromkeys(absent, 0)}

    @property
    def models(self) -> dict[str, str]:
        """The settings in qdk.qre's own terms."""
        model = self.settings.model
        arguments = ", ".join(f"{name}={value}" for name, value in model.parameters.items())
        return {
            "architecture": f"{model.architecture}({arguments})",
            "code": CODES[str(self.settings.code)],
            "factory": FACTORY,
            "layout": "PSSPC, LatticeSurgery",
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
            "estimator": self.estimator,
            "estimator_version": self.estimator_version,
            "settings": self.settings.options(),
            "models": self.models,
            "notes": list(NOTES),
        }

    def write_logical_counts(self, path: StrPath) -> None:
        """Write JSON that `qdk.estimator.LogicalCounts` loads. It skips the keys that name the circuit."""
        write_atomically(path, json.dumps(self._record() | self.logical_counts, indent=2) + "\n")

    def _record(self) -> dict[str, Any]:
        options = self.spec.options() if self.spec else None
        return {"format_version": FORMAT_VERSION, "version": VERSION, "options": options}
