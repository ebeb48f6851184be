"""A comparison as a table to read: for a terminal, in Markdown or in LaTeX.

`circuits` and `metrics` choose rows and columns, and `scales` chooses among "exact" and "log2" tables.
"""

import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass

from ge_export.comparison.rows import METRICS, ComparisonRow, Names, chosen_names, select
from ge_export.version import VERSION

SCALES = ("exact", "log2")
_TEXT_COLUMNS = 2


@dataclass(frozen=True)
class _Marks:
    best: str
    bound: str
    absent: str
    best_meaning: str
    thousands: str = ","


_TEXT = _Marks("*{}", "<={}", "-", "* marks")
_MARKDOWN = _Marks("**{}**", "≤ {}", "-", "Bold marks")
_LATEX = _Marks(r"\textbf{{{}}}", r"$\le$\,{}", "--", "Bold marks", r"\,")


class _Table:
    def __init__(self, rows: Sequence[ComparisonRow], circuits: Names, metrics: Names, marks: _Marks) -> None:
        self.rows = select(rows, circuits)
        self.metrics = chosen_names("metric", metrics, METRICS)
        self.marks = marks
        self.headings = ["shape", "circuit", *(METRICS[metric] for metric in self.metrics)]

    def title(self, scale: str) -> str:
        return f"{'Costs' if scale == 'exact' else 'log2 of the costs'} over {self.rows[0].setting}"

    def groups(self, scale: str) -> list[list[list[str]]]:
        """The lines of each shape."""
        return [
            [[shape, row.label, *(self._cell(row, metric, scale) for metric in self.metrics)] for row in rows]
            for shape, rows in itertools.groupby(self.rows, lambda row: row.shape)
        ]

    def _cell(self, row: ComparisonRow, metric: str, scale: str) -> str:
        value = row.value(metric)
        if value is None:
            return self.marks.absent
        if scale == "exact":
            text = f"{value:,}".replace(",", self.marks.thousands)
        else:
            text = f"{row.log2(metric, 2):.2f}" if value else "none"
        text = self.marks.best.format(text) if metric in row.best else text
        return self.marks.bound.format(text) if row.is_bound(metric) else text

    def notes(self) -> list[str]:
        notes = [f"{self.marks.best_meaning} the lowest figure of a shape."]
        if any(row.is_bound(metric) for row in self.rows for metric in self.metrics):
            notes.append(
                f"{self.marks.bound.format('').strip()} marks an upper bound, where the depth was not "
                "measured. No figure is marked as lowest if a bounded one might be lower."
            )
        return notes + circuit_notes(self.rows)


def circuit_notes(rows: Sequence[ComparisonRow]) -> list[str]:
    """What each circuit does, and why any was left out. Circuits with the same note share a line."""
    subjects: dict[str, dict[str, None]] = {}
    for row in rows:
        if row.qubits is not None:
            text = f"{row.job}. Due to {row.credit}" if row.credit else row.job
            subjects.setdefault(text.removesuffix(".") + ".", {})[row.circuit] = None
    for row in rows:
        if row.note:
            subjects.setdefault(row.note, {})[row.circuit] = None
    return [f"{', '.join(names)}: {text}" for text, names in subjects.items()]


def to_text(
    rows: Sequence[ComparisonRow], *, circuits: Names = None, metrics: Names = None, scales: Names = None
) -> str:
    table, lines = _Table(rows, circuits, metrics, _TEXT), []
    for scale in chosen_names("scale", scales, SCALES):
        groups = table.groups(scale)
        widths = [
            max(map(len, column)) for column in zip(table.headings, *itertools.chain(*groups), strict=True)
        ]
        lines.append(table.title(scale))
        for group in ([table.headings, *groups[0]], *groups[1:]):
            lines += [*(_aligned(cells, widths) for cells in group), ""]
    return "\n".join([*lines, *table.notes(), ""])


def _aligned(cells: list[str], widths: list[int]) -> str:
    return "  ".join(
        cell.ljust(widths[at]) if at < _TEXT_COLUMNS else cell.rjust(widths[at])
        for at, cell in enumerate(cells)
    )


def to_markdown(
    rows: Sequence[ComparisonRow],
    *,
    circuits: Names = None,
    metrics: Names = None,
    scales: Names = "exact",
    notes: bool = True,
) -> str:
    """Without `notes` there are only the tables, and the caller says what they and their marks mean."""
    table, blocks = _Table(rows, circuits, metrics, _MARKDOWN), []
    rule = ["---"] * _TEXT_COLUMNS + ["---:"] * len(table.metrics)
    for scale in chosen_names("scale", scales, SCALES):
        lines = [table.headings, rule, *itertools.chain(*table.groups(scale))]
        blocks += [f"{table.title(scale)}:"] * notes + [
            "\n".join(f"| {' | '.join(cells)} |" for cells in lines)
        ]
    return "\n\n".join(blocks + ["\n".join(f"- {note}" for note in table.notes())] * notes) + "\n"


def to_latex(
    rows: Sequence[ComparisonRow], *, circuits: Names = None, metrics: Names = None, scales: Names = None
) -> str:
    """A float for each scale. The notes are in its caption, so that they travel with the figures."""
    table = _Table(rows, circuits, metrics, _LATEX)
    lines = [rf"% Written by ge-export {VERSION}. Needs \usepackage{{booktabs,graphicx}}."]
    for scale in chosen_names("scale", scales, SCALES):
        caption = _latex_words(" ".join([f"{table.title(scale)}.", *table.notes()]))
        columns = "l" * _TEXT_COLUMNS + "r" * len(table.metrics)
        lines += [r"\begin{table*}", r"\centering\footnotesize", rf"\caption{{{caption}}}"]
        lines.append(r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%")
        lines += [rf"\begin{{tabular}}{{{columns}}}", r"\toprule", _latex_line(table.headings)]
        for group in table.groups(scale):
            lines += [r"\midrule", *map(_latex_line, group)]
        lines += [r"\bottomrule", r"\end{tabular}}", r"\end{table*}"]
    return "\n".join(lines) + "\n"


def _latex_line(cells: list[str]) -> str:
    return _latex_words(" & ".join(cells)) + r" \\"


def _latex_words(text: str) -> str:
    text = re.sub(r"(?<=\d)x(?=\d)|(?<= )x(?= [dw])", r"$\\times$", text)
    text = re.sub(r"\^(\d+)", r"$^{\1}$", text)
    return text.replace("log2", r"$\log_2$")
