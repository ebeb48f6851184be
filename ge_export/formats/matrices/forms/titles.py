"""Titles that hold numbers, and are known by the field or size that they state.

Examples: `[7, 4, 3] Linear Code over GF(2)` from Magma, `F.<a> = GF(4)`, and `2x3 Matrix{Int64}:`.
"""

import re

from ge_export.formats.matrices.brackets import is_title, starts_literal
from ge_export.formats.matrices.content import Content
from ge_export.formats.matrices.expected import Expected
from ge_export.formats.matrices.forms import Stage
from ge_export.formats.matrices.named_fields import names_field

STAGE = Stage.TITLE

CODE_TITLE = re.compile(r"[\[(](\d{1,9}), ?\d++(?:, ?[\d.]++)?[\])](?:_\d++)? .*\bcode\b", re.IGNORECASE)
_SIZE = re.compile(r"\s*+(\d{1,9}) ?[x\u00d7] ?(\d{1,9}) ++[A-Za-z]{3}")
_STARTS_WITH_WORD = re.compile(r'[\s"]*+[A-Za-z]')
_HOLDS_ENTRIES = re.compile(r"\{\s*+\{|\[\s*+\[|=\s*+[\[{]|[\s:]\d++[\s,;]++\d++[\s,;]*+$")


def read(content: Content, expected: Expected) -> Content | None:
    """Titles of words alone stay, since a table may need one as its header."""
    titles = set()
    for at, line in enumerate(content.lines):
        if size := _SIZE.match(line):
            expected.check_shape((int(size[1]), int(size[2])))
            titles.add(at)
        elif CODE_TITLE.match(line[:500].lstrip()) or _is_title_with_field(line, expected):
            titles.add(at)
        elif not is_title(line, expected):
            break
    if not titles:
        return None
    return content.rewritten("\n".join(line for at, line in enumerate(content.lines) if at not in titles))


def _is_title_with_field(line: str, expected: Expected) -> bool:
    if not _STARTS_WITH_WORD.match(line) or not names_field(line) or is_title(line, expected):
        return False
    return not starts_literal(line) and not _HOLDS_ENTRIES.search(line)
