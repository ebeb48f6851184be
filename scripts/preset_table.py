"""Run presets.toml, and rewrite the table of costs in docs/reference/presets.md."""

import math
from collections.abc import Sequence

from pages import Row, markdown_table, replace_table, rounded, sweep_rows

from ge_export import PRESETS

FEW_TOFFOLIS = {"qubits": "qubits", "toffoli": "Toffolis", "cnot": "CNOTs"}
LOW_DEPTH = {"qubits": "qubits", "toffoli": "Toffolis", "toffoli_depth": "Toffoli depth", "depth": "depth"}


def log2(row: Row, column: str) -> str:
    is_bound = row[column] is None
    return rounded(math.log2(row[f"{column}_upper_bound" if is_bound else column]), 2, is_bound)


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


if __name__ == "__main__":
    replace_table("reference/presets.md", "costs", table(sweep_rows("presets.toml", __doc__)))
