"""The files of decodingchallenge.org: `# label` lines, each followed by its value.

H is [I | L], and only L is listed, one column a line. A quasi-cyclic file lists L's first column, and each
further column is the one before it rotated down by one row, as in github.com/vvasseur/isd.
"""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ge_export.errors import LimitError, shown
from ge_export.formats.matrices.content import Content
from ge_export.formats.matrices.expected import Cells, Expected
from ge_export.formats.matrices.forms import Stage
from ge_export.formats.matrices.named_fields import check_named_field

if TYPE_CHECKING:
    import numpy
    from numpy.typing import NDArray

STAGE = Stage.BANNER
MAX_ENTRIES = 400_000_000

_LENGTH = re.compile(r"^[ \t]*+#[ \t]*+n\s*?\n\s*+[0-9]++[ \t]*+\n", re.MULTILINE)
_LABEL = re.compile(
    r"#\s*+(?:(n|k|w|q|seed)|(h|s)(?:\s*+\^\s*+(transposed?|t)|\s++(transposed?))?\s*+(?:\(.*)?)", re.I
)
_DIGITS = re.compile(r"[0-9]++")


@dataclass(frozen=True)
class Challenge:
    orders: tuple[int, ...]
    """The orders of the fields that the file may be over."""
    listed_columns: list[str]
    syndrome: str | None
    weight: int | None
    quasi_cyclic: bool

    @property
    def shape(self) -> tuple[int, int]:
        """Of H."""
        rows = len(self.listed_columns[0])
        return rows, 2 * rows if self.quasi_cyclic else rows + len(self.listed_columns)

    def check_field(self, expected: Expected) -> None:
        if expected.field.order not in self.orders:
            raise expected.error(
                f"this challenge is over GF({self.orders[0]}), but must be over {expected.field}."
            )

    def parity_check(self, expected: Expected) -> NDArray[numpy.uint8]:
        import numpy

        rows, columns = self.shape
        if rows * columns > MAX_ENTRIES:
            limit = f"the limit of {MAX_ENTRIES:,} entries"
            raise LimitError(f"{expected.name}: a {rows}x{columns} parity-check matrix is past {limit}.")
        matrix = numpy.zeros((rows, columns), numpy.uint8)
        numpy.fill_diagonal(matrix, 1)
        listed = _digits("".join(self.listed_columns))
        if self.quasi_cyclic:
            # L[i, j] = h[(i - j) mod rows], so each row of L is a stretch of h repeated and reversed.
            backwards = numpy.tile(listed[::-1], 2)
            matrix[:, rows:] = numpy.lib.stride_tricks.sliding_window_view(backwards, rows)[rows - 1 :: -1]
        else:
            matrix[:, rows:] = listed.reshape(-1, rows).T
        return matrix

    def syndrome_digits(self) -> NDArray[numpy.uint8] | None:
        return None if self.syndrome is None else _digits(self.syndrome)


def read(content: Content, expected: Expected) -> Cells | None:
    """H, or [H | s] if the shape has one more column."""
    challenge = parse(content, expected)
    if challenge is None:
        return None
    challenge.check_field(expected)
    rows, columns = challenge.shape
    if (expected.rows, expected.columns) == (rows, columns):
        return challenge.parity_check(expected).tolist()
    syndrome = challenge.syndrome_digits()
    if syndrome is None or (expected.rows, expected.columns) != (rows, columns + 1):
        other = "" if syndrome is None else f", or {rows}x{columns + 1} with its syndrome"
        wanted = f"{expected.rows}x{expected.columns}"
        raise expected.error(f"the challenge's matrix is {rows}x{columns}{other}, but must be {wanted}.")
    matrix = challenge.parity_check(expected).tolist()
    return [[*row, last] for row, last in zip(matrix, syndrome.tolist(), strict=True)]


def parse(content: Content, expected: Expected) -> Challenge | None:
    start = _LENGTH.search(content.text[:4096])
    sections = _sections(content.text[start.start() :], expected) if start else {}
    if len(sections) < 2:
        return None
    check_named_field(content.text, expected)
    numbers = {label: _number(label, sections[label], expected) for label in "nkwq" if label in sections}
    length, weight = numbers["n"], numbers.get("w")
    columns = sections.get("h^transpose") or sections.get("h")
    if not columns:
        raise expected.error("the challenge has no lines after '# H^transpose'. Is the file cut short?")
    syndrome = sections.get("s")
    rows = len(columns[0])
    for number, line in enumerate(columns + (syndrome or []), 1):
        if len(line) != rows or not _DIGITS.fullmatch(line):
            which = f"line {number} of H" if number <= len(columns) else "the syndrome"
            raise expected.error(f"{which} in the challenge is {shown(line)}, but must be {rows} digits.")
    if syndrome is not None and len(syndrome) != 1:
        raise expected.error(f"the challenge's syndrome has {len(syndrome)} lines, but must have one.")
    may_be_cyclic = "h" in sections or not sections.keys() & {"seed", "k"}
    quasi_cyclic = may_be_cyclic and len(columns) == 1 and length == 2 * rows
    dimension = rows if quasi_cyclic else len(columns)
    if "h" in sections and not quasi_cyclic:
        raise expected.error("the challenge's H is neither labelled H^transpose nor one line of n/2 digits.")
    if rows + dimension != length or numbers.get("k", dimension) != dimension:
        raise expected.error(
            f"the challenge lists {len(columns)} columns of {rows} digits, but must list k of n - k, "
            f"where n = {length} and k = {numbers.get('k', length - length // 2)}."
        )
    if weight is not None and weight > length:
        raise expected.error(f"the challenge's weight is {weight}, but must be at most n = {length}.")
    orders = _orders("".join(columns + (syndrome or [])), numbers.get("q"), sections, expected)
    return Challenge(orders, columns, syndrome[0] if syndrome else None, weight, quasi_cyclic)


def _sections(text: str, expected: Expected) -> dict[str, list[str]]:
    """The lines after each label that we know. Those after another label, such as a solution, go unread."""
    sections: dict[str, list[str]] = {}
    lines: list[str] = []
    for line in filter(None, map(str.strip, text.split("\n"))):
        if not line.startswith(("#", "```")):
            lines.append(line)
        elif label := _LABEL.fullmatch(line):
            name = (label[1] or label[2]).lower()
            if name == "h" and (label[3] or label[4]):
                name = "h^transpose"
            if name in sections:
                raise expected.error(f"the challenge has the label {shown(line)} twice.")
            lines = sections[name] = []
        elif re.match(r"#\s*+[hs]\s*+[\^_']", line, re.IGNORECASE):
            raise expected.error(
                f"the challenge's label {shown(line)} is unknown. Use H^transpose and s^transpose."
            )
        elif lines:
            lines = []
    return sections


def _number(label: str, lines: list[str], expected: Expected) -> int:
    if len(lines) != 1 or len(lines[0]) > 9 or not _DIGITS.fullmatch(lines[0]):
        raise expected.error(f"'# {label}' in the challenge must be followed by one whole number.")
    return int(lines[0])


def _orders(
    digits: str, declared: int | None, sections: dict[str, list[str]], expected: Expected
) -> tuple[int, ...]:
    """Only the ternary kind has both a seed and k. Without a 2, such a file may also be binary."""
    largest = next(digit for digit in range(9, -1, -1) if str(digit) in digits)
    if declared:
        orders: tuple[int, ...] = (declared,)
    elif {"seed", "k"} <= sections.keys():
        orders = (3,) if largest > 1 else (3, 2)
    else:
        orders = (2,)
    if largest >= orders[0]:
        raise expected.error(f"the challenge is over GF({orders[0]}), but holds the digit {largest}.")
    return orders


def _digits(text: str) -> NDArray[numpy.uint8]:
    import numpy

    return numpy.frombuffer(text.encode(), numpy.uint8) - numpy.uint8(ord("0"))
