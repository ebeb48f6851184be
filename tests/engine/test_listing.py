"""The three ways to list gates: bytecode in Python, bytecode under numba, and machine code."""

import itertools
import threading

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ge_export as ge
from ge_export.engine import expander, gate_array, gate_chunks, interpreter
from ge_export.engine.native.functions import FunctionWriter, Number
from ge_export.engine.native.listing import CompiledListing
from ge_export.engine.native.streaming import BATCH_GATES, ListingFault, batches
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
    power_of_two,
    variable,
)
from ge_export.ir.expr import apply
from tests.engine.plain import OPERATORS, UNITARY, circuits, integers, list_gates, value

Q, R, i = Qubit("q"), Qubit("r"), variable("i")
REGISTERS = (Register("before", 3), Register("q", 20), Register("r", 20))
WAYS = ("python", "numba", "native")


def compiled(circuit):
    return CompiledListing(circuit.body, circuit.positions(), steps=10**12)


def listed(circuit, way):
    """The native way does not fall back on the interpreter here, which would hide its mistakes."""
    if way == "native":
        chunks = list(batches(compiled(circuit)))
    else:
        kernel = interpreter._expand
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(
                kernel, "pick", lambda _: kernel.interpreted if way == "python" else kernel.compiled
            )
            chunks = list(interpreter.interpret(circuit.body, circuit.positions(), 0))
    return np.concatenate([np.empty((0, 4), np.int32), *chunks])


def as_rows(gates):
    return [[GateKind[name], *(qubits + 2 * qubits[-1:])[:3]] for name, qubits in gates]


def assert_refused(circuit, message):
    for way in ("python", "numba"):
        with pytest.raises(ge.InputError, match=message):
            listed(circuit, way)
    with pytest.raises(ListingFault):
        listed(circuit, "native")


def looping(stop, *body):
    return Circuit(REGISTERS, (Loop("i", 0, stop, body),))


@pytest.fixture
def always_compile(monkeypatch):
    monkeypatch.setattr(expander, "_INTERPRET_UP_TO", 0)
    monkeypatch.setattr(expander, "_compile", lambda circuit, _block: compiled(circuit))


@settings(max_examples=60)
@given(circuits(UNITARY, undo=True), st.booleans())
def test_every_way_agrees_with_a_plain_interpreter(circuit, inverse):
    expected = as_rows(list_gates(circuit, inverse))
    for way in WAYS:
        assert listed(circuit.inverse() if inverse else circuit, way).tolist() == expected


@settings(max_examples=40)
@given(st.lists(integers(["i"], depth=3), min_size=3, max_size=3), st.integers(0, 12))
def test_indices_are_listed_or_refused_as_their_values_demand(indices, offset):
    """Machine code skips the checks that it has proved needless, so these indices are not clamped."""
    qubits = (Q + offset + indices[0], Q + 10 + indices[1], R + offset + indices[2])
    circuit = Circuit(REGISTERS, (Loop("i", -2, 3, (If(i + 3, (Gate(GateKind.CCX, qubits),)),)),))
    values = [[value(qubit.index, {"i": at}) for qubit in qubits] for at in range(-2, 3)]
    if all(min(each) >= 0 and max(each) < 20 and each[0] != each[1] for each in values):
        for way in WAYS:
            assert listed(circuit, way).tolist() == as_rows(list_gates(circuit))
    else:
        assert_refused(circuit, "outside its register|same qubit twice")


@pytest.mark.parametrize("operator", OPERATORS)
def test_the_limits_that_spare_checks_hold_every_value(operator):
    spans = list(itertools.combinations_with_replacement((-7, -2, 0, 1, 3, 8), 2))
    expression = 1 - 3 * apply(operator, variable("x"), variable("y"))
    for xs, ys in itertools.product(spans, spans):
        limits = FunctionWriter("").integer(expression, {"x": Number("%x", *xs), "y": Number("%y", *ys)})
        for x, y in itertools.product(range(xs[0], xs[1] + 1), range(ys[0], ys[1] + 1)):
            is_defined = {"div": y != 0, "mod": y != 0, "shift": y >= 0}.get(operator, True)
            assert not is_defined or limits.low <= value(expression, {"x": x, "y": y}) <= limits.high


@pytest.mark.parametrize(
    "options",
    [
        {"field": 2, "shape": "20x23", "construction": "borrowed", "reduce": True},
        {"field": 2, "shape": "8x9", "construction": "blocked", "window": 3, "gates": "clifford+t"},
        {"field": 7, "shape": "3x4", "construction": "systolic", "uncompute": "measure"},
        {"field": 16, "shape": "3x3", "construction": "lean", "flag": True},
    ],
)
def test_machine_code_lists_the_constructions(options):
    circuit = ge.build(ge.Spec(**options))
    assert np.array_equal(listed(circuit, "native"), listed(circuit, "numba"))


def long_loop(passes, size=None):
    body = (
        Gate(GateKind.X, (Q + i,)),
        Gate(GateKind.T, (Q + i,)),
        Gate(GateKind.CCX, (Q + i, R, Q + 2 * i + 1)),
    )
    return Circuit((Register("q", size or 2 * passes), Register("r", 1)), (Loop("i", 0, passes, body),))


@pytest.mark.parametrize("way", ["numba", "native"])
@pytest.mark.parametrize("inverse", [False, True])
def test_a_loop_longer_than_a_chunk_resumes_where_it_stopped(request, way, inverse):
    if way == "native":
        request.getfixturevalue("always_compile")
    passes = BATCH_GATES
    at, zero = np.arange(passes), np.zeros(passes, int)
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
        zero + 2 * passes,
        2 * at + 1,
    ]
    expected = np.array(rows).T.reshape(-1, 4)
    chunks = list(gate_chunks(long_loop(passes).inverse() if inverse else long_loop(passes)))
    assert max(map(len, chunks)) <= interpreter.CHUNK_GATES
    assert np.array_equal(np.concatenate(chunks), expected[::-1] if inverse else expected)


def test_a_large_circuit_is_compiled_and_its_thread_ends_with_the_listing():
    chunks = gate_chunks(long_loop(10**9))
    assert next(chunks)[3].tolist() == [GateKind.X, 1, 1, 1]
    (producer,) = (
        thread for thread in threading.enumerate() if thread.name == "ge-export listing" and thread.is_alive()
    )
    chunks.close()
    producer.join(60)
    assert not producer.is_alive()


def test_a_late_fault_in_machine_code_is_named_and_no_gate_comes_twice(always_compile):
    firsts = []
    with pytest.raises(ge.InputError, match=r"CCX acts on q\[400001\], but q has size 400000"):
        for chunk in gate_chunks(long_loop(300_000, size=400_000)):
            firsts.append(chunk[:, 1])
    seen = np.concatenate(firsts)
    assert len(seen) > BATCH_GATES and np.array_equal(seen, np.arange(len(seen)) // 3)


# A condition keeps the interpreter from sweeping the loop; padding makes a template long enough for a table.
SHAPES = {
    "sweep": lambda gate: looping(21, gate),
    "single": lambda gate: looping(21, If(i + 1, (gate,))),
    "table": lambda gate: looping(21, *[Gate(GateKind.X, (R,))] * 9, gate),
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


@pytest.mark.parametrize("distance", range(-1, 7))
def test_interleaved_operands_are_refused_only_where_they_meet(distance):
    x, y = variable("x"), variable("y")
    gates = tuple(Gate(GateKind.CX, (Q + x + offset, Q + y)) for offset in (0, 2, 5, 0, 2))
    call = Call(Routine("comb", ("x", "y"), gates), (i, 4 + distance))
    circuit = Circuit(REGISTERS, (Loop("i", 4, 5, (If(i, (call,)),)),))
    if distance in (0, 2, 5):
        assert_refused(circuit, rf"in routine comb: .* CX on q\[{4 + distance}\]")
    else:
        assert listed(circuit, "native").tolist() == as_rows(list_gates(circuit))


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
    with pytest.raises(ge.InputError, match="must be a Circuit"):
        gate_array(ge.Spec(2, "2x2"))
