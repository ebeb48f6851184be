"""What we read for a gate, against Qiskit's matrix for it."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from qiskit import QuantumCircuit, qasm2, qasm3
from qiskit.circuit.library import U3Gate, get_standard_gate_name_mapping
from qiskit.quantum_info import Operator
from qiskit.synthesis import OneQubitEulerDecomposer

from ge_export.formats.readers.gates.library import LIBRARY
from ge_export.ir import Role

QISKIT = get_standard_gate_name_mapping()
HEAD = 'include "stdgates.inc";\n'


def assert_acts_like(files, text, wanted):
    """Up to a global phase, with our added qubits at zero before and after."""
    imported = files.read(text)
    circuit = QuantumCircuit(imported.circuit.qubits)
    for name, *qubits in map(str.split, files.gates(text)):
        circuit.append(QISKIT[name], list(map(int, qubits)))
    size = 2**wanted.num_qubits
    assert imported.circuit.qubits - imported.added_qubits == wanted.num_qubits
    assert Operator(Operator(circuit).data[:size, :size]).equiv(Operator(wanted))


def applied(gate):
    circuit = QuantumCircuit(gate.num_qubits)
    circuit.append(gate, range(gate.num_qubits))
    return circuit


@pytest.mark.parametrize("name", sorted(LIBRARY.keys() & QISKIT.keys()))
def test_each_standard_gate(files, name):
    gate = QISKIT[name]
    step = np.pi / 2 if name.startswith("c") and name != "cp" else np.pi / 4
    for multiples in [(1, 2, -1, 3), (-3, 1, 3, 2), (2, 5, 0, 1), (4, 3, 1, 0)] if gate.params else [()]:
        circuit = applied(gate.base_class(*(step * each for each in multiples[: len(gate.params)])))
        assert_acts_like(files, qasm2.dumps(circuit), circuit)


@pytest.mark.parametrize("name", ["x", "cx", "ccx", "swap", "cswap", "h", "z", "cz", "s", "sdg", "t", "sx"])
@pytest.mark.parametrize("controls", [1, 3])
def test_each_exact_gate_under_controls(files, name, controls):
    gate = QISKIT[name].inverse().control(controls, ctrl_state=2**controls - 2, annotated=True)
    modifiers = "inv @ negctrl @ " + ("ctrl(2) @ " if controls > 1 else "")
    qubits = ", ".join(f"q[{at}]" for at in range(gate.num_qubits))
    assert_acts_like(files, f"{HEAD}qubit[{gate.num_qubits}] q;\n{modifiers}{name} {qubits};", applied(gate))


@settings(max_examples=30)
@given(st.lists(st.sampled_from(["h", "s", "x", "t"]), max_size=12).filter(lambda word: word.count("t") <= 4))
def test_merged_gates_are_found_again_with_no_more_t_gates(files, word):
    circuit = QuantumCircuit(1)
    for name in word:
        circuit.append(QISKIT[name], [0])
    text = qasm2.dumps(applied(U3Gate(*OneQubitEulerDecomposer("U3").angles(Operator(circuit).data))))
    assert_acts_like(files, text, circuit)
    assert sum(gate.startswith("t") for gate in files.gates(text)) <= word.count("t")


def mcx(controls, **options):
    circuit = QuantumCircuit(controls + 1)
    circuit.mcx(list(range(1, controls + 1)), 0, **options)
    return circuit


@pytest.mark.parametrize(("controls", "dumps"), [(3, qasm3.dumps), (4, qasm2.dumps), (5, qasm2.dumps)])
def test_qiskits_mcx_becomes_a_tree_of_toffolis(files, controls, dumps):
    circuit = mcx(controls, ctrl_state=2)
    assert_acts_like(files, dumps(circuit), circuit)
    assert sum(gate.startswith("ccx") for gate in files.gates(dumps(circuit))) == 2 * controls - 3
    added = files.read(dumps(circuit)).circuit.registers[-1]
    assert (added.size, added.role) == (controls - 2, Role.ZERO)


def test_a_z_with_many_controls_is_recognised_too(files):
    circuit = QuantumCircuit(5)
    circuit.mcp(np.pi, [0, 1, 2, 3], 4)
    assert_acts_like(files, qasm2.dumps(circuit), circuit)


def test_the_name_mcx_is_not_trusted(files):
    text = qasm2.dumps(mcx(3))
    assert "is a rotation" in files.refusal(text.replace("p(-pi/8) q1", "p(pi/8) q1"))
