"""A classical simulator that runs many basis states at once, one in each bit of a machine word."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ge_export.engine.expander import gate_chunks
from ge_export.engine.kernel import Kernel
from ge_export.errors import InputError
from ge_export.ir import Circuit, GateKind

Bits = NDArray[np.uint8]
"""Basis states: one row for each state, with a 0 or 1 for each qubit."""

SlicedState = NDArray[np.uint64]
"""One row for each qubit. Bit s of the row is that qubit in state s."""

_X, _CX, _CCX, _SWAP = (int(GateKind[name]) for name in ("X", "CX", "CCX", "SWAP"))


def run(circuit: Circuit, states: ArrayLike) -> Bits:
    """Apply the circuit to each row of zeros and ones. Qubits past the end of the rows start at zero."""
    bits = np.asarray(states)
    are_bits = bits.dtype.kind in "biu" and bits.min(initial=0) >= 0 and bits.max(initial=0) <= 1
    if not are_bits or bits.ndim != 2 or bits.shape[1] > circuit.qubits:
        raise InputError(
            f"states has shape {bits.shape} and type {bits.dtype}, "
            f"but must be rows of at most {circuit.qubits:,} integers, each 0 or 1."
        )
    sliced = slice_states(bits, circuit.qubits)
    run_sliced(circuit, sliced)
    return unslice_states(sliced, len(bits))


def run_sliced(circuit: Circuit, state: SlicedState) -> None:
    """Apply the circuit in place."""
    for gates in gate_chunks(circuit, "Simulating"):
        if state.shape[1] == 1:
            _apply_to_one_word.compiled(gates.reshape(-1), state.reshape(-1))
        else:
            _apply.compiled(gates, state)


def slice_states(states: Bits, qubits: int) -> SlicedState:
    packed = np.zeros((qubits, -(-len(states) // 64) * 8), np.uint8)
    for bit in range(8):
        rows = np.asarray(states[bit::8], np.uint8)
        packed[: states.shape[1], : len(rows)] |= (rows << bit).T
    return packed.view(np.uint64)


def unslice_states(state: SlicedState, count: int) -> Bits:
    packed = np.ascontiguousarray(state.view(np.uint8)[:, : -(-count // 8)].T)
    states = np.empty((count, len(state)), np.uint8)
    for bit in range(8):
        states[bit::8] = (packed[: len(states[bit::8])] >> bit) & 1
    return states


@Kernel
def _apply(gates: Any, state: Any) -> None:
    words = state.shape[1]
    for row in range(len(gates)):
        kind = gates[row, 0]
        a, b, c = np.uint32(gates[row, 1]), np.uint32(gates[row, 2]), np.uint32(gates[row, 3])
        if kind == _CCX:
            for word in range(words):
                state[c, word] ^= state[a, word] & state[b, word]
        elif kind == _CX:
            for word in range(words):
                state[b, word] ^= state[a, word]
        elif kind == _X:
            for word in range(words):
                state[a, word] = ~state[a, word]
        elif kind == _SWAP:
            for word in range(words):
                state[a, word], state[b, word] = state[b, word], state[a, word]
        else:
            for word in range(words):
                difference = state[a, word] & (state[b, word] ^ state[c, word])
                state[b, word] ^= difference
                state[c, word] ^= difference


@Kernel
def _apply_to_one_word(gates: Any, state: Any) -> None:
    """For up to 64 states, where setting up the inner loops of `_apply` would cost more than they do."""
    for row in range(len(gates) // 4):
        kind = gates[4 * row]
        a, b, c = np.uint32(gates[4 * row + 1]), np.uint32(gates[4 * row + 2]), np.uint32(gates[4 * row + 3])
        if kind == _CX:
            state[b] ^= state[a]
        elif kind == _CCX:
            state[c] ^= state[a] & state[b]
        elif kind == _X:
            state[a] = ~state[a]
        elif kind == _SWAP:
            state[a], state[b] = state[b], state[a]
        else:
            difference = state[a] & (state[b] ^ state[c])
            state[b] ^= difference
            state[c] ^= difference
