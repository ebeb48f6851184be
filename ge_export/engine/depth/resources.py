"""Says beforehand what unrolling a huge circuit will take, and refuses what cannot fit in memory."""

import math
import re
import warnings
from contextlib import suppress
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ge_export.engine import GateCounts
from ge_export.errors import LimitError
from ge_export.ir.gates import MAX_QUBITS
from ge_export.support.sizes import format_size

_STEPS_PER_MINUTE = 6 * 10**9
_QUIET_BYTES = 10**9
_ADVICE = 'Without --exact-depth (depth="exact" in Python), an upper bound comes in seconds.'
_MEMORY_LIMITS = (
    ("/proc/meminfo", r"MemAvailable:\s*(\d+) kB", 1024),
    ("/sys/fs/cgroup/memory.max", r"(\d+)", 1),
)
"""Where Linux states the free memory and a container's limit: file, pattern and bytes in a unit."""


def zero_times(counts: GateCounts, models: int) -> NDArray[np.signedinteger]:
    """An array with a time for each qubit in each timing model."""
    # Times of 32 bits halve the memory that the schedule runs through.
    time_type = np.dtype(np.int32 if counts.elementary < 2**31 else np.int64)
    size, minutes = counts.qubits * models * time_type.itemsize, counts.steps // _STEPS_PER_MINUTE
    need = f"the exact depth of {counts.total:,} gates on {counts.qubits:,} qubits takes {format_size(size)}"
    if counts.qubits > MAX_QUBITS:
        raise LimitError(f"{need}, and is limited to {MAX_QUBITS:,} qubits. {_ADVICE}")
    if size > _QUIET_BYTES and size > (free := _free_memory()):
        raise LimitError(f"{need} of memory, but only {format_size(int(free))} is free. {_ADVICE}")
    try:
        times = np.zeros(counts.qubits * models, time_type)
    except MemoryError as error:
        raise LimitError(f"{need} of memory, which this process cannot get. {_ADVICE}") from error
    if size > _QUIET_BYTES or minutes:
        time = f"{minutes // 60:,} hours" if minutes >= 120 else f"{max(minutes, 1)} min"
        warnings.warn(f"{need} of memory and roughly {time}. {_ADVICE}", RuntimeWarning, stacklevel=2)
    return times


def _free_memory() -> float:
    limits = [math.inf]
    for path, pattern, unit in _MEMORY_LIMITS:
        with suppress(OSError):
            limits += [int(found) * unit for found in re.findall(pattern, Path(path).read_text("ascii"))]
    return min(limits)
