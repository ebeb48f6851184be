"""Run presets.toml, and rewrite the table of costs in docs/presets.md."""

import argparse
import math
import sys
import tempfile
from collections.abc import Sequence
from typing import Any

from pages import ROOT, markdown_table, replace_table

from ge_export import PRESETS, batch

Row = dict[str, Any]


FIGURES = {
    "panels": {"qubits": "qubits", "toffoli": "Toffolis", "cnot": "CNOTs"},
    "systolic-add": {
        "qubits": "qubits",
        "toffoli": "Toffolis",
        "toffoli_depth": "Toffoli depth",
        "depth": "all-gate depth",
    },
}


def log2(row: Row, column: str) -> str:
    """A bound is marked, and rounded up."""
    if row[column] is not None:
        return f"{math.log2(row[column]):.2f}"
    return f"≤ {math.ceil(100 * math.log2(row[f'{column}_upper_bound'])) / 100:.2f}"


def table(rows: Sequence[Row]) -> str:
    found = {(name, row["construction"]): row for row in rows for name in row["preset"].split()}
    lines = []
    for preset in PRESETS:
        cells = (
            " / ".join(log2(found[preset.name, construction], column) for column in columns)
            for construction, columns in FIGURES.items()
        )
        lines.append([f"`{preset.name}`", f"GF({preset.field})", preset.shape, *cells])
    headings = (f"`{name}`: {' / '.join(columns.values())}" for name, columns in FIGURES.items())
    return markdown_table(["preset", "field", "shape", *headings], lines)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-o", "--output", metavar="DIR", help="keep the results here, and resume from it")
    parser.add_argument("--jobs", metavar="N", type=int, default=1, help="processes to run at once")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        report = batch(ROOT / "scripts" / "presets.toml", args.output or scratch, jobs=args.jobs)
    if not report.ok:
        sys.exit("\n".join(f"{row['circuit']}: {row['error']}" for row in report.rows if row["error"]))
    replace_table("presets.md", "costs", table(report.rows))


if __name__ == "__main__":
    main()
