"""What `hermite` must compute. The results come from a textbook elimination of the input."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ge_export.jobs.verification.reference.row_operations import RowOperations
from ge_export.spec import Spec
from ge_export.spec.layout import Matrices, element_type


def eliminate(spec: Spec, matrices: Matrices) -> Matrices:
    """What the forward circuit leaves of these matrices."""
    result = np.array(matrices, element_type(spec.field), order="C")
    if spec.rank and spec.columns > spec.rows + 1:
        _sweep(spec, result.transpose(0, 2, 1))
    else:
        _sweep(spec, result[:, :, : spec.rows + 1] if spec.kernel else result)
    return result


def outputs(spec: Spec, matrices: Matrices) -> dict[str, NDArray[Any]]:
    """What each register besides the matrix gains from the forward circuit, for these inputs."""
    reduced, is_pivot, determinants = _reduce(spec, matrices)
    results = {
        "ok": is_pivot[:, : spec.rows].all(axis=1),
        "rank": is_pivot.sum(axis=1),
        "kernel": _kernel_vectors(spec, reduced, is_pivot),
        "determinant": determinants,
    }
    return {name: results[name] for name in spec.registers() if name != "matrix"}


def pivot_columns(spec: Spec, matrices: Matrices) -> NDArray[np.bool_]:
    """For each matrix, the columns that do not depend on those before them."""
    return _reduce(spec, matrices)[1]


def _sweep(spec: Spec, matrices: Matrices) -> None:
    """The circuit's steps, in place. Step j changes only the columns right of j."""
    field, operations = spec.field.galois(), RowOperations(spec.field)
    count, rows, columns = matrices.shape
    holds_pivot = np.zeros((count, rows), bool)
    for j in range(min(rows, columns - 1)):
        order = np.roll(np.arange(rows), -j)
        is_candidate = ~holds_pivot[:, order]
        column = np.where(is_candidate, matrices[:, order, j], 0)
        found = np.logical_or.accumulate(column != 0, axis=1)
        pivots = column[np.arange(count), found.argmax(axis=1)]
        holds_pivot[:, j] = found[:, -1]

        is_summed = is_candidate.copy()  # Row j, and the candidates up to the pivot's row.
        is_summed[:, 1:] &= ~found[:, :-1]
        summed = field(np.where(is_summed[:, :, None], matrices[:, order, j + 1 :], 0))
        matrices[:, j, j + 1 :] = np.add.reduce(summed, axis=1)
        operations.scale(matrices[:, j : j + 1, j + 1 :], pivots[:, None], divide=True)
        factors = matrices[:, :, j].copy()
        factors[:, j] = 0
        operations.add_multiples(matrices, factors, range(rows), j, j + 1, subtract=True)


def _reduce(spec: Spec, matrices: Matrices) -> tuple[Matrices, NDArray[np.bool_], Matrices]:
    """The reduced row echelon forms, their pivot columns, and the determinants if the shape is square."""
    field, operations = spec.field.galois(), RowOperations(spec.field)
    reduced = np.array(matrices, element_type(spec.field))
    count, rows, columns = reduced.shape
    ranks, is_pivot = np.zeros(count, np.intp), np.zeros((count, columns), bool)
    determinants = field.Ones(count)
    for j in range(columns):
        usable = (reduced[:, :, j] != 0) & (np.arange(rows) >= ranks[:, None])
        is_pivot[:, j] = usable.any(axis=1)
        determinants[~is_pivot[:, j]] = 0
        each = np.flatnonzero(is_pivot[:, j])
        if not each.size:
            continue
        top, source = ranks[each], usable[each].argmax(axis=1)
        pivot_rows = reduced[each, source, j:]
        reduced[each, source, j:] = reduced[each, top, j:]
        pivots = pivot_rows[:, 0].copy()
        determinants[each] *= field(np.where(source == top, pivots, np.asarray(-field(pivots))))
        operations.scale(pivot_rows[:, None], pivots[:, None], divide=True)
        block = field(reduced[each, :, j:])
        reduced[each, :, j:] = block - block[:, :, :1] * field(pivot_rows[:, None])
        reduced[each, top, j:] = pivot_rows
        ranks[each] += 1
    return reduced, is_pivot, np.asarray(determinants).astype(reduced.dtype)


def _kernel_vectors(spec: Spec, reduced: Matrices, is_pivot: NDArray[np.bool_]) -> Matrices:
    """The first column c without a pivot holds its coefficients in the columns before it."""
    vectors = np.zeros(is_pivot.shape, reduced.dtype)
    each = np.flatnonzero(~is_pivot.all(axis=1))
    if each.size:
        first, shared = is_pivot[each].argmin(axis=1), min(spec.rows, spec.columns)
        vectors[each, :shared] = -spec.field.galois()(reduced[each, :shared, first])
        vectors[each, first] = 1
    return vectors
