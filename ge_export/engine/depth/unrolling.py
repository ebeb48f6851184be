"""Exact depths of any circuit: its gates are unrolled, and each starts as soon as its qubits are free."""

import functools
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ge_export.engine import count_gates, gate_chunks
from ge_export.engine.depth.resources import zero_times
from ge_export.engine.depth.timing import TimingModel
from ge_export.engine.kernel import INDEX, Kernel
from ge_export.ir import Circuit
from ge_export.ir.gates import GateArray

_SCHEDULES_PER_COUNT = 8
"""About how often one count calls `finishing_times`. The cost of compiling is shared among those calls."""


def unrolled_depths(circuit: Circuit, models: Sequence[TimingModel]) -> list[int]:
    """The depth in each timing model. The gates are unrolled once for all models."""
    counts = count_gates(circuit)
    free_at = zero_times(counts, len(models))
    for gates in gate_chunks(circuit, "Measuring depth"):
        _advance(free_at, gates, models, counts.steps)
    return [int(free_at[at :: len(models)].max(initial=0)) for at in range(len(models))]


def finishing_times(gates: GateArray, model: TimingModel, starts: NDArray[np.int64]) -> NDArray[np.int64]:
    """When each qubit is free after these gates, if it was free from its time in `starts`."""
    free_at = starts.copy()
    _advance(free_at, gates, [model], _SCHEDULES_PER_COUNT * len(gates))
    return free_at


def _advance(free_at: NDArray[Any], gates: GateArray, models: Sequence[TimingModel], work: int) -> None:
    kernel, tables = _schedule.pick(work), _tables(tuple(models))
    if kernel is _schedule.interpreted:  # Python is quicker on its own integers than on NumPy's.
        kernel(gates.reshape(-1).tolist(), tuple(table.tolist() for table in tables), free_at.data)
    else:
        kernel(gates.reshape(-1), tables, free_at)


@functools.cache
def _tables(models: tuple[TimingModel, ...]) -> tuple[NDArray[np.int32], ...]:
    return tuple(np.array(model, np.int32).reshape(-1) for model in models)


@Kernel
def _schedule(gates: Any, tables: Any, free_at: Any) -> None:
    width = len(tables)
    for row in range(len(gates) // 4):
        cell = 4 * (row & INDEX)
        kind, first = 2 * (gates[cell] & INDEX), (gates[cell + 1] & INDEX) * width
        second, third = (gates[cell + 2] & INDEX) * width, (gates[cell + 3] & INDEX) * width
        for model in range(width):
            core, margin = tables[model][kind], tables[model][kind + 1]
            a, b, c = first + model, second + model, third + model
            end = max(free_at[a], max(free_at[b], free_at[c]) + margin) + core
            free_at[a] = end
            free_at[b] = end + margin
            free_at[c] = end + margin
