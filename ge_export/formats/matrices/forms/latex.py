"""A LaTeX matrix, such as `\\begin{pmatrix} 1 & 2 \\\\ 3 & 4 \\end{pmatrix}`, or PARI's plain TeX."""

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
_PLAIN_TEX = re.compile(r"\\pmatrix\{(.*)\\cr\s*+\}", re.DOTALL)
_RESIDUE = re.compile(r"(?<=\d) mod (\d{1,99})")


def read(content: Content, expected: Expected) -> Cells | None:
    if "\\" not in content.text:
        return None
    body = content.body
    if "\\cr" in body and (plain := _PLAIN_TEX.match(body, max(body.find("\\pmatrix"), 0))):
        for modulus in set(_RESIDUE.findall(plain[1])):
            expected.check_field(modulus)
        rows = _RESIDUE.sub("", plain[1]).replace("\\cr", "\\\\")
        body = body.replace(plain[0], f"\\begin{{pmatrix}}{rows}\\end{{pmatrix}}")
    begin = _BEGIN.search(body)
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
