"""Rows inside a call, as in source code or a `repr`.

Examples: `array([[1, 2]], dtype=int8)`, `GF([[1, 2]], order=5)`, Sage's `matrix(GF(7), [[1, 2]])`, Magma's
`Matrix(GF(7), 1, 2, [1, 2])`, and MATLAB's `gf([1 2], 4)`. Nothing is evaluated.
"""

import re

from ge_export.errors import shown
from ge_export.formats.matrices.brackets import bracket_rows, literal, row_cells
from ge_export.formats.matrices.content import Content
from ge_export.formats.matrices.expected import Cells, Expected
from ge_export.formats.matrices.forms import Stage
from ge_export.formats.matrices.named_fields import check_named_field, names_field, names_modulus
from ge_export.spec.field import Field

STAGE = Stage.BRACKETS

_NAMES = ("array", "asarray", "gf", "mat", "matrix", "mod", "tensor")
_OTHER_NAMES = re.compile(r"(?:im)?mutable(?:dense|sparse)?matrix|[kr]?matrixspace")
_SQUARE_NAMES = ("matrixalgebra", "matrixring")
# `matrix(GF(7), `, or a ring or space that is then applied: `GF(7)(` and `KMatrixSpace(F, 2, 3) !`.
_HEAD = re.compile(r"(?P<name>[\w.]++)\((?P<arguments>.*?)(?:\)\s*+(?P<applied>[(!]))?[\s,]*+", re.DOTALL)
_ARGUMENT = re.compile(r"(?:[^,()]|\((?:[^()]|\([^()]*+\))*+\))++")
_IGNORED = re.compile(r"dtype=[\w.'\"<>]++|shape=\([\d,\s]*+\)|sparse=(?:True|False)")
_RING = re.compile(
    r"(?:(?:base_)?ring=)?(?:[A-Za-z]\w*+|(?:GF|FiniteField|Zmod|Integers|IntegerModRing)\(.*\))"
)
_UNIVERSE = re.compile(r"(?<=\[)\s*+(?:GF\([^()]*+\)|[A-Z]\w*+)\s*+\|")
_SIZE = re.compile(r"[0-9]{1,9}")
# The moduli of MATLAB's gf for degrees 1 to 16. Some differ from the Conway polynomials.
_MATLAB_MODULI = (3, 7, 11, 19, 37, 67, 137, 285, 529, 1033, 2053, 4179, 8219, 17475, 32771, 69643)


def read(content: Content, expected: Expected) -> Cells | None:
    text = literal(content, expected)
    if not text or text[0] in "[(":
        return None
    start, end = text.find("["), text.rfind("]") + 1
    head = _HEAD.fullmatch(text[:start]) if 0 < start < min(end, 1000) else None
    if not head:
        raise expected.error(
            f"{shown(text)} holds no rows in square brackets. Write them like [[0, 3], [2, 1]]."
        )
    name = head["name"].rpartition(".")[2].lower()
    if name not in (*_NAMES, *_SQUARE_NAMES) and not _OTHER_NAMES.fullmatch(name):
        raise expected.error(f"{shown(head['name'])} is no kind of matrix. Allowed: array, matrix, GF.")
    tail = re.fullmatch(r"\s*+" if head["applied"] == "!" else r"\s*+(?:,(.*))?\)", text[end:], re.DOTALL)
    if not tail:
        raise expected.error(f"{shown(text[end:])} follows the rows, where ')' should.")
    _check_after_rows(name, _arguments("".join(tail.groups(""))), expected)
    body = _UNIVERSE.sub("", text[start:end])
    if name == "gf" and head["applied"]:
        check_named_field(text[:start], expected)
        return bracket_rows(body, expected)
    before = _arguments(head["arguments"])
    ring = before.pop(0) if before and _RING.fullmatch(before[0]) else None
    if len(before) > 2 or not all(map(_SIZE.fullmatch, before)):
        raise expected.error(
            f"{shown(head['arguments'])} comes before the rows, where a field and sizes may."
        )
    sizes = [int(size) for size in before]
    rows = _sized_rows(body, sizes[:1] * 2 if name in _SQUARE_NAMES else sizes, expected)
    if ring:
        check_named_field(ring, expected)
    return _ring_elements(rows, content, expected) if ring and expected.field.degree > 1 else rows


def _arguments(text: str) -> list[str]:
    return [
        re.sub(r"\s*+=\s*+", "=", each.strip()) for each in _ARGUMENT.findall(text[:1000]) if each.strip()
    ]


def _check_after_rows(name: str, arguments: list[str], expected: Expected) -> None:
    numbers = [int(each) for each in arguments if _SIZE.fullmatch(each)]
    if name == "gf" and len(numbers) == len(arguments) in (1, 2) and 1 <= numbers[0] <= len(_MATLAB_MODULI):
        degree, modulus, *_ = *numbers, _MATLAB_MODULI[numbers[0] - 1]
        expected.check_field(2**degree, modulus)
        return
    for argument in arguments:
        if name == "mod" or re.fullmatch(r"order=[\d^]++", argument):
            if name == "mod" and expected.field.degree > 1:
                raise expected.error(f"it is modulo {shown(argument)}, but must be over {expected.field}.")
            expected.check_field(argument.removeprefix("order="))
        elif re.match(r"(?:base_)?ring=", argument) and expected.field.degree == 1:
            check_named_field(argument, expected)
        elif not _IGNORED.fullmatch(argument):
            raise expected.error(f"{shown(argument)} follows the rows, where ')' should.")


def _sized_rows(body: str, sizes: list[int], expected: Expected) -> list[list[str]]:
    """After sizes, one list may hold all the entries, row by row."""
    if len(sizes) == 2:
        expected.check_shape((sizes[0], sizes[1]))
    if not sizes or re.search(r"[\[(;]", body[1:]):
        return bracket_rows(body, expected)
    # A single size counts rows in Sage and columns in Magma.
    if len(sizes) == 1 and sizes[0] not in (expected.rows, expected.columns):
        raise expected.error(f"the size {sizes[0]} does not settle the shape. Give the rows and the columns.")
    rows, columns = sizes if len(sizes) == 2 else (expected.rows, expected.columns)
    cells = row_cells(body[1:-1])
    if len(cells) != rows * columns or not cells:
        raise expected.error(f"the list has {len(cells)} entries, but must have {rows * columns}.")
    return [cells[at : at + columns] for at in range(0, len(cells), columns)]


def _ring_elements(rows: list[list[str]], content: Content, expected: Expected) -> Cells:
    """In an extension field of Sage or Magma, an integer is a multiple of 1, and a letter is no hex digit."""
    field = expected.field
    has_conway_modulus = names_field(content.text) and not names_modulus(content.text)
    is_from_gap = "Z(" in content.text
    for row, cells in enumerate(rows, 1):
        for column, cell in enumerate(cells, 1):
            if re.fullmatch(r"[0-9]{1,99}|0x[0-9a-fA-F]{1,99}", cell):
                if int(cell, 16 if "x" in cell else 10) >= field.prime and not is_from_gap:
                    problem = f"Sage and Magma take {shown(cell)} modulo {field.prime}. Write a polynomial."
                    raise expected.error(problem, row, column)
            elif has_conway_modulus and field != (default := Field(field.prime, field.degree)):
                raise expected.error(f"it is over {default.title}, but must be over {field.title}.")
    return [[f"{cell}^1" if len(cell) == 1 and cell.isalpha() else cell for cell in cells] for cells in rows]
