"""What circuits are compared by. A new metric is one row of the table here."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from ge_export.errors import InputError, shown
from ge_export.support.checks import one_of

Names = str | Iterable[str] | None
"""A list of names, or a comma list. None stands for the usual ones."""


class Metric(NamedTuple):
    heading: str
    factors: tuple[str, ...]
    """The metric is the product of these figures of a row."""
    power: int
    """For a plot: the power of n at which it grows in the best circuits for n x n matrices."""


TABLE = {
    "qubits": Metric("qubits", ("qubits",), 2),
    "garbage": Metric("garbage", ("garbage",), 2),
    "toffoli": Metric("Toffolis", ("toffoli",), 3),
    "toffoli_depth": Metric("Toffoli depth", ("toffoli_depth",), 1),
    "cnot": Metric("CNOTs", ("cnot",), 3),
    "depth_x_width": Metric("Toffoli depth x width", ("toffoli_depth", "qubits"), 3),
    "toffoli_x_depth": Metric("Toffolis x Toffoli depth", ("toffoli", "toffoli_depth"), 4),
    "t_count": Metric("T gates", ("t_count",), 3),
    "t_depth": Metric("T-depth", ("t_depth",), 1),
    "measurements": Metric("measurements", ("measurements",), 2),
    "gates": Metric("all gates", ("gates",), 3),
    "depth": Metric("all-gate depth", ("depth",), 1),
    "gates_x_depth": Metric("all gates x their depth", ("gates", "depth"), 4),
}
METRICS: dict[str, str] = {name: metric.heading for name, metric in TABLE.items()}
"""The name of each metric, with its heading in a table."""

DEPTHS = {"toffoli_depth": ("toffoli", 3), "t_depth": ("t_count", 1), "depth": ("gates", 1)}
"""Each depth, with the count of its gates and the fewest qubits that one of them takes."""


def _metrics_with(*figures: str) -> tuple[str, ...]:
    return tuple(name for name, metric in TABLE.items() if set(figures) & set(metric.factors))


DEPTH_METRICS = _metrics_with(*DEPTHS)
TOFFOLI_METRICS = _metrics_with("toffoli", "toffoli_depth")
T_METRICS = _metrics_with("t_count", "t_depth")


def metric_names(given: Names) -> list[str]:
    """Dashes may stand for underscores."""
    return chosen_names("metric", [name.replace("-", "_") for name in listed("metric", given)], METRICS)


def chosen_names(what: str, given: Names, allowed: Collection[str]) -> list[str]:
    if given is None:
        return list(allowed)
    return list(dict.fromkeys(one_of(what, name, allowed) for name in listed(what, given) or [""]))


def listed(what: str, given: object) -> list[str]:
    if not isinstance(given, Iterable):
        raise InputError(f"{what} {shown(given)} is not a name or a list of names.")
    return [str(name).strip() for name in (given.split(",") if isinstance(given, str) else given)]
