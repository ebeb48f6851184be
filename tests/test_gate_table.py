"""Every row of the gate table goes through every consumer. Qiskit and qdk say what each name means."""

import numpy as np
import pytest
import qdk
import qdk.qre
from qiskit.circuit.library import get_standard_gate_name_mapping
from qiskit.quantum_info import Operator

import ge_export as ge
from ge_export.engine import count_gates
from ge_export.ir import Circuit, Gate, GateKind, Loop, Qubit, Register
from ge_export.jobs.estimation import memory
from tests.formats.writers.consumers import ROUTES

UNITARY = [kind for kind in GateKind if kind.info.inverse is not None]
UNDO_AND = [(GateKind.H, 2), (GateKind.MEASURE, 2), (GateKind.CZ_IF, 2, 0, 1), (GateKind.RESET, 2)]
"""The one sequence in which all consumers take the gates that are not unitary."""


def gate(kind, *places):
    return Gate(kind, tuple(Qubit("q", at) for at in places))


def alone(kind):
    return Circuit((Register("q", kind.arity),), (gate(kind, *range(kind.arity)),))


def with_every_kind():
    """An AND and its measured undoing, then each unitary gate. The loop is for the compact styles."""
    unitary = [gate(kind, *(2, 0, 1)[: kind.arity]) for kind in UNITARY]
    undone = (gate(GateKind.CCX, 0, 1, 2), *(gate(*each) for each in UNDO_AND))
    return Circuit((Register("q", 3),), (*undone, Loop("i", 0, 2, tuple(unitary))))


def simulated(circuit, inputs=None):
    """The matrix, with the first qubit as the lowest bit. Only its first `inputs` columns are filled."""
    matrix = np.zeros((2**circuit.qubits, inputs or 2**circuit.qubits), complex)
    for column in range(matrix.shape[1]):
        for bits, value in ge.amplitudes(circuit, column >> np.arange(circuit.qubits) & 1).items():
            matrix[np.dot(bits, 2 ** np.arange(circuit.qubits)), column] = value
    return matrix


def in_qiskit(kind):
    return Operator(get_standard_gate_name_mapping()[kind.info.qasm])


def test_no_kind_is_left_out():
    assert all(count_gates(with_every_kind()).gates.values())


@pytest.mark.parametrize("kind", UNITARY, ids=lambda kind: kind.name)
def test_a_row_describes_the_gate_that_qiskit_knows_by_its_name(kind):
    expected, circuit = in_qiskit(kind), alone(kind)
    assert np.allclose(simulated(circuit), expected.data)
    assert np.allclose(simulated(circuit.inverse()), expected.adjoint().data)
    assert np.allclose(
        simulated(Circuit(circuit.registers, [gate(part, *on) for part, on in kind.parts])), expected.data
    )
    assert np.allclose(simulated(ge.lower(circuit, gates="clifford+t")), expected.data)
    assert Operator(ge.to_qiskit(circuit)) == expected

    rows, columns = np.nonzero(np.abs(expected.data) > 1e-9)
    assert kind.keeps_basis_states == (len(rows) == 2**kind.arity)
    assert kind.is_classical == bool(np.allclose(expected.data[rows, columns], 1))
    assert kind.info.changes == tuple(at for at in range(kind.arity) if ((rows ^ columns) >> at & 1).any())
    controls = 2 ** (kind.arity - kind.base.arity)
    assert np.allclose(
        expected.data[controls - 1 :: controls, controls - 1 :: controls], in_qiskit(kind.base).data
    )


@pytest.mark.parametrize("kind", UNITARY, ids=lambda kind: kind.name)
def test_qualtran_gets_the_same_matrix(kind):
    matrix = ge.to_qualtran(alone(kind)).decompose_bloq().to_cirq_circuit().unitary()
    assert Operator(matrix).reverse_qargs() == in_qiskit(kind)


@pytest.mark.parametrize("kind", [kind for kind in UNITARY if kind.info.qsharp], ids=lambda kind: kind.name)
def test_qdk_reads_the_qsharp_name_so_and_compiles_it_to_the_qir_name(kind):
    context = qdk.Context(target_profile=qdk.TargetProfile.Adaptive_RIF)
    call = f"{kind.info.qsharp}({', '.join(f'q[{at}]' for at in range(kind.arity))})"
    program = f"{{ use q = Qubit[{kind.arity}]; {call}; MResetEachZ(q) }}"
    assert f"@__quantum__qis__{kind.info.qir}(" in str(context.compile(program))
    # Entangling each qubit with another one makes the state the gate's matrix.
    context.eval(f"use q = Qubit[{kind.arity}]; use r = Qubit[{kind.arity}];")
    context.eval(f"for at in 0..{kind.arity - 1} {{ H(r[at]); CNOT(r[at], q[at]); }} {call};")
    matrix = np.reshape(context.dump_machine().as_dense_state(), (2**kind.arity, -1)) * 2 ** (kind.arity / 2)
    assert Operator(matrix).reverse_qargs() == in_qiskit(kind)


@pytest.mark.filterwarnings("ignore:.*measures in the middle")
@pytest.mark.parametrize("route", ROUTES)
def test_every_format_writes_and_reads_every_kind(route, tmp_path):
    circuit = with_every_kind()
    if "qsharp" in route:  # Q# takes a measurement only as the undoing of an AND.
        anded = (
            Gate(GateKind.CCX, circuit.body[0].qubits, zero="before"),
            Gate(GateKind.CCX, circuit.body[0].qubits, zero="after"),
        )
        circuit = ge.lower(Circuit(circuit.registers, (*anded, circuit.body[-1])), uncompute="measure")
    [file] = ge.export(circuit, tmp_path / "files", **ROUTES[route][0])
    read = ge.read_file(file.path).circuit
    assert np.allclose(simulated(read, 4), simulated(circuit, 4))
    assert ge.count(read).t_count == ge.count(circuit).t_count


def test_counts_depths_drawings_and_estimates_take_every_kind():
    circuit = with_every_kind()
    costs, parts = ge.count(circuit), [part for kind in UNITARY for part, _ in kind.parts]
    assert (costs.toffoli, costs.cnot) == (1 + 2 * parts.count(GateKind.CCX), 2 * parts.count(GateKind.CX))
    assert costs.toffoli_depth == costs.toffoli and costs.measurements == 1
    assert sum(ge.to_qualtran(circuit).call_graph(max_depth=9)[1].values()) == 2 + 2 * len(parts)
    assert ge.to_qiskit(circuit).size() == count_gates(circuit).total
    assert "q" in ge.draw(circuit, level="gate")
    assert ge.estimate(circuit, layout="memory").physical_qubits > 3


def test_the_estimator_knows_every_instruction():
    ids = qdk.qre.instruction_ids
    for kind in GateKind:
        parts = [kind] if kind.info.qre else [part for part, _ in kind.parts]
        assert memory._trace(alone(kind)).gate_counts.keys() == {
            getattr(ids, part.info.qre) for part in parts
        }
