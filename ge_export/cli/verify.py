"""Re-import exported files, simulate them and compare them with a plain classical reference.

That works for eliminations and oracles. With --against, any file is compared with another, phases included.
The circuit options are needed only for a file whose record another tool has dropped.
"""

import argparse
from dataclasses import asdict

from ge_export.cli.circuit_options import add_circuit_options, given_options
from ge_export.cli.output import print_json, say
from ge_export.errors import InputError
from ge_export.support.paths import expand_patterns
from ge_export.version import JSON_VERSIONS

SUMMARY = "check exported files against the reference, or against each other"


def add_step_limit(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--max-steps",
        metavar="N",
        type=int,
        help="refuse a file with more gates, calls and loop iterations (default: 10^10)",
    )


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "files", metavar="FILE", nargs="+", help="a .qasm, .ll, .bc or .qs file, or a Q# project, from export"
    )
    add("--against", metavar="OTHER", help="any circuit file that each FILE must equal")
    add(
        "--input-qubits",
        metavar="N",
        type=int,
        help="with --against: vary only the first N qubits (default: all but work qubits)",
    )
    add(
        "--samples",
        metavar="N",
        type=int,
        help="inputs to try if there are over 2^16 (default: by the shape)",
    )
    add("--seed", metavar="N", type=int, default=0, help="for the samples (default: 0)")
    add(
        "--input",
        metavar="MATRIX",
        help="what a program without its record must load, or a solution of an oracle's instance",
    )
    add_step_limit(parser)
    add("--json", action="store_true", help="print one JSON object for each file")
    add_circuit_options(parser)


def run(args: argparse.Namespace) -> int:
    status = 0
    for pattern in args.files:
        try:
            paths = expand_patterns([pattern])
        except InputError as error:
            say(f"error: {error}")
            status = 2
            continue
        status = max(status, *(_verify_file(path, args) for path in paths))
    return status


def _verify_file(path: str, args: argparse.Namespace) -> int:
    from ge_export.jobs.verification.verify import verify

    settings = {
        name: getattr(args, name)
        for name in ("samples", "seed", "max_steps", "input", "against", "input_qubits")
    }
    try:
        verdict = verify(path, **settings, **given_options(args))
    except InputError as error:  # The other files still get their answer.
        say(f"error: {error}")
        return 2
    if args.json:
        wrong, options = verdict.counterexample, verdict.spec and verdict.spec.options()
        record = {
            "file": path,
            "options": options,
            "title": verdict.title,
            "ok": verdict.ok,
            "summary": verdict.summary,
            "counterexample": wrong and asdict(wrong),
            "hints": verdict.hints,
        }
        print_json(JSON_VERSIONS | record)
    else:
        print(verdict)
    return int(not verdict.ok)
