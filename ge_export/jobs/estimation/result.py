"""An estimate, with everything needed to cite and repeat it."""

import json
import warnings
from dataclasses import asdict, dataclass
from typing import Any

from ge_export.errors import ConsumerWarning, LimitError
from ge_export.jobs.estimation.durations import duration
from ge_export.jobs.estimation.frontier import is_cut_short
from ge_export.jobs.estimation.layout import Workload, lay_out
from ge_export.jobs.estimation.machine import FrontierPoint
from ge_export.jobs.estimation.settings import CODES, FACTORIES, MEMORY_CODE, EstimatorSettings
from ge_export.spec import Spec
from ge_export.support.display import Displayed, Table
from ge_export.support.files import StrPath, write_atomically
from ge_export.support.numbers import power_text
from ge_export.version import JSON_VERSIONS

_SERIAL = "Under qre's PSSPC layout all Toffolis and T gates run one after another, so depth gains nothing."
_PARALLEL = (
    "The parallel schedule is ge-export's own optimistic model, not qre's: a layer of Toffolis takes three "
    "cycles and a layer of T gates one, on PSSPC's tiles, with routing and measurements taken as free. "
    "Factories are sized for the mean layer, and storing their states for wider layers is free too."
)
_AT_THE_LIMIT = (
    "The fewest qubits come at the largest distance tried, whose slower clock needs fewer factories. "
    "A higher --max-distance may give fewer still."
)
_MAX_QDK_COUNT = 1 << 61
"""qdk keeps counts in 64 bits, and adds up three cycles for each Toffoli."""


@dataclass(frozen=True)
class Estimate(Displayed):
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
    """The circuit's qubits."""
    toffoli: int
    """The Toffolis of one run."""
    toffoli_depth: int | None
    """Ours, not the estimator's. None if it was not measured; then there is an upper bound."""
    toffoli_depth_upper_bound: int | None
    """None if the depth is exact."""
    settings: EstimatorSettings
    """The options that were used, with the limit on the code distance filled in."""
    estimator_version: str
    """The version of qdk."""
    estimator: str = "qdk.qre"
    """Whose models of codes and factories were used."""
    name: str | None = None
    """The title that was given, or the file's name."""
    t_count: int = 0
    """The T gates that one run lists, besides its Toffolis."""
    measurements: int = 0
    """Those in mid-circuit."""
    t_depth: int | None = 0
    """None if it was not measured; then there is an upper bound."""
    t_depth_upper_bound: int | None = None
    """None if the T-depth is exact."""

    @property
    def title(self) -> str:
        """What was estimated."""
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
        """The assumptions behind the figures."""
        notes = [_SERIAL if self.own_model is None else _PARALLEL]
        if self.own_model and (self.toffoli_depth is None or self.t_depth is None):
            notes.append("The depth is an upper bound. The exact one may need less time and more factories.")
        if self.settings.layout == "memory" and self.settings.repeat > 1:
            notes.append("Each run is given the memory traffic of the first.")
        if is_cut_short(self.frontier, self.settings):
            notes.append(_AT_THE_LIMIT)
        return [*notes, "Clifford gates are free. Final readout is not counted."]

    @property
    def physical_qubits(self) -> int:
        """Of the smallest machine."""
        return self.frontier[0].physical_qubits

    @property
    def runtime_ns(self) -> int:
        """Of the smallest machine, in nanoseconds."""
        return self.frontier[0].runtime_ns

    @property
    def error(self) -> float:
        """A union bound on the probability that the smallest machine fails."""
        return self.frontier[0].error

    @property
    def citation(self) -> str:
        """The estimator and its settings, in one line."""
        settings = self.settings
        words = [
            f"{self.estimator} {self.estimator_version}",
            f"qubit model {settings.qubit_model}",
            f"code {settings.code}",
            f"factory {settings.factory}",
            f"error budget {settings.error_budget:g}",
        ]
        if settings.layout == "memory":
            words.append("layout with memory")
        if settings.repeat > 1:
            words.append(f"{power_text(settings.repeat)} runs")
        return ", ".join(filter(None, [*words, self.own_model]))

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
        if self._serial_runtime_ns() >= 1 << 64:
            warnings.warn(
                f"in qdk.qre the counts in {path} take over 2^64 ns (585 years), where its sums wrap and its "
                "qubits and runtime are wrong. Quote this estimate, or use a lower --repeat.",
                ConsumerWarning,
                stacklevel=2,
            )
        write_atomically(path, json.dumps(self._record() | self.logical_counts, indent=2) + "\n")

    def _serial_runtime_ns(self) -> int:
        """From counts alone, qre runs all gates one after another, whatever our schedule is."""
        depths = (
            self.toffoli_depth or self.toffoli_depth_upper_bound or 0,
            self.t_depth or self.t_depth_upper_bound or 0,
        )
        work = Workload(self.logical_qubits, self.toffoli, self.t_count, self.measurements, *depths)
        ours = lay_out(work, ccx_states=False, parallel=self.own_model is not None)
        return self.runtime_ns * lay_out(work, ccx_states=False).cycles // ours.cycles

    def _tables(self) -> list[Table]:
        counts = {
            "logical qubits": self.logical_qubits,
            "Toffoli": self.toffoli,
            "Toffoli depth": self.toffoli_depth,
            "Toffoli depth, upper bound": self.toffoli_depth_upper_bound,
            "T gates": self.t_count,
            "T depth": self.t_depth,
            "T depth, upper bound": self.t_depth_upper_bound,
            "measurements": self.measurements,
        }
        summary = {"physical qubits": f"{self.physical_qubits:,}", "runtime": duration(self.runtime_ns)}
        if self.settings.repeat > 1:
            summary["runs, each with the gates below"] = power_text(self.settings.repeat)
        summary |= {name: f"{count:,}" for name, count in counts.items() if count}
        title = f"{self.title} ({self.own_model})" if self.own_model else self.title
        points = [_cells(point, self.settings.layout == "memory") for point in self.frontier]
        notes = ["", f"{self.citation}, code distances up to {self.settings.max_distance}"]
        notes += ["; ".join(self.models.values()), *self.notes]
        rows = [list(point.values()) for point in points]
        return [
            Table(title, [], [[f"  {name}", value] for name, value in summary.items()]),
            Table("Frontier, fewest qubits first:", list(points[0]), rows, notes, text_columns=0),
        ]

    def _record(self) -> dict[str, Any]:
        options = self.spec.options() if self.spec else None
        return {**JSON_VERSIONS, "options": options}


def _cells(point: FrontierPoint, with_memory: bool) -> dict[str, str]:
    cells = {
        "  physical qubits": f"{point.physical_qubits:,}",
        "runtime": duration(point.runtime_ns),
        "runtime in ns": f"{point.runtime_ns:,}",
        "error": f"{point.error:.2e}",
        "distance": str(point.code_distance),
        "factories": f"{point.factories:,}",
    }
    return cells | {"logical qubits in memory": f"{point.stored_qubits:,}"} if with_memory else cells
