"""Circuits that are not ours, whose declared lags count for nothing."""

import random
from contextlib import suppress

import pytest
from hypothesis import given, settings

from ge_export.engine.depth import DEPTH_KINDS, depths, parts
from ge_export.engine.depth.nests import OutOfReachError, flatten
from ge_export.engine.depth.parallel_loop import first_iteration
from ge_export.engine.depth.sparse import SparseSchedule
from ge_export.engine.depth.timing import timings
from ge_export.engine.depth.unrolling import unrolled_depths
from ge_export.ir import Builder, Qubit
from ge_export.oracles import prange_oracle
from tests.engine.plain import UNITARY, circuits

MODELS = [timings(kind) for kind in DEPTH_KINDS]


def bounded_by_parts(circuit, models):
    return parts.bounds_by_parts(circuit, models, lambda placed, inverse: unrolled_depths(placed, models))


def at_most(depth):
    return depth.upper_bound if depth.exact is None else depth.exact


@pytest.mark.parametrize("mode", ["auto", "bound"])
@pytest.mark.parametrize("iterations", [100, 10**12])
def test_a_false_lag_does_not_lower_a_bound(iterations, mode):
    b = Builder()
    with b.loop("i", 0, iterations, lag=0) as i:
        b.ccx(Qubit("shared"), Qubit("own", 2 * i), Qubit("own", 2 * i + 1))
    assert at_most(depths(b.circuit(shared=1, own=2 * iterations), mode=mode)["toffoli"]) == iterations


def test_plain_loops_overlap_without_any_lag():
    b, size = Builder(), 10**6
    with b.loop("i", 0, size) as i, b.loop("k", 0, size) as k:
        b.ccx(Qubit("a", i), Qubit("b", k), Qubit("c", i * size + k))
    with b.loop("k", 0, size) as k, b.loop("i", 1, size) as i:
        b.cx(Qubit("c", (i - 1) * size + k), Qubit("c", i * size + k))
    found = depths(b.circuit(a=size, b=size, c=size * size))
    assert (at_most(found["toffoli"]), at_most(found["all"])) == (2 * size - 1, 2 * size)


def strided_loops(rng):
    """Two loops around a few CNOTs. Most outer strides are near the least that keeps iterations apart."""
    b, strides = (
        Builder(),
        {name: rng.choice([0, 1, 2, 9, 10, 11, 12, -12, *[13, 14, -14] * 4]) for name in "ab"},
    )
    with b.inverted(rng.random() < 0.5), b.loop("i", 0, rng.randint(2, 6)) as i:
        with b.inverted(rng.random() < 0.5), b.loop("k", 0, rng.randint(2, 6)) as k:

            def qubit(register):
                stride = strides[register] + (rng.random() < 0.05)
                return Qubit(register, stride * i + rng.choice([0, 1, 1, 2, -1]) * k + rng.randint(80, 83))

            for _ in range(rng.randint(1, 3)):
                b.cx(*map(qubit, rng.sample("ab", 2)))
    return b.circuit(a=200, b=200)


def test_iterations_overlap_only_where_they_share_no_qubit():
    rng, model, accepted = random.Random(1), timings("all"), 0
    for _ in range(200):
        circuit = strided_loops(rng)
        [depth] = unrolled_depths(circuit, [model])
        assert parts._Fallback([model], None).length(circuit.body)[0] >= depth
        with suppress(OutOfReachError):
            assert first_iteration(flatten(circuit)).depth(model) == depth
            accepted += 1
    assert 100 < accepted < 180


@settings(max_examples=25)
@given(circuits(UNITARY, undo=True))
def test_every_method_agrees_with_unrolling(circuit):
    unrolled, program = unrolled_depths(circuit, MODELS), flatten(circuit)
    assert list(map(SparseSchedule(program).depth, MODELS)) == unrolled
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(parts, "_UNROLLED_STEPS", 0)
        bounds = bounded_by_parts(circuit, MODELS)
    assert all(bound >= depth for bound, depth in zip(bounds, unrolled, strict=True))


@pytest.mark.parametrize("gates", ["toffoli", "clifford+t"])
def test_parts_of_a_prange_iteration_overlap(gates, monkeypatch):
    circuit = prange_oracle(length=200, dimension=120, weight=6, gates=gates).circuit
    exact = depths(circuit, ["all"])["all"].exact
    monkeypatch.setattr(parts, "_UNROLLED_STEPS", 20_000)
    bound = bounded_by_parts(circuit, [timings("all")])[0]
    assert exact <= bound <= 1.35 * exact


def test_loops_that_form_no_grid_still_overlap_their_disjoint_iterations():
    b, size = Builder(), 10**9
    with b.loop("round", 0, 3000) as r, b.when(r % 3), b.loop("i", 0, size) as i:
        b.ccx(Qubit("a", 2 * i), Qubit("a", 2 * i + 1), Qubit("c", r % 7 * size + i))
    assert depths(b.circuit(a=2 * size, c=7 * size))["toffoli"].upper_bound == 2000


@pytest.mark.parametrize("repeats", [2**40, 2**70, 2**200])
def test_numbers_past_64_bits_do_not_wrap(repeats):
    b = Builder()
    with b.loop("i", 0, 3) as i, b.loop("again", 0, repeats), b.loop("more", 0, repeats):
        b.ccx(Qubit("q", 0), Qubit("q", 1), Qubit("q", 2 + i))
    b.x(Qubit("far", 2**62))
    assert at_most(depths(b.circuit(q=5, far=2**62 + 1))["toffoli"]) == 3 * repeats**2
