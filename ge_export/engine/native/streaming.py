"""Runs a compiled listing on a second thread, so that gates are listed while earlier ones are used."""

import ctypes
import queue
import threading
from collections import deque
from collections.abc import Iterator

import numpy as np

from ge_export.engine.native.listing import CompiledListing
from ge_export.engine.native.templates import MAX_TEMPLATE
from ge_export.ir.gates import GateArray

# Large enough that the threads rarely meet, and small enough that the batches stay in the processor's cache.
BATCH_GATES = 1 << 17
_BATCHES_AHEAD = 3
_GATE_BYTES = 16
_Exchange = ctypes.CFUNCTYPE(ctypes.c_void_p, ctypes.c_void_p)


class ListingFault(Exception):
    """A check failed in the compiled code."""


def batches(listing: CompiledListing) -> Iterator[GateArray]:
    """All gates, in arrays of at most `BATCH_GATES`."""
    producer = _Producer(listing)
    try:
        for _ in range(_BATCHES_AHEAD):
            producer.supply()
        producer.start()
        while end := producer.ends.get():
            batch = producer.buffers.popleft()
            producer.supply()
            yield batch[: (end - batch.ctypes.data) // _GATE_BYTES]
    finally:
        producer.starts.put(0)
    if not producer.succeeded:
        raise ListingFault


class _Producer(threading.Thread):
    """Takes the address of an empty buffer from `starts`, and puts that after its last gate in `ends`.

    A zero in either queue ends the listing. Only integers pass through this thread: making other objects
    could start the garbage collector here, and qdk's objects must be freed on the thread that made them.
    """

    def __init__(self, listing: CompiledListing) -> None:
        super().__init__(name="ge-export listing", daemon=True)
        self.buffers: deque[GateArray] = deque()
        self.starts: queue.SimpleQueue[int] = queue.SimpleQueue()
        self.ends: queue.SimpleQueue[int] = queue.SimpleQueue()
        self.succeeded = False
        self._listing = listing
        self._callback = _Exchange(self._exchange)
        self._state = (ctypes.c_void_p * 3)(None, ctypes.cast(self._callback, ctypes.c_void_p))

    def supply(self) -> None:
        self.buffers.append(np.empty((BATCH_GATES, 4), np.int32))
        self.starts.put(self.buffers[-1].ctypes.data)

    def run(self) -> None:
        try:
            self._state[2] = self._take_buffer()
            if end := self._listing.code(ctypes.addressof(self._state)):
                self.succeeded = True
                self.ends.put(end)
        finally:
            self.ends.put(0)
            del self._callback  # It refers to this object, and would keep the buffers alive.

    def _take_buffer(self) -> int:
        start = self.starts.get()
        self._state[0] = start + (BATCH_GATES - MAX_TEMPLATE) * _GATE_BYTES
        return start

    def _exchange(self, end: int) -> int:
        self.ends.put(end)
        return self._take_buffer()
