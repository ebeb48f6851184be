"""A LaTeX matrix, such as `\\begin{pmatrix} 1 & 2 \\\\ 3 & 4 \\end{pmatrix}`."""

import re

from ge_export.errors import shown
from ge_export.formats.matrices.content import Content
from ge_export.formats.matrices.expected import Cells, Expected
from ge_export.formats.matrices.forms import Stage

STAGE = Stage.BANNER

_BEGIN = re.compile(r"\\begin\{(?:(?:[pb]|small)?matrix\}|array\}\{[^{}]*+\})")
_END = re.compile(r"\\end\{\w++\}")
_BEFORE = re.compile(r"(?:\A|[=$\n]|\\\[|\\begin\{\w++\*?\})\s*+(?:\\left[(\[])?\s*+\Z")
_AFTER = re.compile(r"\s*+(?:\\right[)\]])?(?:[\s$.,]|\\\]|\\end\{\w++\*?\}|\\pmod ?\{?(\d++)\}?)*+")
_BRACED_EXPONENT = re.compile(r"\^\{(\d++)\}")


def read(content: Content, expected: Expected) -> Cells | None:
    begin = _BEGIN.search(body := content.body) if "\\begin" in content.text else None
    if not begin:
        return None
    end = _END.search(body, begin.end())
    if not end:
        raise expected.error("the LaTeX matrix has no \\end.")
    before, after = body[: begin.start()][-200:], _AFTER.fullmatch(body, end.end())
    if not after or not _BEFORE.search(before):
        around = f"{shown(before.strip())} and {shown(body[end.end() :].strip())}"
        raise expected.error(f"{around} surround the LaTeX matrix, and we do not evaluate them.")
    if after[1]:
        expected.check_field(after[1])
    rows = _BRACED_EXPONENT.sub(r"^\1", body[begin.end() : end.start()].replace("\\hline", ""))
    return [[cell.strip() for cell in row.split("&")] for row in rows.split("\\\\") if row.strip()]
