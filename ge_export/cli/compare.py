"""Compare the costs of all constructions and, over GF(2), of earlier circuits by other authors.

--preset and --construction take comma lists. The second may name those baselines too: esser, perriello,
perriello-forward and bonnetain-jaques.
A circuit that loses inputs is ranked only if --window or --max-loss allows that.
"""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from ge_export.cli.circuit_options import add_circuit_options, given_options
from ge_export.cli.output import say
from ge_export.cli.tables import TABLE_FORMATS, table_format, write_table
from ge_export.errors import InputError
from ge_export.spec import CONSTRUCTIONS
from ge_export.support.checks import one_of
from ge_export.support.figures import PLOT_METADATA

if TYPE_CHECKING:
    from ge_export.comparison import Choice, ComparisonRow
    from ge_export.engine.depth import DepthMode

SUMMARY = "put constructions and earlier circuits side by side, as a table or plot"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_circuit_options(parser, lists=("preset", "construction"))
    add = parser.add_argument
    add(
        "--sizes", metavar="LIST", help="instead of --shape: 8,16,32 (square), 8..256 (doubling) or 8x9,16x17"
    )
    add("--exact-depth", action="store_true", help="measure every depth however long it takes")
    add(
        "--minimize",
        metavar="METRIC",
        help="print the options of the best construction: toffoli, depth, qubits, gates-x-depth or any "
        "other of the metrics",
    )
    add = parser.add_argument_group("output").add_argument
    add(
        "-o", "--output", metavar="PATH", help=f"a table ({' '.join(TABLE_FORMATS)}) or plot (.pdf .svg .png)"
    )
    add("--format", metavar="F", help=f"{', '.join(TABLE_FORMATS.values())} (default: by suffix, or table)")
    add("--json", dest="format", action="store_const", const="json", help="the same as --format json")
    add(
        "--metrics",
        metavar="LIST",
        help="columns of a table or panels of a plot: qubits, garbage, toffoli, toffoli-depth, cnot, "
        "depth-x-width, toffoli-x-depth, t-count, t-depth, measurements, gates, depth, gates-x-depth",
    )


def run(args: argparse.Namespace) -> int:
    from ge_export.comparison import choose, compare
    from ge_export.jobs.comparison.metrics import DEPTH_METRICS, metric_names

    path = None if args.output == "-" else args.output
    only_choice = args.minimize is not None and all(
        option is None for option in (args.output, args.format, args.metrics)
    )
    form = _format(path, args.format)
    for names in (args.metrics, args.minimize):
        if names is not None:
            metric_names(names)  # Refuse a misspelt one before the work.
    if args.metrics is not None and form in ("csv", "json"):
        raise InputError(f"--metrics is for tables and plots. Format {form} always has every metric.")
    needs_depth = not only_choice or metric_names(args.minimize)[0] in DEPTH_METRICS
    depth: DepthMode = "bound" if not needs_depth else "exact" if args.exact_depth else "auto"
    options = given_options(args)
    if only_choice:
        options.setdefault("construction", CONSTRUCTIONS)  # No baseline can be chosen, and some are slow.
    rows = compare(sizes=args.sizes, depth=depth, **options)
    choices = [] if args.minimize is None else choose(rows, args.minimize)
    if form == "plot":
        _plot(rows, args)
    elif not only_choice:
        _write_table(rows, choices, form, path, args.metrics)
    for choice in choices:
        say("\n".join(choice.notes))
        (print if only_choice or path else say)(choice.arguments)
    return 0


def _plot(rows: "list[ComparisonRow]", args: argparse.Namespace) -> None:
    from ge_export.comparison import save_plot
    from ge_export.jobs.comparison.tables import circuit_notes

    # A baseline that does another job is drawn only if it was asked for by name.
    drawn = [row for row in rows if args.construction or row.ranked or row.spec]
    save_plot(drawn, args.output, metrics=args.metrics)
    say("\n".join([f"wrote {args.output}", *circuit_notes(rows)]))


def _write_table(
    rows: "list[ComparisonRow]", choices: "list[Choice]", form: str, path: str | None, metrics: str | None
) -> None:
    from ge_export import comparison

    text = {
        "table": lambda: comparison.to_text(rows, metrics=metrics),
        "latex": lambda: comparison.to_latex(rows, metrics=metrics),
        "markdown": lambda: comparison.to_markdown(rows, metrics=metrics, scales=None),
        "csv": lambda: comparison.to_csv(rows),
        "json": lambda: comparison.to_json(rows, choices=choices),
    }[form]()
    write_table(text, path)


def _format(path: str | None, given: str | None) -> str:
    if given is not None:
        one_of("format", given, TABLE_FORMATS.values())
    if path is None:
        return given or "table"
    suffix = Path(path).suffix.lower()
    implied = "plot" if suffix in PLOT_METADATA else TABLE_FORMATS.get(suffix)
    if given and implied and given != implied and suffix != ".txt":
        raise InputError(f"output {path} has the suffix for {implied}, but the format is {given}.")
    return given or implied or table_format(path, PLOT_METADATA)
