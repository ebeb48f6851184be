"""Re-import exported files, simulate them and compare them with plain Gaussian elimination in galois.

The circuit options are needed only for a file whose record another tool has dropped.
"""

import argparse
from dataclasses import asdict

from ge_export.cli.circuit_options import add_circuit_options, given_options
from ge_export.cli.output import print_json, say
from ge_export.errors import InputError
from ge_export.support.paths import expand_patterns

SUMMARY = "check exported files against the reference"


def add_step_limit(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--max-steps",
        metavar="N",
        type=int,
        help="refuse a file with more gates, calls and loop passes (default: 10^10)",
    )


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "files", metavar="FILE", nargs="+", help="a .qasm, .ll, .bc or .qs file, or a Q# project, from export"
    )
    add(
        "--samples",
        metavar="N",
        type=int,
        help="matrices to try if there are over 2^16 (default: by the shape)",
    )
    add("--seed", metavar="N", type=int, default=0, help="for the samples (default: 0)")
    add("--input", metavar="MATRIX", help="what a program without its record must load (default: any matrix)")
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

    settings = {name: getattr(args, name) for name in ("samples", "seed", "max_steps", "input")}
    try:
        verdict = verify(path, **settings, **given_options(args))
    except InputError as error:  # The other files still get their answer.
        say(f"error: {error}")
        return 2
    wrong = verdict.counterexample
    if args.json:
        record = {"format_version": 1, "file": path, "options": verdict.spec.options(), "ok": verdict.ok}
        print_json(record | {"summary": verdict.summary, "counterexample": wrong and asdict(wrong)})
    elif wrong:
        print(f"FAILED {path}: {verdict.spec}. Counterexample:", *str(wrong).splitlines(), sep="\n  ")
    else:
        print(f"{'ok' if verdict.ok else 'FAILED'} {path}: {verdict.spec}: {verdict.summary}")
    return int(not verdict.ok)
