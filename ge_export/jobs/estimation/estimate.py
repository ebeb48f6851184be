"""Physical qubits and runtime, from the models of Microsoft's estimator, on this machine."""

import os
from dataclasses import replace
from pathlib import Path

from ge_export.constructions.count import Costs
from ge_export.constructions.source import resolve
from ge_export.engine import count_gates
from ge_export.engine.depth import Depth, DepthMode, check_depth_mode, depths
from ge_export.errors import InputError, located, shown
from ge_export.formats.readers import read_file
from ge_export.ir import Circuit
from ge_export.ir.nodes import not_a_circuit
from ge_export.jobs.estimation import Estimate, EstimatorSettings, memory
from ge_export.jobs.estimation.frontier import search
from ge_export.jobs.estimation.layout import Workload
from ge_export.spec import Spec
from ge_export.spec.header import Header
from ge_export.support.files import StrPath
from ge_export.support.packages import qdk_version

FILE_EFFORT = 10_000_000
"""Evaluation steps allowed for counting a file, whose loops may be anybody's."""
EFFORT_PER_PIVOT = 2_000
"""More for a file that records its options. Our own need under 1,000 at the largest presets."""


def estimate(
    source: Spec | Circuit | Costs | StrPath,
    *,
    qubit_model: str = EstimatorSettings.qubit_model,
    code: str | None = None,
    error_budget: float = EstimatorSettings.error_budget,
    max_distance: int | None = None,
    factory: str = EstimatorSettings.factory,
    layout: str = EstimatorSettings.layout,
    schedule: str = EstimatorSettings.schedule,
    repeat: int | float | str = 1,
    depth: DepthMode = "auto",
    name: str | None = None,
    gates: str | None = None,
    uncompute: str | None = None,
) -> Estimate:
    """Estimate a circuit, a file's gates, or the `Costs` that `count` gave. Final readout is not counted.

    The settings are the options of the estimate command. `depth`, `gates` and `uncompute` are as in `count`;
    only the parallel schedule, which is our own optimistic model, depends on the depth. `name` is the title.

    >>> spec = ge.Spec(2, "8x8", construction="systolic")
    >>> serial, parallel = ge.estimate(spec), ge.estimate(ge.count(spec), schedule="parallel")
    >>> parallel.runtime_ns < serial.runtime_ns, parallel.physical_qubits > serial.physical_qubits
    (True, True)
    """
    settings = EstimatorSettings(
        qubit_model,
        code,
        error_budget,
        max_distance,
        factory,
        layout,
        schedule,
        repeat,  # type: ignore[arg-type]
    )
    check_depth_mode(depth)
    if name is not None and not (isinstance(name, str) and name.strip() and name.isprintable()):
        raise InputError(f"name {shown(name)} is not one line of text.")
    if isinstance(source, Costs):
        if gates or uncompute or settings.layout == "memory":
            raise InputError(
                "gates, uncompute and the layout 'memory' need the circuit, and only its costs were given."
            )
        spec, circuit = None, None
        work = Workload(source.qubits, source.toffoli, source.t_count or 0, source.measurements)
        toffoli_depth = Depth(source.toffoli_depth, source.toffoli_depth_upper_bound)
        t_depth = Depth(source.t_depth, source.t_depth_upper_bound) if work.t_gates else Depth(0)
    else:
        spec, circuit = _load(source, gates, uncompute)
        if spec is None and name is None and isinstance(source, str | os.PathLike):
            name = ", ".join(filter(None, [Path(source).name, gates, uncompute]))
        if settings.layout == "memory":
            memory.check_size(circuit)
        counts = count_gates(circuit)
        work = Workload(counts.qubits, counts.toffoli, counts.t_count, counts.measurements)
        found = depths(circuit, ("toffoli", "t"), depth)
        toffoli_depth, t_depth = found["toffoli"], found["t"]
    work = replace(
        work, toffoli_depth=_at_most(toffoli_depth, work.toffolis), t_depth=_at_most(t_depth, work.t_gates)
    )
    choices = memory.memory_choices(circuit, work) if circuit and settings.layout == "memory" else [work]
    frontier, settings = search(choices, settings)
    return Estimate(
        spec,
        frontier,
        work.qubits,
        work.toffolis,
        toffoli_depth.exact,
        toffoli_depth.upper_bound,
        settings,
        str(qdk_version()),
        name=name,
        t_count=work.t_gates,
        measurements=work.measurements,
        t_depth=t_depth.exact,
        t_depth_upper_bound=t_depth.upper_bound,
    )


def _at_most(depth: Depth, gates: int) -> int:
    """The exact depth, or the best bound on it."""
    return min(figure for figure in (depth.exact, depth.upper_bound, gates) if figure is not None)


def _load(
    source: Spec | Circuit | StrPath, gates: str | None, uncompute: str | None
) -> tuple[Spec | None, Circuit]:
    if isinstance(source, Spec | Circuit):
        return resolve(source, gates=gates, uncompute=uncompute)
    if not isinstance(source, str | os.PathLike):
        raise not_a_circuit(source, "a Spec, a Circuit, its Costs or the path of a file")
    file = read_file(source)
    spec = file.header.spec if isinstance(file.header, Header) else None
    with located(source):
        count_gates(file.circuit, effort=FILE_EFFORT + EFFORT_PER_PIVOT * (spec.pivots if spec else 0))
        if gates is None and uncompute is None:
            return spec, file.circuit
        # No Spec names the result: a file does not mark its ANDs, so they cost what other Toffolis do.
        return resolve(file.circuit, gates=gates, uncompute=uncompute)
