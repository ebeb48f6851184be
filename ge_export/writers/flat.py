"""Prints streams of gates as text, one a line, from a template for each kind."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ge_export.engine import GateCounts
from ge_export.engine.kernel import INDEX, Kernel
from ge_export.ir import GateKind
from ge_export.ir.gates import GateArray

# Small enough that the text is still in the processor's cache when it is written out.
_BATCH_BYTES = 1 << 20


def through_cnots(templates: Mapping[GateKind, str], *kinds: GateKind) -> dict[GateKind, str]:
    """Add templates that spell out SWAP or CSWAP in CNOTs and a Toffoli."""
    there, back = templates[GateKind.CX], templates[GateKind.CX].format("{1}", "{0}")
    around = there.format("{2}", "{1}")
    lowered = {GateKind.SWAP: there + back + there, GateKind.CSWAP: around + templates[GateKind.CCX] + around}
    return {**templates, **{kind: lowered[kind] for kind in kinds}}


class GatePrinter:
    """Templates hold {0}, {1} and {2} for the qubits.

    `registers` gives, in order, each register's first qubit and the text before and after an index into it.
    """

    def __init__(
        self, templates: Mapping[GateKind, str], registers: Sequence[tuple[int, str, str]], qubits: int
    ) -> None:
        # A gate is a series of pieces, each some text and then an index. The last piece has no index.
        texts: list[bytes] = []
        columns: list[int] = []
        first_pieces = []
        after = registers[0][2] if registers else ""
        self._line_bytes = {}
        for kind in GateKind:
            first_pieces.append(len(columns))
            parts = re.split(r"\{(\d)\}", templates[kind])
            for at, text in enumerate(parts[::2]):
                last = 2 * at + 1 == len(parts)
                columns.append(0 if last else int(parts[2 * at + 1]) + 1)
                texts += [
                    (after * bool(at) + text + before * (not last)).encode() for _, before, _ in registers
                ]
            widest = max((len(before) for _, before, _ in registers), default=0) + len(f"{qubits}{after}")
            self._line_bytes[kind] = len("".join(parts[::2])) + len(parts) // 2 * widest
        width = max(16, -(-max(map(len, texts), default=0) // 8) * 8)
        self._tables = (
            np.array(first_pieces, np.int64),
            np.array(columns, np.int64),
            np.array([start for start, _, _ in registers], np.int64),
            np.frombuffer(b"".join(text.ljust(width) for text in texts), "<i8").copy(),
            np.array([len(text) for text in texts], np.int64),
        )

    def size(self, counts: GateCounts) -> int:
        """At least the bytes that these gates take, and close to it."""
        return sum(self._line_bytes[kind] * count for kind, count in counts.gates.items())

    def text(self, chunks: Iterable[GateArray], total: int) -> Iterator[memoryview]:
        """Yield the text in blocks, each of which is overwritten by the next. `total` counts the gates."""
        kernel = _print.pick(4 * total)
        batch = max(1, _BATCH_BYTES // max(self._line_bytes.values()))
        out = np.empty(batch * max(self._line_bytes.values()) + 32, np.uint8)
        words = np.ndarray((len(out) - 7,), "<i8", out.data, strides=(1,))  # A word at every byte.
        numbers = np.arange(10_000)
        digits = sum((numbers // 10 ** (3 - at) % 10 + ord("0")) << (8 * at) for at in range(4))
        sizes = 1 + (numbers > 9) + (numbers > 99) + (numbers > 999)
        for gates in chunks:
            for start in range(0, len(gates), batch):
                yield out.data[
                    : kernel(gates[start : start + batch].reshape(-1), *self._tables, digits, sizes, words)
                ]


@Kernel
def _print(
    gates: Any,
    first_pieces: Any,
    columns: Any,
    starts: Any,
    texts: Any,
    lengths: Any,
    digits: Any,
    sizes: Any,
    words: Any,
) -> int:
    """Copies eight bytes at a time. What overshoots is overwritten by the next copy."""
    at, registers, width = 0, len(starts), len(texts) // len(lengths)
    for row in range(len(gates) // 4):
        piece = first_pieces[gates[4 * row] & INDEX] & INDEX
        while True:
            column = columns[piece] & INDEX
            qubit, register = np.int64(gates[4 * row + column]), registers - 1
            while qubit < starts[register & INDEX]:
                register -= 1
            text = (piece * registers + register) & INDEX
            length, word = lengths[text], (text * width) & INDEX
            words[at & INDEX], words[(at + 8) & INDEX] = texts[word], texts[word + 1]
            copied = 2
            while 8 * copied < length:
                words[(at + 8 * copied) & INDEX] = texts[(word + copied) & INDEX]
                copied += 1
            at += length
            if column == 0:
                break
            index = (qubit - starts[register & INDEX]) & INDEX
            high = index // 10_000
            low = digits[(index - 10_000 * high) & INDEX]
            if high >= 10_000:
                size = 1 + (high >= 100_000)
                words[at & INDEX] = digits[(high // 10_000) & INDEX] >> (32 - 8 * size)
                words[(at + size) & INDEX] = digits[(high % 10_000) & INDEX] | (low << 32)
                size += 8
            else:
                size = 4 + sizes[high] if high else sizes[index & INDEX]
                words[at & INDEX] = (digits[high] | (low << 32)) >> (64 - 8 * size)
            at += size
            piece += 1
    return at
