"""Measure the paper's Table 1, and rewrite the tables and the plot of docs/internals/paper.md."""

from pages import DOCS, markdown_table, replace_table

import ge_export as ge
from ge_export.jobs.comparison.plot import save_plot

CIRCUITS = ["paper-serial", "paper-parallel", "esser", "perriello", "perriello-forward", "bonnetain-jaques"]
TABLE_SIZES = (16, 128)
CROSSOVER = {"2": (8, 32, 256, 288, 304, 320, 512), "3": (2, 4, 16, 64), "2^8": (2, 4, 16, 64)}


def comparison() -> None:
    rows = ge.compare(2, sizes="4..256", construction=CIRCUITS, depth="exact")
    save_plot(rows, DOCS / "internals/paper-comparison.png", metrics=["qubits", "toffoli", "toffoli_depth"])
    cells = [
        [f"{row.rows}x{row.columns}", f"`{row.circuit}`"]
        + [f"{number:,}" for number in (row.qubits, row.garbage, row.toffoli, row.toffoli_depth)]
        for row in rows
        if row.rows in TABLE_SIZES
    ]
    head = ["Shape", "Circuit", "Qubits", "Garbage", "Toffolis", "Toffoli depth"]
    replace_table("internals/paper.md", "comparison", markdown_table(head, cells))


def crossover() -> None:
    cells = []
    for field, sizes in CROSSOVER.items():
        for n in sizes:
            serial, parallel = (
                ge.count(ge.Spec(field, (n, n), construction=name), depth="exact") for name in CIRCUITS[:2]
            )
            ratios = [
                getattr(parallel, key) / getattr(serial, key)
                for key in ("toffoli_depth", "toffoli", "qubits")
            ]
            depths = f"{serial.toffoli_depth:,}", f"{parallel.toffoli_depth:,}"
            cells.append([f"GF({field})", f"{n}x{n}", *depths, *(f"{ratio:.2f}" for ratio in ratios)])
    head = ["Field", "Shape", "Serial depth", "Parallel depth", "Depth ratio", "Toffoli ratio", "Qubit ratio"]
    replace_table("internals/paper.md", "crossover", markdown_table(head, cells))


def bounds() -> None:
    cells = [
        [
            f"GF({field})",
            f"{n}x{n}",
            f"{row.kind.replace('_', ' ')} {row.metric}",
            f"{row.measured:,}",
            f"{row.closed_form:,.0f}",
        ]
        for field, n in ((2, 48), (2, 192), (5, 12))
        for row in ge.paper_bounds(ge.Spec(field, (n, n), construction="paper-parallel"), depth="exact")
    ]
    replace_table(
        "internals/paper.md",
        "bounds",
        markdown_table(["Field", "Shape", "Figure", "Measured", "Paper's bound"], cells),
    )


if __name__ == "__main__":
    bounds()
    crossover()
    comparison()
