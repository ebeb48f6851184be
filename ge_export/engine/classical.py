"""Use `PhasedState.apply_gates`."""

from ge_export.engine.phases import PhasedState
from ge_export.engine.slicing import SlicedState
from ge_export.ir.gates import GateArray


def apply_gates(gates: GateArray, state: SlicedState, work: int) -> None:
    PhasedState(state, 64 * state.shape[1]).apply_gates(gates, work)
