"""How many time steps each gate takes, for each kind of depth."""

from typing import Literal, NamedTuple, get_args

from ge_export.ir import GateKind

DepthKind = Literal["toffoli", "all", "t"]
DEPTH_KINDS: tuple[DepthKind, ...] = get_args(DepthKind)


class Timing(NamedTuple):
    """A gate occupies all its qubits for `core` steps, and all but the first for `margin` before and after.

    A gate of no steps still makes its qubits wait for each other.
    """

    core: int
    margin: int = 0

    @property
    def total(self) -> int:
        return self.core + 2 * self.margin


TimingModel = tuple[Timing, ...]
"""The `Timing` of each `GateKind`, in order. Each kind of depth has its own model."""


def timings(kind: DepthKind) -> TimingModel:
    return tuple(_timing(gate, kind) for gate in GateKind)


def _timing(gate: GateKind, kind: DepthKind) -> Timing:
    if kind != "all":
        return Timing(gate.toffolis if kind == "toffoli" else gate.t_gates)
    # A controlled swap is a Toffoli between two CNOTs, which leave the control free.
    return Timing(1, margin=1) if gate.toffolis and len(gate.parts) > 1 else Timing(len(gate.parts))
