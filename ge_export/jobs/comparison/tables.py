"""A comparison as a table to read: for a terminal, in Markdown or in LaTeX.

`circuits` and `metrics` choose rows and columns, and `scales` chooses among "exact" and "log2" tables.
"""

import itertools
import math
import re
import textwrap
from collections.abc import Sequence
from dataclasses import replace

from ge_export.jobs.comparison.metrics import METRICS, Names, chosen_names
from ge_export.jobs.comparison.rows import ComparisonRow, loss_text, select, shown_metrics
from ge_export.support.display import Displayed, Figure, Row, Table, latex_file

SCALES = ("exact", "log2")
_HEADING_WIDTH = 10
_ADVICE = re.compile(r"[;.] [^;.]*--.*")


class Comparison(Displayed, list[ComparisonRow]):
    """The rows that `compare` gives."""

    def _tables(self) -> list[Table]:
        return _tables(self, None, None, None, "*")


def _tables(
    given: Sequence[ComparisonRow], circuits: Names, metrics: Names, scales: Names, best_mark: str
) -> list[Table]:
    """A table for each scale. The last has the notes."""
    rows = select(given, circuits)
    names, shows_loss = shown_metrics(rows, metrics), any(row.window_loss_bound for row in rows)
    one_field = len({row.setting for row in rows}) == 1
    labels = ["preset"] * any(row.preset for row in rows) + ["field"] * (not one_field) + ["shape", "circuit"]
    headings = [*labels, *(METRICS[name] for name in names), *["share lost"] * shows_loss]
    headings = [textwrap.fill(heading, _HEADING_WIDTH, break_long_words=False) for heading in headings]

    def line(row: ComparisonRow, scale: str) -> Row:
        circuit = row.label if row.ranked else f"{row.label} (not ranked)"
        words = {
            "preset": row.preset or "-",
            "field": f"GF({row.field})",
            "shape": row.shape,
            "circuit": circuit,
        }
        cells = [*(words[label] for label in labels), *(_cell(row, name, scale) for name in names)]
        return [*cells, _loss(row.window_loss_bound, scale)] if shows_loss else cells

    tables = []
    for scale in chosen_names("scale", scales, SCALES):
        lines: list[Row] = []
        for _, group in itertools.groupby(rows, lambda row: row.problem):
            lines += [[], *(line(row, scale) for row in group if row.qubits is not None)]
        setting = f" over {rows[0].setting}" if one_field else f", {rows[0].options}".rstrip(", ")
        title = f"{'Costs' if scale == 'exact' else 'log2 of the costs'}{setting}"
        tables.append(Table(title, headings, lines[1:], text_columns=len(labels)))
    notes = [f"{best_mark} marks the lowest figure of a shape."]
    if any(row.is_bound(name) for row in rows for name in names):
        notes.append(
            "\u2264 marks an upper bound, where the depth was not measured. "
            "No figure is marked as lowest if a bounded one might be lower."
        )
    if shows_loss:
        notes.append("The share lost is a bound, for uniformly random matrices.")
    moduli = {row.preset: f"{row.preset}: GF({row.field}) mod {row.modulus}." for row in rows if row.modulus}
    notes += [*([] if one_field else moduli.values()), *circuit_notes(rows)]
    return [*tables[:-1], replace(tables[-1], notes=["", *notes])]


def _cell(row: ComparisonRow, metric: str, scale: str) -> str | Figure:
    value = row.value(metric)
    if value is None:
        return "-"
    text = f"{value:,}" if scale == "exact" else f"{row.log2(metric, 2):.2f}" if value else "none"
    return Figure(text, row.is_bound(metric), metric in row.best)


def _loss(share: float, scale: str) -> str | Figure:
    if not share:
        return "none"
    rounded_up = loss_text(share) if scale == "exact" else f"{math.ceil(100 * math.log2(share)) / 100:.2f}"
    return Figure(rounded_up, is_bound=True)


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
    return "\n\n".join(table.text() for table in _tables(rows, circuits, metrics, scales, "*")) + "\n"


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
    tables = _tables(rows, circuits, metrics, scales, "Bold")
    shown = tables if notes else [replace(table, title="", notes=()) for table in tables]
    return "\n\n".join(table.markdown() for table in shown) + "\n"


def to_latex(
    rows: Sequence[ComparisonRow], *, circuits: Names = None, metrics: Names = None, scales: Names = None
) -> str:
    """A float for each scale. The notes are in its caption, so that they travel with the figures.

    >>> from ge_export.comparison import to_latex
    >>> "& lean &" in to_latex(ge.compare(2, "4x4", construction="lean"))
    True
    """
    # A paper's reader has no command line, so a note loses its advice, and an absent circuit its reason.
    plain = [
        replace(row, note="left out." if row.qubits is None else _ADVICE.sub(".", row.note))
        for row in select(rows, circuits)
    ]
    tables = _tables(plain, circuits, metrics, scales, "Bold")
    return latex_file([replace(table, notes=tables[-1].notes) for table in tables])
