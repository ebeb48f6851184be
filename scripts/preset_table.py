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


def log2(number: int) -> str:
    return f"{math.log2(number):.2f}"


def depth(row: Row) -> str:
    if row["toffoli_depth"] is not None:
        return log2(row["toffoli_depth"])
    return f"≤ {math.ceil(100 * math.log2(row['toffoli_depth_upper_bound'])) / 100:.2f}"


def table(rows: Sequence[Row]) -> str:
    constructions = list(dict.fromkeys(row["construction"] for row in rows))
    found = {(row["preset"], row["construction"]): row for row in rows}
    lines = []
    for preset in PRESETS:
        costs = (found[preset.name, name] for name in constructions)
        cells = (f"{log2(row['qubits'])} / {log2(row['toffoli'])} / {depth(row)}" for row in costs)
        lines.append([f"`{preset.name}`", f"GF({preset.field})", preset.shape, *cells])
    return markdown_table(["preset", "field", "shape", *(f"`{name}`" for name in constructions)], lines)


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
