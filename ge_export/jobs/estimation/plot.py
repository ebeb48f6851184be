"""An estimate as a figure."""

from typing import TYPE_CHECKING

from ge_export.jobs.estimation.durations import TIME_UNITS, duration, time_unit
from ge_export.jobs.estimation.result import Estimate
from ge_export.support.figures import own_style

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_LABELS = 12


def draw_frontier(estimate: Estimate) -> "Figure":
    """Qubits against runtime. One machine shows no trade, so then the figure shows where its qubits go."""
    from matplotlib.figure import Figure

    alone = len(estimate.frontier) == 1
    with own_style():
        figure = Figure(figsize=(6.4, 3.0 if alone else 4.2), layout="constrained")
        # An unescaped $ in a user's name would start a formula.
        figure.suptitle(estimate.title.replace("$", r"\$"), fontsize=9, wrap=True)
        figure.supxlabel(estimate.citation, fontsize=7, wrap=True)
        (_draw_parts if alone else _draw_steps)(figure.subplots(), estimate)
    return figure


def _draw_steps(axes: "Axes", estimate: Estimate) -> None:
    from matplotlib.ticker import EngFormatter

    unit = time_unit(estimate.frontier[-1].runtime_ns)
    times = [point.runtime_ns / TIME_UNITS[unit] for point in estimate.frontier]
    qubits = [float(point.physical_qubits) for point in estimate.frontier]
    axes.step(times, qubits, "o-", where="pre", markersize=4)
    if len(times) <= _MOST_LABELS:
        for point, place in zip(estimate.frontier, zip(times, qubits, strict=True), strict=True):
            axes.annotate(f"d={point.code_distance}", place, (4, 5), textcoords="offset points", fontsize=8)
    axes.set(xlabel=f"runtime ({unit})", ylabel="physical qubits")
    axes.set(xlim=(0, max(times) * 1.15), ylim=(0, max(qubits) * 1.15))
    axes.yaxis.set_major_formatter(EngFormatter())
    axes.grid(alpha=0.3)


def _draw_parts(axes: "Axes", estimate: Estimate) -> None:
    from matplotlib.ticker import EngFormatter

    (point,) = estimate.frontier
    tiles = point.physical_qubits - point.factory_qubits - point.memory_qubits
    parts = {f"tiles at distance {point.code_distance}": tiles}
    if point.memory_qubits:
        parts["memory"] = point.memory_qubits
    parts[f"factories ({point.factories:,})"] = point.factory_qubits
    bars = axes.barh(list(parts), [float(qubits) for qubits in parts.values()], height=0.6)
    axes.bar_label(bars, [f"{qubits:,}" for qubits in parts.values()], padding=3, fontsize=8)
    axes.set_title(
        f"One machine is both the smallest and the fastest:\n"
        f"{point.physical_qubits:,} qubits for {duration(point.runtime_ns)}",
        fontsize=9,
    )
    axes.set(xlabel="physical qubits", xlim=(0, max(parts.values()) * 1.4))
    axes.xaxis.set_major_formatter(EngFormatter())
    axes.invert_yaxis()
