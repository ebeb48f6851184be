"""Row operations in place, on stacks of integer matrices."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ge_export.spec import Field
from ge_export.spec.layout import Matrices

# From this many entries on, rows over GF(2) are added by a compiled XOR, since galois would take minutes.
_LARGE = 10_000


class RowOperations:
    """`factors` have one entry for each row of each matrix."""

    def __init__(self, field: Field) -> None:
        self._field = field.galois()

    def scale(self, rows: Matrices, factors: Matrices, *, divide: bool) -> None:
        """Multiply or divide each row by its factor. A zero factor leaves the row alone."""
        if rows.size and self._field.order > 2:
            scales = self._field(np.where(factors == 0, 1, factors))[:, :, None]
            rows[...] = self._field(rows) * (np.reciprocal(scales) if divide else scales)

    def add_multiples(
        self, matrices: Matrices, factors: Matrices, rows: range, source: int, first: int, *, subtract: bool
    ) -> None:
        """From column `first` on, add to these rows their factors times row `source`, or subtract that."""
        block = matrices[:, rows.start : rows.stop, first:]
        if self._field.order == 2 and matrices[0].size >= _LARGE:
            _compiled_xor()(matrices, np.ascontiguousarray(factors), rows.start, source, first)
        elif block.size:
            multiples = self._field(factors)[:, :, None] * self._field(matrices[:, source, None, first:])
            block[...] = self._field(block) - multiples if subtract else self._field(block) + multiples

    def add_rows(self, matrices: Matrices, chosen: NDArray[np.bool_], j: int, *, subtract: bool) -> None:
        """Right of column j, add to row j the chosen ones of the rows j + 1, j + 2, ..., or subtract them."""
        row, below = matrices[:, j, j + 1 :], matrices[:, j + 1 : j + 1 + chosen.shape[1], j + 1 :]
        if below.size:
            total = np.add.reduce(self._field(np.where(chosen[:, :, None], below, 0)), axis=1)
            row[...] = self._field(row) - total if subtract else self._field(row) + total


@functools.cache
def _compiled_xor() -> Callable[..., Any]:
    import numba

    return numba.njit(_xor_rows)


def _xor_rows(matrices: Any, factors: Any, top: int, source: int, first: int) -> None:
    for number in range(len(matrices)):
        added = matrices[number, source, first:]
        for row in range(factors.shape[1]):
            if factors[number, row]:
                target = matrices[number, top + row, first:]
                for column in range(len(added)):
                    target[column] ^= added[column]
