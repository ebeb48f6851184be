"""Rows between the pieces of tall brackets, as sympy's `pprint` and Sage's `unicode_art` draw them."""

from ge_export.formats.matrices.content import Content
from ge_export.formats.matrices.expected import Expected
from ge_export.formats.matrices.forms import Stage

STAGE = Stage.DIALECT

_PLAIN = str.maketrans(
    "\u23a1\u23a2\u23a3\u239b\u239c\u239d\u23a4\u23a5\u23a6\u239e\u239f\u23a0", "[[[[[[]]]]]]"
)


def read(content: Content, expected: Expected) -> Content | None:
    return None if content.text.isascii() else content.rewritten(content.body.translate(_PLAIN))
