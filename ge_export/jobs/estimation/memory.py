"""The traffic between memory and compute area, which qre finds by going through the gates one by one."""

from dataclasses import replace
from typing import Any

from ge_export.engine import count_gates, gate_chunks
from ge_export.errors import LimitError
from ge_export.ir import Circuit, GateKind
from ge_export.jobs.estimation.layout import Workload
from ge_export.support.packages import import_qdk
from ge_export.support.progress import progress

MAX_GATES = 1_000_000
MAX_QUBITS = 100_000
_COMPUTE_SHARES = tuple(tenths / 10 for tenths in range(1, 10))
"""qre's own choices, besides keeping no memory at all."""
_LARGEST_GATE = 3


def check_size(circuit: Circuit) -> None:
    gates = count_gates(circuit).total
    if gates > MAX_GATES or circuit.qubits > MAX_QUBITS:
        raise LimitError(
            f"the memory layout goes through every gate, and takes at most {MAX_GATES:,} gates on "
            f"{MAX_QUBITS:,} qubits. This circuit has {gates:,} on {circuit.qubits:,}. Use --layout compute."
        )


def memory_choices(circuit: Circuit, work: Workload) -> list[Workload]:
    """The workload as it is, and with each share of its qubits in memory."""
    qre, ids = import_qdk("qdk.qre"), import_qdk("qdk.qre.instruction_ids")
    trace, choices = _trace(circuit), [work]
    shares = [share for share in _COMPUTE_SHARES if share * work.qubits >= _LARGEST_GATE]
    with progress("Placing qubits in memory", len(shares), "layout") as advance:
        for share in shares:
            split = qre.DynamicMemoryCompute(compute_capacity_percentage=share).transform(trace)
            stored = split.memory_qubits or 0
            reads, writes = (
                split.gate_counts.get(move, 0) for move in (ids.READ_FROM_MEMORY, ids.WRITE_TO_MEMORY)
            )
            # qre leaves out the qubits that no gate touches. They rest in memory throughout.
            stored = max(stored, work.qubits - split.compute_qubits)
            qubits = split.compute_qubits + stored
            choices.append(replace(work, qubits=qubits, stored_qubits=stored, reads=reads, writes=writes))
            advance(1)
    return choices


def _trace(circuit: Circuit) -> Any:
    qre, ids = import_qdk("qdk.qre"), import_qdk("qdk.qre.instruction_ids")
    parts = {kind: [(kind, range(kind.arity))] if kind.info.qre else kind.info.made_of for kind in GateKind}
    operations = {kind: getattr(ids, kind.info.qre) for kind in GateKind if kind.info.qre}
    trace = qre.Trace(circuit.qubits)
    for chunk in gate_chunks(circuit):
        for kind, *qubits in chunk.tolist():
            for part, places in parts[kind]:
                # A condition's operand only names a measurement.
                trace.add_operation(operations[part], [qubits[at] for at in places][part.info.conditions :])
    return trace
