"""Telling files, standard input, inline text and Python objects apart, within the size limits."""

import os
import re
import sys
from dataclasses import replace
from pathlib import Path

from ge_export.errors import InputError, LimitError, shown
from ge_export.formats.matrices.brackets import starts_literal
from ge_export.formats.matrices.content import Content, plain_characters
from ge_export.formats.matrices.entries import NUMBER, POLYNOMIAL_START
from ge_export.formats.matrices.expected import Cells, Expected
from ge_export.formats.matrices.forms import content_cells
from ge_export.formats.matrices.objects import object_cells
from ge_export.spec.field import Field
from ge_export.spec.header import Rows
from ge_export.support.checks import is_integer
from ge_export.support.progress import progress
from ge_export.support.text import read_bytes

MAX_ENTRIES = 4_000_000
MAX_BYTES = 128 << 20

_FILE_SUFFIX = re.compile(r"\.[A-Za-z][A-Za-z0-9]{0,7}\Z")


def read_matrix(source: object, field: Field, shape: tuple[int, int]) -> Rows:
    """Read a matrix over `field`, or raise `InputError` with the row and column at fault, counted from 1.

    `source` is a path, "-" for standard input, the matrix as text, nested lists or tuples, or a matrix of
    NumPy, galois, pandas, scipy or sympy.

    >>> from ge_export.formats.matrices import read_matrix
    >>> read_matrix("{{1, 2, 3}, {4, 0, -1}}", ge.Field(7), (2, 3))
    ((1, 2, 3), (4, 0, 6))
    """
    field = Field.parse(field)
    rows, columns = _checked_shape(shape)
    if rows * columns > MAX_ENTRIES:
        raise LimitError(f"a {rows}x{columns} input matrix is past the limit of {MAX_ENTRIES:,} entries.")
    # The limit grows with the shape, so that a huge file for a small matrix is refused without parsing it.
    limit = min(MAX_BYTES, (4 << 20) + rows * columns * 64 * (field.bits + 1))
    opened, expected = open_source(source, Expected("matrix", field, rows, columns, limit))
    with progress("Reading the matrix"):
        return expected.matrix(read_cells(opened, expected))


def open_source(source: object, expected: Expected) -> tuple[object, Expected]:
    """The `Content` of a file or text, or else the object itself; and `expected` with the source's name."""
    if not isinstance(source, str | os.PathLike):
        return source, expected
    data: bytes | str
    if source == "-":
        expected = replace(expected, name="standard input")
        data = _standard_input(expected.max_bytes)
    elif isinstance(source, str) and not _exists(source) and _is_inline(source, expected):
        data = source
    else:
        path = os.fsdecode(source)
        expected = replace(expected, name=path if path.isprintable() and 0 < len(path) < 300 else shown(path))
        if not _exists(path):
            raise expected.error("no such file. Give a path, - for standard input, or rows like '0 3; 2 1'.")
        data = read_bytes(path, expected.max_bytes)
    expected.check_size(len(data))
    return Content(data.encode(errors="replace") if isinstance(data, str) else data), expected


def read_cells(opened: object, expected: Expected) -> Cells:
    return content_cells(opened, expected) if isinstance(opened, Content) else object_cells(opened, expected)


def _checked_shape(shape: tuple[int, int]) -> tuple[int, int]:
    sizes = shape if isinstance(shape, tuple | list) else ()
    if len(sizes) != 2 or not all(is_integer(size) and size >= 1 for size in sizes):
        raise InputError(f"shape {shown(shape)} is not rows and columns. Write it like (3, 4).")
    return int(shape[0]), int(shape[1])


def _exists(path: str) -> bool:
    try:
        return bool(path) and Path(path).exists()
    except PermissionError:
        return True  # Reading it will give the real reason.
    except (OSError, ValueError):
        return False


def _is_inline(text: str, expected: Expected) -> bool:
    if "\n" in text or "\r" in text:
        return True
    if _FILE_SUFFIX.search(text[-10:]):
        return False
    start = plain_characters(text[:1000]).strip()
    if "{" in start or "[[" in start.replace(" ", "") or ";" in start or starts_literal(start):
        return True
    first, *others = re.split(r"[\s,]+", start)
    is_entry = NUMBER.fullmatch(first) or POLYNOMIAL_START.fullmatch(first)
    is_whole_matrix = expected.rows == 1 and expected.columns in (1, len(text.strip()))
    return bool(is_entry) and (bool(others) or is_whole_matrix)


def stream_bytes(source: str) -> bytes:
    """All that standard input ("-") or a pipe holds, within the limit on a matrix's bytes."""
    content, _ = open_source(source, Expected("matrix", Field(2), max_bytes=MAX_BYTES))
    assert isinstance(content, Content)
    return content.data


def _standard_input(limit: int) -> bytes | str:
    try:
        # A notebook or a test may have replaced the stream with one that has only text.
        return getattr(sys.stdin, "buffer", sys.stdin).read(limit + 1)
    except (AttributeError, OSError, ValueError) as error:
        raise InputError("cannot read standard input. Give the matrix as a file or inline.") from error
