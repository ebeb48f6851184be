"""Each routine that borrows, on every value of the borrowed qubits."""

import functools
import itertools
import math

import numpy as np
import pytest

from ge_export import Spec, build
from ge_export.arithmetic import arithmetic_for
from ge_export.constructions.parts.borrowing import spread_bit, spread_element
from ge_export.constructions.parts.matrix import Matrix
from ge_export.constructions.parts.multi_controlled import multi_controlled_not
from ge_export.engine import count_gates, run
from ge_export.engine.depth.timing import timings
from ge_export.engine.depth.unrolling import unrolled_depths
from ge_export.engine.stages import stages
from ge_export.ir import Builder, Qubit
from ge_export.spec.layout import from_bits, to_bits
from tests.constructions.checks import toffoli_depth


def all_values(base, places):
    return np.array(list(itertools.product(range(base), repeat=places)), np.uint8)


def controlled_not(count):
    """Qubits: the count + 1 controls, the target, the borrowed ones."""
    b, q = Builder(), Qubit("q")
    multi_controlled_not(b, q, q + 1, count, q + count + 1, q + count + 2, stride=1, most=count)
    return b.circuit(q=count + 2 + max(count - 1, 0))


@pytest.mark.parametrize("count", [*range(8), 15, 16, 20, 21, 22, 37, 38, 70])
def test_multi_controlled_not(count):
    circuit = controlled_not(count)
    if count < 8:
        states = all_values(2, circuit.qubits)
    else:  # No, one or two controls are off. The trees borrow at most 8 qubits.
        random = np.random.default_rng(count)
        controls = np.repeat(1 - np.eye(count + 2, count + 1, dtype=np.uint8), 2, axis=0)
        controls[np.arange(0, len(controls), 2), random.integers(0, count + 1, count + 2)] = 0
        rest = np.pad(all_values(2, 9), ((0, 0), (0, count - 9)))
        states = np.hstack([np.repeat(controls, len(rest), axis=0), np.tile(rest, (len(controls), 1))])
    expected = states.copy()
    expected[:, count + 1] ^= states[:, : count + 1].all(axis=1)
    assert (run(circuit, states) == expected).all()


@functools.cache
def claudon(controls):
    """The Toffolis and depth that the paper's appendix C.1 derives from Claudon et al."""
    if controls <= 4:
        return [(0, 0), (0, 0), (1, 1), (4, 4), (10, 10)][controls]
    p = math.isqrt(controls)
    b, c = (controls - 2 * p) // p + 1, int((controls - 2 * p) % p != 0)
    gates = 2 * claudon(2 * p)[0] + (4 * b - 2) * claudon(p)[0] + 4 * claudon(b + c)[0]
    return gates, 2 * claudon(2 * p)[1] + 6 * claudon(p)[1]


def test_multi_controlled_not_is_no_worse_than_claudons():
    for controls in [*range(2, 80), 128, 255, 256, 1000, 5000]:
        circuit = controlled_not(controls - 1)
        assert count_gates(circuit).toffoli <= claudon(controls)[0]
        assert toffoli_depth(circuit) <= min(claudon(controls)[1], 16 * math.ceil(math.log2(controls)))


@pytest.mark.parametrize("copies", range(1, 12))
def test_spreading_a_bit(copies):
    b = Builder()
    spread_bit(b, Qubit("q"), Qubit("q"), copies + 1, step=1, most=copies + 1)
    circuit, states, levels = (
        b.circuit(q=copies + 1),
        all_values(2, copies + 1),
        math.ceil(math.log2(copies + 1)),
    )
    assert (run(circuit, states) == np.hstack([states[:, :1], states[:, 1:] ^ states[:, :1]])).all()
    assert count_gates(circuit).cnot == 2 * copies - levels
    assert unrolled_depths(circuit, [timings("all")])[0] <= 2 * levels


@pytest.mark.parametrize(("order", "copies"), [(3, 1), (3, 7), (4, 5), (5, 4), (9, 3)])
def test_spreading_an_element(order, copies):
    spec = Spec(order, (1, copies + 1))
    arithmetic, values = arithmetic_for(spec.field), all_values(order, copies + 1)
    b, first = Builder(), Qubit("row")
    matrix = Matrix(first, 1, copies + 1, 1, 1, arithmetic)
    with b.lanes(arithmetic.scratch_size("add"), copies) as scratch:
        spread_element(matrix, b, first, first, copies + 1, scratch[0], step=matrix.bits, most=copies + 1)
    bits = run(b.circuit(row=matrix.size), to_bits(spec.field, values))
    expected = spec.field.galois()(values)
    expected[:, 1:] += expected[:, :1]
    assert (
        from_bits(spec.field, bits[:, : spec.matrix_qubits], copies + 1)[:, 0].tolist() == expected.tolist()
    )
    assert not bits[:, spec.matrix_qubits :].any()


@pytest.mark.parametrize(
    ("order", "shape", "j"), [(2, "4x4", 1), (2, "5x5", 2), (3, "4x4", 1), (4, "4x4", 1), (5, "4x3", 1)]
)
def test_parallel_stages_equal_serial_ones_whatever_is_borrowed(order, shape, j):
    """Step j borrows the entries left of and above the active block, in pivoting and in reduction."""
    serial, random = Spec(order, shape), np.random.default_rng(0)
    finished = np.zeros((serial.rows, serial.columns), bool)
    finished[j:, :j] = finished[:j, j + 1 :] = True
    borrowed = all_values(order, finished.sum())
    matrices = np.repeat(random.integers(0, order, (24, *finished.shape), np.uint8), len(borrowed), axis=0)
    matrices[:, finished] = np.tile(borrowed, (24, 1))
    states = [to_bits(serial.field, matrices)] * 2
    steps = [
        [stage for stage in stages(build(spec)) if stage.column == j]
        for spec in (serial, serial.replace(construction="paper-parallel"))
    ]
    for pair in zip(*steps, strict=True):
        states = [run(stage.circuit, state) for stage, state in zip(pair, states, strict=True)]
        kept = serial.matrix_qubits + serial.rows - 1
        assert (states[0][:, :kept] == states[1][:, :kept]).all()
    assert not states[1][:, serial.matrix_qubits :].any()
    toffolis = [[count_gates(stage.circuit).toffoli for stage in step] for step in steps]
    assert toffolis[1][1] > toffolis[0][1] and toffolis[1][2] > toffolis[0][2], "nothing was borrowed"
