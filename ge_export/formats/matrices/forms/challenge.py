"""The files of decodingchallenge.org: `# label` lines, each followed by its value.

H is [I | L], and only L is listed, one column a line. A quasi-cyclic file lists L's first column, and each
further column is the one before it rotated down by one row, as in github.com/vvasseur/isd. Other solvers
list all of H, and labels vary, so H and the syndrome are known by their place and shape.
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

_LENGTH = re.compile(r"^[ \t]*+#[ \t]*+n(?: \(.*)?\s*?\n\s*+[0-9]++[ \t]*+\n", re.MULTILINE)
_NUMBER_LABEL = re.compile(r"#\s*+(?:(n|k|w|q|seed)|t|weight)\s*+(?:\(.*)?", re.IGNORECASE)
_SYNDROME_LABEL = re.compile(r"#\s*+(?:vector )?(?:s(?![a-z])|syndrome)", re.IGNORECASE)
_SOLUTION_LABEL = re.compile(r"#\s*+(?:vector )?(?:[ex](?![a-z])|error|solution)", re.IGNORECASE)
_BY_COLUMNS = re.compile(r"transpos|\^\s*+\{?t\b|\bcolumns?\b", re.IGNORECASE)
_OTHER_LAYOUT = re.compile(r"#\s*+g\b|generator|\b(?:first|top) (?:row|line)\b", re.IGNORECASE)
_DIGITS = re.compile(r"[0-9]++")


@dataclass(frozen=True)
class Challenge:
    orders: tuple[int, ...]
    """The orders of the fields that the file may be over."""
    listed_columns: list[str]
    syndrome: str | None
    weight: int | None
    quasi_cyclic: bool
    has_identity: bool
    """Whether H starts with an identity matrix that is not listed."""

    @property
    def shape(self) -> tuple[int, int]:
        """Of H."""
        rows = len(self.listed_columns[0])
        return rows, 2 * rows if self.quasi_cyclic else rows * self.has_identity + len(self.listed_columns)

    def check_field(self, expected: Expected) -> None:
        if expected.field.order not in self.orders:
            kind = "large-weight ternary " if self.orders[0] == 3 else ""
            raise expected.error(
                f"this {kind}challenge is over GF({self.orders[0]}), but must be over {expected.field}."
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
            matrix[:, rows * self.has_identity :] = listed.reshape(-1, rows).T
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
    sections = _sections(content.text[start.start() :]) if start else []
    numbers: dict[str, int] = {}
    blocks: list[tuple[str, list[str]]] = []
    for label, lines in sections:
        if found := _NUMBER_LABEL.fullmatch(label):
            if (name := (found[1] or "w").lower()) in numbers:
                raise expected.error(f"the challenge has the label {shown(label)} twice.")
            numbers[name] = 0 if name == "seed" else _number(name, lines, expected)
        elif lines and not _SOLUTION_LABEL.match(label):
            blocks.append((label, lines))
    if len(sections) < 2:
        return None
    check_named_field(content.text, expected)
    length, weight = numbers["n"], numbers.get("w")
    label, lines, syndrome = _matrix_and_syndrome(blocks, expected)
    for number, line in enumerate(lines, 1):
        _check_digits(line, len(lines[0]), f"line {number} of H", expected)
    width, by_columns = len(lines[0]), bool(_BY_COLUMNS.search(label))
    may_be_cyclic = not by_columns or not numbers.keys() & {"seed", "k"}
    quasi_cyclic = may_be_cyclic and len(lines) == 1 and length == 2 * width
    is_whole = length in (width, len(lines))
    if _OTHER_LAYOUT.search(label) or not (quasi_cyclic or is_whole or by_columns):
        raise expected.error(
            f"the challenge's section {shown(label)} is neither labelled H^transpose, nor all of H, nor the "
            "first column of a circulant block."
        )
    columns = list(map("".join, zip(*lines, strict=True))) if width == length else lines
    rows = len(columns[0])
    if not (quasi_cyclic or is_whole or rows + len(columns) == length) or (
        numbers.get("k", length - rows) != length - rows
    ):
        raise expected.error(
            f"the challenge lists {len(columns)} columns of {rows} digits, but must list k of n - k, "
            f"where n = {length} and k = {numbers.get('k', length - length // 2)}."
        )
    if syndrome is not None:
        _check_digits(syndrome, rows, "the syndrome", expected)
    if weight is not None and weight > length:
        raise expected.error(f"the challenge's weight is {weight}, but must be at most n = {length}.")
    orders = _orders("".join([*columns, syndrome or ""]), numbers, expected)
    return Challenge(orders, columns, syndrome, weight, quasi_cyclic, not is_whole)


def _sections(text: str) -> list[tuple[str, list[str]]]:
    """Each label with the lines after it. Comments between a label and its lines count as part of it."""
    sections: list[tuple[str, list[str]]] = []
    for line in filter(None, map(str.strip, text.split("\n"))):
        if not line.startswith(("#", "```")):
            sections[-1][1].append(line)
        elif not sections or sections[-1][1] or _NUMBER_LABEL.fullmatch(line) or _SYNDROME_LABEL.match(line):
            sections.append((line, []))
        elif not _NUMBER_LABEL.fullmatch(sections[-1][0]):
            sections[-1] = (f"{sections[-1][0]} {line}", [])
    return sections


def _matrix_and_syndrome(
    blocks: list[tuple[str, list[str]]], expected: Expected
) -> tuple[str, list[str], str | None]:
    """The matrix's label and lines, and the syndrome, which is labelled so or follows the matrix."""
    syndromes = [block for block in blocks if _SYNDROME_LABEL.match(block[0])]
    others = [block for block in blocks if not _SYNDROME_LABEL.match(block[0])]
    if not others:
        raise expected.error("the challenge has no lines after '# H^transpose'. Is the file cut short?")
    syndromes += others[1:]
    if len(syndromes) > 1 or (syndromes and len(syndromes[0][1]) > 1):
        labels = ", ".join(shown(label) for label, _ in blocks[:4])
        raise expected.error(f"the challenge has the sections {labels}, but must have H and one line of s.")
    return *others[0], syndromes[0][1][0] if syndromes else None


def _check_digits(line: str, length: int, name: str, expected: Expected) -> None:
    if len(line) != length or not _DIGITS.fullmatch(line):
        raise expected.error(f"{name} in the challenge is {shown(line)}, but must be {length} digits.")


def _number(label: str, lines: list[str], expected: Expected) -> int:
    if len(lines) != 1 or len(lines[0]) > 9 or not _DIGITS.fullmatch(lines[0]):
        raise expected.error(f"'# {label}' in the challenge must be followed by one whole number.")
    return int(lines[0])


def _orders(digits: str, numbers: dict[str, int], expected: Expected) -> tuple[int, ...]:
    """Only the ternary kind has both a seed and k. Without a 2, such a file may also be binary."""
    largest = next(digit for digit in range(9, -1, -1) if str(digit) in digits)
    if declared := numbers.get("q"):
        orders: tuple[int, ...] = (declared,)
    elif {"seed", "k"} <= numbers.keys():
        orders = (3,) if largest > 1 else (3, 2)
    else:
        orders = (2,)
    if largest >= orders[0]:
        raise expected.error(f"the challenge is over GF({orders[0]}), but holds the digit {largest}.")
    return orders


def _digits(text: str) -> NDArray[numpy.uint8]:
    import numpy

    return numpy.frombuffer(text.encode(), numpy.uint8) - numpy.uint8(ord("0"))
