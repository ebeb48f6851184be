"""Lowered circuits against Qiskit's matrices of the circuits that they came from."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from qiskit import QuantumCircuit
from qiskit.quantum_info import Operator

import ge_export as ge
from ge_export.ir import Builder, GateKind, Qubit, routine

Q = Qubit("q")
ARITY = {"ccx": 3, "cswap": 3, "cx": 2, "swap": 2, "cz": 2, "x": 1, "z": 1, "t": 1, "h": 1}


def matrix(circuit):
    qiskit = QuantumCircuit(circuit.qubits)
    for chunk in ge.gate_chunks(circuit):
        for kind, *qubits in chunk.tolist():
            getattr(qiskit, GateKind(kind).name.lower())(*qubits[: GateKind(kind).arity])
    return Operator(qiskit).data


def t_count(circuit, **options):
    return ge.count(circuit, gates="clifford+t", **options).t_count


gates = st.tuples(
    st.sampled_from(["ccx", "ccx", "ccx", *ARITY]), st.permutations(range(5)), st.integers(0, 2)
)
programs = st.recursive(
    st.lists(gates, min_size=1, max_size=2),
    lambda inner: st.lists(gates | st.tuples(st.just("within"), inner, inner), min_size=1, max_size=2),
    max_leaves=5,
)


def emit(b, program):
    for name, first, second in program:
        if name == "within":
            with b.within():
                emit(b, first)
            with b.apply():
                emit(b, second)
            continue
        indices = first[: ARITY[name]]
        if second == 0:
            getattr(b, name)(*(Q + at for at in indices))
        elif second == 1:
            with b.loop("i", 0, 2) as i:
                getattr(b, name)(*(Q + at + i for at in indices))
        else:
            routine("one")(lambda b, *qubits, name=name: getattr(b, name)(*qubits))(
                b, *(Q + at for at in indices)
            )


@settings(max_examples=50)
@given(programs, programs)
def test_clifford_t_is_the_same_unitary(compute, action):
    b = Builder()
    emit(b, [("within", compute, action)])
    circuit = b.circuit(q=6)
    lowered = ge.lower(circuit, gates="clifford+t")
    assert np.allclose(matrix(lowered), matrix(circuit))
    assert not ge.count(lowered).toffoli


@pytest.mark.parametrize(
    ("action", "each"),
    [
        (lambda b: b.z(Q + 2), 4),
        (lambda b: b.cx(Q + 2, Q + 3), 4),
        (lambda b: b.h(Q + 3), 4),
        (lambda b: b.cx(Q + 3, Q + 2), 7),
        (lambda b: b.x(Q), 7),
        (lambda b: b.h(Q + 1), 7),
    ],
)
def test_a_relative_phase_is_left_only_where_it_cancels(action, each):
    b = Builder()
    with b.within():
        b.ccx(Q, Q + 1, Q + 2)
    with b.apply():
        action(b)
    assert t_count(b.circuit(q=4)) == 2 * each


def test_an_oracle_takes_four_t_gates_for_each_toffoli():
    b = Builder()
    with b.ancilla(2) as ok:
        with b.within():
            b.call(ge.build(ge.Spec(2, "9x9", construction="lean", flag=True)), matrix=Q, ok=ok)
        with b.apply():
            b.cx(ok, Qubit("answer"))
            with b.within():
                b.cx(ok, ok + 1)
            with b.apply():
                b.z(ok + 1)
    circuit = b.circuit(q=81, answer=1)
    assert t_count(circuit) == 4 * ge.count(circuit).toffoli


@pytest.mark.parametrize("scoped", [False, True])
def test_a_toffoli_onto_a_fresh_ancilla_is_an_and(scoped):
    b = Builder()
    with b.ancilla(1) as both:
        if scoped:
            with b.within():
                b.ccx(Q, Q + 1, both)
            with b.apply():
                b.cx(both, Q + 2)
        else:
            b.ccx(Q, Q + 1, both)
            b.cx(both, Q + 2)
            b.ccx(Q, Q + 1, both)
    circuit = b.circuit(q=3)
    assert np.allclose(matrix(ge.lower(circuit, gates="clifford+t"))[:, :8], matrix(circuit)[:, :8])
    assert (t_count(circuit), t_count(circuit, uncompute="measure")) == (8, 4)
    measured = ge.count(circuit, uncompute="measure")
    # AND, CNOT, H, measurement, and the CZ and reset that wait for it.
    assert (measured.toffoli, measured.measurements, measured.depth) == (1, 1, 6)


def test_only_the_ends_of_an_ancilla_are_known_to_be_zero():
    b = Builder()
    with b.ancilla(1) as parity:
        for first in (Q, Q + 2, Q, Q + 2):
            b.ccx(first, first + 1, parity)
    circuit = b.circuit(q=4)
    assert t_count(circuit) == 4 + 7 + 7 + 4
    assert np.allclose(matrix(ge.lower(circuit, gates="clifford+t"))[:, :16], matrix(circuit)[:, :16])


@pytest.mark.parametrize("gates", ["toffoli", "clifford+t"])
@pytest.mark.parametrize("outcome", [0, 1])
def test_measuring_leaves_no_phase_in_either_direction(gates, outcome):
    b = Builder()
    b.mcx([Q + at for at in range(4)], Q + 4)
    circuit = b.circuit(q=5)
    states = np.arange(32)[:, None] >> np.arange(5) & 1
    lowered = ge.lower(circuit, gates=gates, uncompute="measure")
    for each in (lowered, lowered.inverse(), ge.lower(lowered, gates="clifford+t")):
        bits, eighths = ge.run(each, states, phases=True, outcome=outcome)
        assert (bits == ge.run(circuit, states)).all() and not eighths.any()
        assert ge.count(each).measurements == 2


def test_gates_of_a_flat_file_are_lowered_too(tmp_path):
    path = tmp_path / "long.qasm"
    lines = "cswap q[2], q[0], q[1];\nt q[1];\nccx q[0], q[1], q[3];\nswap q[3], q[2];\n" * 301
    path.write_text(f'OPENQASM 3.0;\ninclude "stdgates.inc";\nqubit[4] q;\n{lines}')
    circuit = ge.read_file(path).circuit.inverse()
    assert t_count(circuit) == 301 * 15
    assert ge.count(ge.lower(circuit, gates="clifford+t")).seven_t_toffolis == 301 * 2
    states = np.arange(16)[:, None] >> np.arange(4) & 1
    got = ge.run(ge.lower(circuit, gates="clifford+t"), states, phases=True)
    assert all((a == b).all() for a, b in zip(got, ge.run(circuit, states, phases=True), strict=True))


def test_unknown_choices_are_refused():
    with pytest.raises(ge.InputError, match=r"Did you mean 'clifford\+t'"):
        ge.count(ge.build(ge.Spec(2, "2x2")), gates="clifford-t")
    with pytest.raises(ge.InputError, match="not a Spec or a Circuit"):
        ge.count("2x2")
