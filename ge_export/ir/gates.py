"""The gate table, and the array form in which gates are streamed."""

from enum import IntEnum
from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

GateArray: TypeAlias = "NDArray[np.int32]"
"""One row (kind, qubit, qubit, qubit) for each gate, with qubits numbered across all registers.

Controls come first. A gate on fewer than three qubits repeats its last one.
"""

MAX_QUBITS = 2**31 - 1
"""The most qubits that a `GateArray` can number."""


class GateKind(IntEnum):
    """Every gate is its own inverse."""

    X = 0
    CX = 1
    CCX = 2
    SWAP = 3
    CSWAP = 4

    @property
    def arity(self) -> int:
        return (1, 2, 3, 2, 3)[self]

    @property
    def toffolis(self) -> int:
        return (0, 0, 1, 0, 1)[self]

    @property
    def cnots(self) -> int:
        return (0, 1, 0, 3, 2)[self]
