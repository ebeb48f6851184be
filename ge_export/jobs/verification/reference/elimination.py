"""Gaussian elimination as each construction defines it, forwards and backwards, on many matrices at once."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ge_export.errors import InputError
from ge_export.jobs.verification.reference import hermite
from ge_export.jobs.verification.reference.binary import eliminate_packed
from ge_export.jobs.verification.reference.row_operations import RowOperations
from ge_export.spec import Spec
from ge_export.spec.layout import Matrices, element_type

# Matrices are worked on in groups that stay in the processor's cache.
_GROUP_ENTRIES = 1 << 24
# Binary matrices with this many entries are eliminated on packed rows.
_PACKED_FROM = 1000


def eliminate(spec: Spec, matrices: Matrices) -> Matrices:
    """The output of the forward circuit. `spec.inverse` is ignored."""
    if spec.info.form == "hermite":
        return hermite.eliminate(spec, matrices)
    result = np.array(matrices, element_type(spec.field), order="C")
    if _is_packed(spec):
        return eliminate_packed(spec, result, backwards=False)
    for group in _groups(result):
        for j in range(spec.pivots):
            _step(spec, group, j).run()
        for j in reversed(range(spec.pivots)) if spec.reduce else ():
            _substitute(spec, group, j, subtract=True)
    return result


def uneliminate(spec: Spec, matrices: Matrices) -> Matrices:
    """The inputs that `eliminate` turns into these matrices."""
    _refuse_skipping(spec)
    result = np.array(matrices, element_type(spec.field), order="C")
    if _is_packed(spec):
        return eliminate_packed(spec, result, backwards=True)
    for group in _groups(result):
        for j in range(spec.pivots) if spec.reduce else ():
            _substitute(spec, group, j, subtract=False)
        for j in reversed(range(spec.pivots)):
            _step(spec, group, j).undo()
    return result


def gains(spec: Spec, inputs: Matrices, outputs: Matrices) -> dict[str, NDArray[Any]]:
    """What the forward circuit adds to each register besides the matrix, as it turns inputs into outputs."""
    if spec.info.form == "hermite":
        return hermite.outputs(spec, inputs)
    return {"ok": pivots_found(spec, outputs)} if spec.flag else {}


def pivots_found(spec: Spec, outputs: Matrices) -> NDArray[np.bool_]:
    """For each output, whether every step had a pivot. Column j is still as step j saw it."""
    _refuse_skipping(spec)
    rows, steps = np.ogrid[: spec.rows, : spec.pivots]
    in_window = (steps <= rows) & (rows < steps + spec.search_rows)
    return np.asarray(((outputs[:, :, : spec.pivots] != 0) & in_window).any(axis=1).all(axis=1))


def _refuse_skipping(spec: Spec) -> None:
    if spec.info.skips_columns:
        raise InputError(
            f"the reference of {spec.construction} works from inputs only. Use eliminate or gains."
        )


def _is_packed(spec: Spec) -> bool:
    return spec.field.order == 2 and spec.rows * spec.columns >= _PACKED_FROM


def _groups(matrices: Matrices) -> Iterator[Matrices]:
    size = max(1, _GROUP_ENTRIES // (matrices.shape[1] * matrices.shape[2]))
    return (matrices[start : start + size] for start in range(0, len(matrices), size))


def _searched(spec: Spec, matrices: Matrices, j: int) -> NDArray[np.bool_]:
    return matrices[:, j : j + (spec.window or spec.rows), j] != 0


def _substitute(spec: Spec, matrices: Matrices, j: int, *, subtract: bool) -> None:
    RowOperations(spec.field).add_multiples(
        matrices, matrices[:, :j, j], range(j), j, spec.pivots, subtract=subtract
    )


def _step(spec: Spec, matrices: Matrices, j: int) -> "_SwappingStep | _AddingStep":
    """Step j changes the columns to the right of j, in a way that column j alone decides."""
    return (
        _AddingStep(spec, matrices, j) if spec.info.form == "addition" else _SwappingStep(spec, matrices, j)
    )


class _AddingStep:
    """Row j gains the rows of its window down to the pivot's row, or all of them if there is no pivot.

    Then row j is divided by the pivot, and a[i][j] times row j is subtracted from every row i below.
    """

    def __init__(self, spec: Spec, matrices: Matrices, j: int) -> None:
        self._operations = RowOperations(spec.field)
        self._matrices, self._j = matrices, j
        nonzero = _searched(spec, matrices, j)
        self._is_added = ~np.logical_or.accumulate(nonzero, axis=1)[:, :-1]  # For rows j + 1, j + 2, ...
        self._pivots = matrices[np.arange(len(matrices)), j + nonzero.argmax(axis=1), j, None]

    def run(self) -> None:
        self._gather(subtract=False)
        self._scale(divide=True)
        self._add_pivot_row(subtract=True)

    def undo(self) -> None:
        self._add_pivot_row(subtract=False)
        self._scale(divide=False)
        self._gather(subtract=True)

    def _gather(self, *, subtract: bool) -> None:
        self._operations.add_rows(self._matrices, self._is_added, self._j, subtract=subtract)

    def _scale(self, *, divide: bool) -> None:
        j = self._j
        self._operations.scale(self._matrices[:, j : j + 1, j + 1 :], self._pivots, divide=divide)

    def _add_pivot_row(self, *, subtract: bool) -> None:
        j, below = self._j, range(self._j + 1, self._matrices.shape[1])
        self._operations.add_multiples(
            self._matrices, self._matrices[:, j + 1 :, j], below, j, j + 1, subtract=subtract
        )


class _SwappingStep:
    """The pivot's row is swapped into row j, and then eliminates in the rows below."""

    def __init__(self, spec: Spec, matrices: Matrices, j: int) -> None:
        self._operations = RowOperations(spec.field)
        self._matrices, self._j = matrices, j
        self._block = matrices[:, j:, j + 1 :]

        # Each swap is a pair of rows for each matrix. Without a pivot, row 0 swaps with itself.
        self._swaps = []
        lower = _searched(spec, matrices, j).argmax(axis=1)
        while lower.any():
            upper = np.zeros_like(lower) if spec.info.form == "systolic" else lower & (lower - 1)
            self._swaps.append((upper, lower))
            lower = upper
        leading = matrices[:, j:, j].copy()
        for swap in self._swaps:
            _swap_rows(leading, *swap)

        if spec.info.form == "paper":  # Divide every row, then subtract the pivot row once.
            self._divisors, self._multipliers = leading, (leading[:, 1:] != 0).astype(np.uint8)
        else:
            self._divisors, self._multipliers = leading[:, :1], leading[:, 1:]

    def run(self) -> None:
        for swap in self._swaps:
            _swap_rows(self._block, *swap)
        self._scale(divide=True)
        self._add_pivot_row(subtract=True)

    def undo(self) -> None:
        self._add_pivot_row(subtract=False)
        self._scale(divide=False)
        for swap in reversed(self._swaps):
            _swap_rows(self._block, *swap)

    def _scale(self, *, divide: bool) -> None:
        self._operations.scale(self._block[:, : self._divisors.shape[1]], self._divisors, divide=divide)

    def _add_pivot_row(self, *, subtract: bool) -> None:
        below = range(self._j + 1, self._matrices.shape[1])
        self._operations.add_multiples(
            self._matrices, self._multipliers, below, self._j, self._j + 1, subtract=subtract
        )


def _swap_rows(matrices: Matrices, upper: NDArray[np.intp], lower: NDArray[np.intp]) -> None:
    each = np.arange(len(matrices))
    matrices[each, upper], matrices[each, lower] = matrices[each, lower], matrices[each, upper]
