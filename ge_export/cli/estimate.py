"""Estimate physical qubits and runtime with the models of Microsoft's estimator, qdk.qre, on this machine.
Give the circuit options, or a file of Toffoli or Clifford+T gates: ours or anybody's."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ge_export.cli.circuit_options import add_circuit_options, given_options, spec_from
from ge_export.cli.output import print_json, say
from ge_export.errors import InputError
from ge_export.jobs.estimation.settings import (
    CODES,
    DISTANCE_LIMITS,
    FACTORIES,
    QUBIT_MODELS,
    SETTING_NAMES,
    EstimatorSettings,
)
from ge_export.spec import GATE_OPTION_NAMES
from ge_export.support.figures import plot_suffix, save_figure
from ge_export.support.paths import expand_patterns, refuse_overwriting

if TYPE_CHECKING:
    from ge_export.jobs.estimation import Estimate

SUMMARY = "estimate physical qubits and runtime with Microsoft's estimator"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", nargs="?", help="a circuit file, whose own gates are counted")
    add_circuit_options(parser)
    add_estimator_options(parser)
    add = parser.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print one JSON object instead of the table")
    add("--plot", metavar="PATH", help="also plot the frontier, as .png, .svg or .pdf")
    add("--logical-counts", metavar="PATH", help="also write the counts as JSON for qdk's LogicalCounts")
    add("--exact-depth", action="store_true", help="measure our depth however long it takes")


def add_estimator_options(parser: argparse.ArgumentParser) -> None:
    add, usual = parser.add_argument_group("estimator").add_argument, EstimatorSettings
    add("--qubit-model", metavar="NAME", help=f"{', '.join(QUBIT_MODELS)} (default: {usual.qubit_model})")
    add("--code", metavar="NAME", help=f"{', '.join(CODES)} (default: the qubit model's usual one)")
    add("--factory", metavar="NAME", help=f"{', '.join(FACTORIES)} (default: {usual.factory})")
    add(
        "--layout",
        metavar="NAME",
        help="compute (default), or memory: idle qubits rest in a denser code; for small circuits",
    )
    add(
        "--schedule",
        metavar="NAME",
        help="serial (default) is qre's; parallel is our own optimistic model, in which depth sets the time",
    )
    add("--repeat", metavar="N", help="run the circuit N times in a row, like 1000 or 2^70 (default: 1)")
    add(
        "--error-budget",
        metavar="P",
        type=float,
        help=f"largest accepted probability that any of the runs fails (default: {usual.error_budget})",
    )
    add(
        "--max-distance",
        metavar="D",
        type=int,
        help=f"largest code distance (default: {', '.join(map(str, DISTANCE_LIMITS))}, as needed)",
    )


def given_settings(args: argparse.Namespace) -> dict[str, Any]:
    """The estimator's options that the user typed, as keywords of `estimate`."""
    return {name: getattr(args, name) for name in SETTING_NAMES if getattr(args, name) is not None}


def run(args: argparse.Namespace) -> int:
    from ge_export.constructions.count import describe_window, window_loss_bound
    from ge_export.jobs.estimation.estimate import estimate

    options = given_settings(args)
    file = None if args.file is None else _one_file(args.file)
    if file is not None:
        options |= given_options(args)
        if others := [name for name in given_options(args) if name not in GATE_OPTION_NAMES]:
            raise InputError(
                f"both a file and --{others[0].replace('_', '-')} were given. Give a file or circuit options."
            )
    refuse_overwriting([args.plot, args.logical_counts], [] if file is None else _files_read(Path(file)))
    if args.plot is not None:
        plot_suffix(args.plot)  # Refuse a bad suffix before the work.
    source = spec_from(args) if file is None else file
    result = estimate(source, depth="exact" if args.exact_depth else "auto", **options)
    _write_files(result, args)
    if args.json:
        print_json(result.as_dict())
    else:
        print(result)
    if result.spec and (loss_bound := window_loss_bound(result.spec)) is not None:
        say(describe_window(result.spec, loss_bound))
    return 0


def _one_file(pattern: str) -> str:
    first, *others = expand_patterns([pattern])
    if others:
        raise InputError(f"{pattern} matches {1 + len(others)} files, but estimate takes one.")
    return first


def _files_read(path: Path) -> list[Path]:
    """A Q# project is named by its folder or by its qsharp.json."""
    project = path.parent if path.name == "qsharp.json" else path
    return [path, project / "qsharp.json", *(project / "src").rglob("*.qs")]


def _write_files(result: "Estimate", args: argparse.Namespace) -> None:
    from ge_export.jobs.estimation.plot import draw_frontier

    if args.logical_counts is not None:
        result.write_logical_counts(args.logical_counts)
        say(f"wrote {args.logical_counts}")
    if args.plot is not None:
        save_figure(draw_frontier(result), args.plot)
        say(f"wrote {args.plot}")
