"""Reading one entry, written as a number or a polynomial, as an element of the field."""

import re
from decimal import Decimal
from typing import Any

from ge_export.errors import InputError, shown
from ge_export.formats.matrices.powers import is_x_a_generator, power_of_x
from ge_export.spec.field import Field
from ge_export.support.checks import is_integer

NUMBER = re.compile(
    r"[+-]?(?:(?P<whole>\d++)|(?P<based>0x[0-9a-f]++|0b[01]++|0o[0-7]++)"
    r"|(?P<float>(?:\d++\.?\d*+|\.\d++)(?:e[+-]?\d{1,4})?)|\d++/\d++)",
    re.ASCII | re.IGNORECASE,
)
# Sage calls its generator z8, and Magma calls an unnamed one $.1 or F.1.
_LONG_VARIABLE = r"z\d{1,3}|(?:\$|[A-Za-z]\w{0,30})\.1"
POLYNOMIAL_START = re.compile(rf"(?:\d++\*?)?(?:{_LONG_VARIABLE}|[^\W\d])(?P<more> *+[\^+*].*)?")

_ALPHA = "\N{GREEK SMALL LETTER ALPHA}"
_TERM = re.compile(
    rf"(?:([1-9]\d{{0,99}})\*?)?({_LONG_VARIABLE}|[a-zA-Z{_ALPHA}])(?:(?:\^|\*\*)(\d{{1,99}}))?|(\d{{1,99}})",
    re.ASCII,
)
_HEX = re.compile(r"[0-9a-fA-F]++")
_LIKE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}\.000")
_MAX_DIGITS = 1000
_DOUBLE_BITS = 53


class EntryReader:
    """Reads the entries of one matrix, whose polynomials must all use the same variable."""

    def __init__(self, field: Field) -> None:
        self._field = field
        self._order = field.order
        self._lowest = 1 - field.prime if field.degree == 1 else 0
        self._variable: str | None = None
        self._has_packed_entry = False
        self._seen: dict[Any, int] = {}
        self._first_like_hex: str | None = None
        self._has_certain_polynomial = False

    @property
    def possible_hex(self) -> str | None:
        """An entry such as `c` that was read as a polynomial, if no other entry shows that it is one."""
        return None if self._has_certain_polynomial else self._first_like_hex

    def read(self, cell: object) -> int:
        if type(cell) is int:
            return self._element(cell, cell)
        if isinstance(cell, str):
            if cell not in self._seen:
                self._seen[cell] = self._element(self._text(cell.strip()), cell)
                self._note_likeness_to_hex(cell)
            return self._seen[cell]
        if is_integer(cell) and _kind(cell) != "m":
            return self.read(int(cell))
        if isinstance(cell, float) or _kind(cell) == "f":
            return self.read(self._float(cell))
        if isinstance(cell, list | tuple | dict):
            raise InputError(
                f"the entry is itself a {type(cell).__name__}. Give each row as a list of integers."
            )
        raise self._refusal(cell, "is not an integer")

    def _note_likeness_to_hex(self, cell: str) -> None:
        text = cell.strip()
        if NUMBER.fullmatch(text) or not any(character.isalpha() or character == "$" for character in text):
            return
        if _HEX.fullmatch(text) and int(text, 16) < self._order:
            self._first_like_hex = self._first_like_hex or cell
        else:
            self._has_certain_polynomial = True

    def _element(self, value: int, given: object) -> int:
        if not self._lowest <= value < self._order:
            raise self._refusal(given, f"is not in {self._field}")
        return value % self._order

    def _refusal(self, given: object, problem: str) -> InputError:
        top = self._order - 1
        others = f"-1 to -{top} for their negatives" if self._lowest else "polynomials such as a + 1"
        quoted = " ".join(shown(given).split())
        return InputError(f"{quoted} {problem}. Use integers from 0 to {top}, or {others}.")

    def _float(self, cell: Any) -> int:
        bits = _DOUBLE_BITS
        if not isinstance(cell, float):
            import numpy

            bits = numpy.finfo(cell.dtype).nmant + 1
        if not cell.is_integer():
            raise self._refusal(cell, "is not an integer")
        if abs(int(cell)) >> bits:
            raise self._refusal(cell, "is a float too large to be exact")
        return int(cell)

    def _text(self, text: str) -> int:
        if not text:
            raise self._refusal(text, "is an empty cell")
        number = NUMBER.fullmatch(text)
        value = self._number(text, number) if number else self._polynomial(text)
        self._has_packed_entry |= bool(number) and self._field.prime <= value < self._order
        if self._has_packed_entry and self._variable:
            # No tool prints both, and the letter could be a hex digit.
            raise InputError(
                f"with {shown(text)}, the matrix mixes polynomials in {self._variable} and integers of "
                f"{self._field.prime} or more. Use one notation, and start hex entries with 0x."
            )
        return value

    def _number(self, text: str, number: re.Match[str]) -> int:
        if len(text) > _MAX_DIGITS:
            raise self._refusal(text, "has too many digits")
        if self._field.degree > 1 and text[0] == "+":
            raise self._refusal(text, "could be a term of the entry before it")
        if number["whole"]:
            if self._field.degree > 1 and text[0] == "0" and int(text) > 9:
                raise self._refusal(text, "could be binary or hex: add 0b or 0x, or drop the leading zeros")
            return int(text)
        if number["based"]:
            return int(text, 0)
        if number["float"]:
            if self._field.degree > 1 and _HEX.fullmatch(text):
                raise self._refusal(text, "could be hex or a float: add 0x, or write plain digits")
            return self._decimal(text)
        raise self._refusal(text, "is a fraction")

    def _decimal(self, text: str) -> int:
        value = Decimal(text)
        if value != value.to_integral_value():
            raise self._refusal(text, "is not an integer")
        whole = int(value)
        if abs(whole) >> _DOUBLE_BITS:
            raise self._refusal(text, "is a float too large to be exact")
        if whole and int(value.as_tuple().exponent) > 0:
            raise self._refusal(text, "leaves out its last digits, so it may have been rounded")
        if abs(whole) * 1000 < self._order and _LIKE_THOUSANDS.fullmatch(text):
            raise self._refusal(text, f"could mean {whole} or {whole * 1000}")
        return whole

    def _polynomial(self, text: str) -> int:
        prime, degree = self._field.prime, self._field.degree
        terms = [_TERM.fullmatch(term.strip()) for term in text.split("+", degree)]
        if degree == 1 or not all(terms):
            raise self._refusal(
                text, "is not an integer or a polynomial" if degree > 1 else "is not an integer"
            )
        if len(terms) == 1 and (only := terms[0]) and not only[1] and int(only[3] or 0) >= degree:
            return self._high_power(only[2], int(only[3]), text)
        coefficients: dict[int, int] = {}
        for term in filter(None, terms):
            power, size = int(term[3] or 1) if term[2] else 0, int(term[1] or term[4] or 1)
            if power >= degree or size >= prime or power in coefficients:
                rule = f"each power below {degree} at most once, with a coefficient below {prime}"
                raise self._refusal(text, f"is not a reduced polynomial ({rule})")
            if term[2] and term[2] != self._variable:
                self._adopt_variable(term[2], text)
            coefficients[power] = size
        return sum(size * prime**power for power, size in coefficients.items())

    def _high_power(self, variable: str, exponent: int, text: str) -> int:
        # Magma and galois print powers only of a generator, so these must be powers of something else.
        if not is_x_a_generator(self._field):
            raise self._refusal(text, f"is a power of a generator, and x is none in {self._field.title}")
        if variable != self._variable:
            self._adopt_variable(variable, text)
        return power_of_x(self._field, exponent)

    def _adopt_variable(self, name: str, text: str) -> None:
        field = self._field
        if self._variable:
            raise self._refusal(text, f"uses the variable {shown(name)} after {self._variable!r}")
        # Sage names a generator z8 only in the field of degree 8 with the default modulus.
        if name[1:].isdigit() and (name != f"z{field.degree}" or Field.parse(field.order) != field):
            raise self._refusal(
                text, f"uses Sage's name for the generator of another field than {field.title}"
            )
        # galois keeps alpha for its primitive element, which some moduli make different from x.
        if name == _ALPHA and int(field.galois().primitive_element) != field.prime:
            raise self._refusal(text, f"uses {_ALPHA}, which galois does not take for x in {field.title}")
        self._variable = name


def _kind(cell: object) -> str | None:
    """NumPy's letter for the type of a scalar."""
    return getattr(getattr(cell, "dtype", None), "kind", None) if getattr(cell, "ndim", 1) == 0 else None
