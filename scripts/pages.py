"""Rewrites the measured tables in docs/. Each stands between two comments that name it."""

import argparse
import math
import sys
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import ge_export as ge
from ge_export.support.files import write_atomically

ROOT = Path(__file__).resolve().parent.parent
DOCS = ROOT / "docs"

Row = dict[str, Any]


def sweep_rows(name: str, description: str | None) -> Sequence[Row]:
    """Run a sweep file of this folder, with the options of the script's command line."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("-o", "--output", metavar="DIR", help="keep the results here, and resume from it")
    parser.add_argument("--jobs", metavar="N", type=int, default=1, help="processes to run at once")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        report = ge.batch(ROOT / "scripts" / name, args.output or scratch, jobs=args.jobs)
    if not report.ok:
        sys.exit("\n".join(f"{row['circuit']}: {row['error']}" for row in report.rows if row["error"]))
    return report.rows


def rounded(value: float, places: int, is_bound: bool) -> str:
    """A bound is marked, and rounded up."""
    scale = 10**places
    return f"≤ {math.ceil(scale * value) / scale:.{places}f}" if is_bound else f"{value:.{places}f}"


def markdown_table(head: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [head, ["---"] * len(head), *rows]
    return "\n".join(f"| {' | '.join(map(str, cells))} |" for cells in lines)


def replace_table(page: str, name: str, table: str) -> None:
    start, end = f"<!-- measured: {name} -->", f"<!-- end: {name} -->"
    before, _, rest = (DOCS / page).read_text(encoding="utf-8").partition(start)
    if end not in rest:
        sys.exit(f"docs/{page} lacks the comments {start} and {end}.")
    write_atomically(DOCS / page, f"{before}{start}\n\n{table.strip()}\n\n{rest[rest.index(end) :]}")
    print(table, end="\n\n", flush=True)
