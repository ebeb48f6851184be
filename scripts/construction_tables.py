"""Measure all constructions, and rewrite the tables and the plot of docs/choosing.md."""

from pages import DOCS, markdown_table, replace_table

import ge_export as ge
from ge_export.comparison.plot import save_plot

RIVALS = ["perriello-forward", "bonnetain-jaques"]
METRICS = {
    "qubits": "Qubits",
    "garbage": "Garbage",
    "toffoli": "Toffolis",
    "toffoli_depth": "Toffoli depth",
    "cnot": "CNOTs",
}
CASES = {
    "binary": (2, "64x64", [*ge.CONSTRUCTIONS, *RIVALS]),
    "large": (2, "1024x1024", ["paper-serial", "lean", "systolic", "blocked"]),
    "tall": (2, "134x48", ["lean", "borrowed", "systolic", *RIVALS]),
    "gf256": (256, "44x44", ge.CONSTRUCTIONS),
    "gf127": (127, "32x64", ge.CONSTRUCTIONS),
}


def table(field: int, shape: str, circuits: list[str]) -> str:
    rows = ge.compare(field, shape, construction=circuits, depth="exact")
    metrics = [key for key in METRICS if key != "garbage" or any(row.garbage for row in rows)]
    cells = []
    for row in rows:
        figures = [(getattr(row, key), min(getattr(other, key) for other in rows)) for key in metrics]
        name = f"`{row.circuit}`" + f", window {row.window}" * (row.window is not None)
        cells.append(
            [name, *(f"**{value:,}**" if 0 < value == best else f"{value:,}" for value, best in figures)]
        )
    return markdown_table([f"GF({field}), {shape}", *(METRICS[key] for key in metrics)], cells)


if __name__ == "__main__":
    for case, arguments in CASES.items():
        replace_table("choosing.md", case, table(*arguments))
    curves = ge.compare(2, sizes="8..256", construction=[*ge.CONSTRUCTIONS, *RIVALS], depth="exact")
    save_plot(curves, DOCS / "constructions.png")
