"""Row operations in place, on stacks of integer matrices."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ge_export.spec import Field
from ge_export.spec.layout import Matrices


class RowOperations:
    """`factors` have one entry for each row of each matrix."""

    def __init__(self, field: Field) -> None:
        self._field = field.galois()

    def scale(self, rows: Matrices, factors: Matrices, *, divide: bool) -> None:
        """Multiply or divide each row by its factor. A zero factor leaves the row alone."""
        if rows.size and self._field.order > 2:
            scales = self._field(np.where(factors == 0, 1, factors))
            rows[...] = self._field(rows) * (self._reciprocals(scales) if divide else scales)[:, :, None]

    def add_multiples(
        self, matrices: Matrices, factors: Matrices, rows: range, source: int, first: int, *, subtract: bool
    ) -> None:
        """From column `first` on, add to these rows their factors times row `source`, or subtract that."""
        block = matrices[:, rows.start : rows.stop, first:]
        if block.size:
            multiples = self._field(factors)[:, :, None] * self._field(matrices[:, source, None, first:])
            block[...] = self._field(block) - multiples if subtract else self._field(block) + multiples

    def add_rows(self, matrices: Matrices, chosen: NDArray[np.bool_], j: int, *, subtract: bool) -> None:
        """Right of column j, add to row j the chosen ones of the rows j + 1, j + 2, ..., or subtract them."""
        row, below = matrices[:, j, j + 1 :], matrices[:, j + 1 : j + 1 + chosen.shape[1], j + 1 :]
        if below.size:
            total = np.add.reduce(self._field(np.where(chosen[:, :, None], below, 0)), axis=1)
            row[...] = self._field(row) - total if subtract else self._field(row) + total

    def _reciprocals(self, elements: Any) -> Any:
        """Where galois computes in Python, an inversion costs hundreds of products. So invert only the
        product of all elements: 1 / x[i] = (x[0] ... x[i - 1]) (x[i + 1] ... x[-1]) / (x[0] ... x[-1]).
        """
        if elements.dtype != object:
            return np.reciprocal(elements)
        padded = self._field(np.array([1, *elements.ravel().tolist(), 1], object))
        from_left, from_right = np.multiply.accumulate(padded), np.multiply.accumulate(padded[::-1])[::-1]
        return (from_left[:-2] * from_right[2:] * np.reciprocal(from_left[-1:])).reshape(elements.shape)
