"""Fields and moduli that titles, banners and comments name."""

import re
from contextlib import suppress

from ge_export.errors import InputError, shown
from ge_export.formats.matrices.expected import Expected
from ge_export.spec.field import Field
from ge_export.spec.orders import parse_order
from ge_export.spec.polynomial import parse_polynomial

_RAISED = r"[\u2070\u00b9\u00b2\u00b3\u2074-\u2079]"
_NUMBER = rf"(\d++(?:(?:\^|\*\*)(?:\d++|\{{\d++\}})(?:[+-]\d++)?|{_RAISED}++)?)(?![\w^*+-]|\.\d)"
_EXPRESSION = rf"((?:[\d ^*+{{}}-]|{_RAISED}|\([\d ^*+-]++\))++)"
_BLACKBOARD_F = r"(?:\U0001d53d|mathbb ?\{?F\}?)"
_PRIME_AND_DEGREE = re.compile(r"\b(GF|FiniteField|GaloisField)\( *+(\d++), *+(\d++) *+\)")
_ORDERS = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"(?<![a-z])(?:GF|FiniteField|GaloisField) ?[(\[]{_EXPRESSION}[)\],]",
        rf"(?:\bGF|{_BLACKBOARD_F}|\b(?:over|in|field:?) F)[_(]?\{{?{_NUMBER}",
        rf"\bfield (?:in \w++ )?(?:of size|of order|with|of) {_NUMBER}(?! rows| columns)",
        rf"\b(?:field|q) *+[:=] *+{_NUMBER}",
    )
]
_RESIDUES = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"\bmod(?:ulo|ulus)? *+(?:[:=]|->)? *+{_NUMBER}",
        rf"\b(?:Zmod|Integers|IntegerModRing|Ring: *Z)\({_EXPRESSION}\)",
        rf"\b(?:over|in) [Z\u2124]_?\{{?{_NUMBER}",
        r"(?<![a-z])[Z\u2124]/(\d++)",
    )
]
_TERM = r"(?:(?:\d++\*?)?[a-z](?![a-z])(?:(?:\^|\*\*)(?:\d++|\{\d++\}))?|\d++)"
_MODULUS = re.compile(
    r"\b(?:mod(?:ulo|ulus)?|poly(?:nomial)?|irreducible_poly|PrimitiveP\(x\)) *+[:=]? *+[\"'(]?"
    rf"(0x[0-9a-f]++|(?=[a-z](?:\^|\*\*)){_TERM}(?: *+[+-] *+{_TERM})++)",
    re.IGNORECASE,
)
_FROM_FIRST_LETTER = re.compile(r"[A-Za-z\u2124\U0001d53d][^\n]{0,400}")
_SUBSCRIPTS = str.maketrans("\u2080\u2081\u2082\u2083\u2084\u2085\u2086\u2087\u2088\u2089", "0123456789")


def names_field(line: str) -> bool:
    line = line[:400].translate(_SUBSCRIPTS)
    return any(pattern.search(line) for pattern in (*_ORDERS, *_RESIDUES, _MODULUS))


def names_modulus(text: str) -> bool:
    return bool(_MODULUS.search(text))


def check_named_field(text: str, expected: Expected) -> None:
    """Refuse text that names fields, if the expected one is not among them. Likewise for moduli.

    Text may rightly name several, as in "GF(2^8), an extension of GF(2)".
    """
    field = expected.field
    words = "\n".join(dict.fromkeys(_FROM_FIRST_LETTER.findall(text))).translate(_SUBSCRIPTS)
    words = _PRIME_AND_DEGREE.sub(r"\1(\2^\3)", words)
    orders = [order.strip() for pattern in _ORDERS for order in pattern.findall(words) if _order(order)]
    if orders and field.order not in map(_order, orders):
        raise expected.error(f"it is over GF({orders[0]}), but must be over {field}.")
    residues = [number for pattern in _RESIDUES for number in pattern.findall(words) if _order(number)]
    if residues and not orders and not any(_fits_residue(number, field) for number in residues):
        raise expected.error(f"it is modulo {residues[0]}, but must be over {field.title}.")
    moduli = _MODULUS.findall(words) if field.degree > 1 else []
    if moduli and not any(_is_modulus(modulus, field) for modulus in moduli):
        raise expected.error(f"it names the modulus {shown(moduli[0])}, but must be over {field.title}.")


def _order(text: str) -> int | None:
    with suppress(InputError):
        return parse_order(text)
    return None


def _fits_residue(text: str, field: Field) -> bool:
    """In GF(2^8), `mod 2` may speak of the coefficients, and `mod 283` of the modulus."""
    return _order(text) == field.prime or (field.degree > 1 and _is_modulus(text, field))


def _is_modulus(text: str, field: Field) -> bool:
    with suppress(InputError):
        return parse_polynomial(text, field.prime) == field.modulus
    return False
