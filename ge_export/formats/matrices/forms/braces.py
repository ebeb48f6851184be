"""Rows in braces, as in Mathematica, C, Java and Macaulay2."""

import re

from ge_export.errors import shown
from ge_export.formats.matrices.brackets import is_title
from ge_export.formats.matrices.content import Content
from ge_export.formats.matrices.expected import Expected
from ge_export.formats.matrices.forms import Stage

STAGE = Stage.DIALECT

_COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)|\(\*.*?(?:\*\)|\Z)|(?<=[\s,;{}])//[^\n]*+", re.DOTALL)
_OPENING = re.compile(r"\{\s*+\{")
# `static const int H[2][3] =`, `In[1]:= H =`, `int[][] H = new int[][]`, `MatrixForm[` or `matrix`.
_DECLARATION = re.compile(
    r"(?:[\w\s\[\]<>:,*=]*=)?\s*+(?:new \w++ ?\[\]\[\]|matrix|(?P<call>MatrixForm\[|Mod\[))?\s*+"
)
_UNFINISHED = re.compile(r"(?:[\[(@*.-]|=[^;]*+)\Z")
_ENDINGS = {None: "", "MatrixForm[": r"\]", "Mod[": r",\s*+(\d{1,99})\s*+\]"}
_POSTFIX_FUNCTION = re.compile(r"//\s*+(?:Transpose|Inverse|RowReduce|Reverse)\b")
_INTEGER_SUFFIX = re.compile(r"(?<=[0-9a-fA-F])[uUlL]{1,3}\b")
_OCTAL = re.compile(r"(?<![\w.])0+[1-9][0-9]++(?![\w.])")


def read(content: Content, expected: Expected) -> Content | None:
    if "{" not in content.text:
        return None
    body = _COMMENT.sub(" ", content.body)
    opening = _OPENING.search(body)
    if not opening or "\\begin" in body:
        return None
    lines = body[: opening.start()].rstrip().split("\n")
    declaration = _DECLARATION.fullmatch(lines[-1][:500])
    titles = lines[:-1] if declaration else lines
    if not declaration and _UNFINISHED.search(lines[-1][-500:]):
        raise expected.error(f"{shown(lines[-1].strip())} comes before the rows, and we do not evaluate it.")
    for line in titles:
        if line.strip() and not is_title(line, expected):
            raise expected.error(f"{shown(line.strip())} comes before the rows. Start a title with #.")
    end = body.rfind("}") + 1
    ending = re.fullmatch(rf"\s*+{_ENDINGS[declaration['call'] if declaration else None]}[\s;]*+", body[end:])
    if not ending or _POSTFIX_FUNCTION.search(content.body):
        after = content.body[content.body.rfind("}") + 1 :].strip()
        raise expected.error(f"the braces do not make a matrix: {shown(after)} follows the last row.")
    if ending.groups():
        expected.check_field(ending[1])
    rows = _INTEGER_SUFFIX.sub("", body[opening.start() : end])
    if octal := _OCTAL.search(rows):
        raise expected.error(
            f"{shown(octal[0])} is octal in C, and decimal elsewhere. Drop the leading zeros."
        )
    return content.rewritten(rows.replace("{", "[").replace("}", "]"))
