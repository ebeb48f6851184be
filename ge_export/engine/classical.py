"""The simulator's fast path, for circuits that only permute basis states."""

from typing import Any

import numpy as np

from ge_export.engine.counting import count_gates
from ge_export.engine.expander import gate_chunks
from ge_export.engine.kernel import Kernel
from ge_export.engine.phases import unknown_kind
from ge_export.engine.slicing import SlicedState
from ge_export.ir import Circuit, GateKind
from ge_export.ir.gates import GateArray

_KINDS = (GateKind.X, GateKind.CX, GateKind.CCX, GateKind.SWAP, GateKind.CSWAP)
_X, _CX, _CCX, _SWAP, _CSWAP = map(int, _KINDS)


def is_classical(circuit: Circuit) -> bool:
    return all(kind in _KINDS or not count for kind, count in count_gates(circuit).gates.items())


def run_classical(circuit: Circuit, state: SlicedState) -> None:
    """Apply the circuit in place."""
    for gates in gate_chunks(circuit, "Simulating"):
        apply_gates(gates, state)


def apply_gates(gates: GateArray, state: SlicedState) -> None:
    if state.shape[1] == 1:
        done = _apply_to_one_word.compiled(gates.reshape(-1), state.reshape(-1))
    else:
        done = _apply.compiled(gates, state)
    if done < len(gates):
        raise unknown_kind(int(gates[done, 0]))


@Kernel
def _apply(gates: Any, state: Any) -> int:
    """Returns the number of gates that it applied."""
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
        elif kind == _CSWAP:
            for word in range(words):
                difference = state[a, word] & (state[b, word] ^ state[c, word])
                state[b, word] ^= difference
                state[c, word] ^= difference
        else:
            return row
    return len(gates)


@Kernel
def _apply_to_one_word(gates: Any, state: Any) -> int:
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
        elif kind == _CSWAP:
            difference = state[a] & (state[b] ^ state[c])
            state[b] ^= difference
            state[c] ^= difference
        else:
            return row
    return len(gates) // 4
