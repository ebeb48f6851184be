"""Long runs of plain gates, kept on disk so that a flat file is imported in bounded memory."""

import tempfile
import weakref
from collections.abc import Iterator

import numpy as np

from ge_export.ir.gates import GateArray, GateKind

_ROW_BYTES = 16
_CHUNK_GATES = 1 << 15
_MEMORY_BYTES = 1 << 24


class GateStore:
    """Gate arrays appended one after another. The caller has checked their qubits."""

    def __init__(self) -> None:
        self._file = tempfile.SpooledTemporaryFile(_MEMORY_BYTES)  # noqa: SIM115 - closed by the finalizer
        weakref.finalize(self, self._file.close)
        self.counts = [0] * len(GateKind)
        self.qubits = 0
        """One more than the highest qubit number."""

    def __len__(self) -> int:
        return sum(self.counts)

    def append(self, gates: GateArray) -> None:
        """Add these gates at the end."""
        self._file.seek(len(self) * _ROW_BYTES)
        self._file.write(np.ascontiguousarray(gates, dtype=np.int32).tobytes())
        self.qubits = max(self.qubits, int(gates[:, 1:].max(initial=-1)) + 1)
        for kind, count in enumerate(np.bincount(gates[:, 0]).tolist()):
            self.counts[kind] += count

    def kind_counts(self, reverse: bool = False) -> dict[GateKind, int]:
        """How often each kind occurs in the gates or, if `reverse`, in their inverse."""
        present = {kind: self.counts[kind] for kind in GateKind if self.counts[kind]}
        return {kind.inverse: count for kind, count in present.items()} if reverse else present

    def chunks(self, reverse: bool = False) -> Iterator[GateArray]:
        """The gates or, if `reverse`, their inverse."""
        inverses = np.arange(len(GateKind), dtype=np.int32)
        for kind in self.kind_counts() if reverse else ():
            inverses[kind] = kind.inverse
        starts = range(0, len(self), _CHUNK_GATES)
        for start in reversed(starts) if reverse else starts:
            self._file.seek(start * _ROW_BYTES)
            stored = np.frombuffer(self._file.read(_CHUNK_GATES * _ROW_BYTES), dtype=np.int32).reshape(-1, 4)
            gates = (stored[::-1] if reverse else stored).copy()
            if reverse:
                gates[:, 0] = inverses[gates[:, 0]]
            yield gates
