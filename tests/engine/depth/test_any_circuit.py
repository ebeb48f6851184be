"""Circuits that are not ours, whose declared lags count for nothing."""

from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ge_export as ge
from ge_export.engine.depth import DEPTH_KINDS, depths, parts
from ge_export.engine.depth.derived import derived_bounds
from ge_export.engine.depth.equal_passes import one_of_equal_passes
from ge_export.engine.depth.listing import listed_depths
from ge_export.engine.depth.nests import OutOfReachError, flatten
from ge_export.engine.depth.sparse import SparseSchedule
from ge_export.engine.depth.timing import timings
from ge_export.ir import Builder, Qubit
from tests.engine.plain import UNITARY, circuits

CLOCKS = [timings(kind) for kind in DEPTH_KINDS]


def at_most(depth):
    return depth.upper_bound if depth.exact is None else depth.exact


@pytest.mark.parametrize("mode", ["auto", "bound"])
@pytest.mark.parametrize("passes", [100, 10**12])
def test_a_false_lag_does_not_lower_a_bound(passes, mode):
    b = Builder()
    with b.loop("i", 0, passes, lag=0) as i:
        b.ccx(Qubit("shared"), Qubit("own", 2 * i), Qubit("own", 2 * i + 1))
    assert at_most(depths(b.circuit(shared=1, own=2 * passes), mode=mode)["toffoli"]) == passes


def test_overlaps_are_derived_without_any_lag():
    b, size = Builder(), 10**7
    with b.loop("i", 0, size) as i, b.loop("k", 0, size) as k:
        b.ccx(Qubit("a", i), Qubit("b", k), Qubit("c", i * size + k))
    with b.loop("k", 0, size) as k, b.loop("i", 1, size) as i:
        b.cx(Qubit("c", (i - 1) * size + k), Qubit("c", i * size + k))
    found = depths(b.circuit(a=size, b=size, c=size * size))
    assert (at_most(found["toffoli"]), at_most(found["all"])) == (2 * size - 1, 3 * size - 2)


@st.composite
def strided_loops(draw):
    """Two loops around a few gates whose qubits move by any strides, so that passes may or may not meet."""
    b, strides = Builder(), st.sampled_from([0, 1, 1, 2, -1, 5, 6, 12])
    with b.inverted(draw(st.booleans())), b.loop("i", 0, draw(st.integers(2, 6))) as i:
        with b.inverted(draw(st.booleans())), b.loop("k", 0, draw(st.integers(2, 6))) as k:
            shared = draw(strides) * i + draw(strides) * k

            def qubit(register):
                index = shared if draw(st.booleans()) else draw(strides) * i + draw(strides) * k
                return Qubit(register, index + draw(st.integers(10, 13)))

            for _ in range(draw(st.integers(1, 2))):
                b.cx(*map(qubit, draw(st.permutations("ab"))))
    return b.circuit(a=140, b=140)


@settings(max_examples=150)
@given(strided_loops())
def test_what_is_derived_from_strides_is_true(circuit):
    clock = timings("all")
    [listed], program = listed_depths(circuit, [clock]), flatten(circuit)
    assert derived_bounds(program, [clock])[0] >= listed
    with suppress(OutOfReachError):
        assert one_of_equal_passes(program).depth(clock) == listed


@settings(max_examples=25)
@given(circuits(UNITARY, undo=True))
def test_every_method_agrees_with_listing(circuit):
    listed, program = listed_depths(circuit, CLOCKS), flatten(circuit)
    assert list(map(SparseSchedule(program).depth, CLOCKS)) == listed
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(parts, "_LISTED_STEPS", 0)
        for bounds in (derived_bounds(program, CLOCKS), parts.bounds_by_parts(circuit, CLOCKS)):
            assert all(bound >= depth for bound, depth in zip(bounds, listed, strict=True))


def test_a_placed_wavefront_keeps_its_depth():
    inner, b = ge.build(ge.Spec(2, (9000, 9001), construction="systolic-add", window=9, flag=True)), Builder()
    with b.ancilla(1) as ok:
        with b.within():
            b.call(inner, matrix=Qubit("mine", 3), ok=ok)
        with b.apply():
            b.z(ok)
    alone, placed = (at_most(depths(each, ["all"])["all"]) for each in (inner, b.circuit(mine=10**8)))
    assert alone < placed <= 2 * alone + 1


@pytest.mark.parametrize("gates", ["toffoli", "clifford+t"])
def test_parts_of_a_prange_iteration_overlap(gates, monkeypatch):
    from ge_export.oracles import prange_oracle

    circuit = prange_oracle(length=200, dimension=120, weight=6, gates=gates).circuit
    monkeypatch.setattr(parts, "_LISTED_STEPS", 20_000)
    [listed], [bound] = (
        method(circuit, [timings("all")]) for method in (listed_depths, parts.bounds_by_parts)
    )
    assert listed <= bound <= 1.15 * listed


@pytest.mark.parametrize("repeats", [2**40, 2**70, 2**200])
def test_numbers_past_64_bits_do_not_wrap(repeats):
    b = Builder()
    with b.loop("i", 0, 3) as i, b.loop("again", 0, repeats), b.loop("more", 0, repeats):
        b.ccx(Qubit("q", 0), Qubit("q", 1), Qubit("q", 2 + i))
    b.x(Qubit("far", 2**62))
    assert at_most(depths(b.circuit(q=5, far=2**62 + 1))["toffoli"]) == 3 * repeats**2


def test_a_repeated_iteration_is_bounded_by_its_multiple():
    inner, b = ge.build(ge.Spec(2, (9000, 9000), construction="systolic")), Builder()
    with b.loop("iteration", 0, 2**50):
        b.call(inner, matrix=Qubit("mine"))
    assert depths(b.circuit(mine=9000**2), ["toffoli"])["toffoli"].upper_bound == 2**50 * (5 * 9000 - 6)
