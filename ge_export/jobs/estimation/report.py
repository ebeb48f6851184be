"""An estimate as text."""

from ge_export.jobs.estimation.machine import FrontierPoint
from ge_export.jobs.estimation.result import Estimate

_DAY = 86_400 * 10**9
TIME_UNITS = {
    "years": _DAY * 1461 // 4,
    "days": _DAY,
    "h": 3600 * 10**9,
    "min": 60 * 10**9,
    "s": 10**9,
    "ms": 10**6,
    "us": 10**3,
    "ns": 1,
}


def describe(estimate: Estimate) -> str:
    summary = _summary(estimate)
    with_memory = estimate.settings.layout == "memory"
    cells = [_cells(point, with_memory) for point in estimate.frontier]
    frontier = [list(cells[0]), *(list(row.values()) for row in cells)]
    names, values = max(map(len, summary)), max(map(len, summary.values()))
    widths = [max(map(len, column)) for column in zip(*frontier, strict=True)]
    model = f" ({estimate.own_model})" if estimate.own_model else ""
    return "\n".join(
        [
            estimate.title + model,
            *(f"  {name:{names}}  {value:>{values}}" for name, value in summary.items()),
            "\nFrontier, fewest qubits first:",
            *("".join(f"  {cell:>{n}}" for cell, n in zip(row, widths, strict=True)) for row in frontier),
            f"\n{citation(estimate)}, code distances up to {estimate.settings.max_distance}",
            "; ".join(estimate.models.values()),
            *estimate.notes,
        ]
    )


def _summary(estimate: Estimate) -> dict[str, str]:
    counts = {
        "logical qubits": estimate.logical_qubits,
        "Toffoli": estimate.toffoli,
        "Toffoli depth": estimate.toffoli_depth,
        "Toffoli depth, upper bound": estimate.toffoli_depth_upper_bound,
        "T gates": estimate.t_count,
        "T depth": estimate.t_depth,
        "T depth, upper bound": estimate.t_depth_upper_bound,
        "measurements": estimate.measurements,
    }
    summary = {"physical qubits": f"{estimate.physical_qubits:,}", "runtime": duration(estimate.runtime_ns)}
    if estimate.settings.repeat > 1:
        summary["runs, each with the gates below"] = _number(estimate.settings.repeat)
    return summary | {name: f"{count:,}" for name, count in counts.items() if count}


def _cells(point: FrontierPoint, with_memory: bool) -> dict[str, str]:
    cells = {
        "physical qubits": f"{point.physical_qubits:,}",
        "runtime": duration(point.runtime_ns),
        "runtime in ns": f"{point.runtime_ns:,}",
        "error": f"{point.error:.2e}",
        "distance": str(point.code_distance),
        "factories": f"{point.factories:,}",
    }
    return cells | {"logical qubits in memory": f"{point.stored_qubits:,}"} if with_memory else cells


def citation(estimate: Estimate) -> str:
    settings = estimate.settings
    words = [
        f"{estimate.estimator} {estimate.estimator_version}",
        f"qubit model {settings.qubit_model}",
        f"code {settings.code}",
        f"factory {settings.factory}",
        f"error budget {settings.error_budget:g}",
    ]
    if settings.layout == "memory":
        words.append("layout with memory")
    if settings.repeat > 1:
        words.append(f"{_number(settings.repeat)} runs")
    if estimate.own_model:
        words.append(estimate.own_model)
    return ", ".join(words)


def _number(count: int) -> str:
    return f"2^{count.bit_length() - 1}" if count > 10**6 and count.bit_count() == 1 else f"{count:,}"


def time_unit(nanoseconds: int) -> str:
    return next(unit for unit, size in TIME_UNITS.items() if nanoseconds >= size)


def duration(nanoseconds: int) -> str:
    unit = time_unit(nanoseconds)
    amount = nanoseconds / TIME_UNITS[unit]
    return f"{amount:,.2f} {unit}" if amount < 1e9 else f"{amount:.2e} {unit}"
