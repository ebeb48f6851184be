"""Write a circuit as OpenQASM, QIR or Q#, and print its costs.

The file is the bare circuit, or with --input a program that runs on that matrix and measures the outputs.
A warning says when a file is too large for its usual consumers, or measures in a way that some refuse.
"""

import argparse

from ge_export.cli.circuit_options import add_circuit_options, spec_from
from ge_export.cli.output import say
from ge_export.spec.choices import FORMAT_NAMES

SUMMARY = "write a circuit as OpenQASM, QIR or Q#"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_circuit_options(parser)
    add = parser.add_argument_group("output").add_argument
    add(
        "-o",
        "--output",
        metavar="PATH",
        help="a file, a folder or - for standard output (default: qasm_out/)",
    )
    add(
        "--format",
        metavar="F",
        help=f"{', '.join(FORMAT_NAMES)}, or a comma list (default: by suffix, or qasm3,qir,qsharp)",
    )
    add(
        "--style",
        metavar="S",
        help="flat: one gate a line; compact: loops and subroutines (default: what its consumer can load)",
    )
    add(
        "--input", metavar="MATRIX", help="a file or text like [[0,3],[2,1]]: write a program that runs on it"
    )
    add(
        "--pointers",
        metavar="KIND",
        default="opaque",
        help="for qir: opaque (QIR 2, default) or typed (QIR 1)",
    )
    add("--max-size", metavar="SIZE", help="refuse a larger file (default: 32GB)")


def run(args: argparse.Namespace) -> int:
    from ge_export.constructions.count import count
    from ge_export.formats.export import export

    spec = spec_from(args)
    options = {name: getattr(args, name) for name in ("format", "style", "input", "pointers", "max_size")}
    files = export(spec, args.output, **options)
    for file in files:
        say(str(file))
    report = say if any(file.is_streamed for file in files) else print
    report(str(count(spec)))
    return 0
