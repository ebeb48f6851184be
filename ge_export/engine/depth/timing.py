"""How many steps each gate takes, for each kind of depth."""

from typing import Literal, NamedTuple, get_args

from ge_export.engine import GateCounts
from ge_export.ir import GateKind

DepthKind = Literal["toffoli", "all", "t"]
DEPTH_KINDS: tuple[DepthKind, ...] = get_args(DepthKind)


class Timing(NamedTuple):
    """A gate holds all its qubits for `core` steps, and all but the first for `margin` more on each side.

    A gate of no steps still makes its qubits wait for each other.
    """

    core: int
    margin: int = 0

    @property
    def total(self) -> int:
        return self.core + 2 * self.margin


Timings = tuple[Timing, ...]
"""One for each `GateKind`, in order."""


def timings(kind: DepthKind) -> Timings:
    return tuple(_timing(gate, kind) for gate in GateKind)


def in_sequence(counts: GateCounts, clock: Timings) -> int:
    """The depth if no two gates ran at the same time."""
    return sum(clock[kind].total * number for kind, number in counts.gates.items())


def _timing(gate: GateKind, kind: DepthKind) -> Timing:
    if kind == "toffoli":
        return Timing(gate.toffolis)
    if kind == "t":
        return Timing(gate.t_gates)
    if gate is GateKind.CSWAP:  # A Toffoli between two CNOTs, which leave the control free.
        return Timing(1, margin=1)
    return Timing(3 if gate is GateKind.SWAP else 1)
