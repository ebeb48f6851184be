"""Run an exported file on one matrix and print the result."""

import argparse
from dataclasses import asdict

from ge_export.cli.output import print_json, say
from ge_export.cli.verify import add_step_limit

SUMMARY = "run an exported file on a matrix"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="a .qasm, .ll, .bc or .qs file, or a Q# project, from export")
    add("--input", metavar="MATRIX", help="a file, - or text like [[0,3],[2,1]] (default: the program's own)")
    add("--trace", action="store_true", help="print the matrix after each stage")
    add_step_limit(parser)
    add("--json", action="store_true", help="print one JSON object")


def run(args: argparse.Namespace) -> int:
    from ge_export.jobs.simulate import simulate

    result = simulate(args.file, args.input, trace=args.trace, max_steps=args.max_steps)
    if args.json:
        field = result.spec.field
        record = {
            "format_version": 1,
            "field": field.order_text,
            "modulus": field.modulus_text,
            "matrix": result.matrix,
        }
        record |= {"ok": result.ok} if result.spec.flag else {}
        record |= {"trace": [asdict(snapshot) for snapshot in result.trace]} if args.trace else {}
        print_json(record | {"work_clean": result.work_clean})
    elif args.trace:
        for snapshot in result.trace:
            print(f"# {snapshot.stage}")
            _print_state(snapshot.matrix, snapshot.ok)
            print(f"# work = {_bits(snapshot.work)}\n")
    else:
        _print_state(result.matrix, result.ok)
    if not result.work_clean:
        say(f"{args.file}: work qubits do not return to zero, so the file is faulty. Run verify.")
    return int(not result.work_clean)


def _print_state(matrix: list[list[int]], ok: bool | None) -> None:
    width = max(len(str(entry)) for row in matrix for entry in row)
    for row in matrix:
        print(" ".join(f"{entry:{width}}" for entry in row))
    if ok is not None:
        print(f"# ok = {int(ok)}")


def _bits(work: list[int]) -> str:
    return "".join(map(str, work)) if len(work) <= 80 else f"{sum(work):,} of {len(work):,} qubits set"
