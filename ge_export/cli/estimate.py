"""Estimate physical qubits and runtime with Microsoft's estimator, qdk.qre, on this machine.
Give an exported file or the circuit options."""

import argparse

from ge_export.cli.circuit_options import add_circuit_options, given_options, spec_from
from ge_export.cli.costs import describe_window
from ge_export.cli.output import print_json, say
from ge_export.errors import InputError
from ge_export.estimation.settings import (
    CODES,
    DISTANCE_LIMITS,
    QUBIT_MODELS,
    SETTING_NAMES,
    EstimatorSettings,
)

SUMMARY = "estimate physical qubits and runtime with Microsoft's estimator"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="FILE", nargs="?", help="an exported file, whose own gates are counted"
    )
    add_circuit_options(parser)
    add = parser.add_argument_group("estimator").add_argument
    add(
        "--qubit-model",
        metavar="NAME",
        default=EstimatorSettings.qubit_model,
        help=f"{', '.join(QUBIT_MODELS)} (default: %(default)s)",
    )
    add("--code", metavar="NAME", help=f"{', '.join(CODES)} (default: the qubit model's usual one)")
    add(
        "--error-budget",
        metavar="P",
        type=float,
        default=EstimatorSettings.error_budget,
        help="largest accepted probability that the run fails (default: %(default)s)",
    )
    add(
        "--max-distance",
        metavar="D",
        type=int,
        help="largest code distance to try (default: {}, or {} if that finds nothing)".format(
            *DISTANCE_LIMITS
        ),
    )
    add = parser.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print one JSON object instead of the table")
    add("--plot", metavar="PATH", help="also plot the frontier, as .png, .svg or .pdf")
    add("--logical-counts", metavar="PATH", help="also write the counts as JSON for qdk's LogicalCounts")
    add("--exact-depth", action="store_true", help="measure our depth however long it takes")


def run(args: argparse.Namespace) -> int:
    from ge_export.estimation.report import describe, plot_format, plot_frontier
    from ge_export.jobs.count import window_loss_bound
    from ge_export.jobs.estimate import estimate

    if args.file is not None and (options := given_options(args)):
        raise InputError(
            f"both a file and --{next(iter(options))} were given. Give a file or circuit options."
        )
    if args.plot is not None:
        plot_format(args.plot)  # Refuse a bad suffix before the work.
    result = estimate(
        spec_from(args) if args.file is None else args.file,
        depth="exact" if args.exact_depth else "auto",
        **{name: getattr(args, name) for name in SETTING_NAMES},
    )
    if args.plot is not None:
        plot_frontier(result, args.plot)
        say(f"wrote {args.plot}")
    if args.logical_counts is not None:
        result.write_logical_counts(args.logical_counts)
        say(f"wrote {args.logical_counts}")
    if args.json:
        print_json(result.as_dict())
    else:
        print(describe(result))
    if result.spec and (loss_bound := window_loss_bound(result.spec)) is not None:
        say(describe_window(result.spec, loss_bound))
    return 0
