from dataclasses import replace

import pytest

import ge_export as ge
from ge_export.arithmetic import arithmetic_for
from ge_export.engine.depth import depths
from ge_export.engine.depth.lags import measured_lags
from ge_export.engine.depth.timing import timings
from ge_export.engine.depth.traits import Samples
from ge_export.ir import Builder, Qubit
from tests.engine.depth.declared_lags import false_lags

WITH_LAGS = ["paper-serial", "paper-parallel", "lean", "borrowed", "blocked", "panels", "hermite"]
MODELS = [timings("toffoli"), timings("all")]


def spec_for(construction, field, shape, **options):
    options |= {"rank": True} if construction == "hermite" else {"reduce": True}
    window = {"window": 4} if construction == "blocked" else {}
    return ge.Spec(field, shape, construction=construction, flag=True, **window, **options)


@pytest.mark.parametrize("construction", WITH_LAGS)
@pytest.mark.parametrize(("field", "shape"), [(2, (20, 23)), (4, (5, 7))])
def test_loops_that_declare_disjoint_iterations_have_them(construction, field, shape):
    refuted = false_lags(ge.build(spec_for(construction, field, shape)))
    assert [variable for variable, lag in refuted if lag == 0] == []


@pytest.mark.parametrize("order", [4, 16, 256, 2**10, 3, 13, 9])
def test_the_lags_in_field_arithmetic_are_true(order, monkeypatch):
    monkeypatch.setattr("ge_export.engine.depth.tracing.unrolled_operation", lambda routine, inverse: None)
    field, b = arithmetic_for(ge.Spec(order, "1x1").field), Builder()
    x, y, z, bit, scratch = (Qubit(name) for name in ("x", "y", "z", "bit", "scratch"))
    field.is_nonzero(b, x, bit, scratch)
    field.add(b, x, y, scratch)
    field.controlled_add(b, bit, x, y, scratch)
    field.controlled_negate(b, bit, y, scratch)
    field.multiply_add(b, x, y, z, scratch)
    field.invert(b, x, z, scratch)
    circuit = b.circuit(x=field.bits, y=field.bits, z=field.bits, bit=1, scratch=2000)
    assert false_lags(circuit) == []


@pytest.mark.parametrize("construction", WITH_LAGS)
def test_bounds_hold_beyond_the_sizes_that_were_sampled(construction, monkeypatch):
    monkeypatch.setattr("ge_export.constructions.samples._MOST_PIVOTS", 20)
    gates = "clifford+t" if construction in ("lean", "borrowed") else "toffoli"
    circuit = ge.build(spec_for(construction, 2, (30, 36), gates=gates))
    bounds = depths(circuit, mode="bound")
    for kind, depth in depths(circuit).items():
        assert depth.exact <= bounds[kind].upper_bound <= (4 if kind == "all" else 2.7) * depth.exact
    assert "small circuits with the same options" in bounds["all"].note


def products(size, lag, *, twisted=False):
    """c[i][k] += a[i] b[k]. Iterations can follow one Toffoli apart, unless every other is `twisted`."""
    b = Builder()
    with b.loop("i", 0, size, lag=lag) as i, b.loop("k", 0, size) as k:
        column = k + (i % 2) * (size - 1 - 2 * k) if twisted else k
        b.ccx(Qubit("a", i), Qubit("b", column), Qubit("c", i * size + k))
    return b.circuit(a=size, b=size, c=size * size)


def test_false_lags_are_found_in_either_direction():
    for circuit, false in (
        (products(6, 1), []),
        (products(6, 0), [("i", 0)]),
        (products(6, 5, twisted=True), [("i", 5)]),
    ):
        assert false_lags(circuit) == false_lags(circuit.inverse()) == false
    assert false_lags(products(6, 6, twisted=True)) == []


def test_a_lag_is_measured_and_kept_only_if_it_does_not_grow():
    def measured(lag, **options):
        return list(
            measured_lags(Samples([products(size, lag, **options) for size in (4, 7)], []), MODELS).values()
        )

    assert measured(50) == [(1, 1)]
    assert measured(0) == []
    assert measured(50, twisted=True) == []


def test_a_loop_that_never_repeated_is_not_trusted():
    circuit = products(4, 0)
    once = replace(circuit, body=(replace(circuit.body[0], stop=1),))
    assert measured_lags(Samples([once], []), MODELS) == {}
