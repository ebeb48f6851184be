"""A circuit keeps its depth when it is placed, lowered, inverted or registered under another name."""

import importlib
import shutil
import sys

import pytest

import ge_export as ge
from ge_export.engine.depth import depths, methods, parts
from ge_export.ir import Builder, Qubit
from ge_export.spec import options
from ge_export.spec.choices import CONSTRUCTION_INFO


def at_most(circuit, mode="auto"):
    found = depths(circuit, ["all"], mode)["all"]
    return found.upper_bound if found.exact is None else found.exact


def marking(spec):
    """The elimination in `within`, on a copy of the data that lies in ancillas."""
    b, size = Builder(), spec.matrix_qubits
    with b.ancilla(size) as matrix, b.ancilla(1) as ok:
        with b.within():
            with b.loop("i", 0, size) as i:
                b.cx(Qubit("data", i), matrix + i)
            b.call(ge.build(spec), matrix=matrix, ok=ok)
        with b.apply():
            b.z(ok)
    return b.circuit(data=size)


@pytest.fixture
def nothing_is_small(monkeypatch):
    monkeypatch.setattr(methods, "QUICK_DEPTH_STEPS", 1000)
    monkeypatch.setattr(parts, "_UNROLLED_STEPS", 1000)
    monkeypatch.setattr("ge_export.constructions.samples._MOST_PIVOTS", 12)


@pytest.mark.parametrize(
    ("field", "side", "construction", "lowering"),
    [
        (127, 126, "systolic", {}),
        (2, 9000, "systolic-add", {"gates": "clifford+t"}),
        (4, 300, "systolic-add", {"uncompute": "measure"}),
        (2, 300, "lean", {"gates": "clifford+t"}),
    ],
)
def test_within_doubles_the_depth(field, side, construction, lowering, nothing_is_small):
    spec = ge.Spec(field, (side, side + 1), construction=construction, flag=True)
    alone = at_most(ge.build(spec.replace(**lowering)))
    assert 1.5 * alone < at_most(ge.lower(marking(spec), **lowering)) <= 2.15 * alone


@pytest.mark.parametrize("construction", ["systolic", "lean"])
def test_the_bound_of_a_lowered_marking_is_true(construction, nothing_is_small):
    spec = ge.Spec(3, "14x15", construction=construction, flag=True)
    circuit = ge.lower(marking(spec), gates="clifford+t", uncompute="measure")
    bounds, exact = depths(circuit, mode="bound"), depths(circuit, mode="exact")
    for kind in ("all", "t"):
        assert exact[kind].exact <= bounds[kind].upper_bound <= 2.5 * exact[kind].exact


def test_lowering_and_inverting_keep_the_figures(nothing_is_small):
    spec = ge.Spec(2, "300x300", construction="lean")
    lowered = ge.lower(ge.build(spec), gates="clifford+t")
    assert depths(lowered) == depths(ge.build(spec.replace(gates="clifford+t")))
    assert depths(ge.build(spec).inverse()) == depths(ge.build(spec.replace(inverse=True)))


@pytest.mark.parametrize("moves", [False, True])
def test_a_circuit_placed_in_a_loop_is_bounded_by_its_multiple(moves):
    inner, b = ge.build(ge.Spec(2, (9000, 9000), construction="systolic")), Builder()
    with b.loop("iteration", 0, 2**50) as at:
        b.call(inner, matrix=Qubit("mine", at % 2 if moves else 0))
    found = depths(b.circuit(mine=9000**2 + 1), ["toffoli"])["toffoli"]
    assert found.upper_bound == 2**50 * (5 * 9000 - 6)


@pytest.mark.parametrize("name", ["systolic-add", "borrowed"])
def test_a_copy_of_a_construction_gets_the_same_figures(name, monkeypatch, tmp_path, nothing_is_small):
    package = ge.constructions
    source = importlib.import_module(f"{package.__name__}.{name.replace('-', '_')}").__file__
    shutil.copy(source, tmp_path / "its_twin.py")
    monkeypatch.setattr(package, "__path__", [*package.__path__, str(tmp_path)])
    monkeypatch.setitem(CONSTRUCTION_INFO, "its-twin", CONSTRUCTION_INFO[name])
    table = [
        each._replace(choices=tuple(CONSTRUCTION_INFO)) if each.name == "construction" else each
        for each in options.OPTIONS
    ]
    monkeypatch.setattr(options, "OPTIONS", table)
    try:
        first, twin = (
            ge.count(ge.Spec(2, "300x310", construction=each, flag=True, reduce=True))
            for each in (name, "its-twin")
        )
    finally:
        sys.modules.pop(f"{package.__name__}.its_twin", None)
        package._build.cache_clear()
    assert twin == first
    assert (twin.toffoli_depth is not None) == CONSTRUCTION_INFO[name].wavefront


def test_asking_for_the_exact_depth_unrolls_nothing_that_is_exact_without(monkeypatch):
    monkeypatch.setattr(methods, "unrolled_depths", None)
    circuit = ge.build(ge.Spec(4, "2000x2000", construction="systolic"))
    assert depths(circuit, ["toffoli"], "exact") == depths(circuit, ["toffoli"])


def test_a_placed_inverse_with_measured_ands_has_its_own_depth():
    inner = ge.build(ge.Spec(2, "3000x3000", construction="systolic", flag=True, uncompute="measure"))
    b = Builder()
    b.call(inner, inverse=True, matrix=Qubit("mine", 1), ok=Qubit("mine"))
    placed = depths(b.circuit(mine=3000**2 + 1), ["toffoli"])
    assert placed == depths(inner.inverse(), ["toffoli"]) != depths(inner, ["toffoli"])
