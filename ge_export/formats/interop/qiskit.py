"""Qiskit circuits, built gate by gate."""

from collections.abc import Callable
from typing import Any

from ge_export.engine import count_gates
from ge_export.errors import LimitError
from ge_export.formats.interop.arguments import Source
from ge_export.formats.writers.measuring import listed_gates, measures
from ge_export.formats.writers.names import Names
from ge_export.ir import Circuit, GateKind
from ge_export.ir.expr import as_integer
from ge_export.spec import Spec
from ge_export.support.packages import import_extra

MAX_GATES = 5_000_000


def to_qiskit(
    spec: Spec | Circuit,
    *,
    max_gates: int = MAX_GATES,
    name: str | None = None,
    gates: str | None = None,
    uncompute: str | None = None,
) -> Any:
    """A `QuantumCircuit` with the same registers and gates, called `name`.

    Qiskit holds every gate and qubit in memory, so more than `max_gates` of either are refused. A circuit
    that measures also gets the one-bit register `outcome`, and Qiskit cannot invert it or make it a gate.

    >>> circuit = ge.to_qiskit(ge.Spec(2, "2x3", flag=True), name="Step")
    >>> circuit.name, [register.name for register in circuit.qregs]
    ('Step', ['matrix', 'ok', 'work'])
    """
    import_extra("qiskit", "qiskit")
    limit = as_integer(max_gates, "max_gates", least=0)
    source = Source.of(spec, name, gates, uncompute)
    total, qubits = count_gates(source.circuit).total, source.circuit.qubits
    if max(total, qubits) > limit:
        raise LimitError(
            f"the circuit has {total:,} gates on {qubits:,} qubits, and the limit for Qiskit is "
            f"{limit:,} of either. Raise max_gates, or use to_qualtran or to_qref, which list no gates."
        )
    return qiskit_circuit(source.circuit, source.title)


def qiskit_circuit(circuit: Circuit, name: str, rename: Callable[[str], str] = str) -> Any:
    qiskit = import_extra("qiskit", "qiskit")
    sizes = {rename(register.name): register.size for register in circuit.registers if register.size}
    result = qiskit.QuantumCircuit(*map(qiskit.QuantumRegister, sizes.values(), sizes), name=name)
    if measures(circuit):
        result.add_register(qiskit.ClassicalRegister(1, Names(sizes).outcome()))

    def cz_if(_measured: Any, first: Any, second: Any) -> None:
        with result.if_test((result.cregs[0], 1)):
            result.cz(first, second)

    special = {GateKind.MEASURE: lambda qubit: result.measure(qubit, 0), GateKind.CZ_IF: cz_if}
    adders: list[Any] = [special.get(kind) or getattr(result, str(kind.info.qasm)) for kind in GateKind]
    arities = [kind.arity for kind in GateKind]
    qubits = list(result.qubits)
    for chunk in listed_gates(circuit, "Building the Qiskit circuit"):
        for kind, *operands in chunk.tolist():
            adders[kind](*(qubits[number] for number in operands[: arities[kind]]))
    return result
