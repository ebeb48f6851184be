"""The cells of rows in brackets: JSON and Python lists, and what NumPy, galois and Sage print."""

import re

from ge_export.errors import shown
from ge_export.matrices.expected import Cells, Expected
from ge_export.matrices.tables import split_on_spaces, unquoted

OPENING = re.compile(r"(?:\w++ *+= *+)?(?P<call>[\w.]++\(\s*+)?(?=[\[(])(?<![\w.])")

_CALLS = ("array", "matrix", "gf")
_KEYWORD = re.compile(r"\s*+,\s*+(?:order=(?P<order>[\d^]++)|dtype=[\w.'<>]++|shape=\([\d,\s]*+\))")
_NUMPY_SCALAR = re.compile(r"np\.(?:u?int|float)\d\d?\(([^()]*+)\)")
_ROW = re.compile(r"\[([^\[\]]*+)\]")
_SUBDIVISION = re.compile(r"-[-+]*+")
_PARENTHESES = str.maketrans("()", "[]")


def bracket_cells(text: str, expected: Expected) -> Cells:
    body = _without_call(_NUMPY_SCALAR.sub(r"\1", text.removesuffix(";")), expected)
    pieces = _ROW.split(body.translate(_PARENTHESES))
    rows, gaps = pieces[1::2], ["".join(gap.split()) for gap in pieces[::2]]
    for number, gap in enumerate(gaps[1:-1], 2):
        if gap not in ("", ","):
            raise expected.error(f"{shown(gap)} comes before the row, where only a comma may.", number)
    if not rows or (gaps[0], gaps[-1]) not in (("", ""), ("[", "]"), ("[", ",]")):
        around = f"{shown(gaps[0])} and {shown(gaps[-1])} surround the rows" if rows else "no row is closed"
        raise expected.error(f"the brackets do not make a matrix: {around}. Write it like [[0, 3], [2, 1]].")
    if len(rows) == 1 and not gaps[0]:
        rows = rows[0].strip().removesuffix(";").split(";")
    elif not gaps[0]:
        rows = [row for row in rows if not _SUBDIVISION.fullmatch(row)]
    return [_row_cells(row) for row in rows]


def _without_call(text: str, expected: Expected) -> str:
    """Take off `A =` and `array(..., dtype=int8)` or `GF(..., order=2^8)`."""
    opening = OPENING.match(text)
    body = text[opening.end() :] if opening else text
    if not opening or not opening["call"]:
        return body
    name = opening["call"].partition("(")[0]
    if name.rpartition(".")[2].lower() not in _CALLS:
        raise expected.error(f"{shown(name)} is no kind of matrix. Allowed: array, matrix, GF.")
    end = at = body.rfind("]") + 1
    while keyword := _KEYWORD.match(body, at):
        if keyword["order"]:
            expected.check_field(keyword["order"])
        at = keyword.end()
    if body[at:].strip() != ")":
        raise expected.error(f"{shown(body[at:])} follows the rows, where ')' should.")
    return body[:end]


def _row_cells(row: str) -> list[str]:
    if "," not in row:
        return split_on_spaces(row)
    cells = [cell.strip() for cell in row.rstrip().removesuffix(",").split(",")]
    return unquoted(cells) if '"' in row or "'" in row else cells
