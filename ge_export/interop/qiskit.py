"""Qiskit circuits, built gate by gate."""

from typing import Any

from ge_export.constructions import build
from ge_export.engine import count_gates, gate_chunks
from ge_export.errors import LimitError
from ge_export.interop.arguments import checked, identifier
from ge_export.ir import Circuit, GateKind
from ge_export.spec import Spec
from ge_export.support.packages import import_extra

MAX_GATES = 5_000_000


def to_qiskit(spec: Spec | Circuit, *, max_gates: int = MAX_GATES) -> Any:
    """A `QuantumCircuit` of x, cx, ccx, swap and cswap on the registers `matrix`, `ok` and `work`.

    Qiskit holds every gate and qubit in memory, so more than `max_gates` of either are refused.
    """
    qiskit = import_extra("qiskit", "qiskit")
    name, circuit = (
        ("circuit", spec) if isinstance(spec, Circuit) else (identifier(checked(spec)), build(spec))
    )
    gates = count_gates(circuit).total
    if max(gates, circuit.qubits) > max_gates:
        raise LimitError(
            f"the circuit has {gates:,} gates on {circuit.qubits:,} qubits, and the limit for Qiskit is "
            f"{max_gates:,} of either. Raise max_gates, or use to_qualtran or to_qref, which list no gates."
        )
    registers = [qiskit.QuantumRegister(register.size, register.name) for register in circuit.registers]
    result = qiskit.QuantumCircuit(*registers, name=name)
    qubits = list(result.qubits)
    adders = [(getattr(result, kind.info.qasm or "measure"), kind.arity) for kind in GateKind]
    for chunk in gate_chunks(circuit, "Building the Qiskit circuit"):
        for kind, *operands in chunk.tolist():
            add, arity = adders[kind]
            add(*(qubits[number] for number in operands[:arity]))
    return result
