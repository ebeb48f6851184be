"""A comparison as a table to read: for a terminal, in Markdown or in LaTeX.

`circuits` and `metrics` choose rows and columns, and `scales` chooses among "exact" and "log2" tables.
"""

import itertools
import math
import re
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass

from ge_export.jobs.comparison.metrics import METRICS, Names, chosen_names
from ge_export.jobs.comparison.rows import ComparisonRow, loss_text, select, shown_metrics
from ge_export.version import VERSION

SCALES = ("exact", "log2")
_TEXT_COLUMNS = 2
_HEADING_WIDTH = 10


@dataclass(frozen=True)
class _Marks:
    best: str
    bound: str
    absent: str
    best_meaning: str
    thousands: str = ","


_TEXT = _Marks("*{}", "<={}", "-", "* marks")
_MARKDOWN = _Marks("**{}**", "≤ {}", "-", "Bold marks")
_LATEX = _Marks(r"\textbf{{{}}}", r"$\le$\,{}", "{--}", "Bold marks", r"\,")


class _Table:
    def __init__(self, rows: Sequence[ComparisonRow], circuits: Names, metrics: Names, marks: _Marks) -> None:
        self.rows = select(rows, circuits)
        self.metrics = shown_metrics(self.rows, metrics)
        self.marks = marks
        self.headings = ["shape", "circuit", *(METRICS[metric] for metric in self.metrics)]
        self.shows_loss = any(row.window_loss_bound for row in self.rows)
        if self.shows_loss:
            self.headings.append("share lost")
        self.figure_columns = len(self.headings) - _TEXT_COLUMNS

    def title(self, scale: str) -> str:
        return f"{'Costs' if scale == 'exact' else 'log2 of the costs'} over {self.rows[0].setting}"

    def groups(self, scale: str) -> list[list[list[str]]]:
        """The lines of each shape."""
        return [
            [self._line(row, scale) for row in rows if row.qubits is not None]
            for _, rows in itertools.groupby(self.rows, lambda row: row.shape)
        ]

    def _line(self, row: ComparisonRow, scale: str) -> list[str]:
        name = row.label if row.ranked else f"{row.label} (not ranked)"
        cells = [row.shape, name, *(self._cell(row, metric, scale) for metric in self.metrics)]
        return [*cells, self._loss(row.window_loss_bound, scale)] if self.shows_loss else cells

    def _loss(self, share: float, scale: str) -> str:
        if not share:
            return "none"
        if scale == "exact":
            return self.marks.bound.format(loss_text(share))
        return self.marks.bound.format(f"{math.ceil(100 * math.log2(share)) / 100:.2f}")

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
        if self.shows_loss:
            notes.append("The share lost is a bound, for uniformly random matrices.")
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
    """Aligned columns for a terminal, with the notes below.

    >>> from ge_export.comparison import to_text
    >>> print(to_text(ge.compare(2, "8x8", construction="lean,systolic"), metrics="qubits", scales="exact"))
    Costs over GF(2)
    shape  circuit   qubits
    8x8    lean         *71
    8x8    systolic      92
    <BLANKLINE>
    * marks the lowest figure of a shape.
    lean, systolic: triangular form in place.
    <BLANKLINE>
    """
    table, lines = _Table(rows, circuits, metrics, _TEXT), []
    stacks = [textwrap.wrap(heading, _HEADING_WIDTH, break_long_words=False) for heading in table.headings]
    head = list(itertools.zip_longest(*map(reversed, stacks), fillvalue=""))[::-1]
    for scale in chosen_names("scale", scales, SCALES):
        groups = table.groups(scale)
        widths = [max(map(len, column)) for column in zip(*head, *itertools.chain(*groups), strict=True)]
        lines.append(table.title(scale))
        for group in ([*map(list, head), *groups[0]], *groups[1:]):
            lines += [*(_aligned(cells, widths) for cells in group), ""]
    return "\n".join([*lines, *table.notes(), ""])


def _aligned(cells: list[str], widths: list[int]) -> str:
    return "  ".join(
        cell.ljust(widths[at]) if at < _TEXT_COLUMNS else cell.rjust(widths[at])
        for at, cell in enumerate(cells)
    ).rstrip()


def to_markdown(
    rows: Sequence[ComparisonRow],
    *,
    circuits: Names = None,
    metrics: Names = None,
    scales: Names = "exact",
    notes: bool = True,
) -> str:
    """Without `notes` there are only the tables, and the caller says what they and their marks mean.

    >>> from ge_export.comparison import to_markdown
    >>> to_markdown(ge.compare(2, "8x8", construction="lean"), metrics="qubits", notes=False).splitlines()[2]
    '| 8x8 | lean | **71** |'
    """
    table, blocks = _Table(rows, circuits, metrics, _MARKDOWN), []
    rule = ["---"] * _TEXT_COLUMNS + ["---:"] * table.figure_columns
    for scale in chosen_names("scale", scales, SCALES):
        lines = [table.headings, rule, *itertools.chain(*table.groups(scale))]
        if notes:
            blocks.append(f"{table.title(scale)}:")
        blocks.append("\n".join(f"| {' | '.join(cells)} |" for cells in lines))
    if notes:
        blocks.append("\n".join(f"- {note}" for note in table.notes()))
    return "\n\n".join(blocks) + "\n"


def to_latex(
    rows: Sequence[ComparisonRow], *, circuits: Names = None, metrics: Names = None, scales: Names = None
) -> str:
    """A float for each scale. The notes are in its caption, so that they travel with the figures.

    >>> from ge_export.comparison import to_latex
    >>> "& lean &" in to_latex(ge.compare(2, "4x4", construction="lean"))
    True
    """
    table = _Table(rows, circuits, metrics, _LATEX)
    lines = [rf"% Written by ge-export {VERSION}. Needs \usepackage{{booktabs,graphicx}}."]
    for scale in chosen_names("scale", scales, SCALES):
        caption = _latex_words(" ".join([f"{table.title(scale)}.", *table.notes()]))
        columns = "l" * _TEXT_COLUMNS + "r" * table.figure_columns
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
    text = re.sub(r"(?<=\d)x(?=\d)|(?<= )x(?= [tTw])", r"$\\times$", text)
    text = re.sub(r"\^(-?\d+)", r"$^{\1}$", text)
    text = re.sub(r"[_%#]|\^(?!\{)", lambda sign: r"\^{}" if sign[0] == "^" else "\\" + sign[0], text)
    return text.replace("log2", r"$\log_2$").replace(" --", " -{}-")
