import re
from dataclasses import replace

import pytest

import ge_export as ge
from ge_export.oracles import prange_oracle
from ge_export.oracles.prange.marking import qubits
from ge_export.oracles.prange.shares import log2_shares
from ge_export.oracles.prange.tuning import rough_depth, rough_gates
from ge_export.oracles.search.accounting import rough_log2_gates
from tests.oracles.decoding import oracle_with

SIZES = {"length": 400, "dimension": 280, "weight": 16}


def rough_cost(plan, maxdepth):
    return rough_log2_gates(
        rough_gates(plan), rough_depth(plan), maxdepth, plan.log2_success(), *log2_shares(plan)
    )


@pytest.mark.parametrize(
    ("preset", "bits", "options", "most"),
    [
        ("mceliece348864", 64, {}, 115.7),
        ("mceliece348864", 64, {"lee_brickell": True}, 113.4),
        ("mceliece348864", 64, {"max_qubits": 100_000}, 125.6),
        ("mceliece460896", 40, {"lee_brickell": True}, 177.5),
    ],
)
def test_the_cost_of_mceliece_under_a_depth_limit(preset, bits, options, most):
    oracle = prange_oracle(preset=preset, maxdepth=2**bits, **options)
    attack = oracle.attack(2**bits)
    assert most - 0.3 < attack.log2_gates < most and bits - 0.01 < attack.log2_depth <= bits
    assert 0.6 < attack.success_probability < 0.75
    assert oracle.costs.qubits <= options.get("max_qubits", 10**6)
    assert rough_cost(oracle.plan, 2**bits) == pytest.approx(attack.log2_gates, abs=0.15)


def test_a_quasi_cyclic_code_gets_syndromes_and_no_further_columns():
    plan = prange_oracle(preset="bike-1", maxdepth="2^64", lee_brickell=True).plan
    assert plan.syndromes > 5000 and not plan.further_columns and 109 < rough_cost(plan, 2**64) < 109.7


@pytest.mark.parametrize("maxdepth", [2**14, None])
def test_no_plan_of_a_grid_beats_the_tuned_one(maxdepth):
    tuned = prange_oracle(**SIZES, maxdepth=maxdepth, lee_brickell=True).plan
    grid = (
        oracle_with(*SIZES.values(), unknowns, slack, 1, further).plan
        for unknowns in range(10, 100, 10)
        for slack in (2, 4, 6, 8, 10)
        for further in (0, 10, 40, 100)
    )
    assert rough_cost(tuned, maxdepth) < min(rough_cost(plan, maxdepth) for plan in grid) + 0.02


def test_a_tighter_limit_gets_a_smaller_circuit():
    tight, loose, free = (prange_oracle(**SIZES, maxdepth=each) for each in (2**12, 2**18, None))
    assert tight.picked["unknowns"] < loose.picked["unknowns"] < free.picked["unknowns"]
    assert tight.attack(2**12).log2_gates < free.attack(2**12).log2_gates
    assert free.attack().log2_gates < tight.attack().log2_gates


@pytest.mark.parametrize("options", [{}, {"lee_brickell": True, "maxdepth": 2**20}, {"syndromes": 9}])
def test_a_budget_that_is_too_small_is_refused_with_the_least(options):
    with pytest.raises(ge.InputError, match="smallest circuit") as refusal:
        prange_oracle(**SIZES, **options, max_qubits=10)
    least = int(re.search(r"needs ([\d,]+)", str(refusal.value))[1].replace(",", ""))
    assert prange_oracle(**SIZES, **options, max_qubits=least).circuit.qubits == least
    with pytest.raises(ge.InputError, match=f"needs {least:,} qubits"):
        prange_oracle(**SIZES, **options, max_qubits=least - 1)


def test_the_smallest_circuit_need_not_have_one_unknown():
    plans = (replace(oracle_with(1000, 960, 3, each, 0).plan, window=1) for each in range(1, 39))
    smallest = min(plans, key=qubits)
    assert smallest.unknowns == 15
    with pytest.raises(ge.InputError, match=f"needs {qubits(smallest):,} qubits"):
        prange_oracle(length=1000, dimension=960, weight=3, max_qubits=1000)


@pytest.mark.parametrize(
    "options", [{"lee_brickell": "yes"}, {"max_qubits": 0}, {"max_qubits": 1.5}, {"maxdepth": "deep"}]
)
def test_bad_options_are_refused_by_name(options):
    with pytest.raises(ge.InputError, match=next(iter(options))):
        prange_oracle(**SIZES, **options)
