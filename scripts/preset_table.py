"""Run presets.toml, and rewrite the table of costs in docs/reference/presets.md."""

import argparse
import math
import sys
import tempfile
from collections.abc import Sequence
from typing import Any

from pages import ROOT, markdown_table, replace_table

from ge_export import PRESETS, batch

Row = dict[str, Any]


FEW_TOFFOLIS = {"qubits": "qubits", "toffoli": "Toffolis", "cnot": "CNOTs"}
LOW_DEPTH = {"qubits": "qubits", "toffoli": "Toffolis", "toffoli_depth": "Toffoli depth", "depth": "depth"}


def log2(row: Row, column: str) -> str:
    """A bound is marked, and rounded up."""
    if row[column] is not None:
        return f"{math.log2(row[column]):.2f}"
    return f"≤ {math.ceil(100 * math.log2(row[f'{column}_upper_bound'])) / 100:.2f}"


def cells(row: Row, columns: dict[str, str]) -> list[str]:
    return [f"`{row['construction']}`", " / ".join(log2(row, column) for column in columns)]


def table(rows: Sequence[Row]) -> str:
    lines = []
    for preset in PRESETS:
        own = [row for row in rows if preset.name in row["preset"].split()]
        fewest = min(own, key=lambda row: row["toffoli"])
        shallowest = min(own, key=lambda row: row["depth"] or row["depth_upper_bound"])
        costs = [*cells(fewest, FEW_TOFFOLIS), *cells(shallowest, LOW_DEPTH)]
        lines.append([f"`{preset.name}`", f"GF({preset.field})", preset.shape, *costs])
    head = ["few Toffolis", " / ".join(FEW_TOFFOLIS.values()), "low depth", " / ".join(LOW_DEPTH.values())]
    return markdown_table(["preset", "field", "shape", *head], lines)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-o", "--output", metavar="DIR", help="keep the results here, and resume from it")
    parser.add_argument("--jobs", metavar="N", type=int, default=1, help="processes to run at once")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        report = batch(ROOT / "scripts" / "presets.toml", args.output or scratch, jobs=args.jobs)
    if not report.ok:
        sys.exit("\n".join(f"{row['circuit']}: {row['error']}" for row in report.rows if row["error"]))
    replace_table("reference/presets.md", "costs", table(report.rows))


if __name__ == "__main__":
    main()
