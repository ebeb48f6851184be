"""Exact depths of any circuit, by listing its gates and starting each as early as it can."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ge_export.depth.timing import Timings
from ge_export.engine import count_gates, gate_chunks
from ge_export.engine.kernel import Kernel
from ge_export.ir import Circuit


def listed_depths(circuit: Circuit, clocks: Sequence[Timings]) -> list[int]:
    """The depth under each of these timings, all from one pass over the gates."""
    return [int(depth) for depth in finishing_times(circuit, clocks).max(axis=0, initial=0)]


def finishing_times(circuit: Circuit, clocks: Sequence[Timings]) -> NDArray[np.integer[Any]]:
    """When each qubit is free again: a row for each qubit, and a column for each of the timings."""
    counts = count_gates(circuit)
    # Times of 32 bits halve the memory that the schedule runs through.
    time_type = np.int32 if 3 * counts.total < 2**31 else np.int64
    tables = tuple(np.array(clock, time_type).reshape(-1) for clock in clocks)
    schedule = _schedule.pick(counts.steps * len(clocks))
    free_at = np.zeros(0, time_type)
    for gates in gate_chunks(circuit, "Measuring depth"):
        if not len(free_at):  # Only now, after the expander has checked the number of qubits.
            free_at = np.zeros(circuit.qubits * len(clocks), time_type)
        schedule(gates, tables, free_at)
    return free_at.reshape(-1, len(clocks))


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
