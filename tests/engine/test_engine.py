from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings

from ge_export import InputError, LimitError, count
from ge_export.engine import (
    count_gates,
    expander,
    gate_array,
    gate_chunks,
    run,
    toffoli_depth,
    toffoli_depth_bound,
)
from ge_export.ir import Builder, Circuit, GateKind, Qubit, routine
from tests.engine.plain import apply_gates, circuits, list_gates, toffoli_layers

Q = Qubit("q")


def named(array):
    return [(GateKind(kind).name, qubits[: GateKind(kind).arity]) for kind, *qubits in array.tolist()]


@settings(max_examples=120)
@given(circuits())
def test_engine_agrees_with_a_plain_interpreter(circuit):
    gates = list_gates(circuit)
    for form in ("interpreted", "compiled"):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(expander._expand, "pick", lambda _work, form=form: getattr(expander._expand, form))
            assert named(gate_array(circuit)) == gates
    assert named(gate_array(circuit.inverse())) == gates[::-1]

    tally, counts = Counter(name for name, _ in gates), count_gates(circuit)
    assert counts.toffoli == tally["CCX"] + tally["CSWAP"]
    assert counts.cnot == tally["CX"] + 2 * tally["CSWAP"] + 3 * tally["SWAP"]
    assert counts.nots == tally["X"]
    assert toffoli_layers(gates) == toffoli_depth(circuit) <= toffoli_depth_bound(circuit)

    states = np.random.default_rng(0).integers(0, 2, (67, circuit.qubits), np.uint8)
    results = run(circuit, states)
    assert (run(circuit, states[:64]) == results[:64]).all()
    for case in (0, 9, 66):
        assert results[case].tolist() == apply_gates(gates, states[case].tolist())


@pytest.mark.parametrize("inverse", [False, True])
def test_a_loop_longer_than_a_chunk_resumes_where_it_stopped(inverse):
    b = Builder()
    b.x(Q)
    with b.loop("i", 0, 30_000) as i:
        b.x(Q + i)
        b.cx(Q + i, Q + i + 1)
        b.ccx(Q + i, Q + i + 1, Q + 2 * i + 2)
    circuit = b.circuit(q=60_001).inverse() if inverse else b.circuit(q=60_001)
    assert max(map(len, gate_chunks(circuit))) <= expander.CHUNK_GATES
    assert named(gate_array(circuit)) == list_gates(circuit)


def test_counts_do_not_overflow():
    b = Builder()
    with b.loop("i", 0, 10**18), b.loop("j", 0, 10**18), b.loop("k", 0, 1000) as k, b.loop("l", 0, k):
        b.cswap(Q, Q + 1, Q + 2)
        b.x(Q)
    costs, passes = count(b.circuit(q=3)), 10**36 * 499_500
    assert (costs.toffoli, costs.cnot, costs.nots) == (passes, 2 * passes, passes)
    assert (costs.toffoli_depth, costs.toffoli_depth_upper_bound) == (None, passes)


def test_only_outermost_operations_are_counted():
    @routine()
    def inner(b, q):
        b.mark_operation("inner", (q, 1))
        b.x(q)

    @routine()
    def outer(b, q, times):
        b.mark_operation("outer", (q, 1))
        with b.loop("i", 0, times):
            inner(b, q)

    b = Builder()
    outer(b, Q, 5)
    inner(b, Q)
    costs = count(b.circuit(q=1))
    assert (costs.operations, costs.nots) == ({"inner": 1, "outer": 1}, 6)


@pytest.mark.parametrize(
    ("operand", "message"),
    [
        (lambda i: i + 2, "outside its register"),
        (lambda i: 3 - 2 * i, "outside its register"),
        (lambda i: 2**60 * i + 1, "outside its register"),
        (lambda i: 3 - i, "same qubit twice"),
        (lambda i: 1 + 2 // (i - 1) % 1 + 2 // (1 - i), "divides by zero"),
    ],
)
def test_bad_operands_are_refused(operand, message):
    b = Builder()
    with b.loop("i", 0, 17 if "outside" in message else 4) as i:
        b.cx(Q, Q + operand(i))
    with pytest.raises(InputError, match=message):
        gate_array(b.circuit(q=4, other=100))


def test_counting_effort_can_be_limited():
    b = Builder()
    with b.loop("i", 0, 10**15) as i, b.loop("j", 0, i):
        b.x(Q)
    with pytest.raises(LimitError, match="limit of 1,000 steps"):
        count_gates(b.circuit(q=1), effort=1000)


def test_builder_refuses_misuse():
    b = Builder()
    b.x(Q)
    with pytest.raises(InputError, match="register 'q'"):
        b.circuit(r=1)
    with b.within():
        b.x(Q)
    with pytest.raises(RuntimeError, match="followed directly"):
        b.x(Q)
    assert toffoli_depth(Circuit((), ())) == 0
