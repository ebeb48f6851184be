"""Rewrites the measured tables in docs/. Each stands between two comments that name it."""

import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from ge_export.support.files import write_atomically

ROOT = Path(__file__).resolve().parent.parent
DOCS = ROOT / "docs"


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
