"""Reading several matrices of one shape, as a MinRank instance has."""

import re
from dataclasses import replace
from typing import Any

from ge_export.formats.matrices.brackets import without_assignment
from ge_export.formats.matrices.content import Content
from ge_export.formats.matrices.expected import Expected
from ge_export.formats.matrices.sources import MAX_BYTES, open_source, read_cells
from ge_export.spec.field import Field
from ge_export.spec.header import Rows
from ge_export.support.progress import progress

_THREE_BRACKETS = re.compile(r"\[(\s*+\[\s*+\[.*)\][\s;]*+", re.DOTALL)
_BETWEEN_MATRICES = re.compile(r"(?<=\])[\s,]*+(?=\[\s*+\[)")


def read_matrices(source: object, field: Field, shape: tuple[int, int] | None = None) -> tuple[Rows, ...]:
    """Read a three-dimensional array, or any form of matrix in which matrices of this `shape` are stacked."""
    opened, expected = open_source(source, Expected("matrices", field, max_bytes=MAX_BYTES))
    with progress("Reading the matrices"):
        if layers := _layers(opened, expected):
            matrices = []
            for number, layer in enumerate(layers):
                rows, columns = shape or (0, 0)
                each = replace(expected, name=f"{expected.name}, M{number}", rows=rows, columns=columns)
                matrices.append(each.matrix(read_cells(layer, each)))
                shape = len(matrices[0]), len(matrices[0][0])
            return tuple(matrices)
        stack = expected.matrix(read_cells(opened, expected))
    given = f"the matrix is {len(stack)}x{len(stack[0])}"
    if shape is None:
        raise expected.error(f"{given}. Give --shape to cut it into matrices, or an array of (K + 1, M, N).")
    if len(stack) % shape[0] or len(stack[0]) != shape[1]:
        raise expected.error(f"{given}, but must be matrices of {shape[0]}x{shape[1]}, one below the other.")
    return tuple(stack[start : start + shape[0]] for start in range(0, len(stack), shape[0]))


def _layers(opened: Any, expected: Expected) -> list[object]:
    """The matrices of a three-dimensional source, and none for any other."""
    from ge_export.formats.matrices.forms import compressed, npy, npz

    if isinstance(opened, Content):
        opened = compressed.read(opened, expected) or opened
        member = npz.read(opened, expected)
        array = npy.load(member if isinstance(member, Content) else opened, expected)
        if array is None:
            inner = None if member else _THREE_BRACKETS.fullmatch(without_assignment(opened.body))
            return [opened.rewritten(text) for text in _BETWEEN_MATRICES.split(inner[1])] if inner else []
        opened = array
    return list(opened) if _dimensions(opened) == 3 else []


def _dimensions(value: object) -> int:
    depth = 0
    while isinstance(value, list | tuple) and value and depth < 4:
        value, depth = value[0], depth + 1
    return depth + len(getattr(value, "shape", ()))
