"""The reference is the oracle for every circuit, so it is tied here to the paper and to galois."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ge_export import Spec
from ge_export.jobs.verification.reference import eliminate, elimination, pivots_found, uneliminate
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
        # Row 0 becomes (1 + 2 + 3) / 2, and the last row 4 - 3.
        (5, "panels", [[0, 1], [0, 2], [2, 3], [1, 4]], [[0, 3], [0, 2], [2, 2], [1, 1]]),
        # Without a pivot, row 0 gains every row below it.
        (7, "systolic-add", [[0, 1], [0, 2], [0, 3]], [[0, 6], [0, 2], [0, 3]]),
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


@pytest.mark.parametrize("construction", ["paper-serial", "lean", "systolic", "panels"])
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


@pytest.mark.parametrize("construction", ["paper-serial", "lean", "systolic", "panels"])
@pytest.mark.parametrize(
    "options",
    [{"shape": "9x128", "reduce": True}, {"shape": "70x67", "pivots": 65, "window": 6, "reduce": True}],
)
def test_packed_rows_equal_galois(construction, options, monkeypatch):
    spec = Spec(2, **options, construction=construction)
    matrices = random_matrices(spec, 6) & random_matrices(spec, 6, 1) & random_matrices(spec, 6, 2)
    outputs = eliminate(spec, matrices)
    assert (uneliminate(spec, outputs) == matrices).all()
    monkeypatch.setattr(elimination, "_PACKED_FROM", 10**9)
    assert (eliminate(spec, matrices) == outputs).all()


def test_division_of_elements_past_64_bits():
    prime = 2**89 - 1
    matrices = np.array([[[pivot, 5]] for pivot in (prime - 2, 0, 3, 2**70)], object)
    quotients = [5 * pow(pivot or 1, -1, prime) % prime for pivot in matrices[:, 0, 0]]
    assert eliminate(Spec(prime, "1x2", construction="lean"), matrices)[:, 0, 1].tolist() == quotients
