import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ge_export as ge
from ge_export.oracles import prange_oracle
from ge_export.oracles.prange import attack
from ge_export.oracles.prange.marking import qubits
from tests.oracles.decoding import (
    accepts,
    marked,
    oracle_with,
    picked_columns,
    random_instance,
    random_oracles,
)


@pytest.mark.parametrize(
    ("sizes", "suffix", "options"),
    [
        ((60, 42, 2, 11, 2), "qasm", {}),
        ((22, 11, 3, 3, 3, 3), "ll", {"uncompute": "measure"}),
        ((20, 8, 3, 2, 3, 1, 3), "qs", {"gates": "clifford+t"}),
        ((14, 7, 2, 2, 3, 2, 2), "qasm", {"gates": "clifford+t", "uncompute": "measure"}),
        ((6, 3, 2, 1, 0), "qs", {}),
    ],
)
@pytest.mark.filterwarnings("ignore::ge_export.ConsumerWarning")
def test_the_exported_oracle_marks_what_a_solver_accepts(sizes, suffix, options, tmp_path):
    random, hits = np.random.default_rng(1), 0
    for seed, oracle in enumerate(random_oracles(replace(oracle_with(*sizes), **options), 3, random)):
        (file,) = ge.export(oracle.marking, tmp_path / f"oracle.{suffix}")
        choices = random.integers(0, 2, (500, oracle.plan.choice_bits))
        expected = accepts(oracle, choices)
        assert (marked(ge.read_file(file.path).circuit, choices, seed % 2) == expected).all()
        hits += expected.sum()
    assert 0 < hits < 1500


@st.composite
def small_sizes(draw):
    rows, syndromes = draw(st.integers(3, 12)), draw(st.integers(1, 3))
    dimension = rows if syndromes > 1 else draw(st.integers(1, 16))
    further = draw(st.integers(0, min(4, dimension - 1)))
    slack = draw(st.integers(int(syndromes + further > 1), rows - 2))
    unknowns = draw(st.integers(1, min(dimension - further, rows - slack - 1)))
    return (
        rows + dimension,
        dimension,
        draw(st.integers(1, rows - slack)),
        unknowns,
        slack,
        syndromes,
        further,
    )


@settings(max_examples=30)
@given(small_sizes(), st.integers(1, 12))
def test_any_plan_marks_no_wrong_choice_on_the_qubits_foreseen(sizes, window):
    random = np.random.default_rng(2)
    (oracle,) = random_oracles(oracle_with(*sizes), 1, random)
    equations = oracle.plan.equations
    oracle = replace(oracle, plan=replace(oracle.plan, window=min(window, equations)))
    choices = random.integers(0, 2, (200, oracle.plan.choice_bits))
    got, good = marked(oracle.marking, choices), accepts(oracle, choices)
    assert (got == good).all() if window >= equations else not (got & ~good).any()
    assert oracle.circuit.qubits == qubits(oracle.plan)
    assert oracle.chosen_columns(choices[0]) == picked_columns(oracle, choices)[0].tolist()


def test_a_window_only_loses_choices():
    random = np.random.default_rng(2)
    (oracle,) = random_oracles(oracle_with(40, 20, 1, 9, 2), 1, random)
    oracle = replace(oracle, plan=replace(oracle.plan, window=3))
    choices = random.integers(0, 2, (400, oracle.plan.choice_bits))
    got, good = marked(oracle.marking, choices), accepts(oracle, choices)
    assert not (got & ~good).any() and 0 < got.sum() < good.sum()


def test_an_iteration_amplifies_as_grover_says():
    (oracle,) = random_oracles(oracle_with(8, 4, 1, 1, 1), 1, np.random.default_rng(5))
    choices = np.array(list(itertools.product((0, 1), repeat=4)))
    good = set(map(tuple, choices[accepts(oracle, choices)].tolist()))
    state = ge.amplitudes(oracle.search.circuit(2))
    found = sum(abs(amplitude) ** 2 for bits, amplitude in state.items() if bits[:4] in good)
    assert good and found == pytest.approx(math.sin(5 * math.asin(math.sqrt(len(good) / 16))) ** 2)


@pytest.mark.parametrize("lee_brickell", [False, True])
def test_the_circuit_for_any_matrix_bounds_that_of_an_instance(lee_brickell):
    instance = random_instance(90, 50, 6, np.random.default_rng(0))
    options = {"lee_brickell": lee_brickell, "maxdepth": 1500}
    real = prange_oracle(input=instance, **options).costs
    oracle = prange_oracle(length=90, dimension=50, weight=6, **options)
    assert (real.qubits, real.toffoli) == (oracle.costs.qubits, oracle.costs.toffoli)
    assert real.gates < oracle.costs.gates and real.depth <= oracle.costs.depth
    assert bool(oracle.plan.further_columns) == lee_brickell


@pytest.mark.parametrize("options", [{}, {"gates": "clifford+t", "uncompute": "measure"}])
def test_the_parts_add_up(options):
    oracle = prange_oracle(length=50, dimension=25, weight=4, syndromes=7, **options)
    for name in ("gates", "toffoli", "measurements"):
        assert sum(getattr(part, name) for part in oracle.parts.values()) == getattr(oracle.costs, name)
    assert sum(part.depth for part in oracle.parts.values()) >= oracle.costs.depth
    assert oracle.costs.qubits == qubits(oracle.plan)


@pytest.mark.parametrize("options", [{}, {"gates": "clifford+t", "uncompute": "measure"}])
def test_a_large_instance_is_priced_as_its_circuit_without_building_that(options, monkeypatch):
    monkeypatch.setattr(attack, "_MOST_BITS_BUILT", 0)
    (oracle,) = random_oracles(
        replace(oracle_with(26, 13, 3, 2, 4, 2, 3), **options), 1, np.random.default_rng(8)
    )
    priced = oracle.costs, oracle.parts["loading"]
    assert oracle.as_dict()["iteration"]["depth_is_upper_bound"] and "search" not in vars(oracle)
    for costs, built in zip(priced, (ge.count(oracle.circuit), oracle.search.parts["loading"]), strict=True):
        for name in ("qubits", "gates", "cnot", "nots", "toffoli", "t_count", "measurements"):
            assert getattr(costs, name) == getattr(built, name)
        assert costs.depth is None and built.depth <= costs.depth_upper_bound
