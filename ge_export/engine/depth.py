"""Exact as-soon-as-possible depth."""

from collections.abc import Collection
from typing import Any

import numpy as np

from ge_export.engine.counting import count_gates
from ge_export.engine.expander import gate_chunks
from ge_export.engine.kernel import Kernel
from ge_export.ir import Circuit, GateKind


def toffoli_depth(circuit: Circuit) -> int:
    """Gates occupy all their qubits. Toffolis take one step; others take none but pass dependencies on."""
    return depth(circuit, [kind for kind in GateKind if kind.toffolis])


def depth(circuit: Circuit, timed: Collection[GateKind]) -> int:
    """The depth when gates of the `timed` kinds take one step and the rest none."""
    durations = np.array([kind in timed for kind in GateKind], np.int64)
    schedule = _schedule.pick(count_gates(circuit).steps)
    free_at = None
    for gates in gate_chunks(circuit, "Measuring depth"):
        if free_at is None:  # Only now, after the expander has checked the number of qubits.
            free_at = np.zeros(circuit.qubits, np.int64)
        schedule(gates, durations, free_at)
    return 0 if free_at is None else int(free_at.max())


@Kernel
def _schedule(gates: Any, durations: Any, free_at: Any) -> None:
    for row in range(len(gates)):
        a, b, c = np.uint32(gates[row, 1]), np.uint32(gates[row, 2]), np.uint32(gates[row, 3])
        end = max(free_at[a], free_at[b], free_at[c]) + durations[np.uint32(gates[row, 0])]
        free_at[a] = end
        free_at[b] = end
        free_at[c] = end
