"""The cells of nested lists, NumPy and galois arrays, pandas frames and .npy files."""

import io
import warnings
from typing import Any

from ge_export.errors import shown
from ge_export.matrices.expected import Cells, Expected

NPY_MAGIC = b"\x93NUMPY"


def object_cells(source: Any, expected: Expected) -> Cells:
    if _is_instance(source, "DataFrame"):
        expected.check_shape(source.shape)
        # Column by column, because one array for the whole frame could round integers to floats.
        columns = [_values(column.to_numpy()) for _, column in source.items()]
        source = list(zip(*columns, strict=True))
    elif _is_instance(source, "ndarray"):
        _check_galois(source, expected)
        expected.check_shape(source.shape)
        import numpy

        # A numpy.matrix has no one-dimensional rows. A mask must stay, to be refused.
        source = list(numpy.asarray(source) if isinstance(source, numpy.matrix) else source)
    elif not isinstance(source, list | tuple):
        allowed = "a path, text, a list of rows, a NumPy or galois array, or a DataFrame"
        raise expected.error(f"a value of type {type(source).__name__} is no matrix. Give {allowed}.")
    if len(source) != expected.rows:
        raise expected.error(f"the number of rows is {len(source)}, but must be {expected.rows}.")
    return [_row_cells(row, number, expected) for number, row in enumerate(source, 1)]


def npy_cells(data: bytes, expected: Expected) -> Cells:
    import numpy
    from numpy.lib import format as npy

    stream = io.BytesIO(data)
    try:
        with warnings.catch_warnings(action="ignore"):
            old = npy.read_magic(stream) == (1, 0)
            shape, by_column, dtype = (npy.read_array_header_1_0 if old else npy.read_array_header_2_0)(
                stream
            )
    except Exception as error:  # A damaged header gets errors of many kinds from Python's own parser.
        raise expected.error("the .npy header is damaged. Save the array again.") from error
    expected.check_shape(shape)
    if dtype.kind not in "biuf":
        raise expected.error(f"the array holds {shown(dtype.name)} values. Save integers, or use text.")
    body, size = stream.read(), expected.rows * expected.columns * dtype.itemsize
    if len(body) != size:
        raise expected.error(f"the array has {len(body)} bytes, but must have {size}. Save it again.")
    array = numpy.frombuffer(body, dtype).reshape(expected.rows, -1, order="F" if by_column else "C")
    return [_values(row) for row in array]


def _row_cells(row: Any, number: int, expected: Expected) -> list[object]:
    if _is_instance(row, "ndarray") and row.ndim == 1:
        _check_galois(row, expected, number)
        row = _values(row)
    if not isinstance(row, list | tuple | range):
        raise expected.error(
            f"a value of type {type(row).__name__} is no row. Give a list of entries.", number
        )
    cells: list[Any] = list(row)
    for column, cell in enumerate(cells):
        if not isinstance(cell, int) and _check_galois(cell, expected, number, column + 1) and not cell.ndim:
            cells[column] = int(cell)
    return cells


def _values(vector: Any) -> list[object]:
    kind = vector.dtype.kind
    # Narrow floats stay NumPy's, which know their precision. So do times, lest they pass for integers.
    if kind in "mM" or (kind == "f" and vector.itemsize != 8):
        return list(vector)
    return (vector.astype(int) if kind == "b" else vector).tolist()


def _check_galois(value: object, expected: Expected, row: int = 0, column: int = 0) -> bool:
    """Say whether this is a galois array, and refuse one over another field."""
    if not hasattr(type(value), "irreducible_poly"):
        return False
    expected.check_field(type(value), None, row, column)
    return True


def _is_instance(value: object, class_name: str) -> bool:
    """Like isinstance, without importing the class's package."""
    return any(base.__name__ == class_name for base in type(value).__mro__)
