"""The cells of nested lists, and of the matrices of NumPy, galois, pandas, scipy and sympy."""

from typing import Any

from ge_export.formats.matrices.expected import Cells, Expected
from ge_export.formats.matrices.sparse import cells_at


def object_cells(source: Any, expected: Expected) -> Cells:
    if _is_instance(source, "DataFrame"):
        expected.check_shape(source.shape)
        # Column by column, because one array for the whole frame could round integers to floats.
        columns = [vector_cells(column.to_numpy()) for _, column in source.items()]
        source = list(zip(*columns, strict=True))
    elif _is_instance(source, "ndarray"):
        _check_galois(source, expected)
        expected.check_shape(source.shape)
        import numpy

        # A numpy.matrix has no one-dimensional rows. A mask must stay, to be refused.
        source = list(numpy.asarray(source) if isinstance(source, numpy.matrix) else source)
    elif _is_from(source, "scipy") and hasattr(source, "tocoo"):
        return scipy_cells(source, expected)
    elif _is_from(source, "sympy") and hasattr(source, "shape"):
        source = _sympy_rows(source, expected)
    elif not isinstance(source, list | tuple):
        allowed = "a path, text, a list of rows, or a matrix of NumPy, galois, pandas, scipy or sympy"
        raise expected.error(f"a value of type {type(source).__name__} is no matrix. Give {allowed}.")
    if expected.has_shape and len(source) != expected.rows:
        raise expected.error(f"the number of rows is {len(source)}, but must be {expected.rows}.")
    return [_row_cells(row, number, expected) for number, row in enumerate(source, 1)]


def scipy_cells(matrix: Any, expected: Expected) -> Cells:
    expected.check_shape(matrix.shape)
    listed = matrix.tocoo(copy=True)
    if listed.dtype.kind == "b":
        listed.sum_duplicates()  # scipy adds truth values with `or`.
    entries = zip(listed.row.tolist(), listed.col.tolist(), vector_cells(listed.data), strict=True)
    return cells_at(entries, matrix.shape, expected)


def _sympy_rows(matrix: Any, expected: Expected) -> list[list[object]]:
    expected.check_shape(tuple(map(int, matrix.shape)))
    if _is_instance(matrix, "DomainMatrix"):
        if matrix.domain.is_FiniteField:
            expected.check_field(int(matrix.domain.mod))
        matrix = matrix.to_Matrix()
    if not hasattr(matrix, "tolist"):
        raise expected.error("this is a sympy expression, and no matrix of entries. Call as_explicit().")
    return [[_sympy_cell(entry) for entry in row] for row in matrix.tolist()]


def _sympy_cell(entry: Any) -> object:
    if getattr(entry, "is_Symbol", False):
        return f"{entry}^1"  # A symbol is no hex digit.
    if getattr(entry, "is_Float", False):
        return float(entry)
    return int(entry) if getattr(entry, "is_Integer", False) else str(entry)


def _row_cells(row: Any, number: int, expected: Expected) -> list[object]:
    if _is_instance(row, "ndarray") and row.ndim == 1:
        _check_galois(row, expected, number)
        row = vector_cells(row)
    if not isinstance(row, list | tuple | range):
        raise expected.error(
            f"a value of type {type(row).__name__} is no row. Give a list of entries.", number
        )
    cells: list[Any] = list(row)
    for column, cell in enumerate(cells):
        if not isinstance(cell, int) and _check_galois(cell, expected, number, column + 1) and not cell.ndim:
            cells[column] = int(cell)
    return cells


def vector_cells(vector: Any) -> list[object]:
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


def _is_from(value: object, package: str) -> bool:
    return any(base.__module__.partition(".")[0] == package for base in type(value).__mro__)


def _is_instance(value: object, class_name: str) -> bool:
    """Like isinstance, without importing the class's package."""
    return any(base.__name__ == class_name for base in type(value).__mro__)
