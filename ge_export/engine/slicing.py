"""Bit slicing: many basis states side by side, one in each bit of a machine word."""

import numpy as np
from numpy.typing import NDArray

Bits = NDArray[np.uint8]
"""Basis states: one row for each state, with a 0 or 1 for each qubit."""

SlicedState = NDArray[np.uint64]
"""One row for each qubit. Bit s of the row is that qubit in state s."""

_TRANSPOSED_AT_ONCE = 1024
"""The number of qubits that are transposed together, so that they stay in the processor's cache."""


def slice_states(states: Bits, qubits: int) -> SlicedState:
    """Qubits past the end of the rows are zero, and so are the states that fill up the last word."""
    sliced = np.zeros((qubits, -(-len(states) // 64)), np.uint64)
    put_states(sliced, 0, states)
    return sliced


def put_states(sliced: SlicedState, first: int, states: Bits) -> None:
    """Write these states from number `first` on, which must be a multiple of 8."""
    put_packed(sliced, first, pack_states(states))


def pack_states(states: Bits) -> NDArray[np.uint8]:
    """One row for each eight states, with a byte for each qubit."""
    packed = np.zeros((-(-len(states) // 8), states.shape[1]), np.uint8)
    for bit in range(8):
        rows = np.asarray(states[bit::8], np.uint8)
        packed[: len(rows)] |= rows * np.uint8(1 << bit)
    return packed


def put_packed(sliced: SlicedState, first: int, packed: NDArray[np.uint8]) -> None:
    """As `put_states`, for the result of `pack_states`."""
    target = sliced.view(np.uint8)[: packed.shape[1], first // 8 : first // 8 + len(packed)]
    for start in range(0, len(target), _TRANSPOSED_AT_ONCE):
        qubits = slice(start, start + _TRANSPOSED_AT_ONCE)
        target[qubits] = packed[:, qubits].T


def unslice_states(state: SlicedState, count: int) -> Bits:
    """The first `count` states."""
    packed = np.ascontiguousarray(state.view(np.uint8)[:, : -(-count // 8)].T)
    states = np.empty((count, len(state)), np.uint8)
    for bit in range(8):
        states[bit::8] = (packed[: len(states[bit::8])] >> bit) & 1
    return states


def pick_states(state: SlicedState, numbers: NDArray[np.intp]) -> Bits:
    """The states with these numbers."""
    packed = state.view(np.uint8)[:, numbers // 8]
    return np.ascontiguousarray(((packed >> (numbers % 8).astype(np.uint8)) & 1).T)
