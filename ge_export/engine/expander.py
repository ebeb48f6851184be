"""Lists a circuit's gates in order, as arrays of bounded size."""

import weakref
from collections.abc import Iterator
from contextlib import suppress
from itertools import groupby

import numpy as np

from ge_export.engine.counting import count_gates
from ge_export.engine.interpreter import CHUNK_GATES, interpret
from ge_export.engine.native.listing import CompiledListing
from ge_export.engine.native.streaming import ListingFault, batches
from ge_export.engine.native.templates import TooLongError
from ge_export.errors import InputError, LimitError, shown
from ge_export.ir import Block, Circuit, Tape
from ge_export.ir.gates import MAX_QUBITS, GateArray
from ge_export.support.progress import progress

# The interpreter takes about as long for this many steps as LLVM takes to start.
_INTERPRET_UP_TO = 10_000_000

_listings: weakref.WeakKeyDictionary[Circuit, dict[int, CompiledListing | None]] = weakref.WeakKeyDictionary()


def gate_chunks(circuit: Circuit, activity: str = "Listing gates") -> Iterator[GateArray]:
    """Yield all gates in order, in arrays that the caller may keep. `activity` labels the progress bar.

    Each row is a `GateKind` and three qubits, numbered through all registers. Controls come first, and a
    gate on fewer qubits repeats its last one. An index outside its register, or a gate that is given the
    same qubit twice, raises an `InputError`.

    >>> circuit = ge.build(ge.Spec(2, "3x3"))
    >>> chunks = list(ge.gate_chunks(circuit))
    >>> chunks[0].shape[1], max(int(chunk[:, 1:].max()) for chunk in chunks) == circuit.qubits - 1
    (4, True)
    """
    if not isinstance(circuit, Circuit):
        raise InputError(f"circuit is {shown(circuit)}, but must be a Circuit, such as build(spec).")
    if circuit.qubits > MAX_QUBITS:
        raise LimitError(
            f"the circuit has {circuit.qubits:,} qubits; gates can be listed up to {MAX_QUBITS:,}."
        )
    counts = count_gates(circuit)
    steps = counts.steps - sum(len(node.store) for node in circuit.body if isinstance(node, Tape))
    with progress(activity, counts.total, "gate") as advance:
        parts = groupby(circuit.body, lambda node: isinstance(node, Tape))
        for part, (on_tape, nodes) in enumerate(parts):
            for chunk in _replay(tuple(nodes)) if on_tape else _execute(circuit, part, tuple(nodes), steps):
                yield chunk
                advance(len(chunk))


def gate_array(circuit: Circuit) -> GateArray:
    """All gates of a small circuit in one array."""
    return np.concatenate([np.empty((0, 4), np.int32), *gate_chunks(circuit)])


def _replay(tapes: Block) -> Iterator[GateArray]:
    for tape in tapes:
        assert isinstance(tape, Tape)
        yield from tape.store.chunks(tape.reverse)


def _execute(circuit: Circuit, part: int, block: Block, steps: int) -> Iterator[GateArray]:
    """The gates of one part between tapes. `steps` are those of all such parts together."""
    listings = _listings.setdefault(circuit, {})
    if part not in listings:
        listings[part] = _compile(circuit, block) if steps > _INTERPRET_UP_TO else None
    listed = 0
    if listing := listings[part]:
        with suppress(ListingFault):
            for batch in batches(listing):
                for start in range(0, len(batch), CHUNK_GATES):
                    yield batch[start : start + CHUNK_GATES]
                listed += len(batch)
            return
    # After a fault in compiled code, the interpreter goes over the same gates to say what is wrong.
    for chunk in interpret(block, circuit.positions(), steps):
        if listed < len(chunk):
            yield chunk[listed:]
        listed = max(listed - len(chunk), 0)


def _compile(circuit: Circuit, block: Block) -> CompiledListing | None:
    alone = circuit if len(block) == len(circuit.body) else Circuit(circuit.registers, block)
    try:
        return CompiledListing(block, circuit.positions(), count_gates(alone).steps)
    except (TooLongError, RecursionError):
        return None
