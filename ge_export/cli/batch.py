"""Count, export, verify and estimate every circuit of a sweep file, and write DIR/results.csv.
Run it again to resume: only what is missing, damaged or changed is redone."""

import argparse
from typing import Any

from ge_export.cli.output import say
from ge_export.errors import shown

SUMMARY = "run a sweep file of many circuits, resumably, into a folder with results.csv"

_ERRORS_SHOWN = 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("sweep", metavar="SWEEP.toml", help="[[sweep]] tables of options, each with a value or a list")
    add("-o", "--output", metavar="DIR", required=True, help="the folder for the files and results.csv")
    add("--jobs", metavar="N", type=int, default=1, help="processes to run at once (default: 1)")
    add("--scheduler", metavar="ADDRESS", help="run on this Dask cluster, like tcp://127.0.0.1:8786")
    add("--dry-run", action="store_true", help="list the circuits with their status, and write nothing")


def run(args: argparse.Namespace) -> int:
    from ge_export.jobs.sweeps.batch import batch

    report = batch(args.sweep, args.output, jobs=args.jobs, scheduler=args.scheduler, dry_run=args.dry_run)
    total, rest = len(report.rows), len(report.rows) - report.reused - report.failed
    if args.dry_run:
        for row in report.rows:
            print(f"{row['status']:8}{_name(row)}")
    for row in [row for row in report.rows if row["error"]][:_ERRORS_SHOWN]:
        say(f"failed: {_name(row)}: {row['error']}")
    if warned := sum(bool(row["warnings"]) for row in report.rows):
        say(f"warning: {warned} of the circuits have files that their consumers may not load; see their rows")
    say(
        f"{total} circuit{'' if total == 1 else 's'}: {report.reused} already in {args.output}, "
        f"{rest} {'to compute' if args.dry_run else 'computed'}, {report.failed} failed; "
        + ("nothing was written" if args.dry_run else f"see {report.path}")
    )
    if report.ok:
        return 0
    return 1 if report.mismatched == report.failed else 2


def _name(row: dict[str, Any]) -> str:
    from ge_export.jobs.sweeps.results import OPTION_COLUMNS

    given = (f"{name} {shown(row[name])}" for name in OPTION_COLUMNS.values() if row[name] is not None)
    return row["circuit"] or ", ".join(given)
