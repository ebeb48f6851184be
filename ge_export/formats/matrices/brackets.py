"""Rows in brackets, and the titles, assignments and calls that may stand before them."""

import re

from ge_export.errors import shown
from ge_export.formats.matrices.cells import is_heading, refuse_elision, split_on_spaces, unquoted
from ge_export.formats.matrices.content import Content
from ge_export.formats.matrices.expected import Expected

ASSIGNMENT = re.compile(r"(?:(?:sage:|gap>|>{1,3}|\?) ++)?(?:\w++ *+:?= *+)?")
"""An optional prompt, and an optional `H =` or `H :=`."""

_OPENING = re.compile(
    r"[\[(]|[\w.]++\(\s*+[\[(]|[\w.]*?(?:matrix|matrix(?:space|algebra|ring)|gf|array)\(.*(?:\[|[(,]\s*$)",
    re.I,
)
_NUMPY_SCALAR = re.compile(r"np\.(?:u?int|float)\d\d?\(([^()]*+)\)")
_ROW = re.compile(r"\[([^\[\]]*+)\]")
_SUBDIVISION = re.compile(r"-[-+]*+|\s*+")
_PARENTHESES = str.maketrans("()", "[]")


def without_assignment(text: str) -> str:
    return ASSIGNMENT.sub("", text.lstrip(), count=1)


def starts_literal(line: str) -> bool:
    return bool(_OPENING.match(without_assignment(line[:500])))


def is_title(line: str, expected: Expected) -> bool:
    cells = split_on_spaces(line.replace(",", " ").replace(";", " "))
    return not starts_literal(line) and is_heading(cells, expected.field)


def literal(content: Content, expected: Expected) -> str | None:
    """The text from the first bracket or call on, if only titles and an assignment come before it."""
    for at, line in enumerate(content.lines):
        if starts_literal(line):
            return without_assignment("\n".join(content.lines[at:])).rstrip("; \t\n")
        if not is_title(line, expected):
            break
    return None


def bracket_rows(text: str, expected: Expected) -> list[list[str]]:
    """Read `[[1, 2], [3, 4]]`, `[1 2] [3 4]` or `[1 2; 3 4]`."""
    refuse_elision(text, expected)
    pieces = _ROW.split(_NUMPY_SCALAR.sub(r"\1", text).translate(_PARENTHESES))
    rows, gaps = pieces[1::2], ["".join(gap.split()) for gap in pieces[::2]]
    for number, gap in enumerate(gaps[1:-1], 2):
        if gap not in ("", ","):
            raise expected.error(f"{shown(gap)} comes before the row, where only a comma may.", number)
    if not rows or (gaps[0], gaps[-1]) not in (("", ""), ("[", "]"), ("[", ",]")):
        around = f"{shown(gaps[0])} and {shown(gaps[-1])} surround the rows" if rows else "no row is closed"
        raise expected.error(f"the brackets do not make a matrix: {around}. Write it like [[0, 3], [2, 1]].")
    if len(rows) == 1 and not gaps[0]:
        rows = _rows_in_one_bracket(rows[0], expected)
    elif not gaps[0]:
        rows = [row for row in rows if not _SUBDIVISION.fullmatch(row)]
    return [row_cells(row) for row in rows]


def _rows_in_one_bracket(text: str, expected: Expected) -> list[str]:
    """A new line ends a row in MATLAB, but only wraps it in PARI and NumPy. The shape tells which."""
    rows = text.strip().removesuffix(";").split(";")
    if len(rows) == expected.rows:
        return rows
    return [line for row in rows for line in row.strip().split("\n") if line.strip() or not row.strip()]


def row_cells(row: str) -> list[str]:
    if "," not in row:
        return split_on_spaces(row)
    cells = [cell.strip() for cell in row.rstrip().removesuffix(",").split(",")]
    return unquoted(cells) if '"' in row or "'" in row else cells
