"""The paper's bounds beside what a circuit measures."""

from dataclasses import dataclass

from ge_export.constructions import build
from ge_export.constructions.bounds.formulas import closed_forms, summed_steps
from ge_export.constructions.bounds.measuring import TICK, TICKS_ONLY, skeleton
from ge_export.engine import count_gates
from ge_export.engine.depth import DepthMode, check_depth_mode, should_unroll
from ge_export.engine.depth.timing import timings
from ge_export.engine.depth.unrolling import unrolled_depths
from ge_export.errors import InputError, shown
from ge_export.spec import Spec


@dataclass(frozen=True)
class BoundRow:
    """One figure of a circuit, beside the paper's two bounds on it.

    >>> row = ge.paper_bounds(ge.Spec(2, "4x4", construction="paper-parallel"))[0]
    >>> row.kind, row.metric, row.measured < row.closed_form
    ('toffoli', 'count', True)
    """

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
    """Measure the circuit as the paper's appendix C does. Its bounds are for plain `paper-parallel`.

    The paper counts Toffolis, so the options `gates` and `uncompute` change nothing here.

    >>> rows = ge.paper_bounds(ge.Spec(5, "4x4", construction="paper-parallel"))
    >>> [(row.measured, row.closed_form) for row in rows if row.kind == "invert"]
    [(18, 20), (6, 8)]
    """
    if not isinstance(spec, Spec):
        raise InputError(f"paper_bounds takes a Spec, such as Spec(2, '4x4'), but was given {shown(spec)}.")
    check_depth_mode(depth)
    if spec.rows < spec.columns:
        raise InputError(
            f"the paper has no bounds for shape {spec.rows}x{spec.columns}. They need rows >= columns."
        )
    sizes = spec.rows, spec.columns, spec.field.bits
    circuit = build(spec.replace(gates="toffoli", uncompute="unitary"))
    summed, rows = summed_steps(*sizes), []
    for kind, closed in closed_forms(*sizes).items():
        outline = skeleton(circuit, kind)
        counts = count_gates(outline)
        model = timings("toffoli") if kind == "toffoli" else TICKS_ONLY
        measured_depth = unrolled_depths(outline, [model])[0] if should_unroll(counts, depth) else None
        number = counts.toffoli if kind == "toffoli" else counts.gates[TICK]
        rows.append(BoundRow(kind, "count", number, closed.gates, summed[kind].gates))
        rows.append(BoundRow(kind, "depth", measured_depth, closed.depth, summed[kind].depth))
    return rows
