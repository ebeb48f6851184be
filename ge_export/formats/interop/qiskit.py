"""Qiskit circuits: built gate by gate from ours, and read back through OpenQASM."""

from collections.abc import Callable
from typing import Any

from ge_export.engine import count_gates, gate_chunks
from ge_export.errors import InputError, LimitError, shown
from ge_export.formats.interop.arguments import Source
from ge_export.formats.readers.faults import Fault, PastLimit
from ge_export.formats.readers.qasm import read_qasm
from ge_export.formats.writers.measuring import measures, unrolled_gates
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
    that measures also gets the register `outcome`, with a bit for each measured qubit, and Qiskit cannot
    invert it or make it a gate.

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
    return qiskit_circuit(source.circuit, source.title, one_outcome=False)


def from_qiskit(circuit: Any) -> Circuit:
    """A Qiskit `QuantumCircuit` as a `Circuit`, for `b.call`, `count` or `export`, up to a global phase.

    It takes the gates that `read_file` takes in OpenQASM, so no arbitrary rotation, and no final measurement.
    Registers keep their names. One named `work` must start and end at zero.

    >>> from qiskit import QuantumCircuit
    >>> theirs = QuantumCircuit(3)
    >>> _ = theirs.ccx(0, 1, 2)
    >>> ge.run(ge.from_qiskit(theirs), [[1, 1, 0]]).tolist()
    [[1, 1, 1]]
    """
    qiskit, qasm3 = import_extra("qiskit", "qiskit"), import_extra("qiskit.qasm3", "qiskit")
    if not isinstance(circuit, qiskit.QuantumCircuit):
        raise InputError(f"from_qiskit is given {shown(circuit)}, but takes a QuantumCircuit.")
    if [qubit for register in circuit.qregs for qubit in register] != list(circuit.qubits):
        raise InputError(
            "each qubit of the Qiskit circuit must lie in one register, in the order of the registers. "
            "Compose it onto QuantumCircuit(circuit.num_qubits) first."
        )
    if circuit.layout is not None:
        raise InputError(
            "the Qiskit circuit has a layout, which permutes its qubits. Give it before routing."
        )
    try:
        text = qasm3.dumps(circuit)
        imported = read_qasm([text.encode()])
    except qiskit.QiskitError as error:
        raise InputError(f"Qiskit cannot write the circuit as OpenQASM: {error}") from error
    except Fault as fault:
        place = f", at {shown(text.splitlines()[fault.line - 1].strip())}" if fault.line else ""
        kind = LimitError if isinstance(fault, PastLimit) else InputError
        raise kind(f"the Qiskit circuit{place}: {fault}") from None
    if len(imported.measured) or len(imported.reset_first):
        raise InputError(
            "the Qiskit circuit measures or resets qubits. Leave that out, and measure in export."
        )
    return imported.circuit


def qiskit_circuit(
    circuit: Circuit, name: str, rename: Callable[[str], str] = str, *, one_outcome: bool = True
) -> Any:
    """With `one_outcome` all measurements share a bit, which suits a drawing but puts them in sequence."""
    qiskit = import_extra("qiskit", "qiskit")
    sizes = {rename(register.name): register.size for register in circuit.registers if register.size}
    result = qiskit.QuantumCircuit(*map(qiskit.QuantumRegister, sizes.values(), sizes), name=name)
    qubits, outcomes = list(result.qubits), {}
    if measures(circuit):
        chunks = (chunk[chunk[:, 0] == GateKind.MEASURE, 1].tolist() for chunk in gate_chunks(circuit))
        measured = sorted(set().union(*chunks))
        bits = qiskit.ClassicalRegister(1 if one_outcome else len(measured), Names(sizes).outcome())
        result.add_register(bits)
        outcomes = {qubits[number]: bits[at % bits.size] for at, number in enumerate(measured)}

    def cz_if(control: Any, first: Any, second: Any) -> None:
        with result.if_test((outcomes[control], 1)):
            result.cz(first, second)

    special = {GateKind.MEASURE: lambda qubit: result.measure(qubit, outcomes[qubit]), GateKind.CZ_IF: cz_if}
    adders: list[Any] = [special.get(kind) or getattr(result, str(kind.info.qasm)) for kind in GateKind]
    arities = [kind.arity for kind in GateKind]
    for chunk in unrolled_gates(circuit, "Building the Qiskit circuit"):
        for kind, *operands in chunk.tolist():
            adders[kind](*(qubits[number] for number in operands[: arities[kind]]))
    return result
