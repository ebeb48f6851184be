"""Prints streams of gates as text, from a template for each kind."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

from ge_export.engine import GateCounts
from ge_export.engine.kernel import INDEX, Kernel
from ge_export.ir import GateKind
from ge_export.ir.gates import GateArray

# Small enough that the text is still in the processor's cache when it is written out.
_BATCH_BYTES = 1 << 21
_MAX_CACHE_BYTES = 1 << 26


class GatePrinter:
    """Templates hold {0}, {1} and {2} for the qubits, which are numbered below `qubits`.

    A gate of a kind that has no template must not occur.
    `registers` gives, in order, each register's first qubit and the text before and after an index into it.
    """

    def __init__(
        self, templates: Mapping[GateKind, str], registers: Sequence[tuple[int, str, str]], qubits: int
    ) -> None:
        ends = [*(start for start, _, _ in registers[1:]), qubits]
        longest_name = max(
            (
                len(f"{before}{end - start}{after}")
                for (start, before, after), end in zip(registers, ends, strict=False)
            ),
            default=0,
        )
        # A gate is a series of pieces, each some text and then a qubit's name. The last piece has no qubit.
        texts: list[bytes] = []
        columns: list[int] = []
        first_pieces = np.zeros(len(GateKind), np.int64)
        self._gate_bytes = {}
        for kind, template in templates.items():
            first_pieces[kind] = len(columns)
            parts = re.split(r"\{(\d)\}", template)
            literals = [part.format().encode() for part in parts[::2]]
            texts += literals
            columns += [*(int(operand) + 1 for operand in parts[1::2]), 0]
            self._gate_bytes[kind] = sum(map(len, literals)) + len(parts) // 2 * longest_name
        affixes = [text.encode() for _, before, after in registers for text in (before, after)]
        self._tables = (
            first_pieces,
            np.array(columns, np.int64),
            _padded(texts).view("<i8"),
            np.array([len(text) for text in texts], np.int64),
            np.array([start for start, _, _ in registers], np.int64),
            _padded(affixes),
            np.array([len(text) for text in affixes], np.int64),
        )
        self._text_words = _words(max(map(len, texts), default=0))
        self._name_words = _words(max(16, longest_name))
        self._slots = 1 << min(qubits, _MAX_CACHE_BYTES // (16 * (1 + self._name_words))).bit_length()

    def size(self, counts: GateCounts) -> int:
        """At least the bytes that these gates take, and close to it."""
        return sum(self._gate_bytes[kind] * count for kind, count in counts.gates.items() if count)

    def text(self, chunks: Iterable[GateArray], total: int) -> Iterator[memoryview]:
        """Yield the text in blocks. Use each before asking for the next. `total` counts the gates.

        A second thread prints the next block while the caller writes this one. It runs only the kernel:
        other Python code could start a garbage collection there, which qdk's objects do not survive.
        """
        kernel = _print.pick(4 * total)
        widest = max(self._gate_bytes.values(), default=1)
        batch = max(1, min(total, _BATCH_BYTES // widest))
        buffers = np.empty((2, batch * widest + 8 * (self._text_words + self._name_words)), np.uint8)
        words = [np.ndarray((len(out) - 7,), "<i8", out.data, strides=(1,)) for out in buffers]
        cache = np.zeros(self._slots * (1 + self._name_words), "<i8")
        tables = *self._tables, cache, cache.view(np.uint8), (0,) * self._text_words, (0,) * self._name_words
        batches = (
            gates[at : at + batch].reshape(-1) for gates in chunks for at in range(0, len(gates), batch)
        )
        first = next(batches, None)
        if first is None:
            return
        side, size = 0, kernel(first, *tables, words[0])
        with ThreadPoolExecutor(1) as thread:
            for gates in batches:
                printing = thread.submit(kernel, gates, *tables, words[1 - side])
                yield buffers[side].data[:size]
                side, size = 1 - side, printing.result()
        yield buffers[side].data[:size]


def _words(length: int) -> int:
    """How many 8-byte words hold this many bytes. A power of two, so that few kernels are compiled."""
    return 1 << (max(0, length - 1) // 8).bit_length()


def _padded(texts: Sequence[bytes]) -> Any:
    """The texts one after another, each padded to the same whole number of 8-byte words."""
    width = 8 * _words(max(map(len, texts), default=0))
    return np.frombuffer(b"".join(text.ljust(width) for text in texts), np.uint8).copy()


@Kernel
def _print(
    gates: Any,
    first_pieces: Any,
    columns: Any,
    texts: Any,
    lengths: Any,
    starts: Any,
    affixes: Any,
    affix_lengths: Any,
    cache: Any,
    cache_bytes: Any,
    text_width: tuple[int, ...],
    name_width: tuple[int, ...],
    words: Any,
) -> int:
    """Copies eight bytes at a time, into `words`, which has an overlapping word at every byte of the text.

    What overshoots is overwritten by the next copy.

    A qubit's name is spelled once and kept in slot `qubit % slots` of the cache. The slot's first word holds
    qubit + 1 in its high half and the name's length in its low half, and the name follows.

    The two widths, in words, come as the lengths of tuples. numba then knows them when it compiles and
    unrolls the copies, which doubles the speed.
    """
    at, text_words, name_words = 0, len(text_width), len(name_width)
    slots = len(cache) // (1 + name_words)
    for row in range(len(gates) // 4):
        piece = first_pieces[gates[4 * row] & INDEX] & INDEX
        while True:
            length = lengths[piece]
            for word in range(text_words):
                if word and word % 2 == 0 and 8 * word >= length:  # Short pieces stop early.
                    break
                words[(at + 8 * word) & INDEX] = texts[piece * text_words + word]
            at += length
            column = columns[piece] & INDEX
            if column == 0:
                break
            qubit = np.int64(gates[4 * row + column])
            slot = ((qubit & (slots - 1)) * (1 + name_words)) & INDEX
            if cache[slot] >> 32 != qubit + 1:
                register, width = len(starts) - 1, len(affixes) // len(affix_lengths)
                while qubit < starts[register]:
                    register -= 1
                index, digits = qubit - starts[register], 1
                while index >= 10**digits:
                    digits += 1
                before, after = affix_lengths[2 * register], affix_lengths[2 * register + 1]
                name = 8 * (slot + 1)
                for letter in range(before):
                    cache_bytes[name + letter] = affixes[2 * register * width + letter]
                for digit in range(digits):
                    cache_bytes[name + before + digits - 1 - digit] = 48 + index % 10  # 48 is "0".
                    index //= 10
                for letter in range(after):
                    cache_bytes[name + before + digits + letter] = affixes[
                        (2 * register + 1) * width + letter
                    ]
                cache[slot] = (qubit + 1) << 32 | (before + digits + after)
            for word in range(name_words):
                words[(at + 8 * word) & INDEX] = cache[slot + 1 + word]
            at += cache[slot] & INDEX
            piece += 1
    return at
