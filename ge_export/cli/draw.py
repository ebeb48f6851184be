"""Draw a small circuit as text, SVG or PNG. This needs the extra qiskit."""

import argparse
import sys

from ge_export.cli.circuit_options import add_circuit_options, spec_from
from ge_export.cli.output import say
from ge_export.errors import InputError
from ge_export.formats.drawing import FORMATS, MAX_OPERATIONS, MAX_WIRES

SUMMARY = "draw a small circuit as text, SVG or PNG"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_circuit_options(parser)
    limits = (
        f"at most {MAX_WIRES} wires, and {MAX_OPERATIONS['text']:,} boxes or gates as text or "
        f"{MAX_OPERATIONS['png']} as an image"
    )
    add = parser.add_argument_group("drawing", limits).add_argument
    add("-o", "--output", metavar="PATH", help="a .txt, .svg or .png file (default: standard output)")
    add("--format", metavar="F", help=f"{', '.join(FORMATS)} (default: by the file's suffix, or text)")
    add(
        "--level",
        metavar="L",
        default="stage",
        help="stage: a box for each stage, a wire for each entry (default); gate: every gate and qubit",
    )


def run(args: argparse.Namespace) -> int:
    from ge_export.formats.drawing.draw import draw

    path = None if args.output == "-" else args.output
    if path is None and args.format == "png" and sys.stdout.isatty():
        raise InputError("format png is binary, and the output is a terminal. Give a file with -o.")
    drawing = draw(spec_from(args), path, level=args.level, format=args.format)
    if path is None:
        # As bytes, since the console's own encoding may lack the box-drawing characters.
        sys.stdout.buffer.write(drawing.encode() if isinstance(drawing, str) else drawing)
    else:
        say(f"wrote {path}")
    return 0
