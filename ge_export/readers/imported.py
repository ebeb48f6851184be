"""What reading a file gives."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ge_export.ir import Circuit
from ge_export.spec.header import Header


@dataclass(frozen=True)
class Imported:
    circuit: Circuit
    """Every gate of the file in order, including those that load a recorded input."""
    header: Header | None
    format: str
    measured: Sequence[int] = ()
    """The qubits whose measurements are the program's output, in output order."""
    source: str | None = field(default=None, repr=False)
    """The text of a Q# file, unless it is longer than `limits.KEPT_SOURCE_BYTES`."""
    declared: tuple[int, int] | None = None
    """The qubits and Toffolis that the `Estimate` operation of a Q# file declares."""
