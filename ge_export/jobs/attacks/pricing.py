"""An oracle's figures as plain data: its JSON record, and a flat row for tables, plots and sweeps."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ge_export.errors import InputError
from ge_export.formats.export import ExportedFile, export
from ge_export.jobs.attacks.request import OracleRequest
from ge_export.jobs.estimation import Estimate
from ge_export.jobs.estimation.estimate import estimate
from ge_export.oracles import AttackCost
from ge_export.spec.presets import NIST_THRESHOLDS
from ge_export.support.files import StrPath

Record = dict[str, Any]

PUBLISHED = "published_"
"""Starts the name of each column that holds a figure of somebody else's."""
_CITED_SETTINGS = ("qubit_model", "code", "factory", "error_budget")


@dataclass(frozen=True)
class Priced:
    """An oracle, and if it is a search, the attack under the one limit that it was tuned for."""

    request: OracleRequest
    oracle: Any
    settings: Mapping[str, Any] | None = None
    """The estimator's, if physical resources are wanted."""

    @cached_property
    def attack(self) -> AttackCost:
        return self.oracle.attack(self.request.options().get("maxdepth"))

    def estimate(self, settings: Mapping[str, Any], whole_run: bool) -> Estimate:
        """Of one call of the oracle or, for a search, of all the iterations of one run."""
        what = "one call of the oracle"
        if self.request.info.is_search:
            what = "one Grover iteration, not of the whole attack"
            if whole_run:
                what = "one whole run"
                settings = {**settings, "repeat": round(2**self.attack.log2_iterations)}
        if not whole_run and settings.get("repeat", 1) != 1:
            what += ", repeated"
        source = self.oracle.circuit if settings.get("layout") == "memory" else self.oracle.costs
        return estimate(source, name=f"{self.request.info.title}: estimate of {what}", **settings)

    def export(self, path: StrPath | None, **options: Any) -> list[ExportedFile]:
        title = self.request.info.title
        return export(self.oracle.circuit, path, name=title, notes=self.oracle.notes, **options)

    @cached_property
    def entry(self) -> Record:
        """An entry of `attacks`: the attack, with the circuit that was tuned for it."""
        own = self.oracle.as_dict()
        entry = self.attack.as_dict() | self.oracle.picked | self._others_figures()
        entry |= {key: own[key] for key in ("iteration", "log2_success", "assumptions")}
        return entry if self.settings is None else entry | self._run_estimate(self.settings)

    def _others_figures(self) -> Record:
        limit, preset = self.attack.log2_maxdepth, self.oracle.preset
        figures = {source: gates.get(limit) for source, gates in self.oracle.published.items()}
        if preset and preset.category and limit is not None:
            figures |= {
                f"NIST {year}": bits - limit for year, bits in NIST_THRESHOLDS[preset.category].items()
            }
        return {"published": {source: gates for source, gates in figures.items() if gates is not None}}

    def _run_estimate(self, settings: Mapping[str, Any]) -> Record:
        machines = {"log2_machines": self.attack.log2_runs}
        try:
            return machines | {"estimate": self.estimate(settings, whole_run=True).as_dict()}
        except InputError as error:  # A run without a limit can outlast every code, which is a result too.
            if "no machine meets" not in str(error):
                raise
            return machines | {"estimate": None, "estimate_note": str(error).partition(" Instead")[0]}

    @cached_property
    def row(self) -> Record:
        """The JSON keys that hold one figure or word, with those of the iteration and of the estimate."""
        record = dict.fromkeys(["oracle", "preset"]) | self.request.options() | self.oracle.as_dict()
        if self.request.info.is_search:
            record |= self.entry
        elif self.settings is not None:
            record["estimate"] = self.estimate(self.settings, whole_run=False).as_dict()
        row = record | _flat(record.get("options", {}), gates="gate_set") | record.get("iteration", {})
        row |= {column_of(source): gates for source, gates in record.get("published", {}).items()}
        if found := record.get("estimate"):
            row |= found["settings"] | {key: found[key] for key in ("physical_qubits", "runtime_ns", "error")}
            settings = found["settings"]
            words = [f"{name.replace('_', ' ')} {settings[name]}" for name in _CITED_SETTINGS]
            cited = f"{found['estimator']} {found['estimator_version']}, {', '.join(words)}"
            row["estimate_note"] = " ".join([f"{found['name']}, with {cited}.", *found["notes"]])
        return _flat(row | {"assumptions": " ".join(record.get("assumptions", ())) or None})


def _flat(record: Mapping[str, Any], **renamed: str) -> Record:
    return {
        renamed.get(key, key): value for key, value in record.items() if not isinstance(value, dict | list)
    }


def column_of(source: str) -> str:
    return PUBLISHED + source.replace(" ", "_")
