"""Cleaning the text of a matrix, and choosing between JSON, bracketed rows and a table."""

import json
import re
from typing import Any

from ge_export.matrices.arrays import object_cells
from ge_export.matrices.brackets import OPENING, bracket_cells
from ge_export.matrices.expected import Cells, Expected
from ge_export.matrices.tables import is_heading, split_on_spaces, table_cells

_PLAIN = {
    **dict.fromkeys(map(ord, "\u2010\u2011\u2013\u2212\uff0d"), "-"),
    **dict.fromkeys(map(ord, "\u00a0\u2002\u2003\u2007\u2009\u202f\u3000"), " "),
    **dict.fromkeys(map(ord, "\u2018\u2019"), "'"),
    **dict.fromkeys(map(ord, "\u201c\u201d"), '"'),
    **dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff"), None),
    **{0xFF10 + digit: str(digit) for digit in range(10)},
}
# A spreadsheet's #N/A or #REF! is a bad entry, and must not hide the rest of its row.
_COMMENT = re.compile(r"#(?!N/A|[A-Z/0]{3,6}[!?])")
_TRAILING_COMMA = re.compile(r",(?=\s*+[\]}])")
_ELISION = re.compile(r"(?<![^\s,\[])(?:\.\.\.|\u2026)(?![^\s,\]])")


def plain_characters(text: str) -> str:
    """Undo what word processors and web pages do to minus signs, spaces and quotes."""
    return text if text.isascii() else text.translate(_PLAIN)


def text_cells(text: str, expected: Expected) -> Cells:
    lines = plain_characters(text).rstrip("\x1a").split("\n")
    lines = [line for line in lines if not _is_skipped(line.lstrip())]
    if not lines:
        raise expected.error(
            f"there are no entries, but the matrix must be {expected.rows}x{expected.columns}."
        )
    if lines[0].lstrip().startswith("{"):
        return _record_cells("\n".join(lines), expected)
    lines = [_COMMENT.split(line, maxsplit=1)[0] if "#" in line else line for line in lines]
    if any(("..." in line or "\u2026" in line) and _ELISION.search(line) for line in lines):
        raise expected.error(
            "entries are left out with '...'. Print the matrix in full, or save it as a file."
        )
    for at, line in enumerate(lines):
        if OPENING.match(line.lstrip()):
            return bracket_cells("\n".join(lines[at:]).strip(), expected)
        if not is_heading(split_on_spaces(line.replace(",", " ").replace(";", " ")), expected.field):
            break
    return table_cells(lines, expected, may_have_labels="\n" in text)


def _is_skipped(line: str) -> bool:
    return not line or line.startswith(("%", "//", "```")) or bool(_COMMENT.match(line))


def _record_cells(text: str, expected: Expected) -> Cells:
    text = _TRAILING_COMMA.sub("", text)
    try:
        # Floats stay as text, so that none is rounded to an integer.
        record = json.loads(text, parse_float=str, object_pairs_hook=_unique_keys)
    except (ValueError, RecursionError) as error:
        reason = (
            f"{error.msg} near {text[error.pos :][:20]!r}"
            if isinstance(error, json.JSONDecodeError)
            else error
        )
        raise expected.error(
            f'this is not valid JSON ({reason}). Write it like {{"matrix": [[0, 1]]}}.'
        ) from None
    if not isinstance(record.get("matrix"), list):
        raise expected.error('the JSON object needs a "matrix" key that holds a list of rows.')
    if isinstance(record.get("field"), str | int):
        order, _, modulus = str(record["field"]).partition(" mod ")
        expected.check_field(order, modulus or record.get("modulus"))
    return object_cells(record["matrix"], expected)


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record = dict(pairs)
    if len(record) < len(pairs):
        raise ValueError("a key is repeated")
    return record
