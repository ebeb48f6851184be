"""Unrolls a circuit into its gates, in order and as arrays of bounded size."""

from collections.abc import Iterator
from itertools import groupby

import numpy as np

from ge_export.engine.counting import count_gates
from ge_export.engine.interpreter import interpret
from ge_export.errors import LimitError
from ge_export.ir import Block, Circuit, Tape
from ge_export.ir.gates import MAX_QUBITS, GateArray
from ge_export.ir.nodes import not_a_circuit
from ge_export.support.progress import progress


def gate_chunks(circuit: Circuit, activity: str = "Unrolling") -> Iterator[GateArray]:
    """Yield all gates in order, in arrays that the caller may keep. `activity` labels the progress bar.

    Each row is a `GateKind` and three qubits, numbered through all registers. Controls come first, and a
    gate on fewer qubits repeats its last one. An index outside its register, or a gate that is given the
    same qubit twice, raises an `InputError`.

    >>> circuit = ge.build(ge.Spec(2, "3x3"))
    >>> chunks = list(ge.gate_chunks(circuit))
    >>> chunks[0].shape[1], max(int(chunk[:, 1:].max()) for chunk in chunks) == circuit.qubits - 1
    (4, True)
    """
    if not isinstance(circuit, Circuit):
        raise not_a_circuit(circuit)
    if circuit.qubits > MAX_QUBITS:
        raise LimitError(
            f"the circuit has {circuit.qubits:,} qubits; gates can be unrolled up to {MAX_QUBITS:,}."
        )
    counts = count_gates(circuit)
    steps = counts.steps - sum(len(node.store) for node in circuit.body if isinstance(node, Tape))
    with progress(activity, counts.total, "gate") as advance:
        for on_tape, nodes in groupby(circuit.body, lambda node: isinstance(node, Tape)):
            block = tuple(nodes)
            for chunk in _replay(block) if on_tape else interpret(block, circuit.positions(), steps):
                yield chunk
                advance(len(chunk))


def gate_array(circuit: Circuit) -> GateArray:
    """All gates of a small circuit in one array."""
    return np.concatenate([np.empty((0, 4), np.int32), *gate_chunks(circuit)])


def _replay(tapes: Block) -> Iterator[GateArray]:
    for tape in tapes:
        assert isinstance(tape, Tape)
        yield from tape.store.chunks(tape.reverse)
