"""Costs as the count and export commands print them."""

import math
from typing import TYPE_CHECKING

from ge_export.spec import Spec

if TYPE_CHECKING:
    from ge_export.constructions.bounds.report import BoundRow
    from ge_export.constructions.count import Costs


_Row = tuple[str, int, str]
"""A name, a figure and a remark."""


def describe_costs(title: Spec | str, costs: "Costs") -> str:
    rows = _count_rows(costs)
    if costs.toffoli or costs.t_count is None:
        rows += _depth_rows("Toffoli depth", costs.toffoli_depth, costs.toffoli_depth_upper_bound)
    if costs.t_count:
        rows += _depth_rows("T-depth", costs.t_depth, costs.t_depth_upper_bound)
    rows += _depth_rows("depth of all gates", costs.depth, costs.depth_upper_bound)
    rows += [
        (kind.replace("_", " "), number, "field operations") for kind, number in costs.operations.items()
    ]
    names, digits = max(len(row[0]) for row in rows), max(len(f"{row[1]:,}") for row in rows)
    lines = [str(title)]
    for name, number, note in rows:
        notes = "; ".join(filter(None, [f"2^{math.log2(number):.2f}" if number >= 10**6 else "", note]))
        lines.append(f"  {name:{names}}  {number:{digits},}{f'  ({notes})' if notes else ''}")
    reasons = dict.fromkeys(filter(None, [costs.toffoli_depth_note, costs.t_depth_note, costs.depth_note]))
    lines += [f"where a bound is given, the exact depth was {reason}" for reason in reasons]
    return "\n".join(lines)


def _count_rows(costs: "Costs") -> list[_Row]:
    rows = [("qubits", costs.qubits, f"{costs.work_qubits:,} for work")]
    if costs.toffoli or not costs.t_count:
        rows.append(("Toffoli", costs.toffoli, ""))
    if costs.t_count:
        rows.append(("T", costs.t_count, "besides the Toffolis" if costs.toffoli else ""))
    rows += [("CNOT", costs.cnot, ""), ("NOT", costs.nots, "")]
    if costs.measurements:
        rows.append(("measurements", costs.measurements, ""))
    if costs.gates is not None:
        rows.append(("all gates", costs.gates, ""))
    return rows


def _depth_rows(name: str, exact: int | None, upper_bound: int | None) -> list[_Row]:
    if exact is not None:
        return [(name, exact, "")]
    return [] if upper_bound is None else [(f"{name}, upper bound", upper_bound, "")]


def describe_window(spec: Spec, loss_bound: float) -> str:
    return (
        f"window {spec.window}: the share of uniformly random matrices lost is at most {loss_bound:.3g}; "
        "--flag tells when. Multiply structured input by a random invertible matrix first."
    )


def describe_bounds(spec: Spec, bounds: "list[BoundRow]") -> str:
    lines = ["", f"  {'':24}{'measured':>22}{'bound in its tables':>24}{'its step bounds, summed':>26}"]
    for row in bounds:
        measured = "not measured" if row.measured is None else f"{row.measured:,}"
        above = "  above the bound" if (row.measured or 0) > row.closed_form else ""
        name = f"{row.kind.replace('_', ' ')} {row.metric}"
        lines.append(f"  {name:24}{measured:>22}{row.closed_form:>24,.1f}{row.summed_steps:>26,.1f}{above}")
    lines.append("The paper's upper bounds are for paper-parallel without further options.")
    if spec.field.order > 2:
        lines.append("As in the paper, these Toffolis leave out the ones inside field arithmetic.")
    return "\n".join(lines)
