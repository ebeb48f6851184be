"""Runs exported programs in tools that we did not write. Each returns the measured bits of each shot."""

import re

import numpy as np
import qdk
import qirrunner
from qdk import openqasm


def flatten(results):
    groups = results if isinstance(results, tuple) else [results]
    return [int(str(result) == "One") for group in groups for result in group]


def in_qdk_openqasm(path, shots=1):
    text = path.read_text("utf-8")
    shown = [flatten(shot) for shot in openqasm.run(text, shots=shots, seed=1)]
    # qdk also reports the global bits that measurements in mid-circuit write.
    extra = len(re.findall(r"^(?:bit\[1\]|creg) outcome(?:_+\d+)?[;\[]", text, re.M))
    return [bits[: len(bits) - extra] for bits in shown]


def in_qdk_qsharp(path, shots=1):
    context = qdk.Context()
    context.eval(path.read_text("utf-8"))
    return [flatten(shot) for shot in context.run("Main()", shots, seed=1)]


def qirrunner_lines(path, shots=1):
    handler = qirrunner.OutputHandler()
    qirrunner.run(str(path), shots=shots, rng_seed=1, output_fn=handler.handle)
    return [line.split("\t") for line in handler.get_output().splitlines()]


def in_qirrunner(path, shots=1):
    bits = [int(line[2]) for line in qirrunner_lines(path, shots) if line[:2] == ["OUTPUT", "RESULT"]]
    return np.reshape(bits, (shots, -1)).tolist()


ROUTES = {
    "flat qasm3": ({"format": "qasm3", "style": "flat"}, in_qdk_openqasm),
    "compact qasm3": ({"format": "qasm3", "style": "compact"}, in_qdk_openqasm),
    "qasm2": ({"format": "qasm2"}, in_qdk_openqasm),
    "flat qsharp": ({"format": "qsharp", "style": "flat"}, in_qdk_qsharp),
    "compact qsharp": ({"format": "qsharp", "style": "compact"}, in_qdk_qsharp),
    "opaque qir": ({"format": "qir"}, in_qirrunner),
    "typed qir": ({"format": "qir", "pointers": "typed"}, in_qirrunner),
    "bitcode": ({"format": "qir-bc"}, in_qirrunner),
    "compact qir": ({"format": "qir", "style": "compact"}, in_qirrunner),
    "compact typed qir": ({"format": "qir", "style": "compact", "pointers": "typed"}, in_qirrunner),
    "compact bitcode": ({"format": "qir-bc", "style": "compact"}, in_qirrunner),
}


def in_qiskit(circuit, amplitudes, rng):
    """The state after a Qiskit circuit, whose measurements and resets Statevector samples."""
    from qiskit.quantum_info import Statevector

    state, outcome = Statevector(amplitudes), None
    for step in circuit.data:
        qubits = [circuit.find_bit(qubit).index for qubit in step.qubits]
        if step.name == "measure":
            state.seed(rng)
            outcome, state = state.measure(qubits)
        elif step.name == "reset":
            state = state.reset(qubits)
        elif step.name != "if_else":
            state = state.evolve(step.operation, qubits)
        elif int(outcome) == step.operation.condition[1]:
            state = state.evolve(step.operation.blocks[0], qubits)
    return state.data
