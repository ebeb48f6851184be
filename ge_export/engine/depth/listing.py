"""Exact depths of any circuit, by listing its gates and starting each as early as it can."""

import functools
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ge_export.engine import count_gates, gate_chunks
from ge_export.engine.depth.timing import Timings, timings
from ge_export.engine.kernel import INDEX, Kernel
from ge_export.ir import Circuit
from ge_export.ir.gates import GateArray

_REPEATS = 8
"""A job that schedules one field operation does so for several, so compiling pays sooner."""


def listed_depths(circuit: Circuit, clocks: Sequence[Timings]) -> list[int]:
    """The depth under each of these timings, all from one pass over the gates."""
    counts = count_gates(circuit)
    # Times of 32 bits halve the memory that the schedule runs through.
    time_type = np.int32 if counts.elementary < 2**31 else np.int64
    free_at = np.zeros(0, time_type)
    for gates in gate_chunks(circuit, "Measuring depth"):
        if not len(free_at):  # Only now, after the expander has checked the number of qubits.
            free_at = np.zeros(circuit.qubits * len(clocks), time_type)
        _advance(free_at, gates, clocks, counts.steps)
    return [int(free_at[clock :: len(clocks)].max(initial=0)) for clock in range(len(clocks))]


def toffoli_depth(circuit: Circuit) -> int:
    return listed_depths(circuit, [timings("toffoli")])[0]


def finishing_times(gates: GateArray, clock: Timings, starts: NDArray[np.int64]) -> NDArray[np.int64]:
    """When each qubit is free after these gates, if it is free for them from its time in `starts`."""
    free_at = starts.copy()
    _advance(free_at, gates, [clock], _REPEATS * len(gates))
    return free_at


def _advance(free_at: NDArray[Any], gates: GateArray, clocks: Sequence[Timings], work: int) -> None:
    kernel, tables = _schedule.pick(work), _tables(tuple(clocks))
    if kernel is _schedule.interpreted:  # Python is quicker on its own numbers.
        kernel(gates.reshape(-1).tolist(), tuple(table.tolist() for table in tables), free_at.data)
    else:
        kernel(gates.reshape(-1), tables, free_at)


@functools.cache
def _tables(clocks: tuple[Timings, ...]) -> tuple[NDArray[np.int32], ...]:
    return tuple(np.array(clock, np.int32).reshape(-1) for clock in clocks)


@Kernel
def _schedule(gates: Any, tables: Any, free_at: Any) -> None:
    width = len(tables)
    for row in range(len(gates) // 4):
        cell = 4 * (row & INDEX)
        kind, first = 2 * (gates[cell] & INDEX), (gates[cell + 1] & INDEX) * width
        second, third = (gates[cell + 2] & INDEX) * width, (gates[cell + 3] & INDEX) * width
        for clock in range(width):
            core, margin = tables[clock][kind], tables[clock][kind + 1]
            a, b, c = first + clock, second + clock, third + clock
            end = max(free_at[a], max(free_at[b], free_at[c]) + margin) + core
            free_at[a] = end
            free_at[b] = end + margin
            free_at[c] = end + margin
