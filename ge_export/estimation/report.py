"""An estimate as a table or a plot."""

from pathlib import Path

from ge_export.errors import not_one_of
from ge_export.estimation.result import NOTES, Estimate
from ge_export.support.files import StrPath, atomic_writer

_DAY = 86_400 * 10**9
_TIME_UNITS = {
    "years": _DAY * 1461 // 4,
    "days": _DAY,
    "h": 3600 * 10**9,
    "min": 60 * 10**9,
    "s": 10**9,
    "ms": 10**6,
    "us": 10**3,
    "ns": 1,
}
_PLOT_SUFFIXES = (".png", ".svg", ".pdf")


def describe(estimate: Estimate) -> str:
    if estimate.toffoli_depth is None:
        depth = ("Toffoli depth, upper bound", f"{estimate.toffoli_depth_upper_bound:,}")
    else:
        depth = ("Toffoli depth", f"{estimate.toffoli_depth:,}")
    summary = [
        ("physical qubits", f"{estimate.physical_qubits:,}"),
        ("runtime", _duration(estimate.runtime_ns)),
        ("logical qubits", f"{estimate.logical_qubits:,}"),
        ("Toffoli", f"{estimate.toffoli:,}"),
        depth,
    ]
    frontier = [("physical qubits", "runtime", "runtime in ns", "error", "distance", "factories")]
    frontier += [
        (
            f"{point.physical_qubits:,}",
            _duration(point.runtime_ns),
            f"{point.runtime_ns:,}",
            f"{point.error:.2e}",
            str(point.code_distance),
            f"{point.factories:,}",
        )
        for point in estimate.frontier
    ]
    names, values = (max(map(len, column)) for column in zip(*summary, strict=True))
    widths = [max(map(len, column)) for column in zip(*frontier, strict=True)]
    return "\n".join(
        [
            str(estimate.spec or "circuit"),
            *(f"  {name:{names}}  {value:>{values}}" for name, value in summary),
            "\nFrontier, fewest qubits first:",
            *("".join(f"  {cell:>{n}}" for cell, n in zip(row, widths, strict=True)) for row in frontier),
            f"\n{_citation(estimate)}, code distances up to {estimate.settings.max_distance}",
            "; ".join(estimate.models.values()),
            *NOTES,
        ]
    )


def plot_format(path: StrPath) -> str:
    suffix = Path(path).suffix.lower()
    if suffix not in _PLOT_SUFFIXES:
        raise not_one_of("plot suffix", suffix, _PLOT_SUFFIXES)
    return suffix[1:]


def plot_frontier(estimate: Estimate, path: StrPath) -> None:
    """Write qubits against runtime as PNG, SVG or PDF, by the suffix."""
    from matplotlib.figure import Figure
    from matplotlib.ticker import EngFormatter

    format, unit = plot_format(path), _time_unit(estimate.frontier[-1].runtime_ns)
    times = [point.runtime_ns / _TIME_UNITS[unit] for point in estimate.frontier]
    qubits = [point.physical_qubits for point in estimate.frontier]
    figure = Figure(figsize=(6.4, 4.2), dpi=150, layout="constrained")
    figure.suptitle(str(estimate.spec or "Qubits against runtime"), fontsize=11, wrap=True)
    axes = figure.subplots()
    axes.step(times, qubits, "o-", where="pre")
    for point, place in zip(estimate.frontier, zip(times, qubits, strict=True), strict=True):
        axes.annotate(f"d={point.code_distance}", place, (4, 5), textcoords="offset points", fontsize=8)
    axes.set_title(_citation(estimate), fontsize=8)
    axes.set(xlabel=f"runtime ({unit})", ylabel="physical qubits")
    axes.set(xlim=(0, max(times) * 1.15), ylim=(0, max(qubits) * 1.15))
    axes.yaxis.set_major_formatter(EngFormatter())
    axes.grid(alpha=0.3)
    with atomic_writer(path) as stream:
        figure.savefig(stream, format=format)


def _citation(estimate: Estimate) -> str:
    settings = estimate.settings
    return (
        f"{estimate.estimator} {estimate.estimator_version}, qubit model {settings.qubit_model}, "
        f"code {settings.code}, error budget {settings.error_budget:g}"
    )


def _time_unit(nanoseconds: int) -> str:
    return next(unit for unit, size in _TIME_UNITS.items() if nanoseconds >= size)


def _duration(nanoseconds: int) -> str:
    unit = _time_unit(nanoseconds)
    return f"{nanoseconds / _TIME_UNITS[unit]:,.2f} {unit}"
