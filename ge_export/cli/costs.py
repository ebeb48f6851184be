"""Costs as the count and export commands print them."""

import math
from typing import TYPE_CHECKING

from ge_export.spec import Spec

if TYPE_CHECKING:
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
        f"window {spec.window}: the share of uniformly random matrices that is lost is at most {loss_bound:.3g}; "
        "--flag tells when. Multiply structured input by a random invertible matrix first."
    )
