"""Run an exported file on one matrix and print the result.

The circuit options are needed only for a file whose record another tool has dropped.
"""

from __future__ import annotations

import argparse
import re
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from ge_export.cli.circuit_options import add_circuit_options, given_options
from ge_export.cli.output import print_json, say
from ge_export.cli.verify import add_step_limit
from ge_export.errors import InputError, shown
from ge_export.version import JSON_VERSIONS

if TYPE_CHECKING:
    from ge_export.jobs.verification.simulate import Simulation

SUMMARY = "run an exported file on a matrix"

_OUTPUTS = ("rank", "kernel", "determinant")
_START = re.compile(r"(\w+)=(\d{1,100}(?:,\d{1,100})*)", re.ASCII)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="a .qasm, .ll, .bc or .qs file, or a Q# project, from export")
    add("--input", metavar="MATRIX", help="a file, - or text like [[0,3],[2,1]] (default: the program's own)")
    add(
        "--start",
        metavar="NAME=VALUE",
        action="append",
        default=[],
        help="a register's starting value, like ok=1, rank=2 or kernel=1,0,4; may be repeated (default: 0)",
    )
    add("--trace", action="store_true", help="print the matrix after each stage")
    add_step_limit(parser)
    add("--json", action="store_true", help="print one JSON object")
    add_circuit_options(parser)


def run(args: argparse.Namespace) -> int:
    from ge_export.engine.simulator import SuperpositionError
    from ge_export.jobs.verification.simulate import simulate

    start, options = dict(map(_parse_start, args.start)), given_options(args)
    try:
        result = simulate(
            args.file, args.input, trace=args.trace, max_steps=args.max_steps, start=start, **options
        )
    except SuperpositionError as error:
        say(str(error))
        return 1
    if args.json:
        print_json(_record(result))
    else:
        print(result)
    if options and not args.json:
        say(f"{args.file}: taken as {result.spec}")
    if not result.work_clean:
        say(f"{args.file}: work qubits do not return to zero, so the file is faulty. Run verify.")
    return int(not result.work_clean)


def _parse_start(text: str) -> tuple[str, int | list[int]]:
    if not (match := _START.fullmatch(text.replace(" ", ""))):
        raise InputError(
            f"start {shown(text)} is no register and value. Write it like rank=2 or kernel=1,0,4."
        )
    numbers = [int(number) for number in match[2].split(",")]
    return match[1], numbers if match[1] == "kernel" or len(numbers) > 1 else numbers[0]


def _record(result: Simulation) -> dict[str, Any]:
    field = result.spec.field
    record: dict[str, Any] = {**JSON_VERSIONS, "field": field.order_text, "modulus": field.modulus_text}
    record |= {name: getattr(result, name) for name in result.spec.registers()}
    if result.trace:
        absent = [name for name in _OUTPUTS if name not in record]
        record["trace"] = [
            {key: value for key, value in asdict(snapshot).items() if key not in absent}
            for snapshot in result.trace
        ]
    return record | {"work_clean": result.work_clean}
