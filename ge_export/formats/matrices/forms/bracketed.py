"""Bare rows in brackets: JSON, Python and MATLAB, and what NumPy, Sage, Magma, GAP and PARI print."""

from ge_export.formats.matrices.brackets import bracket_rows, literal
from ge_export.formats.matrices.cells import split_digit_rows
from ge_export.formats.matrices.content import Content
from ge_export.formats.matrices.expected import Cells, Expected
from ge_export.formats.matrices.forms import Stage

STAGE = Stage.BRACKETS


def read(content: Content, expected: Expected) -> Cells | None:
    text = literal(content, expected)
    if not text or text[0] not in "[(":
        return None
    return split_digit_rows(bracket_rows(text, expected), expected)
