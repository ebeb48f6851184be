"""Tables to read, in every form that we write. Their words are plain text, which each form escapes."""

import csv
import html
import io
import itertools
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ge_export.version import VERSION


class Figure(NamedTuple):
    """A number in a table, with the marks that each form spells in its own way."""

    text: str
    is_bound: bool = False
    is_best: bool = False


Row = Sequence[str | Figure]


@dataclass(frozen=True)
class Table:
    """The first `text_columns` are aligned left and the others right. An empty row divides groups of rows."""

    title: str
    headings: Sequence[str]
    """Empty if the rows name themselves. A newline is where a heading may be broken."""
    rows: Sequence[Row]
    notes: Sequence[str] = ()
    text_columns: int = 1

    def text(self) -> str:
        rows = self._broken_head() + self._cells(str, "*{}", "<={}")
        widths = [max(map(len, column)) for column in itertools.zip_longest(*rows, fillvalue="")]
        lines = [
            "  ".join(
                cell.ljust(widths[at]) if at < self.text_columns else cell.rjust(widths[at])
                for at, cell in enumerate(row)
            ).rstrip()
            for row in rows
        ]
        return "\n".join([*filter(None, [self.title]), *lines, *self.notes]).replace("\u2264", "<=")

    def html(self) -> str:
        def line(tag: str, cells: list[str]) -> str:
            sides = ["left"] * self.text_columns + ["right"] * len(cells)
            parts = (
                f'<{tag} style="text-align:{side}">{cell}</{tag}>'
                for cell, side in zip(cells, sides, strict=False)
            )
            return f"<tr>{''.join(parts)}</tr>" if cells else ""

        lines = [line("th", self._head(html.escape))]
        lines += [line("td", row) for row in self._cells(html.escape, "<b>{}</b>", "≤ {}")]
        notes = "".join(f"<p>{html.escape(note)}</p>" for note in self.notes if note)
        title = html.escape(self.title).replace("\n", "<br>")
        # The classes keep MathJax from reading a user's $ as the start of a formula.
        return (
            f'<div class="tex2jax_ignore mathjax_ignore"><p><b>{title}</b></p>'
            f"<table>{''.join(lines)}</table>{notes}</div>"
        )

    def markdown(self) -> str:
        head = self._head(_markdown_text)
        rule = ["---" if at < self.text_columns else "---:" for at in range(len(head))]
        rows = [head, rule, *filter(None, self._cells(_markdown_text, "**{}**", "≤ {}"))]
        blocks = [
            self.title and f"{_markdown_text(self.title)}:",
            "\n".join(f"| {' | '.join(row)} |" for row in rows),
            "\n".join(f"- {_markdown_text(note)}" for note in self.notes if note),
        ]
        return "\n\n".join(filter(None, blocks))

    def latex(self) -> str:
        """A float whose caption holds the notes, so that they travel with the figures."""
        caption = _latex_text(" ".join([f"{self.title}.", *self.notes]))
        columns = "l" * self.text_columns + "r" * (len(self.headings) - self.text_columns)
        head = [[_latex_text(cell) for cell in line] for line in self._broken_head()]
        rows = [*head, [], *self._cells(_latex_text, r"\textbf{{{}}}", r"$\le$\,{}")]
        return "\n".join(
            [
                *(r"\begin{table*}", r"\centering\footnotesize", rf"\caption{{{caption}}}", r"\smallskip"),
                r"\setlength{\tabcolsep}{4pt}",
                r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
                *(rf"\begin{{tabular}}{{{columns}}}", r"\toprule"),
                *(" & ".join(row) + r" \\" if row else r"\midrule" for row in rows),
                *(r"\bottomrule", r"\end{tabular}}", r"\end{table*}"),
            ]
        )

    def _broken_head(self) -> list[list[str]]:
        """The lines of the headings, which all end in the last line."""
        stacks = [heading.split("\n")[::-1] for heading in self.headings]
        return [list(line) for line in itertools.zip_longest(*stacks, fillvalue="")][::-1]

    def _head(self, escape: Callable[[str], str]) -> list[str]:
        return [escape(heading.replace("\n", " ")) for heading in self.headings]

    def _cells(self, escape: Callable[[str], str], best: str, bound: str) -> list[list[str]]:
        def spell(cell: str | Figure) -> str:
            if isinstance(cell, str):
                return escape(cell)
            text = best.format(escape(cell.text)) if cell.is_best else escape(cell.text)
            return bound.format(text) if cell.is_bound else text

        return [list(map(spell, row)) for row in self.rows]


class Displayed:
    """A result that prints as its command prints it, and shows as tables in Jupyter."""

    def _tables(self) -> Sequence[Table]:
        raise NotImplementedError

    def __str__(self) -> str:
        return "\n\n".join(table.text() for table in self._tables())

    def _repr_html_(self) -> str:
        return "".join(table.html() for table in self._tables())


def latex_file(tables: Sequence[Table]) -> str:
    needs = rf"% Written by ge-export {VERSION}. Needs \usepackage{{booktabs,graphicx}}."
    return "\n".join([needs, *(table.latex() for table in tables), ""])


def csv_file(records: Sequence[Mapping[str, object]]) -> str:
    """A line for each record, and a column for each key of any of them."""
    text = io.StringIO()
    names = dict.fromkeys(name for record in records for name in record)
    writer = csv.DictWriter(text, names, lineterminator="\n")
    writer.writeheader()
    writer.writerows({name: _csv_cell(value) for name, value in record.items()} for record in records)
    return text.getvalue()


def _csv_cell(value: object) -> object:
    if not isinstance(value, str):
        return value
    text = "".join(letter if letter.isprintable() else " " for letter in value).strip()
    # A spreadsheet would run such text as a formula. Some split cells at semicolons, too.
    return re.sub(r"""(^|;)(?=[\s"]*[=+\-@])""", r"\1'", text)


def _markdown_text(text: str) -> str:
    return re.sub(r"[\\|*`\[<$&]|(?<!\w)_|_(?!\w)", r"\\\g<0>", " ".join(text.split()))


_LATEX_SIGNS = {
    **{sign: "\\" + sign for sign in "_%#&${}"},
    **{"\\": r"\textbackslash{}", "^": r"\^{}", "~": r"\~{}", "<": "$<$", ">": "$>$", "|": "$|$"},
    **{"[": "{[}", "*": "{*}", "≤": r"$\le$", "\u00d7": r"$\times$", "\u00b7": r"$\cdot$", "\u2212": "$-$"},
}
_LATEX_TOKEN = re.compile(
    r"(?P<shape>(?<![\w-])\d+x\d+)|(?P<times>(?<= )x(?= [tTwdM]))|\^(?P<power>-?\d+(?:\.\d+)?)|(?P<log>log2)"
    r"|(?P<thousands>(?<=\d),(?=\d{3}))|(?P<absent>^-$)|(?P<dash>-(?=-))|(?P<minus>(?<![\w-])-(?=\d))|."
)
_LATEX_FORMS = {
    **{"times": r"$\times$", "log": r"$\log_2$", "thousands": r"\,"},
    **{"absent": "{--}", "dash": "-{}", "minus": "$-$"},
}


def _latex_text(text: str) -> str:
    def spell(token: re.Match[str]) -> str:
        if token["shape"]:
            return token[0].replace("x", _LATEX_FORMS["times"])
        if token["power"]:
            return f"$^{{{token['power']}}}$"
        return _LATEX_FORMS[token.lastgroup] if token.lastgroup else _LATEX_SIGNS.get(token[0], token[0])

    return _LATEX_TOKEN.sub(spell, " ".join(text.split()))
