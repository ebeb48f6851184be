"""Each baseline does the job it claims, judged by galois."""

import functools
import itertools

import numpy as np
import pytest

from ge_export.constructions.baselines import BASELINES
from ge_export.engine import run
from ge_export.spec import Field

SHAPES = [(1, 1), (1, 3), (3, 1), (2, 4), (3, 3), (7, 4), (5, 8), (11, 13), (18, 19)]


def gf2(array):
    return Field.parse(2).galois()(array)


def rank(array):
    return np.linalg.matrix_rank(gf2(array))


@functools.cache
def inputs(rows, columns):
    """Every matrix of a tiny shape. Otherwise dense ones, and ones whose pivots lie in any row."""
    if rows * columns <= 9:
        return np.array(list(itertools.product((0, 1), repeat=rows * columns)), np.uint8).reshape(
            -1, rows, columns
        )
    random = np.random.default_rng(rows)
    dense = random.integers(0, 2, (24, rows, columns), np.uint8)
    triangles = np.triu(dense[:12], 1) + np.eye(rows, columns, dtype=np.uint8)
    return np.concatenate([dense[12:], [random.permutation(each) for each in triangles]])


def simulate(name, shape):
    """Yields each input, its output and the other registers."""
    circuit, matrices = BASELINES[name](*shape).circuit(), inputs(*shape)
    for matrix, state in zip(matrices, run(circuit, matrices.reshape(len(matrices), -1)), strict=True):
        registers = {register: state[list(span)] for register, span in circuit.positions().items()}
        assert not any(registers.get("work", ()))
        yield matrix, registers["matrix"].reshape(shape), registers


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("name", ["esser", "perriello-forward"])
def test_triangular_form(name, shape):
    pivots, regular = min(shape), 0
    for matrix, output, _ in simulate(name, shape):
        found = np.tril(output).any(axis=0)[:pivots] if name == "esser" else output.diagonal()
        assert found.all() == (rank(matrix[:, :pivots]) == pivots)
        if found.all():
            regular += 1
            echelon = np.triu(output, 1) + np.eye(*shape, dtype=np.uint8)
            assert np.array_equal(gf2(echelon).row_reduce(), gf2(matrix).row_reduce())
    assert regular


@pytest.mark.parametrize("shape", [shape for shape in SHAPES if shape[0] <= shape[1]])
def test_gauss_jordan_solves(shape):
    m, regular = shape[0], 0
    for matrix, output, _ in simulate("perriello", shape):
        assert output.diagonal().all() == (rank(matrix[:, :m]) == m)
        if output.diagonal().all():
            regular += 1
            assert np.array_equal(output[:, m:], gf2(matrix).row_reduce()[:, m:])
    assert regular


@pytest.mark.parametrize("shape", SHAPES)
def test_rank(shape):
    for matrix, _, registers in simulate("bonnetain-jaques", shape):
        assert np.count_nonzero(registers["free"] == 0) == rank(matrix)


@pytest.mark.parametrize("name", BASELINES)
def test_every_garbage_qubit_is_left_dirty_by_some_input(name):
    left = [registers.get("garbage") for _, _, registers in simulate(name, (3, 3))]
    assert left[0] is None if name == "esser" else np.any(left, axis=0).all()
