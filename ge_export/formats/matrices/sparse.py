"""The cells of a matrix that is given as a list of positions and values."""

from collections.abc import Iterable
from typing import Any

from ge_export.formats.matrices.expected import Expected


def cells_at(
    entries: Iterable[tuple[int, int, Any]], shape: tuple[int, int], expected: Expected
) -> list[list[Any]]:
    """`entries` are (row, column, value), counted from 0. Values at one position add up, as in scipy."""
    expected.check_shape(shape)
    cells: list[list[Any]] = [[0] * shape[1] for _ in range(shape[0])]
    for row, column, value in entries:
        before = cells[row][column]
        if before and value and expected.field.degree > 1:
            problem = (
                f"the position is listed twice, and integers do not add as elements of {expected.field} do."
            )
            raise expected.error(problem, row + 1, column + 1)
        cells[row][column] = before + value if before else value
    return cells
