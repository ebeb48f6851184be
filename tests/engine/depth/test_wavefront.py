from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ge_export as ge
from ge_export.engine.depth import DEPTH_KINDS, depths
from ge_export.engine.depth.nests import OutOfReachError
from ge_export.engine.depth.timing import timings
from ge_export.engine.depth.unrolling import unrolled_depths
from ge_export.engine.depth.wavefront import wavefront_depths
from ge_export.engine.depth.wavefront.forms import ONE, Conditions, at_zero, iteration_variable, slope
from ge_export.ir import Builder, Qubit

WAVEFRONTS = ["systolic", "systolic-add"]


def models_of(spec):
    return [timings("t" if spec.gates == "clifford+t" else "toffoli"), timings("all")]


@st.composite
def binary_specs(draw):
    # Iterations are skipped from about the fourth on, and the flag uses trees from 16 pivots on.
    rows, columns = (draw(st.integers(1, 6) | st.integers(16, 30)) for _ in range(2))
    pivots = draw(st.just(min(rows, columns)) | st.integers(1, min(rows, columns)))
    return ge.Spec(
        2,
        (rows, columns),
        construction=draw(st.sampled_from(WAVEFRONTS)),
        pivots=pivots,
        window=draw(st.none() | st.integers(1, rows)),
        reduce=columns > pivots and draw(st.booleans()),
        flag=draw(st.booleans()),
        inverse=draw(st.booleans()),
        gates=draw(st.sampled_from(["toffoli", "clifford+t"])),
        uncompute=draw(st.sampled_from(["unitary", "measure"])),
    )


@settings(max_examples=30)
@given(binary_specs())
def test_binary_wavefronts_get_their_unrolled_depths(spec):
    circuit, models = ge.build(spec), models_of(spec)
    assert wavefront_depths(circuit, models) == (unrolled_depths(circuit, models), True)


@pytest.mark.parametrize(
    ("shape", "options", "expected"),
    [
        ((12323, 24646), {}, 6 * 12323 - 6),
        ((57637, 57637), {}, 5 * 57637 - 6),
        ((768, 769), {"reduce": True, "flag": True}, 7 * 768 - 9),
        ((57637, 115274), {"reduce": True, "flag": True}, 9 * 57637 - 11),
    ],
)
def test_large_depths_continue_the_pattern_of_unrolled_ones(shape, options, expected):
    found = depths(ge.build(ge.Spec(2, shape, construction="systolic", **options)))
    assert found["toffoli"].exact == expected
    assert found["all"].exact > expected


@pytest.mark.parametrize(
    ("field", "shape", "options"),
    [
        (4, (12, 24), {"construction": "systolic", "flag": True, "reduce": True}),
        # The back substitution takes its scratch from qubits that the sweep has used.
        (256, (12, 13), {"construction": "systolic", "reduce": True, "inverse": True}),
        (31, (7, 9), {"construction": "systolic-add", "reduce": True, "flag": True}),
    ],
)
def test_other_fields_are_exact_or_bounded_within_a_few_per_cent(field, shape, options):
    spec = ge.Spec(field, shape, **options)
    circuit, models = ge.build(spec), models_of(spec)
    found = wavefront_depths(circuit, models)
    for depth, true in zip(found.depths, unrolled_depths(circuit, models), strict=True):
        assert true <= depth <= (true if found.exact else 1.03 * true)


def test_times_that_cross_at_an_odd_angle_still_give_a_close_bound():
    options = {"window": 3, "pivots": 2, "gates": "clifford+t", "uncompute": "measure"}
    circuit = ge.build(ge.Spec(3, (900, 90), construction="systolic-add", **options))
    found, [unrolled] = (method(circuit, [timings("all")]) for method in (wavefront_depths, unrolled_depths))
    assert not found.exact
    assert unrolled <= found.depths[0] <= 1.1 * unrolled


@st.composite
def grid_circuits(draw):
    """Any gates in loops like those of an elimination, each loop running either way."""
    rows, columns, b = draw(st.integers(8, 13)), draw(st.integers(8, 13)), Builder()

    def gates(*cells):
        qubits = [Qubit("grid", row * columns + column) for row, column in cells]
        for _ in range(draw(st.integers(0, 2))):
            gate, arity = draw(st.sampled_from([(b.t, 1), (b.cx, 2), (b.ccx, 3), (b.cswap, 3)]))
            if arity <= len(qubits):
                gate(*draw(st.permutations(qubits))[:arity])

    for _ in range(draw(st.integers(1, 2))):
        with b.inverted(draw(st.booleans())), b.loop("j", 0, min(rows, columns)) as j:
            gates((j, j))
            with b.inverted(draw(st.booleans())), b.loop("i", j + 1, rows) as i:
                gates((j, j), (i, j))
                with b.inverted(draw(st.booleans())), b.loop("k", j + 1, columns) as k:
                    gates((i, j), (j, k), (i, k))
    return b.circuit(grid=rows * columns)


@settings(max_examples=30)
@given(grid_circuits())
def test_any_grid_circuit_gets_its_unrolled_depths_or_none(circuit):
    models = [timings(kind) for kind in DEPTH_KINDS]
    with suppress(OutOfReachError):
        assert wavefront_depths(circuit, models).depths == unrolled_depths(circuit, models)


def test_indices_that_wrap_into_the_next_row_are_refused():
    b = Builder()
    with b.loop("i", 0, 20) as i, b.loop("k", 0, 15) as k:
        b.cx(Qubit("control"), Qubit("grid", 10 * i + k))
    with pytest.raises(OutOfReachError):
        wavefront_depths(b.circuit(control=1, grid=205), [timings("all")])


@given(
    st.lists(st.tuples(st.integers(0, 30), st.integers(-4, 4), st.integers(-4, 4)), max_size=3),
    st.integers(-2, 2),
)
def test_skipped_iterations_keep_their_conditions_wherever_the_outer_ones_hold(inner, growth):
    def value(form, outer_iterations):
        return at_zero(form) + slope(form, 0) * outer_iterations

    conditions = Conditions()
    forms = {
        constant * ONE + outer * iteration_variable(0) + own * iteration_variable(1)
        for constant, outer, own in inner
    }
    count = conditions.iterations_allowed(forms, 1, 9 * ONE + growth * iteration_variable(0))
    assert at_zero(count) >= 1
    for s in range(12):
        if all(value(form, s) >= 0 for form in conditions.forms):
            assert 1 <= value(count, s) <= 9 + growth * s
            assert all(c + a * s + b * t >= 0 for c, a, b in inner for t in range(value(count, s)))
