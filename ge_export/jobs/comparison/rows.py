"""One circuit's figures at one shape, and which of them are the lowest."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, Context
from typing import Any

from ge_export.errors import InputError
from ge_export.jobs.comparison.metrics import (
    DEPTH_METRICS,
    DEPTHS,
    METRICS,
    T_METRICS,
    TABLE,
    TOFFOLI_METRICS,
    Names,
    chosen_names,
    metric_names,
)
from ge_export.spec import Spec
from ge_export.support.checks import one_of


@dataclass(frozen=True)
class ComparisonRow:
    """Figures are exact. They are all None if the circuit was left out, and then `note` says why.

    A depth is also None if it was only bounded; then its `_upper_bound` is set.

    >>> (row,) = ge.compare(2, "8x8", construction="systolic")
    >>> row.qubits, row.toffoli_depth, row.value("depth_x_width"), row.is_bound("depth_x_width")
    (92, 34, 3128, False)
    """

    circuit: str
    """The name of the construction or baseline."""
    field: str
    """The order of the field, such as "2^8"."""
    modulus: str | None
    """None for a prime field."""
    rows: int
    """Of the matrix."""
    columns: int
    """Of the matrix."""
    options: str = ""
    """The options that all rows share, in words."""
    window: int | None = None
    """The rows in which a pivot is looked for. None for all."""
    credit: str | None = None
    """The authors of a baseline."""
    job: str = ""
    """What the circuit computes, in words."""
    remark: str = ""
    """A word or two on the job, if it differs from that of our constructions."""
    qubits: int | None = None
    """All qubits, the matrix's too."""
    garbage: int | None = None
    """Those of the qubits that start at zero and end neither at zero nor as part of the result."""
    toffoli: int | None = None
    """As in `Costs`."""
    cnot: int | None = None
    """As in `Costs`."""
    toffoli_depth: int | None = None
    """As in `Costs`."""
    toffoli_depth_upper_bound: int | None = None
    """As in `Costs`."""
    note: str = ""
    """Why the circuit was left out or is not ranked."""
    best: tuple[str, ...] = ()
    """The metrics in which no other ranked row of this shape can be lower."""
    gates: int | None = None
    """As in `Costs`."""
    measurements: int | None = None
    """As in `Costs`."""
    depth: int | None = None
    """As in `Costs`."""
    depth_upper_bound: int | None = None
    """As in `Costs`."""
    t_count: int | None = None
    """With the T-depth, it is None unless the gates are Clifford+T."""
    t_depth: int | None = None
    """As in `Costs`."""
    t_depth_upper_bound: int | None = None
    """As in `Costs`."""
    window_loss_bound: float = 0.0
    """At most this share of uniformly random matrices is lost. It is 0 for an exact circuit."""
    ranked: bool = True
    """False if it does another job, or loses inputs although no loss was allowed. `note` says which."""
    spec: Spec | None = None
    """What `export` takes for this circuit. None for a baseline."""
    preset: str | None = None
    """The preset that gave both the field and the shape."""

    @property
    def problem(self) -> tuple[str | None, str, str]:
        """The preset, shape and setting. Rows are ranked against those of the same problem."""
        return self.preset, self.shape, self.setting

    @property
    def shape(self) -> str:
        """Rows by columns, such as "8x9"."""
        return f"{self.rows}x{self.columns}"

    @property
    def label(self) -> str:
        """The circuit's name, with its window."""
        return self.circuit if self.window is None else f"{self.circuit}, window {self.window}"

    @property
    def setting(self) -> str:
        """The field and the shared options, in words."""
        field = f"GF({self.field})" + (f" mod {self.modulus}" if self.modulus else "")
        return ", ".join(filter(None, [field, self.options]))

    def is_bound(self, metric: str) -> bool:
        """Whether `value` is only an upper bound for this metric."""
        return any(self._bound(figure) is not None for figure in _factors(metric))

    def value(self, metric: str) -> int | None:
        """The exact figure, or its upper bound where `is_bound` says so."""
        return self._product(metric, self._bound)

    def least(self, metric: str) -> int | None:
        """The exact figure, or a lower bound: the gates of one step share no qubit."""
        return self._product(metric, self._fewest_steps)

    def _product(self, metric: str, if_bounded: Callable[[str], int | None]) -> int | None:
        figures = [
            getattr(self, name) if self._bound(name) is None else if_bounded(name)
            for name in _factors(metric)
        ]
        return None if None in figures else math.prod(figure or 0 for figure in figures)

    def _bound(self, figure: str) -> int | None:
        return getattr(self, f"{figure}_upper_bound", None)

    def _fewest_steps(self, depth: str) -> int:
        gates, arity = DEPTHS[depth]
        return -(-(getattr(self, gates) or 0) // max((self.qubits or 0) // arity, 1))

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
        others = ("best", "credit", "job", "note", "window_loss_bound", "ranked", "preset")
        return record | {name: getattr(self, name) for name in others} | {"best": list(self.best)}


def _factors(metric: str) -> tuple[str, ...]:
    return TABLE[one_of("metric", metric, TABLE)].factors


def loss_text(share: float) -> str:
    """Two digits, rounded up, so that a bound stays one."""
    return f"{float(Context(2, ROUND_CEILING).create_decimal(repr(share))):.2g}"


def might_be_lower(rivals: Sequence[ComparisonRow], row: ComparisonRow, metric: str) -> list[ComparisonRow]:
    """Those of the rivals, at the row's shape, that are lower than it or whose bounds leave that open."""
    value = row.value(metric)
    return [
        other
        for other in rivals
        if other is not row
        and other.problem == row.problem
        and (least := other.least(metric)) is not None
        and (value is None or least < value)
    ]


def mark_best(rows: Sequence[ComparisonRow]) -> list[ComparisonRow]:
    ranked = [row for row in rows if row.ranked]
    metrics = usual_metrics(rows)

    def best(row: ComparisonRow) -> tuple[str, ...]:
        known = [metric for metric in metrics if row.ranked and row.value(metric) is not None]
        return tuple(metric for metric in known if not might_be_lower(ranked, row, metric))

    return [replace(row, best=best(row)) for row in rows]


def usual_metrics(rows: Sequence[ComparisonRow]) -> list[str]:
    """Those that apply to the rows' gates."""
    in_t_gates = any(row.t_count for row in rows)
    unused = set(TOFFOLI_METRICS if in_t_gates else T_METRICS)
    if not any(row.measurements for row in rows):
        unused.add("measurements")
    return [metric for metric in METRICS if metric not in unused]


def shown_metrics(rows: Sequence[ComparisonRow], given: Names) -> list[str]:
    """The metrics asked for, if the rows' gates have them."""
    if given is None:
        return usual_metrics(rows)
    names = metric_names(given)
    for name in names:
        if name in T_METRICS and any(row.toffoli for row in rows):
            raise InputError(
                f"metric {name!r} needs the Toffolis written in T gates. Add --gates clifford+t."
            )
        if name in TOFFOLI_METRICS and any(row.t_count for row in rows):
            raise InputError(
                f"metric {name!r} is 0 for every circuit in Clifford+T gates. Use t_count or t_depth."
            )
    return names


def select(rows: Sequence[ComparisonRow], circuits: Names) -> list[ComparisonRow]:
    """The rows of these circuits, in their order within each shape, with the best among them marked."""
    if not (isinstance(rows, Sequence) and all(isinstance(row, ComparisonRow) for row in rows)):
        raise InputError("the rows must be a list like the one that compare gives.")
    all_named = all(row.preset for row in rows)
    if len({row.options if all_named else row.setting for row in rows}) != 1:
        raise InputError("a table or plot needs rows of one field, or of presets, and one choice of options.")
    names = chosen_names("circuit", circuits, dict.fromkeys(row.circuit for row in rows))
    problems = list(dict.fromkeys(row.problem for row in rows))
    kept = [row for row in rows if row.circuit in names]
    return mark_best(sorted(kept, key=lambda row: (problems.index(row.problem), names.index(row.circuit))))
