"""Telling files, standard input, inline text and Python objects apart, within the size limits."""

import os
import re
import sys
from pathlib import Path

from ge_export.errors import InputError, LimitError, shown
from ge_export.matrices.arrays import NPY_MAGIC, npy_cells, object_cells
from ge_export.matrices.brackets import OPENING
from ge_export.matrices.entries import NUMBER, POLYNOMIAL_START
from ge_export.matrices.expected import Cells, Expected
from ge_export.matrices.text import plain_characters, text_cells
from ge_export.spec.field import Field
from ge_export.spec.header import Rows
from ge_export.support.text import decode_text, read_bytes

MAX_ENTRIES = 4_000_000
MAX_BYTES = 128 << 20

_FILE_SUFFIX = re.compile(r"\.[A-Za-z][A-Za-z0-9]{0,7}\Z")


def read_matrix(source: object, field: Field, shape: tuple[int, int]) -> Rows:
    """Read a matrix over `field`, or raise `InputError` with the row and column at fault, counted from 1.

    `source` is a path, "-" for standard input, the matrix as text, nested lists or tuples, a NumPy or
    galois array, or a pandas DataFrame.
    """
    rows, columns = shape
    if rows * columns > MAX_ENTRIES:
        raise LimitError(f"a {rows}x{columns} input matrix is past the limit of {MAX_ENTRIES:,} entries.")
    # The limit grows with the shape, so that a huge file for a small matrix is refused without parsing it.
    limit = min(MAX_BYTES, (4 << 20) + rows * columns * 64 * (field.bits + 1))
    if not isinstance(source, str | os.PathLike):
        expected = Expected("matrix", field, rows, columns)
        cells = object_cells(source, expected)
    elif source == "-":
        expected = Expected("standard input", field, rows, columns)
        cells = _content_cells(_standard_input(limit), expected, limit)
    elif isinstance(source, str) and not _exists(source) and _is_inline(source, shape):
        expected = Expected("matrix", field, rows, columns)
        cells = _content_cells(source, expected, limit)
    else:
        path = os.fsdecode(source)
        name = path if path.isprintable() and 0 < len(path) < 300 else shown(path)
        expected = Expected(name, field, rows, columns)
        if not _exists(path):
            raise expected.error("no such file. Give a path, - for standard input, or rows like '0 3; 2 1'.")
        cells = _content_cells(read_bytes(path, limit), expected, limit)
    return expected.matrix(cells)


def _exists(path: str) -> bool:
    try:
        return bool(path) and Path(path).exists()
    except PermissionError:
        return True  # Reading it will give the real reason.
    except (OSError, ValueError):
        return False


def _is_inline(text: str, shape: tuple[int, int]) -> bool:
    if "\n" in text or "\r" in text:
        return True
    if _FILE_SUFFIX.search(text[-10:]):
        return False
    start = plain_characters(text[:1000]).strip()
    if start.startswith("{") or ";" in start or OPENING.match(start):
        return True
    first, *others = re.split(r"[\s,]+", start)
    is_entry = NUMBER.fullmatch(first) or POLYNOMIAL_START.fullmatch(first)
    return bool(is_entry) and (bool(others) or shape == (1, 1))


def _standard_input(limit: int) -> bytes | str:
    try:
        # A notebook or a test may have replaced the stream with one that has only text.
        return getattr(sys.stdin, "buffer", sys.stdin).read(limit + 1)
    except (AttributeError, OSError, ValueError) as error:
        raise InputError("cannot read standard input. Give the matrix as a file or inline.") from error


def _content_cells(content: bytes | str, expected: Expected, limit: int) -> Cells:
    if len(content) > limit:
        raise LimitError(f"{expected.name}: the text is past the limit of {limit:,} bytes for this shape.")
    if isinstance(content, str):
        content = content.encode(errors="replace")
    if content.startswith(NPY_MAGIC):
        return npy_cells(content, expected)
    text = decode_text(content)
    if "\0" in text:
        raise expected.error("this is neither text nor a .npy file. Save the matrix as CSV, JSON or .npy.")
    return text_cells(text, expected)
