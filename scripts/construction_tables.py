"""Measure the constructions, and rewrite the figures of choosing.md and estimates.md in docs/guide."""

from typing import Any

from pages import DOCS, markdown_table, replace_table

import ge_export as ge
from ge_export.comparison import METRICS, ComparisonRow, save_plot
from ge_export.jobs.comparison.rows import loss_text
from ge_export.jobs.estimation.durations import duration

COLUMNS = ("qubits", "garbage", "toffoli", "toffoli_depth", "cnot", "depth")
CASES: dict[str, dict[str, Any]] = {
    "binary": {"field": 2, "shape": "64x64", "construction": [*ge.CONSTRUCTIONS, "perriello-forward"]},
    "large": {"field": 2, "shape": "1024x1024", "construction": "paper-serial,lean,panels,systolic-add"},
    "gf256": {
        "field": 256,
        "shape": "44x44",
        "construction": "paper-serial,lean,panels,systolic,systolic-add",
    },
    "gf127": {
        "field": 127,
        "shape": "32x64",
        "construction": "paper-serial,lean,panels,systolic,systolic-add",
    },
    "lossy": {"field": 2, "shape": "1024x1024", "window": 20, "construction": "panels,blocked"},
    "lossy256": {"field": 256, "shape": "44x44", "max_loss": "1e-5", "construction": "panels,blocked"},
    "tall": {
        "field": 2,
        "shape": "134x48",
        "flag": True,
        "construction": "lean,panels,systolic-add,bonnetain-jaques",
    },
    "rank": {"field": 2, "shape": "64x64", "rank": True, "construction": "hermite,bonnetain-jaques"},
}
ESTIMATES: list[tuple[str, dict[str, str]]] = [
    ("lean", {}),
    ("lean", {"factory": "litinski19"}),
    ("lean", {"factory": "gsj24"}),
    ("lean", {"factory": "gsj24-ccx"}),
    ("lean", {"layout": "memory"}),
    ("lean", {"repeat": "2^70"}),
    ("lean", {"schedule": "parallel"}),
    ("systolic-add", {}),
    ("systolic-add", {"schedule": "parallel"}),
]


def cost_table(options: dict[str, Any]) -> str:
    rows = ge.compare(depth="exact", **options)
    metrics = [metric for metric in COLUMNS if any(row.value(metric) for row in rows)]
    title = ", ".join(filter(None, [f"GF({options['field']})", options["shape"], rows[0].options]))
    headings = [METRICS[metric][0].upper() + METRICS[metric][1:] for metric in metrics]
    lines = [[name(row), *(cell(row, metric) for metric in metrics)] for row in rows]
    return markdown_table([title, *headings], lines)


def name(row: ComparisonRow) -> str:
    words = [f"`{row.circuit}`"]
    if row.window is not None:
        words.append(f"window {row.window}, loss ≤ {loss_text(row.window_loss_bound)}")
    return ", ".join(words)


def cell(row: ComparisonRow, metric: str) -> str:
    value = row.value(metric)
    return f"**{value:,}**" if value and metric in row.best else f"{value:,}"


def estimate_table() -> str:
    lines = []
    for construction, settings in ESTIMATES:
        result = ge.estimate(ge.Spec(2, "32x32", construction=construction), **settings)
        words = " ".join(f"`--{key} {value}`" for key, value in settings.items())
        label = f"{words} (our optimistic model)" if result.own_model else words
        lines.append([f"`{construction}`", label, f"{result.physical_qubits:,}", duration(result.runtime_ns)])
    return markdown_table(["Construction", "Setting", "Fewest physical qubits", "Their runtime"], lines)


def main() -> None:
    for case, options in CASES.items():
        replace_table("guide/choosing.md", case, cost_table(options))
    circuits = "paper-serial,lean,borrowed,panels,systolic-add,blocked,perriello-forward"
    save_plot(
        ge.compare(2, sizes="8..256", construction=circuits, depth="exact"), DOCS / "guide/constructions.png"
    )
    replace_table("guide/estimates.md", "settings", estimate_table())


if __name__ == "__main__":
    main()
