import numpy as np
import pytest
from qiskit import QuantumCircuit, QuantumRegister, qasm3
from qiskit.circuit import Parameter, Qubit
from qiskit.quantum_info import Operator, Statevector

import ge_export as ge
from ge_export.formats.interop import from_qiskit


def listed(circuit):
    return [(each.name, [circuit.find_bit(q).index for q in each.qubits]) for each in circuit.data]


@pytest.mark.filterwarnings("ignore:This is an experimental")
def test_registers_and_gates_are_those_of_the_exported_file():
    spec = ge.Spec(3, "2x3", flag=True, reduce=True)
    circuit = ge.to_qiskit(spec)
    sizes = [("matrix", 12), ("ok", 1), ("work", ge.count(spec).work_qubits)]
    assert [(register.name, register.size) for register in circuit.qregs] == sizes
    assert listed(circuit) == listed(qasm3.loads_experimental(ge.dumps(spec, style="flat")))


def test_as_a_gate_it_solves_a_system():
    gate = ge.to_qiskit(ge.Spec(2, "2x3", flag=True, reduce=True)).to_gate()
    host = QuantumCircuit(gate.num_qubits)
    host.x([1, 2, 3, 4])  # y = 1 and x + y = 0
    host.append(gate, host.qubits)
    (state,) = Statevector(host).probabilities_dict()
    bits = state[::-1]
    assert (bits[2], bits[5], bits[6], bits[7:]) == ("1", "1", "1", "0")


def test_the_gate_has_our_inverse():
    spec = ge.Spec(2, "2x2")
    backwards = Operator(ge.to_qiskit(spec.replace(inverse=True)))
    assert Operator(ge.to_qiskit(spec).to_gate().inverse()) == backwards
    assert not np.allclose(backwards.data, np.eye(backwards.dim[0]))


def test_a_circuit_of_your_own_is_converted():
    spec = ge.Spec(2, "3x3")
    assert listed(ge.to_qiskit(ge.build(spec).inverse())) == listed(ge.to_qiskit(spec))[::-1]


def test_the_gate_limit():
    with pytest.raises(ge.LimitError, match="5,000,000"):
        ge.to_qiskit(ge.Spec(preset="mceliece348864"))
    with pytest.raises(ge.LimitError, match="Raise max_gates"):
        ge.to_qiskit(ge.Spec(2, "3x3"), max_gates=20)


def test_a_qiskit_circuit_is_read_without_a_file():
    theirs = QuantumCircuit(QuantumRegister(3, "key"), QuantumRegister(2, "flags"))
    theirs.h(0)
    theirs.mcx([0, 1, 2], 4)
    theirs.rz(np.pi / 4, 3)
    theirs.cswap(4, 1, 3)
    ours = from_qiskit(theirs)
    assert [(each.name, each.size) for each in ours.registers[:2]] == [("key", 3), ("flags", 2)]
    assert all(each.role is ge.ir.Role.ZERO for each in ours.registers[2:])
    assert Operator(Operator(ge.to_qiskit(ours)).data[:32, :32]).equiv(Operator(theirs))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda circuit: circuit.rz(0.3, 0), r"at 'rz\(0.3\) q\[0\];'.*rotation"),
        (lambda circuit: circuit.rz(Parameter("angle"), 0), "angle"),
        (lambda circuit: circuit.measure_all(), "measures or resets"),
        (lambda circuit: circuit.reset(0), "measures or resets"),
        (lambda circuit: circuit.add_bits([Qubit()]), "in one register"),
    ],
)
def test_what_a_circuit_of_ours_cannot_hold_is_refused(change, message):
    change(circuit := QuantumCircuit(2))
    with pytest.raises(ge.InputError, match=message):
        from_qiskit(circuit)


def test_measurements_of_different_qubits_run_side_by_side():
    def depth(ands):
        b, run = ge.ir.Builder(), ge.ir.Qubit("q")
        with b.loop("at", 0, ands) as at:
            b.undo_and(run + 3 * at, run + 3 * at + 1, run + 3 * at + 2)
        circuit = ge.to_qiskit(b.circuit(q=3 * ands), uncompute="measure")
        assert [(each.name, each.size) for each in circuit.cregs] == [("outcome", ands)]
        return circuit.depth()

    assert depth(5) == depth(1)
