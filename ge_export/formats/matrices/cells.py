"""Splitting a line of text into cells, and telling a heading from a row of entries."""

import re

from ge_export.formats.matrices.entries import NUMBER, POLYNOMIAL_START
from ge_export.formats.matrices.expected import Cells, Expected
from ge_export.spec.field import Field

STARTS_LIKE_NUMBER = re.compile(r"""[\s"']*+[+-]?\.?\d""")

_VALUE_WORDS = frozenset(["nan", "inf", "-inf", "na", "n/a", "<na>", "null", "none", "true", "false"])
_ELISION = re.compile(r"(?<![^\s,\[])(?:\.\.\.|[\u2026\u22ee\u22ef])(?![^\s,\]])")
_DIGITS = re.compile(r"[0-9]++")
_MAX_ORDER_OF_DIGIT_ROWS = 10


def split_on_spaces(line: str) -> list[str]:
    """Keep `a + 1` together, and skip the bar of an augmented matrix."""
    cells = line.replace("|", " ").split()
    if "+" in cells:
        cells = " ".join(cells).replace(" + ", "+").split()
    return unquoted(cells) if '"' in line or "'" in line else cells


def unquoted(cells: list[str]) -> list[str]:
    return [
        cell[1:-1].strip() if cell[1:] and cell[0] == cell[-1] and cell[0] in "\"'" else cell
        for cell in cells
    ]


def is_heading(row: list[str], field: Field) -> bool:
    """Whether a row is all words, so that it can be no row of the matrix, not even a mistyped one."""
    cells = [cell for cell in row if cell]
    if not cells or STARTS_LIKE_NUMBER.match(cells[0]):
        return False
    if any(NUMBER.fullmatch(cell) or cell[0] == "#" or cell.lower() in _VALUE_WORDS for cell in cells):
        return False
    polynomials = [
        found for cell in cells if field.degree > 1 and (found := POLYNOMIAL_START.fullmatch(cell))
    ]
    # Distinct letters, as in a,b,c, name columns. Any other polynomial is data.
    repeated = len({found[0] for found in polynomials}) < len(polynomials)
    if repeated or len(polynomials) == len(cells) == 1 or any(found["more"] for found in polynomials):
        return False
    return any(character.isalpha() for cell in cells for character in cell)


def refuse_elision(text: str, expected: Expected) -> None:
    if ("..." in text or not text.isascii()) and _ELISION.search(text):
        raise expected.error(
            "entries are left out with '...'. Print the matrix in full, or save it as a file."
        )


def split_digit_rows(rows: list[list[str]], expected: Expected) -> Cells:
    """Take `10110` for five entries where that is the only reading. Other rows come back as they are."""
    if expected.field.order > _MAX_ORDER_OF_DIGIT_ROWS or not rows or len(rows[0]) == expected.columns:
        return rows
    lengths = [len(cell) for cell in rows[0]]
    if max(lengths, default=0) < 2 or not all(_DIGITS.fullmatch(cell) for row in rows for cell in row):
        return rows
    if len(rows) == 1 and lengths == [expected.columns] * expected.rows:
        return [list(cell) for cell in rows[0]]
    # Groups, as in `1011 0110` or `101|1`, must be the same in every row, so that a slip is not read.
    is_grouped = all([len(cell) for cell in row] == lengths for row in rows) and (
        sum(lengths) == expected.columns if expected.has_shape else lengths[1:] == [1]
    )
    if is_grouped or all(len(row) == 1 for row in rows):
        return [list("".join(row)) for row in rows]
    return rows
