"""Depths of circuits that sweep a grid of qubits in plain nests of loops, without unrolling them.

`grids` reads the circuit's indices as rows and columns. `scheduler` then runs the loops on the times at which
qubits are free, which are stored as arithmetic `progressions` of affine `forms`. `meeting` joins a schedule
from the start to a schedule from the end. docs/internals/depth.md has the argument.
"""

from ge_export.engine.depth.wavefront.meeting import wavefront_depths

__all__ = ["wavefront_depths"]
