"""How much of a file qdk's simulator can run in a few seconds."""

from ge_export.engine import GateCounts, count_gates, gate_chunks
from ge_export.ir import Circuit, GateKind

# qdk runs about a million steps a second, and moves this many basis states in the time of one step.
_STEP_BUDGET = 2_000_000
_STATES_PER_STEP = 32
_STEPS_PER_QUBIT = 20
_MAX_QUBITS = 5_000
_MAX_SPREAD_QUBITS = 18

_NEED_THE_BIT = {kind for kind in GateKind if kind.info.phase % 4}


def can_count(counts: GateCounts) -> bool:
    """Counting keeps no state, so it does not matter how many qubits are in superposition."""
    return counts.steps + _STEPS_PER_QUBIT * counts.qubits <= _STEP_BUDGET


def affordable_runs(circuit: Circuit) -> int:
    counts = count_gates(circuit)
    steps = counts.steps + _STEPS_PER_QUBIT * counts.qubits
    if counts.qubits > _MAX_QUBITS or not can_count(counts):
        return 0
    moves = _states_moved(circuit) if counts.gates[GateKind.H] else 0
    return 0 if moves is None else _STEP_BUDGET // (steps + moves // _STATES_PER_STEP)


def _states_moved(circuit: Circuit) -> int | None:
    """An estimate of the basis states that qdk holds, summed over all gates. None if there are too many.

    qdk's memory grows as if it put off each Hadamard until a phase gate or measurement needs that qubit. So
    the target of a lowered Toffoli doubles the state for long after the Toffoli has ended.
    """
    opened: set[int] = set()
    spread: set[int] = set()
    moves = 0
    for gates in gate_chunks(circuit):
        for kind, qubit in gates[:, :2].tolist():
            if kind == GateKind.H:
                opened ^= {qubit}
                spread.add(qubit)
                if len(spread) > _MAX_SPREAD_QUBITS:
                    return None
            elif kind == GateKind.MEASURE or (kind in _NEED_THE_BIT and qubit not in opened):
                opened.discard(qubit)
                spread.discard(qubit)
            moves += 1 << len(spread)
    return moves
