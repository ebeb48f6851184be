"""The interpreter that unrolls circuits, in Python and under numba, against a plain one."""

import itertools

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import ge_export as ge
from ge_export.engine import gate_array, gate_chunks, interpreter
from ge_export.engine.affine import AffineLoops
from ge_export.ir import (
    Call,
    Circuit,
    Gate,
    GateKind,
    If,
    Loop,
    Qubit,
    Register,
    Routine,
    minimum,
    power_of_two,
    variable,
)
from ge_export.ir.expr import substitute
from tests.engine.plain import UNITARY, circuits, integers, list_gates, value

Q, R, i = Qubit("q"), Qubit("r"), variable("i")
REGISTERS = (Register("before", 3), Register("q", 20), Register("r", 20))
WAYS = ("python", "numba")


def unrolled(circuit, way):
    kernel = interpreter._expand
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(kernel, "pick", lambda _: kernel.interpreted if way == "python" else kernel.compiled)
        chunks = list(interpreter.interpret(circuit.body, circuit.positions(), 0))
    return np.concatenate([np.empty((0, 4), np.int32), *chunks])


def as_rows(gates):
    return [[GateKind[name], *(qubits + 2 * qubits[-1:])[:3]] for name, qubits in gates]


def assert_refused(circuit, message):
    for way in WAYS:
        with pytest.raises(ge.InputError, match=message):
            unrolled(circuit, way)


def looping(stop, *body):
    return Circuit(REGISTERS, (Loop("i", 0, stop, body),))


@settings(max_examples=60)
@given(circuits(UNITARY, undo=True), st.booleans())
def test_every_way_agrees_with_a_plain_interpreter(circuit, inverse):
    expected = as_rows(list_gates(circuit, inverse))
    for way in WAYS:
        assert unrolled(circuit.inverse() if inverse else circuit, way).tolist() == expected


@settings(max_examples=40)
@given(st.lists(integers(["i"], depth=3), min_size=3, max_size=3), st.integers(0, 12))
def test_indices_are_unrolled_or_refused_as_their_values_demand(indices, offset):
    qubits = (Q + offset + indices[0], Q + 10 + indices[1], R + offset + indices[2])
    circuit = Circuit(REGISTERS, (Loop("i", -2, 3, (If(i + 3, (Gate(GateKind.CCX, qubits),)),)),))
    values = [[value(qubit.index, {"i": at}) for qubit in qubits] for at in range(-2, 3)]
    if all(min(each) >= 0 and max(each) < 20 and each[0] != each[1] for each in values):
        for way in WAYS:
            assert unrolled(circuit, way).tolist() == as_rows(list_gates(circuit))
    else:
        assert_refused(circuit, "outside its register|same qubit twice")


@settings(max_examples=150)
@given(st.lists(integers(["i", "j"]), min_size=5, max_size=5), st.booleans(), st.booleans())
def test_only_affine_loops_are_extrapolated(formulas, reverse, undone):
    """The outer variable reaches an index, a loop's start and length, and a condition, through a call."""
    argument, index, start, length, condition = formulas
    j, x = variable("j"), variable("x")
    gate = Gate(GateKind.CX, (R, Q + 5 * 10**8 + j + index))
    inner = Loop(
        "k", start, start + minimum(length, 3) + 2, (Gate(GateKind.T, (Q + 5 * 10**8 + variable("k"),)),)
    )
    body = (gate, inner, If(condition, (Gate(GateKind.X, (R,)),)))
    routine = Routine("part", ("i", "j"), (), undo=body) if undone else Routine("part", ("i", "j"), body)
    call = Call(routine, (substitute(argument, {"i": x % 3, "j": x}), x), inverse=undone)
    calls = Loop("x", -3, 6, (call,), reverse), Loop("x", -3, 6, (Call(routine, (2, x), undone),), reverse)
    circuit = Circuit((Register("q", 10**9), Register("r", 1)), calls)
    assume(all(abs(value(each, {"i": 6, "j": 6})) < 1000 for each in formulas))
    assert unrolled(circuit, "numba").tolist() == as_rows(list_gates(circuit))


def test_affine_loops_are_found_through_calls_products_and_moving_bounds():
    j, k = variable("j"), variable("k")
    inner = Routine("inner", ("i", "j"), (Loop("k", i, i + j, (Gate(GateKind.X, (Q + k * j + j // 2,)),)),))
    assert AffineLoops().reach(Loop("i", 0, 9, (Call(inner, (3 * i, j)),))) == 8
    assert AffineLoops().reach(Loop("j", 0, 9, (Call(inner, (3 * i, j)),))) is None


@pytest.mark.parametrize("reverse", [False, True])
@pytest.mark.parametrize("slope", [1, -1, 2])
def test_a_loop_that_divides_is_extrapolated_only_until_a_quotient_changes(slope, reverse):
    d = variable("d")
    gate = Gate(GateKind.CX, (Q + 999 + 50 * ((slope * i + 3) // d) + i, R + 99 + (i - 5) % (2 * d + 1)))
    loops = [Loop("d", *ends, (Loop("i", -20, 25, (gate,), reverse),)) for ends in ((-9, -6), (5, 12))]
    loops.append(Loop("i", 5, 12, (Loop("d", 17, 18, (Loop("i", 0, 2 * i, (gate,), reverse),)),)))
    circuit = Circuit((Register("q", 2000), Register("r", 200)), tuple(loops))
    assert unrolled(circuit, "python").tolist() == as_rows(list_gates(circuit))
    reach = AffineLoops().reach(Loop("i", 0, 99, (Gate(GateKind.X, (Q + i // 10,)),), reverse))
    assert value(reach, {"i": 23}) == (20 if reverse else 29)


def test_iterations_without_gates_take_no_time():
    assert unrolled(looping(10**18, If(0, (Gate(GateKind.X, (Q + i,)),))), "python").size == 0


@pytest.mark.parametrize(
    "options",
    [
        {"field": 2, "shape": "10x13", "construction": "borrowed", "reduce": True},
        {"field": 2, "shape": "8x9", "construction": "blocked", "window": 3, "gates": "clifford+t"},
        {"field": 7, "shape": "3x4", "construction": "systolic", "uncompute": "measure"},
        {"field": 16, "shape": "3x3", "construction": "lean", "flag": True},
    ],
)
def test_the_constructions_are_unrolled_as_written(options):
    circuit = ge.build(ge.Spec(**options))
    assert unrolled(circuit, "numba").tolist() == as_rows(list_gates(circuit))


def long_loop(length, size=None):
    body = (
        Gate(GateKind.X, (Q + i,)),
        Gate(GateKind.T, (Q + i,)),
        Gate(GateKind.CCX, (Q + i, R, Q + 2 * i + 1)),
    )
    return Circuit((Register("q", size or 2 * length), Register("r", 1)), (Loop("i", 0, length, body),))


@pytest.mark.parametrize("inverse", [False, True])
def test_a_loop_longer_than_a_chunk_resumes_where_it_stopped(inverse):
    length = interpreter.CHUNK_GATES
    at, zero = np.arange(length), np.zeros(length, int)
    phase = GateKind.TDG if inverse else GateKind.T
    rows = [
        zero + GateKind.X,
        at,
        at,
        at,
        zero + phase,
        at,
        at,
        at,
        zero + GateKind.CCX,
        at,
        zero + 2 * length,
        2 * at + 1,
    ]
    expected = np.array(rows).T.reshape(-1, 4)
    chunks = list(gate_chunks(long_loop(length).inverse() if inverse else long_loop(length)))
    assert max(map(len, chunks)) <= interpreter.CHUNK_GATES
    assert np.array_equal(np.concatenate(chunks), expected[::-1] if inverse else expected)


def test_the_first_fault_of_a_long_loop_is_named_and_no_later_gate_comes_out():
    firsts = []
    with pytest.raises(ge.InputError, match=r"CCX acts on q\[400001\], but q has size 400000"):
        for chunk in gate_chunks(long_loop(300_000, size=400_000)):
            firsts.append(chunk[:, 1])
    seen = np.concatenate(firsts)
    assert interpreter.CHUNK_GATES < len(seen) <= 600_002
    assert np.array_equal(seen, np.arange(len(seen)) // 3)


# A condition keeps the interpreter from extrapolating the loop.
SHAPES = {
    "affine": lambda gate: looping(21, gate),
    "overshooting": lambda gate: looping(90, gate),
    "single": lambda gate: looping(21, If(i + 1, (gate,))),
}


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("position", range(3))
@pytest.mark.parametrize(("index", "shown"), [(i, 20), (19 - i, -1), (10 + i // 2, 20)])
def test_each_qubit_of_a_gate_must_lie_in_its_register(shape, position, index, shown):
    qubits = [R + 5, R + 6, R + 7]  # Not r[0], where q[20] would land and be refused as a repeat.
    qubits[position] = Q + index
    assert_refused(
        SHAPES[shape](Gate(GateKind.CCX, tuple(qubits))), rf"CCX acts on q\[{shown}\], but q has size 20"
    )


@pytest.mark.parametrize("kind", [kind for kind in GateKind if kind.arity > 1])
def test_the_qubits_of_a_gate_must_differ(kind):
    for first, second in itertools.combinations(range(kind.arity), 2):
        qubits = [R] * kind.arity
        qubits[first], qubits[second] = Q + i, Q + 18 - i
        gate = Gate(kind, tuple(qubits))
        for body in ((gate,), (If(i + 1, (gate,)),)):
            assert_refused(looping(12, *body), rf"same qubit twice: {kind.name} on q\[9\]")


@pytest.mark.parametrize(
    ("index", "message"),
    [
        (2**60 * i + 1, "outside its register"),
        (2**32 * i + 1, "outside its register"),
        (5 + 2 // (1 - i), "divides by zero"),
        (5 + 2 % (1 - i), "divides by zero"),
        (1 + power_of_two(1 - i), "raises 2 to the power -1"),
        (1 + (2**40 * i) * (2**24 * i), r"past the limit of 2\^61"),
    ],
)
def test_bad_arithmetic_is_refused(index, message):
    assert_refused(looping(200, Gate(GateKind.CX, (R, Q + index))), message)


def test_an_error_names_the_line_routines_register_and_index():
    inner = Routine("inner", ("i",), (Gate(GateKind.H, (Q + i,), line=7),))
    outer = Routine("outer", ("i",), (Call(inner, (2 * i,)),))
    with pytest.raises(ge.InputError) as refusal:
        gate_array(looping(20, Call(outer, (i,), inverse=True)))
    assert str(refusal.value) == (
        "line 7: in routine inner, called from outer: "
        "a qubit index lies outside its register: H acts on q[20], but q has size 20."
    )
    assert_refused(
        looping(2, Gate(GateKind.X, (Qubit("absent"),))), r"absent\[0\], but the circuit has no such"
    )
    with pytest.raises(ge.InputError, match="is not a Circuit"):
        gate_array(ge.Spec(2, "2x2"))
