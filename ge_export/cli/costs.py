"""Costs as the count and export commands print them."""

import math
from typing import TYPE_CHECKING

from ge_export.spec import Spec

if TYPE_CHECKING:
    from ge_export.jobs.bounds import BoundRow
    from ge_export.jobs.count import Costs


def describe_costs(spec: Spec, costs: "Costs") -> str:
    rows = [
        ("qubits", costs.qubits, f"{costs.work_qubits:,} for work"),
        ("Toffoli", costs.toffoli, ""),
        ("CNOT", costs.cnot, ""),
        ("NOT", costs.nots, ""),
    ]
    if costs.toffoli_depth is not None:
        rows.append(("Toffoli depth", costs.toffoli_depth, ""))
    if costs.toffoli_depth_upper_bound is not None:
        note = f"the exact depth was {costs.toffoli_depth_note}"
        rows.append(("Toffoli depth, upper bound", costs.toffoli_depth_upper_bound, note))
    rows += [
        (kind.replace("_", " "), number, "field operations") for kind, number in costs.operations.items()
    ]
    names, digits = max(len(row[0]) for row in rows), max(len(f"{row[1]:,}") for row in rows)
    lines = [str(spec)]
    for name, number, note in rows:
        notes = "; ".join(filter(None, [f"2^{math.log2(number):.2f}" if number >= 10**6 else "", note]))
        lines.append(f"  {name:{names}}  {number:{digits},}{f'  ({notes})' if notes else ''}")
    return "\n".join(lines)


def describe_window(spec: Spec, loss_bound: float) -> str:
    return (
        f"window {spec.window}: the share of uniformly random matrices lost is at most {loss_bound:.3g}; "
        "--flag tells when. Multiply structured input by a random invertible matrix first."
    )


def describe_bounds(spec: Spec, bounds: "list[BoundRow]") -> str:
    lines = ["", f"  {'':24}{'measured':>22}{'bound in its tables':>24}{'its step bounds, summed':>26}"]
    for row in bounds:
        measured = "not measured" if row.measured is None else f"{row.measured:,}"
        above = "  above the bound" * ((row.measured or 0) > row.closed_form)
        name = f"{row.kind.replace('_', ' ')} {row.metric}"
        lines.append(f"  {name:24}{measured:>22}{row.closed_form:>24,.1f}{row.summed_steps:>26,.1f}{above}")
    lines.append("The paper's upper bounds are for paper-parallel without further options.")
    if spec.field.order > 2:
        lines.append("As in the paper, these Toffolis leave out the ones inside field arithmetic.")
    return "\n".join(lines)
