"""Circuits side by side: `compare` measures the rows, `choose` picks among them, and the rest show them."""

from ge_export.jobs.comparison.choosing import Choice, choose
from ge_export.jobs.comparison.data import to_csv, to_json
from ge_export.jobs.comparison.measuring import compare
from ge_export.jobs.comparison.metrics import METRICS
from ge_export.jobs.comparison.plot import draw_plot, save_plot
from ge_export.jobs.comparison.rows import ComparisonRow
from ge_export.jobs.comparison.tables import to_latex, to_markdown, to_text

__all__ = [
    "METRICS",
    "Choice",
    "ComparisonRow",
    "choose",
    "compare",
    "draw_plot",
    "save_plot",
    "to_csv",
    "to_json",
    "to_latex",
    "to_markdown",
    "to_text",
]
