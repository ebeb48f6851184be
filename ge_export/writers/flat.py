"""Prints streams of gates as text, one a line, from a template for each kind."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ge_export.engine import GateCounts
from ge_export.engine.kernel import Kernel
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
            np.array([*first_pieces, len(columns)], np.int64),
            np.array(columns, np.int64),
            np.array([start for start, _, _ in registers], np.int64),
            np.frombuffer(b"".join(text.ljust(width) for text in texts), "<i8")
            .reshape(-1, width // 8)
            .copy(),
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
        for gates in chunks:
            for start in range(0, len(gates), batch):
                yield out.data[: kernel(gates[start : start + batch], *self._tables, digits, words)]


@Kernel
def _print(
    gates: Any,
    first_pieces: Any,
    columns: Any,
    starts: Any,
    texts: Any,
    lengths: Any,
    digits: Any,
    words: Any,
) -> int:
    """Copies eight bytes at a time. What overshoots is overwritten by the next copy."""
    at, registers = 0, len(starts)
    for row in range(len(gates)):
        kind = np.uint32(gates[row, 0])
        for piece in range(first_pieces[kind], first_pieces[kind + 1]):
            column = columns[np.uint32(piece)]
            qubit = np.int64(gates[row, np.uint32(column)])
            register = 0
            while register + 1 < registers and qubit >= starts[np.uint32(register + 1)]:
                register += 1
            text = np.uint32(piece * registers + register)
            words[np.uint32(at)] = texts[text, 0]
            words[np.uint32(at + 8)] = texts[text, 1]
            for offset in range(16, lengths[text], 8):
                words[np.uint32(at + offset)] = texts[text, np.uint32(offset >> 3)]
            at += lengths[text]
            if column == 0:
                break
            index = np.uint32(qubit - starts[np.uint32(register)])
            high = index // np.uint32(10_000)
            low = np.uint32(index - high * np.uint32(10_000))
            if high >= 10_000:
                lead, middle = np.uint32(high // 10_000), np.uint32(high % 10_000)
            else:
                lead, middle = (np.uint32(high) if high else low), np.uint32(0)
            size = 1 + int(lead > 9) + int(lead > 99) + int(lead > 999)
            words[np.uint32(at)] = digits[lead] >> (32 - 8 * size)
            at += size
            if high >= 10_000:
                words[np.uint32(at)] = digits[middle]
                at += 4
            if high:
                words[np.uint32(at)] = digits[low]
                at += 4
    return at
