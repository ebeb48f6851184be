"""Matrices of every rank, with their missing pivots in every position. Random ones nearly all have full rank.

A sample is P L E. The echelon form E has the chosen pivot columns, L is lower triangular with ones on its
diagonal, and P permutes the rows. Samples take four aims in turn, and each aim moves on by one every round:
a given rank; one given column without a pivot; one given column with a pivot, at a random rank; and one
given row that depends on those above it.
"""

import numpy as np
from numpy.typing import NDArray

from ge_export.jobs.verification.elements import random_elements
from ge_export.spec import Field, Spec
from ge_export.spec.layout import Matrices, element_type

_AIMS = _RANK, _MISSING_COLUMN, _PIVOT_COLUMN, _MISSING_ROW = range(4)
_DENSITIES = (0.0, 0.1, 1.0, 1.0)
"""The share of free entries that are drawn. In sparse matrices, pivots are far from where a search starts."""


def needed(spec: Spec) -> int:
    """How many samples it takes for every aim to reach every rank, column and row."""
    return len(_AIMS) * (max(spec.rows, spec.columns) + 1)


def sample_inputs(
    spec: Spec, numbers: NDArray[np.int64], random: np.random.Generator, usual_ranks: tuple[int, ...] = ()
) -> Matrices:
    """The samples with these numbers. `usual_ranks` replace the random ranks, if any are given."""
    samples = np.zeros((len(numbers), spec.rows, spec.columns), element_type(spec.field))
    rounds, aims = np.divmod(numbers, len(_AIMS))
    by_rows = aims == _MISSING_ROW
    for view, chosen in (samples, ~by_rows), (samples.transpose(0, 2, 1), by_rows):
        if chosen.any():
            _, rows, columns = view.shape
            is_pivot = _choose_pivots(rows, columns, aims[chosen], rounds[chosen], random, usual_ranks)
            view[chosen] = _with_pivots(spec.field, rows, is_pivot, random)
    return samples


def _choose_pivots(
    rows: int,
    columns: int,
    aims: NDArray[np.int64],
    rounds: NDArray[np.int64],
    random: np.random.Generator,
    usual_ranks: tuple[int, ...],
) -> NDArray[np.bool_]:
    """Each column gets a priority, and as many of the lowest as the rank says have a pivot."""
    most, given = min(rows, columns), (np.arange(len(aims)), rounds % columns)
    one_missing = (aims == _MISSING_COLUMN) | (aims == _MISSING_ROW)
    priorities = np.where(one_missing[:, None], np.arange(columns), random.random((len(aims), columns)))
    priorities[given] = np.select([one_missing, aims == _PIVOT_COLUMN], [columns, -1], priorities[given])
    ranks = np.select(
        [one_missing, aims == _RANK],
        [min(rows, columns - 1), most - rounds % (most + 1)],
        random.choice(usual_ranks, len(aims))
        if usual_ranks
        else np.where(random.random(len(aims)) < 0.25, most, random.integers(1, most + 1, len(aims))),
    )
    return np.asarray(priorities.argsort(axis=1).argsort(axis=1) < ranks[:, None])


def _with_pivots(
    field: Field, rows: int, is_pivot: NDArray[np.bool_], random: np.random.Generator
) -> Matrices:
    count, columns = is_pivot.shape
    most = min(rows, columns)

    def thinned(shape: tuple[int, int]) -> Matrices:
        drawn = random.random((count, *shape), np.float32) < random.choice(_DENSITIES, (count, 1, 1))
        return np.where(drawn, random_elements(field, (count, *shape), random), 0)

    # Row t of E starts at pivot t, so a column uses as many rows as there are pivots up to it.
    used_rows = is_pivot.cumsum(axis=1)
    echelon = np.where(np.arange(most)[:, None] < used_rows[:, None], thinned((most, columns)), 0)
    sample, column = np.nonzero(is_pivot)
    pivots = random_elements(field, sample.shape, random)
    echelon[sample, used_rows[sample, column] - 1, column] = np.where(pivots == 0, 1, pivots)

    lower = np.where(np.tri(rows, most, -1, bool), thinned((rows, most)), 0)
    lower[:, np.arange(most), np.arange(most)] = 1
    order = random.random((count, rows)).argsort(axis=1)
    left, right = field.galois()(lower[np.arange(count)[:, None], order]), field.galois()(echelon)
    product = field.galois().Zeros((count, rows, columns))
    for t in range(most):
        product[:, :, t:] += left[:, :, t, None] * right[:, None, t, t:]
    return np.asarray(product)
