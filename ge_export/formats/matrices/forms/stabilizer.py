"""The stabilizer matrix on a page of codetables.de, without the lines around it.

The page names GF(q^2), and lists the X and Z halves of each stabilizer over GF(q).
"""

import re

from ge_export.formats.matrices.content import Content
from ge_export.formats.matrices.expected import Expected
from ge_export.formats.matrices.forms import Stage

STAGE = Stage.BANNER

_ROWS = re.compile(r"stabilizer matrix:((?:\s*+\[[^\[\]|]*+\|[^\[\]|]*+\])++)", re.IGNORECASE)
_FIELD = re.compile(r"quantum code over GF\((\d{1,9})(?:\^(\d))?\)")


def read(content: Content, expected: Expected) -> Content | None:
    rows = _ROWS.search(content.text) if "|" in content.text else None
    if not rows:
        return None
    named = _FIELD.search(content.text, 0, rows.start())
    if named and int(named[1]) ** int(named[2] or 1) != expected.field.order**2:
        raise expected.error(f"it is a {named[0]}, whose stabilizer matrix is not over {expected.field}.")
    return Content(rows[1].encode())
