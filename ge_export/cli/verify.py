"""Re-import exported files, simulate them and compare them with plain Gaussian elimination in galois."""

import argparse
from dataclasses import asdict

from ge_export.cli.output import print_json, say
from ge_export.errors import InputError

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
    add_step_limit(parser)
    add("--json", action="store_true", help="print one JSON object for each file")


def run(args: argparse.Namespace) -> int:
    from ge_export.jobs.verify import verify

    status = 0
    for path in args.files:
        try:
            verdict = verify(path, samples=args.samples, seed=args.seed, max_steps=args.max_steps)
        except InputError as error:  # The other files still get their answer.
            say(f"error: {error}")
            status = 2
            continue
        status = max(status, int(not verdict.ok))
        wrong = verdict.counterexample
        if args.json:
            record = {"format_version": 1, "file": path, "options": verdict.spec.options(), "ok": verdict.ok}
            print_json(record | {"summary": verdict.summary, "counterexample": wrong and asdict(wrong)})
        elif wrong:
            print(f"FAILED {path}: {verdict.spec}. Counterexample:", *str(wrong).splitlines(), sep="\n  ")
        else:
            print(f"{'ok' if verdict.ok else 'FAILED'} {path}: {verdict.spec}: {verdict.summary}")
    return status
