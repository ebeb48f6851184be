"""The paper's bounds as the count command prints them."""

from typing import TYPE_CHECKING

from ge_export.spec import Spec

if TYPE_CHECKING:
    from ge_export.constructions.bounds.report import BoundRow
    from ge_export.constructions.count import Costs


def describe_costs(title: Spec | str, costs: "Costs") -> str:
    from ge_export.constructions import count

    return count.describe_costs(title, costs)


def describe_window(spec: Spec, loss_bound: float) -> str:
    from ge_export.constructions import count

    return count.describe_window(spec, loss_bound)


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
