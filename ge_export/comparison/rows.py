"""One circuit's figures at one shape, and which of them are the lowest."""

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ge_export.errors import InputError, not_one_of

METRICS = {
    "qubits": "qubits",
    "garbage": "garbage",
    "toffoli": "Toffolis",
    "toffoli_depth": "Toffoli depth",
    "cnot": "CNOTs",
    "depth_x_width": "depth x width",
    "toffoli_x_depth": "Toffolis x depth",
}
"""Names and headings."""
DEPTH_METRICS = ("toffoli_depth", "depth_x_width", "toffoli_x_depth")

Names = str | Iterable[str] | None
"""A list of names, or a comma list. None stands for the usual ones."""


@dataclass(frozen=True)
class ComparisonRow:
    """Figures are exact. They are all None if the circuit was left out, and then `note` says why."""

    circuit: str
    field: str
    modulus: str | None
    rows: int
    columns: int
    options: str = ""
    """The options that all rows share, in words."""
    window: int | None = None
    credit: str | None = None
    """The authors of a baseline."""
    job: str = ""
    remark: str = ""
    """A word or two on the job, if it differs from that of our constructions."""
    qubits: int | None = None
    garbage: int | None = None
    """Those of the qubits that start at zero and end neither at zero nor as part of the result."""
    toffoli: int | None = None
    cnot: int | None = None
    toffoli_depth: int | None = None
    """None also if it was only bounded."""
    toffoli_depth_upper_bound: int | None = None
    note: str = ""
    best: tuple[str, ...] = ()
    """The metrics in which no other row of this shape can be lower."""

    @property
    def shape(self) -> str:
        return f"{self.rows}x{self.columns}"

    @property
    def label(self) -> str:
        return self.circuit if self.window is None else f"{self.circuit}, window {self.window}"

    @property
    def setting(self) -> str:
        field = f"GF({self.field})" + (f" mod {self.modulus}" if self.modulus else "")
        return ", ".join(filter(None, [field, self.options]))

    def is_bound(self, metric: str) -> bool:
        return metric in DEPTH_METRICS and self.toffoli_depth_upper_bound is not None

    def value(self, metric: str) -> int | None:
        """The exact figure, or its upper bound where `is_bound` says so."""
        depth = self.toffoli_depth_upper_bound if self.toffoli_depth is None else self.toffoli_depth
        return self._at_depth(metric, depth)

    def least(self, metric: str) -> int | None:
        """The exact figure, or a lower bound: one step holds at most a Toffoli for every three qubits."""
        if not self.is_bound(metric) or self.toffoli is None or self.qubits is None:
            return self.value(metric)
        return self._at_depth(metric, -(-self.toffoli // max(self.qubits // 3, 1)))

    def _at_depth(self, metric: str, depth: int | None) -> int | None:
        if metric not in DEPTH_METRICS:
            return getattr(self, metric)
        factor = {"depth_x_width": self.qubits, "toffoli_x_depth": self.toffoli}.get(metric, 1)
        return None if depth is None or factor is None else depth * factor

    def log2(self, metric: str, digits: int) -> float | None:
        """None for zero. A bound is rounded up, so that it stays one."""
        value = self.value(metric)
        if not value:
            return None
        if self.is_bound(metric):
            return math.ceil(math.log2(value) * 10**digits) / 10**digits
        return round(math.log2(value), digits)

    def as_dict(self) -> dict[str, Any]:
        """Plain data. A bound has a key of its own, so that it cannot be taken for the exact figure."""
        names = ("circuit", "field", "modulus", "shape", "options", "window")
        record = {name: getattr(self, name) for name in names}
        for metric in METRICS:
            for suffix in ("", "_upper_bound") if metric in DEPTH_METRICS else ("",):
                known = self.is_bound(metric) == bool(suffix)
                record[metric + suffix] = self.value(metric) if known else None
                record[f"{metric}{suffix}_log2"] = self.log2(metric, 4) if known else None
        return record | {"best": list(self.best), "credit": self.credit, "job": self.job, "note": self.note}


def mark_best(rows: Sequence[ComparisonRow]) -> list[ComparisonRow]:
    def is_best(row: ComparisonRow, metric: str) -> bool:
        value = row.value(metric)
        rivals = (
            other.least(metric)
            for other in rows
            if other is not row and (other.shape, other.setting) == (row.shape, row.setting)
        )
        return value is not None and all(least is None or value <= least for least in rivals)

    return [replace(row, best=tuple(metric for metric in METRICS if is_best(row, metric))) for row in rows]


def chosen_names(what: str, given: Names, allowed: Collection[str]) -> list[str]:
    if given is None:
        return list(allowed)
    names = [str(name).strip() for name in (given.split(",") if isinstance(given, str) else given)]
    for name in names or [""]:
        if name not in allowed:
            raise not_one_of(what, name, allowed)
    return list(dict.fromkeys(names))


def select(rows: Sequence[ComparisonRow], circuits: Names) -> list[ComparisonRow]:
    """The rows of these circuits, in their order within each shape, with the best among them marked."""
    if len({row.setting for row in rows}) != 1:
        raise InputError("a table or plot needs rows of one field and one choice of options.")
    names = chosen_names("circuit", circuits, dict.fromkeys(row.circuit for row in rows))
    shapes = list(dict.fromkeys(row.shape for row in rows))
    kept = [row for row in rows if row.circuit in names]
    return mark_best(sorted(kept, key=lambda row: (shapes.index(row.shape), names.index(row.circuit))))
