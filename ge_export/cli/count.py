"""Print a circuit's exact qubit and gate counts and its depths, without writing it."""

import argparse
from dataclasses import asdict

from ge_export.cli.circuit_options import add_circuit_options, spec_from
from ge_export.cli.costs import describe_bounds
from ge_export.cli.output import print_json, say
from ge_export.version import VERSION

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
        record = {"format_version": 1, "version": VERSION, "options": spec.options(), **costs.as_dict()}
        record |= {"bounds": [asdict(row) for row in bounds]} if bounds else {}
        print_json(record | {"window_loss_bound": loss_bound})
        if loss_bound is not None:
            say(describe_window(spec, loss_bound))
    else:
        print(costs)
        if bounds:
            print(describe_bounds(spec, bounds))
    return 0
