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

_TERM = r"(?:(\d{1,10}) ?\* ?)?Z\((\d{1,10})(?:[\^,] ?(\d{1,2}))?\)(?:\s*+\^\s*+(-?\d{1,20}))?"
# Past 2^16 elements, GAP writes a polynomial in the generator.
_ELEMENT = re.compile(rf"(?<![\w.^]){_TERM}(?:\s*+\+\s*+{_TERM})*+(?![\w.^])", re.ASCII)
_RESIDUE = re.compile(r"\bZmod[pn]ZObj\(\s*+(\d{1,99}),\s*+(\d{1,99})\s*+\)", re.ASCII)
_ONE = r"(?:Z\((\d{1,99})\)\^0|Z\((2)\)|One\( ?GF\((\d{1,99})\) ?\))"
_TIMES_ONE = re.compile(rf"(?<=\])\s*+\*\s*+{_ONE}(?=[\s;]*+\Z)|(?<![\w*^-]){_ONE}\s*+\*\s*+(?=\[\s*+\[)")
_DISPLAY_GENERATOR = re.compile(r"^ *+z = (Z\([\d^]++\)) *+$", re.MULTILINE)
_DISPLAY_POLYNOMIALS = re.compile(r"^ *+z = Z\( ?(\d++), ?(\d++)\); z2 = z\^2, etc\. *+$", re.MULTILINE)
_DISPLAY_TERM = re.compile(r"(?<![\w^])(?=[\dz])(\d*+)(?:(z)(\d*+))?")
_DISPLAY_MODULUS = re.compile(r"(?<=\])\s*+modulo \d++\s*+\Z")
_DISPLAY_ROW = re.compile(r"(?: *+(?:\.|[\dz][\dz^+]*+)(?!\S))++ *+")


def read(content: Content, expected: Expected) -> Content | None:
    body = "\n".join(_without_dots(line) for line in content.lines) if "." in content.text else content.body
    if "modulo" in body:
        body = _DISPLAY_MODULUS.sub("", body)  # The field that this line names is checked like a title's.
    if header := _DISPLAY_POLYNOMIALS.search(content.text):
        generator_text = f"Z({header[1]},{header[2]})"
        body = _DISPLAY_TERM.sub(
            lambda term: f"{term[1] or 1}*{generator_text}^{(term[3] or 1) if term[2] else 0}",
            body.split(header[0])[-1],
        )
    if "Z(" in body or "ZObj(" in body or "One(" in body:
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
    if expected.field.degree > 1:
        return f"{found[1]}*Z({found[2]})^0"
    expected.check_field(found[2])
    return found[1]


def _element(text: str, expected: Expected) -> int:
    prime = expected.field.prime
    terms = [(int(term[1] or 1), term) for term in re.finditer(_TERM, text)]
    powers = [(factor, _power(term, expected)) for factor, term in terms]
    places = (prime**power for power in range(expected.field.degree))
    return sum(sum(factor * (value // place) for factor, value in powers) % prime * place for place in places)


def _power(term: re.Match[str], expected: Expected) -> int:
    """The term without its factor."""
    field, text = expected.field, term[0]
    order, exponent = int(term[2]) ** int(term[3] or 1), int(term[4] or 1)
    if order not in [
        field.prime**degree for degree in range(1, field.degree + 1) if field.degree % degree == 0
    ]:
        raise expected.error(f"GAP's {shown(text)} is in GF({order}), but the matrix must be over {field}.")
    if term[1] == "0" or exponent == 0:
        return 1
    if order == field.prime <= MAX_FACTORED_ORDER:
        return pow(smallest_primitive_root(order), exponent, order)
    if field.order > MAX_FACTORED_ORDER:
        raise expected.error(f"we read GAP's {shown(text)} only in fields of up to 2^32 elements.")
    if field != (conway := Field(field.prime, field.degree)):
        raise expected.error(f"GAP's {shown(text)} is in {conway.title}, but must be in {field.title}.")
    # Conway polynomials are chosen so that this power of x is the generator of the subfield.
    return power_of_x(field, exponent * ((field.order - 1) // (order - 1)))
