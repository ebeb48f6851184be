"""Exact depths of any circuit, by listing its gates and starting each as early as it can."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ge_export.depth.timing import Timings, timings
from ge_export.engine import count_gates, gate_chunks
from ge_export.engine.kernel import Kernel
from ge_export.ir import Circuit
from ge_export.ir.gates import GateArray


def listed_depths(circuit: Circuit, clocks: Sequence[Timings]) -> list[int]:
    """The depth under each of these timings, all from one pass over the gates."""
    counts = count_gates(circuit)
    # Times of 32 bits halve the memory that the schedule runs through.
    time_type = np.int32 if counts.elementary < 2**31 else np.int64
    tables = tuple(np.array(clock, time_type).reshape(-1) for clock in clocks)
    schedule = _schedule.pick(counts.steps * len(clocks))
    free_at = np.zeros(0, time_type)
    for gates in gate_chunks(circuit, "Measuring depth"):
        if not len(free_at):  # Only now, after the expander has checked the number of qubits.
            free_at = np.zeros(circuit.qubits * len(clocks), time_type)
        schedule(gates, tables, free_at)
    return [int(free_at[clock :: len(clocks)].max(initial=0)) for clock in range(len(clocks))]


def toffoli_depth(circuit: Circuit) -> int:
    return listed_depths(circuit, [timings("toffoli")])[0]


def finishing_times(gates: GateArray, clock: Timings, starts: NDArray[np.int64]) -> NDArray[np.int64]:
    """When each qubit is free after these gates, if it is free for them from its time in `starts`."""
    free_at = starts.copy()
    _schedule.pick(len(gates))(np.ascontiguousarray(gates), (np.array(clock, np.int64).reshape(-1),), free_at)
    return free_at


@Kernel
def _schedule(gates: Any, tables: Any, free_at: Any) -> None:
    # Unsigned indices spare the compiled code a test for negative ones.
    width = np.uint64(len(tables))
    for row in range(len(gates)):
        kind = np.uint64(2 * gates[row, 0])
        first, second = np.uint64(gates[row, 1]) * width, np.uint64(gates[row, 2]) * width
        third = np.uint64(gates[row, 3]) * width
        for clock in range(len(tables)):
            table, offset = tables[clock], np.uint64(clock)
            a, b, c = first + offset, second + offset, third + offset
            margin = table[kind + np.uint64(1)]
            end = max(free_at[a], max(free_at[b], free_at[c]) + margin) + table[kind]
            free_at[a] = end
            free_at[b] = end + margin
            free_at[c] = end + margin
