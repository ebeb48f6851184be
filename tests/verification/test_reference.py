"""The reference is the oracle for every circuit, so it is tied here to the paper and to galois."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ge_export import Spec
from ge_export.reference import eliminate, pivots_found, row_operations, uneliminate
from tests.constructions.checks import specs


@pytest.mark.parametrize(
    ("field", "construction", "matrix", "expected"),
    [
        (5, "paper-serial", [[0, 3, 1], [2, 1, 0], [2, 4, 3]], [[0, 3, 0], [2, 3, 2], [2, 4, 4]]),
        (5, "paper-serial", [[1, 3, 0], [2, 3, 4], [3, 3, 0]], [[1, 3, 0], [2, 1, 2], [3, 3, 3]]),
        (5, "lean", [[0, 3, 1], [2, 1, 0], [2, 4, 3]], [[0, 3, 0], [2, 3, 2], [2, 3, 2]]),
        # Row 3 reaches the top by way of row 2 in the tournament, and directly in the systolic array.
        (5, "lean", [[0, 1], [0, 2], [0, 3], [1, 4]], [[0, 4], [0, 2], [0, 1], [1, 3]]),
        (5, "systolic", [[0, 1], [0, 2], [0, 3], [1, 4]], [[0, 4], [0, 2], [0, 3], [1, 1]]),
    ],
)
def test_known_answers(field, construction, matrix, expected):
    spec = Spec(field, np.shape(matrix), construction=construction)
    assert eliminate(spec, np.array([matrix])).tolist() == [expected]


def random_matrices(spec, count, seed=0):
    return np.random.default_rng(seed).integers(0, spec.field.order, (count, spec.rows, spec.columns))


@settings(max_examples=40)
@given(specs(), st.integers(0, 99))
def test_backwards_undoes_forwards(spec, seed):
    matrices = random_matrices(spec, 20, seed)
    assert (uneliminate(spec, eliminate(spec, matrices)) == matrices).all()


@pytest.mark.parametrize("construction", ["paper-serial", "lean", "systolic"])
@pytest.mark.parametrize("order", [2, 5, 4])
def test_flag_and_solutions_agree_with_galois(order, construction):
    spec = Spec(order, "5x6", pivots=4, reduce=True, construction=construction)
    field = spec.field.galois()
    left, solutions = (
        field(random_matrices(spec, 30)[:, :, :4]),
        field(random_matrices(spec, 30, 1)[:, :4, :2]),
    )
    left[0, :, 3] = left[0, :, 0]
    right = (left[:, :, :, None] * solutions[:, None]).sum(axis=2)
    outputs = eliminate(spec, np.concatenate([left, right], axis=2))
    found = pivots_found(spec, outputs)
    assert found.tolist() == [np.linalg.matrix_rank(matrix) == 4 for matrix in left]
    assert 0 < found.sum() < 30
    assert (outputs[found, :4, 4:] == np.asarray(solutions)[found]).all()


def test_compiled_xor_equals_galois(monkeypatch):
    spec = Spec(2, "40x50", pivots=37, reduce=True)
    matrices = random_matrices(spec, 8)
    expected = eliminate(spec, matrices)
    monkeypatch.setattr(row_operations, "_LARGE", 0)
    assert (eliminate(spec, matrices) == expected).all()
    assert (uneliminate(spec, expected) == matrices).all()
