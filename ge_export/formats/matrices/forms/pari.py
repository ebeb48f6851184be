"""PARI's residues, such as `Mod(4, 7)`, and a matrix of integers times `Mod(1, 7)`."""

import re

from ge_export.formats.matrices.content import Content
from ge_export.formats.matrices.expected import Expected
from ge_export.formats.matrices.forms import Stage

STAGE = Stage.DIALECT

_RESIDUE = re.compile(r"(?<![\w.^])Mod\(\s*+(-?\d{1,99}),\s*+(\d{1,99})\s*+\)(?![\w.])", re.ASCII)
_ONE = r"Mod\(1, ?(\d{1,99})\)"
_TIMES_ONE = re.compile(rf"(?<=\])\s*+\*\s*+{_ONE}(?=[\s;]*+\Z)|(?<![\w*^-]){_ONE}\s*+\*\s*+(?=\[)", re.ASCII)
_ONE_ENTRY = re.compile(r"\bMat\((-?\d++)\)")


def read(content: Content, expected: Expected) -> Content | None:
    body = content.body
    if "Mod(" not in body and "Mat(" not in body:
        return None
    for modulus in sorted({modulus for _, modulus in _RESIDUE.findall(body)}):
        if int(modulus) != expected.field.prime or expected.field.degree > 1:
            raise expected.error(f"it is modulo {modulus}, but must be over {expected.field}.")
    return content.rewritten(_ONE_ENTRY.sub(r"[\1]", _RESIDUE.sub(r"\1", _TIMES_ONE.sub("", body))))
