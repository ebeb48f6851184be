"""Run presets.toml, and rewrite the table of costs in docs/presets.md."""

import argparse
import math
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ge_export.jobs.batch import batch
from ge_export.spec.presets import PRESETS
from ge_export.support.files import write_atomically

ROOT = Path(__file__).parent.parent
PAGE = ROOT / "docs" / "presets.md"
START, END = "<!-- Written by scripts/preset_table.py: -->", "<!-- End of the table. -->"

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
    lines = [["preset", "field", "shape", *(f"`{name}`" for name in constructions)]]
    lines.append(["---"] * len(lines[0]))
    for preset in PRESETS:
        costs = (found[preset.name, name] for name in constructions)
        cells = (f"{log2(row['qubits'])} / {log2(row['toffoli'])} / {depth(row)}" for row in costs)
        lines.append([f"`{preset.name}`", f"GF({preset.field})", preset.shape, *cells])
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-o", "--output", metavar="DIR", help="keep the results here, and resume from it")
    parser.add_argument("--jobs", metavar="N", type=int, default=1, help="processes to run at once")
    args = parser.parse_args()
    before, _, rest = PAGE.read_text(encoding="utf-8").partition(START)
    if END not in rest:
        sys.exit(f"{PAGE} lacks the comments that mark the table.")
    with tempfile.TemporaryDirectory() as scratch:
        report = batch(ROOT / "scripts" / "presets.toml", args.output or scratch, jobs=args.jobs)
    if not report.ok:
        sys.exit("\n".join(f"{row['circuit']}: {row['error']}" for row in report.rows if row["error"]))
    write_atomically(PAGE, f"{before}{START}\n\n{table(report.rows)}\n\n{rest[rest.index(END) :]}")


if __name__ == "__main__":
    main()
