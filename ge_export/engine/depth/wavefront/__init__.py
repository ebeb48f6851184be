"""Depths of circuits that sweep a grid of qubits in plain nests of loops, without listing their gates.

`grids` reads the circuit's indices as rows and columns. `scheduler` then runs the loops on the times at
which qubits are free, held as a few linear `runs` of `forms`. `meeting` joins a schedule
from the start to one from the end. docs/internals/depth.md has the argument.
"""

from ge_export.engine.depth.wavefront.meeting import WavefrontDepth, wavefront_depths

__all__ = ["WavefrontDepth", "wavefront_depths"]
