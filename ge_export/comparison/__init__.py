"""Circuits side by side: the rows that `jobs.compare` measures, as tables, data and plots."""

from ge_export.comparison.data import to_csv, to_json
from ge_export.comparison.plot import draw_plot, save_plot
from ge_export.comparison.rows import METRICS, ComparisonRow
from ge_export.comparison.tables import to_latex, to_markdown, to_text

__all__ = [
    "METRICS",
    "ComparisonRow",
    "draw_plot",
    "save_plot",
    "to_csv",
    "to_json",
    "to_latex",
    "to_markdown",
    "to_text",
]
