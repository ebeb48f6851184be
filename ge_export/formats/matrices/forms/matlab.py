"""MATLAB and Octave: comments and `...` in a literal, and output in blocks of columns."""

import re

from ge_export.formats.matrices.brackets import literal
from ge_export.formats.matrices.content import Content
from ge_export.formats.matrices.expected import Expected
from ge_export.formats.matrices.forms import Stage

STAGE = Stage.DIALECT

_COMMENT = re.compile(r"(?<=[\s;,\[\]])%.*")
_CONTINUATION = re.compile(r"\.\.\. *+\n")
_BLOCK = re.compile(r"^ *+Columns? (\d{1,9})(?: (?:through|and) \d++)?:? *+$", re.MULTILINE)


def read(content: Content, expected: Expected) -> Content | None:
    body = content.body
    if "Column" in body and len(pieces := _BLOCK.split(body)) > 3:
        return content.rewritten(_joined_blocks(pieces[1::2], pieces[2::2], expected))
    if ("%" in body or "..." in body) and (text := literal(content, expected)):
        text = _CONTINUATION.sub(" ", _COMMENT.sub("", text))
        if text.count("[") == 1:
            return content.rewritten(text)
    return None


def _joined_blocks(first_columns: list[str], blocks: list[str], expected: Expected) -> str:
    rows: list[list[str]] = [[] for _ in blocks[0].strip().split("\n")]
    for first, block in zip(first_columns, blocks, strict=True):
        lines = block.strip().split("\n")
        if len(lines) != len(rows) or int(first) != len(rows[0]) + 1:
            raise expected.error(f"MATLAB's block from column {first} does not go on from the one before it.")
        for row, line in zip(rows, lines, strict=True):
            row += line.split()
    return "\n".join(map(" ".join, rows))
