"""Print a circuit's exact qubit and gate counts and its depths, without writing it."""

import argparse
from dataclasses import asdict
from typing import TYPE_CHECKING

from ge_export.cli.circuit_options import add_circuit_options, spec_from
from ge_export.cli.output import print_json, say
from ge_export.spec import Spec
from ge_export.version import JSON_VERSIONS

if TYPE_CHECKING:
    from ge_export.constructions.bounds.report import BoundRow

SUMMARY = "print exact qubit and gate counts, and the depths"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_circuit_options(parser)
    add = parser.add_argument
    add(
        "--exact-depth",
        action="store_true",
        help="measure the depths however long it takes, instead of bounding them",
    )
    add("--bounds", action="store_true", help="also show the paper's bounds beside the measured figures")
    add("--json", action="store_true", help="print one JSON object")


def run(args: argparse.Namespace) -> int:
    from ge_export.constructions.bounds.report import paper_bounds
    from ge_export.constructions.count import count, describe_window, window_loss_bound
    from ge_export.engine.depth import DepthMode

    spec = spec_from(args)
    depth: DepthMode = "exact" if args.exact_depth else "auto"
    bounds = paper_bounds(spec, depth=depth) if args.bounds else []
    costs, loss_bound = count(spec, depth=depth), window_loss_bound(spec)
    if args.json:
        record = {**JSON_VERSIONS, "options": spec.options(), **costs.as_dict()}
        record |= {"bounds": [asdict(row) for row in bounds]} if bounds else {}
        print_json(record | {"window_loss_bound": loss_bound})
        if loss_bound is not None:
            say(describe_window(spec, loss_bound))
    else:
        print(costs)
        if bounds:
            print(_describe_bounds(spec, bounds))
    return 0


def _describe_bounds(spec: Spec, bounds: "list[BoundRow]") -> str:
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
