"""The simulator's fast path, for circuits that only permute basis states."""

from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any

import numpy as np

from ge_export.engine.counting import count_gates
from ge_export.engine.expander import gate_chunks
from ge_export.engine.kernel import Kernel
from ge_export.engine.native import permuting
from ge_export.engine.phases import unknown_kind
from ge_export.engine.slicing import SlicedState
from ge_export.ir import Circuit, GateKind
from ge_export.ir.gates import GateArray

_KINDS = (GateKind.X, GateKind.CX, GateKind.CCX, GateKind.SWAP, GateKind.CSWAP)
_X, _CX, _CCX, _SWAP, _CSWAP = map(int, _KINDS)

# Two threads share the work from this many words for each qubit, and this many words times gates.
_SHARED_FROM_WORDS, _SHARED_FROM_WORK = 8, 10**9
_VECTORISED_FROM_WORK = 10**7
_CHUNKS_AHEAD = 4
_BLOCK_ROWS = 1 << 12


def is_classical(circuit: Circuit) -> bool:
    return all(kind in _KINDS or not count for kind, count in count_gates(circuit).gates.items())


def run_classical(circuit: Circuit, state: SlicedState) -> None:
    """Apply the circuit in place."""
    words = state.shape[1]
    work = words * count_gates(circuit).total
    if words < _SHARED_FROM_WORDS or work < _SHARED_FROM_WORK:
        for gates in gate_chunks(circuit, "Simulating"):
            apply_gates(gates, state, work)
        return
    with _halves(state) as (left, right), ThreadPoolExecutor(1) as other_thread:
        # Compiling is done here, since a garbage collection on the other thread could free qdk's objects.
        apply_gates(np.empty((0, 4), np.int32), left, work)
        pending: deque[Future[None]] = deque()
        for gates in gate_chunks(circuit, "Simulating"):
            pending.append(other_thread.submit(apply_gates, gates, left, work))
            apply_gates(gates, right, work)
            if len(pending) > _CHUNKS_AHEAD:
                pending.popleft().result()
        for chunk in pending:
            chunk.result()


@contextmanager
def _halves(state: SlicedState) -> Iterator[tuple[SlicedState, SlicedState]]:
    """Two arrays with half of the states each, so that two threads never write to one cache line.

    To save memory only the left half is a copy. The right one moves to the front of the state's own memory.
    """
    middle = state.shape[1] // 2
    left = state[:, :middle].copy()
    right = state.reshape(-1)[: state.size - left.size].reshape(len(state), -1)
    blocks = [slice(start, start + _BLOCK_ROWS) for start in range(0, len(state), _BLOCK_ROWS)]
    for rows in blocks:
        right[rows] = state[rows, middle:]
    yield left, right
    for rows in reversed(blocks):
        state[rows, middle:] = right[rows]
    state[:, :middle] = left


def apply_gates(gates: GateArray, state: SlicedState, work: int) -> None:
    """`work` is gates times words for the whole job, and decides whether compiling pays."""
    if work >= _VECTORISED_FROM_WORK and state.shape[1] <= permuting.MAX_WORDS:
        done = permuting.permute(gates, state)
    else:
        done = _apply.pick(work)(gates, state)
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
