"""A run of gates on numbered qubits, which stays in memory while it is short."""

from array import array
from collections.abc import Iterator, Sequence

import numpy as np

from ge_export.ir.gates import GateArray
from ge_export.ir.tape import GateStore

RECENT_GATES = 1 << 15
"""At least this many of the latest gates stay in memory, where they can still be reordered."""


class Rows:
    """`recent` holds the four numbers of each of the latest gates, as a `GateArray` does."""

    __slots__ = ("_store", "recent")

    def __init__(self) -> None:
        self.recent = array("i")
        self._store: GateStore | None = None

    def __len__(self) -> int:
        return len(self.recent) // 4 + (len(self._store) if self._store else 0)

    def add(self, kind: int, qubits: Sequence[int]) -> None:
        self.recent.extend((kind, *qubits, qubits[-1], qubits[-1])[:4])
        self._limit_memory()

    def extend(self, gates: GateArray) -> None:
        self.recent.frombytes(gates.tobytes())
        self._limit_memory()

    def chunks(self) -> Iterator[GateArray]:
        yield from self._store.chunks() if self._store else ()
        if self.recent:
            yield np.array(self.recent, np.int32).reshape(-1, 4)

    def store(self, keep: int = 0) -> GateStore:
        """Move all but the last `keep` gates to a store, and return it."""
        if self._store is None:
            self._store = GateStore()
        if count := len(self.recent) - 4 * keep:
            self._store.append(np.frombuffer(self.recent, np.int32, count).reshape(-1, 4))
            self.recent = self.recent[count:]
        return self._store

    def _limit_memory(self) -> None:
        if len(self.recent) > 4 * 4 * RECENT_GATES:
            self.store(keep=RECENT_GATES)
