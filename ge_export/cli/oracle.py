"""Build, cost and export a whole attack oracle."""

import argparse
import tempfile
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ge_export.cli.circuit_options import add_options, given_options
from ge_export.cli.estimate import add_estimator_options, given_settings
from ge_export.cli.output import print_json, say
from ge_export.cli.tables import TABLE_FORMATS, table_format, write_table
from ge_export.errors import InputError
from ge_export.spec.choices import FORMAT_NAMES
from ge_export.spec.oracles import ORACLES, USUAL_MAXDEPTHS
from ge_export.spec.presets import find_preset
from ge_export.support.figures import plot_suffix, save_figure
from ge_export.support.files import is_stream
from ge_export.support.paths import refuse_overwriting
from ge_export.support.progress import progress
from ge_export.version import JSON_VERSIONS

if TYPE_CHECKING:
    from ge_export.jobs.attacks.pricing import Priced
    from ge_export.jobs.attacks.request import OracleRequest

SUMMARY = f"cost and export a whole attack or oracle: {', '.join(ORACLES)}"

_FILE_OPTIONS = ("output", "format", "style", "pointers", "max_size")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    commands = parser.add_subparsers(title="oracles", metavar="ORACLE", required=True, dest="oracle")
    for name, info in ORACLES.items():
        command = commands.add_parser(name, help=info.summary, description=info.description)
        command.set_defaults(solve=False, plot=None, input=None)
        add_options(command.add_argument_group("problem"), info.options, lists=("preset", "maxdepth"))
        add = command.add_argument_group("output").add_argument
        add("--json", action="store_true", help="print one JSON object")
        add("--table", metavar="FILE", help=f"also write a table: {' '.join(TABLE_FORMATS)}")
        if info.is_search:
            add("--plot", metavar="FILE", help="also plot the gates against MAXDEPTH: .pdf .svg .png")
            add("--solve", action="store_true", help="solve a small input by running the search in qdk")
        add("--exact-depth", action="store_true", help="measure the depths however long it takes")
        add("-o", "--output", metavar="PATH", help="also export the circuit: a file, a folder or -")
        add("--format", metavar="F", help=f"{', '.join(FORMAT_NAMES)}, or a comma list, as for export")
        add("--style", metavar="S", help="flat or compact, as for export")
        add("--pointers", metavar="KIND", help="for qir: opaque (default) or typed")
        add("--max-size", metavar="SIZE", help="refuse a larger file (default: 32GB)")
        each = "one iteration, and for a whole run under each limit" if info.is_search else "one call"
        add("--estimate", action="store_true", help=f"also estimate physical resources for {each}")
        add_estimator_options(command)


def run(args: argparse.Namespace) -> int:
    from ge_export.formats.matrices.sources import stream_bytes

    _check_options(args)
    with tempfile.TemporaryDirectory() as scratch:
        if args.input is not None and (args.input == "-" or is_stream(Path(args.input))):
            # Each limit has its own circuit, and a stream can be read only once.
            copy = Path(scratch, "input")
            copy.write_bytes(stream_bytes(args.input))
            args.input = copy
        problems = _requests(args)
        if args.solve:
            _solve(args, problems)
        else:
            _cost(args, problems)
    return 0


def _check_options(args: argparse.Namespace) -> None:
    """Whatever can be refused without building a circuit."""
    from ge_export.formats.export import check_output
    from ge_export.jobs.estimation import EstimatorSettings

    if (settings := given_settings(args)) and not args.estimate:
        raise InputError(f"--{next(iter(settings)).replace('_', '-')} is for the estimator. Add --estimate.")
    EstimatorSettings(**settings)
    if args.output == "-" and args.json:
        raise InputError("both the circuit and --json would go to standard output. Give -o a file.")
    if args.solve and (
        others := given_options(args, ("estimate", "exact_depth", "table", "plot", *_FILE_OPTIONS))
    ):
        raise InputError(
            f"--solve does not take --{next(iter(others)).replace('_', '-')}. Leave one of them out."
        )
    if options := given_options(args, _FILE_OPTIONS):
        check_output(options.pop("output", None), **options)
    if args.table is not None:
        table_format(args.table)
    if args.plot is not None:
        plot_suffix(args.plot)
    refuse_overwriting([args.output, args.table, args.plot], [args.input])


def _requests(args: argparse.Namespace) -> "list[list[OracleRequest]]":
    """For each preset, one for each limit."""
    from ge_export.jobs.attacks.request import OracleRequest

    info = ORACLES[args.oracle]
    options = given_options(args, [option.name for option in info.options])
    presets = (
        [{"preset": name.strip()} for name in options["preset"].split(",")] if "preset" in options else [{}]
    )
    usual = USUAL_MAXDEPTHS if info.is_search and not args.solve else "none"
    limits = [{"maxdepth": limit} for limit in options.get("maxdepth", usual).split(",")]
    problems = dict.fromkeys(
        tuple(dict.fromkeys(OracleRequest.of(args.oracle, options | preset | limit) for limit in limits))
        for preset in presets
    )
    several = len(problems) > 1 or ("maxdepth" in options and len(limits) > 1)
    if several and (args.solve or given_options(args, _FILE_OPTIONS)):
        raise InputError(
            f"{'--solve' if args.solve else 'an export'} takes one circuit, but each preset and each limit "
            "has its own. Give one of each, or use batch."
        )
    return list(map(list, problems))


def _solve(args: argparse.Namespace, problems: "list[list[OracleRequest]]") -> None:
    with progress("Searching in qdk's simulator"):
        found = problems[0][0].solve()
    if args.json:
        print_json(JSON_VERSIONS | asdict(found))
    else:
        print(found)


def _cost(args: argparse.Namespace, requests: "list[list[OracleRequest]]") -> None:
    from ge_export.jobs.attacks import report
    from ge_export.jobs.attacks.plot import draw_attacks
    from ge_export.jobs.attacks.pricing import Priced

    settings = given_settings(args) if args.estimate else None
    problems: list[list[Priced]] = [[] for _ in requests]
    with progress("Building and counting", sum(map(len, requests)), "circuit") as advance:
        for limits, asked in zip(problems, requests, strict=True):
            for request in asked:
                oracle = request.build("exact" if args.exact_depth else "auto")
                # Two limits often get one circuit, which is then counted once.
                oracle = next((each.oracle for each in limits if each.oracle.picked == oracle.picked), oracle)
                limits.append(Priced(request, oracle, settings))
                _note_the_presets_rank(limits[-1])
                advance(1)
    result: Any = report.as_record(problems) if args.json else report.describe(problems)
    streamed = bool(given_options(args, _FILE_OPTIONS)) and _export(args, problems[0][0])
    if args.table is not None:
        write_table(report.table_file(problems, table_format(args.table)), args.table)
    if args.plot is not None:
        save_figure(draw_attacks(problems), args.plot)
        say(f"wrote {args.plot}")
    (print_json if args.json else say if streamed else print)(result)


def _note_the_presets_rank(priced: "Priced") -> None:
    """An oracle's own default for R need not be the one that a MinRank scheme asks for."""
    given, row = priced.request.options(), priced.row
    rank = find_preset(given["preset"]).rank if "preset" in given and "at_most" not in given else None
    if rank not in (None, row.get("at_most", rank)):
        say(f"note: the MinRank problem of {given['preset']} asks for --at-most {rank}.")


def _export(args: argparse.Namespace, priced: "Priced") -> bool:
    """Says whether the circuit took the place of standard output."""
    options = given_options(args, _FILE_OPTIONS)
    files = priced.export(options.pop("output", None), **options)
    for file in files:
        say(str(file))
    return any(file.is_streamed for file in files)
