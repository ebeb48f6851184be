"""Compare the costs of all constructions and, over GF(2), of earlier circuits by other authors.

--construction takes a comma list, which may name those baselines too: esser, perriello, perriello-forward and
bonnetain-jaques. Without --window, blocked gets a window of 20.
"""

import argparse
from pathlib import Path

from ge_export.cli.circuit_options import add_circuit_options, given_options
from ge_export.cli.output import say
from ge_export.errors import InputError, not_one_of

SUMMARY = "put constructions and earlier circuits side by side, as a table or plot"

_TEXT_FORMATS = {".txt": "table", ".csv": "csv", ".json": "json", ".tex": "latex", ".md": "markdown"}
_PLOT_SUFFIXES = (".pdf", ".svg", ".png")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_circuit_options(parser)
    add = parser.add_argument
    add(
        "--sizes", metavar="LIST", help="instead of --shape: 8,16,32 (square), 8..256 (doubling) or 8x9,16x17"
    )
    add("--exact-depth", action="store_true", help="measure every depth however long it takes")
    add = parser.add_argument_group("output").add_argument
    add(
        "-o", "--output", metavar="PATH", help=f"a table ({' '.join(_TEXT_FORMATS)}) or plot (.pdf .svg .png)"
    )
    add("--format", metavar="F", help=f"{', '.join(_TEXT_FORMATS.values())} (default: by suffix, or table)")
    add("--json", dest="format", action="store_const", const="json", help="the same as --format json")
    add(
        "--metrics",
        metavar="LIST",
        help="columns of a table or panels of a plot: qubits, garbage, toffoli, toffoli_depth, cnot, "
        "depth_x_width, toffoli_x_depth",
    )


def run(args: argparse.Namespace) -> int:
    from ge_export import comparison
    from ge_export.comparison.rows import chosen_names
    from ge_export.comparison.tables import circuit_notes
    from ge_export.jobs.compare import compare
    from ge_export.support.files import write_atomically

    path = None if args.output == "-" else args.output
    form = _format(path, args.format)
    chosen_names("metric", args.metrics, comparison.METRICS)
    if args.metrics is not None and form in ("csv", "json"):
        raise InputError(f"--metrics is for tables and plots. Format {form} always has every metric.")
    rows = compare(sizes=args.sizes, depth="exact" if args.exact_depth else "auto", **given_options(args))
    if form == "plot":
        comparison.save_plot(rows, args.output, metrics=args.metrics)
        say("\n".join([f"wrote {path}", *circuit_notes(rows)]))
        return 0
    text = {
        "table": lambda: comparison.to_text(rows, metrics=args.metrics),
        "latex": lambda: comparison.to_latex(rows, metrics=args.metrics),
        "markdown": lambda: comparison.to_markdown(rows, metrics=args.metrics, scales=None),
        "csv": lambda: comparison.to_csv(rows),
        "json": lambda: comparison.to_json(rows),
    }[form]()
    if path is None:
        print(text, end="")
    else:
        write_atomically(path, text)
        say(f"wrote {path}")
    return 0


def _format(path: str | None, given: str | None) -> str:
    if given is not None and given not in _TEXT_FORMATS.values():
        raise not_one_of("format", given, _TEXT_FORMATS.values())
    if path is None:
        return given or "table"
    suffix = Path(path).suffix.lower()
    implied = "plot" if suffix in _PLOT_SUFFIXES else _TEXT_FORMATS.get(suffix)
    if given and implied and given != implied and suffix != ".txt":
        raise InputError(f"output {path} has the suffix for {implied}, but the format is {given}.")
    if form := given or implied:
        return form
    raise not_one_of("output suffix", suffix, [*_TEXT_FORMATS, *_PLOT_SUFFIXES])
