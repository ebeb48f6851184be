"""Physical qubits and runtime, from Microsoft's estimator run locally."""

import os
from importlib.metadata import version

from ge_export.constructions import build
from ge_export.engine import count_gates
from ge_export.errors import InputError, located, shown
from ge_export.estimation import Estimate, EstimatorSettings, find_frontier
from ge_export.ir import Circuit
from ge_export.jobs.count import DepthMode, count
from ge_export.readers import read_file
from ge_export.spec import Spec
from ge_export.support.files import StrPath

FILE_EFFORT = 10_000_000
"""Evaluation steps allowed for counting a file, whose loops may be anybody's."""
EFFORT_PER_PIVOT = 2_000
"""More for a file that records its options. Our own need under 1,000 at the largest presets."""


def estimate(
    source: Spec | Circuit | StrPath,
    *,
    qubit_model: str = EstimatorSettings.qubit_model,
    code: str | None = None,
    error_budget: float = EstimatorSettings.error_budget,
    max_distance: int | None = None,
    depth: DepthMode = "auto",
) -> Estimate:
    """Estimate a circuit, or the gates of an exported file. Final readout is not counted.

    The settings are those of `EstimatorSettings`. `depth` is as in `count`, and does not affect the estimate.
    """
    settings = EstimatorSettings(qubit_model, code, error_budget, max_distance)
    spec, circuit = _load(source)
    costs = count(circuit, depth=depth)
    frontier, settings = find_frontier(costs.qubits, costs.toffoli, settings)
    depths = (costs.toffoli_depth, costs.toffoli_depth_upper_bound)
    return Estimate(spec, frontier, costs.qubits, costs.toffoli, *depths, settings, version("qdk"))


def _load(source: Spec | Circuit | StrPath) -> tuple[Spec | None, Circuit]:
    if isinstance(source, Spec):
        return source, build(source)
    if isinstance(source, Circuit):
        return None, source
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"cannot estimate {shown(source)}. Give a Spec, a Circuit or the path of a file.")
    file = read_file(source)
    spec = file.header.spec if file.header else None
    with located(source):
        count_gates(file.circuit, effort=FILE_EFFORT + EFFORT_PER_PIVOT * (spec.pivots if spec else 0))
    return spec, file.circuit
