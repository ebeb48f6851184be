"""Measurements in the middle of a circuit.

Most formats keep only the latest outcome, so a conditional gate must depend on that one.
"""

from collections.abc import Callable, Iterator

import numpy as np

from ge_export.engine import count_gates, gate_chunks
from ge_export.errors import InputError
from ge_export.ir import Block, Call, Circuit, Gate, GateKind, Routine, Tape, routines, walk
from ge_export.ir.gates import GateArray

STALE_OUTCOME = (
    "a CZ_IF gate depends on a qubit that is not the one measured last. "
    "Files keep one outcome, so put each CZ_IF after its own MEASURE and before the next."
)


def measures(circuit: Circuit) -> bool:
    return count_gates(circuit).gates[GateKind.MEASURE] > 0


def unrolled_gates(circuit: Circuit, activity: str = "Writing") -> Iterator[GateArray]:
    """Like `gate_chunks`, but refuses a condition on any outcome but the latest."""
    conditional, latest = count_gates(circuit).gates[GateKind.CZ_IF] > 0, -1
    for gates in gate_chunks(circuit, activity):
        if conditional:
            measurements = np.flatnonzero(gates[:, 0] == GateKind.MEASURE)
            conditions = np.flatnonzero(gates[:, 0] == GateKind.CZ_IF)
            measured = np.append(latest, gates[measurements, 1])
            if (measured[np.searchsorted(measurements, conditions)] != gates[conditions, 1]).any():
                raise InputError(STALE_OUTCOME)
            latest = measured[-1]
        yield gates


class Irreversible:
    """Tells which blocks of a circuit reach a gate without an inverse.

    The `undo` of a routine is skipped where `skip_undo` says so, since such a routine has both directions.
    """

    def __init__(self, circuit: Circuit, skip_undo: Callable[[Routine], bool]) -> None:
        self._routines: set[Routine] = set()
        for routine in routines(circuit.body):
            undo = () if routine.undo is None or skip_undo(routine) else routine.undo
            if self(routine.body + undo):
                self._routines.add(routine)

    def __call__(self, block: Block) -> bool:
        for node in walk(block):
            match node:
                case Gate() if node.kind.info.inverse is None:
                    return True
                case Tape() if any(kind.info.inverse is None for kind in node.store.kind_counts()):
                    return True
                case Call() if node.routine in self._routines:
                    return True
        return False
