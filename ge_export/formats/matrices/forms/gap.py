"""GAP's elements, such as `Z(5)^3` and `0*Z(2)`, and what its `Display` prints.

Z(p) is the smallest primitive root modulo p, and Z(p^d) is a root of the Conway polynomial.
"""

import functools
import re

from ge_export.errors import shown
from ge_export.formats.matrices.content import Content
from ge_export.formats.matrices.expected import Expected
from ge_export.formats.matrices.forms import Stage
from ge_export.formats.matrices.powers import MAX_FACTORED_ORDER, power_of_x, smallest_primitive_root
from ge_export.spec.field import Field

STAGE = Stage.DIALECT

_ELEMENT = re.compile(
    r"(?<![\w.^])(?P<zero>0 ?\* ?)?Z\((?P<base>\d{1,10})(?:[\^,](?P<degree>\d{1,2}))?\)"
    r"(?:\s*+\^\s*+(?P<exponent>-?\d{1,20}))?(?![\w.^])",
    re.ASCII,
)
_RESIDUE = re.compile(r"\bZmod[pn]ZObj\(\s*+(\d{1,99}),\s*+(\d{1,99})\s*+\)", re.ASCII)
_ONE = r"(?:Z\((\d{1,99})\)\^0|Z\((2)\)|One\( ?GF\((\d{1,99})\) ?\))"
_TIMES_ONE = re.compile(rf"(?<=\])\s*+\*\s*+{_ONE}(?=[\s;]*+\Z)|(?<![\w*^-]){_ONE}\s*+\*\s*+(?=\[\s*+\[)")
_DISPLAY_GENERATOR = re.compile(r"^ *+z = (Z\([\d^]++\)) *+$", re.MULTILINE)
_DISPLAY_ROW = re.compile(r"(?: *+(?:\.|\d++|z(?:\^\d++)?)(?!\S))++ *+")


def read(content: Content, expected: Expected) -> Content | None:
    body = "\n".join(_without_dots(line) for line in content.lines) if "." in content.text else content.body
    if "Z(" in body or "ZObj(" in body or "One(" in body:
        body = body.replace("\\\n", "")
        if generator := _DISPLAY_GENERATOR.search(body):
            body = re.sub(r"\bz\b", generator[1], body[generator.end() :])
        if expected.field.degree == 1 and (one := _TIMES_ONE.search(body)):
            expected.check_field(next(filter(None, one.groups())))
            body = body[: one.start()] + body[one.end() :]
        body = _RESIDUE.sub(lambda found: _residue(found, expected), body)
        element = functools.cache(lambda text: str(_element(text, expected)))
        body = _ELEMENT.sub(lambda found: element(found[0]), body)
    return None if body == content.body else content.rewritten(body)


def _without_dots(line: str) -> str:
    """`Display` prints a dot for zero."""
    return line.replace(".", "0") if _DISPLAY_ROW.fullmatch(line) else line


def _residue(found: re.Match[str], expected: Expected) -> str:
    expected.check_field(found[2])
    return found[1]


def _element(text: str, expected: Expected) -> int:
    field, found = expected.field, _ELEMENT.fullmatch(text)
    assert found
    order, exponent = int(found["base"]) ** int(found["degree"] or 1), int(found["exponent"] or 1)
    if order not in [
        field.prime**degree for degree in range(1, field.degree + 1) if field.degree % degree == 0
    ]:
        raise expected.error(f"GAP's {shown(text)} is in GF({order}), but the matrix must be over {field}.")
    if found["zero"]:
        return 0
    if order == field.prime <= MAX_FACTORED_ORDER:
        return pow(smallest_primitive_root(order), exponent, order)
    if field.order > MAX_FACTORED_ORDER:
        raise expected.error(f"we read GAP's {shown(text)} only in fields of up to 2^32 elements.")
    if field != (conway := Field(field.prime, field.degree)):
        raise expected.error(f"GAP's {shown(text)} is in {conway.title}, but must be in {field.title}.")
    # Conway polynomials are chosen so that this power of x is the generator of the subfield.
    return power_of_x(field, exponent * ((field.order - 1) // (order - 1)))
