"""The paper's bounds beside what a circuit measures."""

from dataclasses import dataclass

from ge_export.bounds.formulas import closed_forms, summed_steps
from ge_export.bounds.measuring import TICK, skeleton
from ge_export.constructions import build
from ge_export.engine import count_gates, toffoli_depth
from ge_export.engine.depth import depth as gate_depth
from ge_export.errors import InputError
from ge_export.jobs.count import DepthMode, should_measure_depth
from ge_export.spec import Spec


@dataclass(frozen=True)
class BoundRow:
    kind: str
    """"toffoli" (without those inside field arithmetic) or a kind of field operation."""
    metric: str
    """"count" or "depth"."""
    measured: int | None
    """None for a depth that was not measured."""
    closed_form: float
    """The bound in the paper's tables."""
    summed_steps: float
    """The paper's bounds for each step, added up."""


def paper_bounds(spec: Spec, *, depth: DepthMode = "auto") -> list[BoundRow]:
    """Measure the circuit as the paper's appendix C does. Its bounds are for plain `paper-parallel`."""
    if spec.rows < spec.columns:
        raise InputError(
            f"the paper has no bounds for shape {spec.rows}x{spec.columns}. They need rows >= columns."
        )
    sizes = spec.rows, spec.columns, spec.field.bits
    summed, rows = summed_steps(*sizes), []
    for kind, closed in closed_forms(*sizes).items():
        outline = skeleton(build(spec), kind)
        counts = count_gates(outline)
        measured_depth = None
        if should_measure_depth(counts, depth):
            measured_depth = toffoli_depth(outline) if kind == "toffoli" else gate_depth(outline, [TICK])
        number = counts.toffoli if kind == "toffoli" else counts.gates[TICK]
        rows.append(BoundRow(kind, "count", number, closed.gates, summed[kind].gates))
        rows.append(BoundRow(kind, "depth", measured_depth, closed.depth, summed[kind].depth))
    return rows
