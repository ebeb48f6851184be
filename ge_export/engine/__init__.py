"""Counting, unrolling and simulating any IR circuit."""

from ge_export.engine.counting import GateCounts, count_gates
from ge_export.engine.expander import gate_array, gate_chunks
from ge_export.engine.simulator import amplitudes, run

__all__ = ["GateCounts", "amplitudes", "count_gates", "gate_array", "gate_chunks", "run"]
