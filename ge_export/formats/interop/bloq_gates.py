"""Our gates as Qualtran's. Swaps are spelled out as our counts price them.

Qualtran has no gate that depends on an outcome. It has one bloq for the four gates that undo an AND by
measuring, so those are the only measurements that can be converted.
"""

import functools
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np
from qualtran import QBit
from qualtran.bloqs import basic_gates
from qualtran.bloqs.mcmt import And

from ge_export.engine import count_gates, gate_chunks
from ge_export.errors import InputError
from ge_export.formats.writers.measuring import Irreversible
from ge_export.ir import Circuit, GateKind

_UNDO_AND = And(uncompute=True)
_UNDO_AND_KINDS = [GateKind.H, GateKind.MEASURE, GateKind.CZ_IF, GateKind.RESET]


@functools.cache
def _bloq(kind: GateKind) -> Any:
    name, *methods = str(kind.info.qualtran).split(".")
    bloq = getattr(basic_gates, name)()
    for method in methods:
        bloq = getattr(bloq, method)()
    return bloq


def bloq_counts(circuit: Circuit) -> dict[Any, int]:
    """How often the circuit has each bloq."""
    parts: Counter[GateKind] = Counter()
    for kind, count in count_gates(circuit).gates.items():
        for part, _ in kind.parts:
            parts[part] += count
    undone = parts[GateKind.MEASURE]
    parts.subtract(dict.fromkeys(_UNDO_AND_KINDS, undone))
    counts = {_bloq(kind): count for kind, count in parts.items() if count}
    return counts | {_UNDO_AND: undone} if undone else counts


def add_gates(bb: Any, circuit: Circuit, wires: list[Any]) -> None:
    """Add the circuit to a `BloqBuilder`. `wires` has one for each qubit, and is kept up to date."""
    for bloq, qubits in _steps(circuit):
        given = iter([wires[qubit] for qubit in qubits])
        results = bb.add_t(
            bloq,
            **{
                register.name: np.array([next(given), next(given)]) if register.shape else next(given)
                for register in bloq.signature
            },
        )
        changed = [wire for result in results for wire in np.ravel([result])]
        if bloq == _UNDO_AND:  # It consumes its target.
            changed.append(bb.allocate(dtype=QBit()))
        for qubit, wire in zip(qubits, changed, strict=True):
            wires[qubit] = wire


def check_measurements(circuit: Circuit) -> None:
    """Refuse a circuit that measures for any other purpose than to undo an AND."""
    if Irreversible(circuit, skip_undo=lambda routine: routine.gadget)(circuit.body):
        for _ in _steps(circuit):
            pass


def _steps(circuit: Circuit) -> Iterator[tuple[Any, list[int]]]:
    rows = (row for chunk in gate_chunks(circuit) for row in chunk.tolist())
    ahead = list(islice(rows, 4))
    while ahead:
        (kind, *qubits), used = ahead[0], 1
        if [row[0] for row in ahead] == _UNDO_AND_KINDS and all(row[1] == qubits[0] for row in ahead):
            yield _UNDO_AND, [*ahead[2][2:], qubits[0]]
            used = 4
        elif GateKind(kind).info.inverse is None:
            raise InputError(
                f"Qualtran cannot take this {GateKind(kind).name} gate. It takes measurements only where "
                "they undo an AND: H, MEASURE, CZ_IF and RESET, one after another on one qubit."
            )
        else:
            for part, operands in GateKind(kind).parts:
                yield _bloq(part), [qubits[at] for at in operands]
        ahead = ahead[used:] + list(islice(rows, used))
