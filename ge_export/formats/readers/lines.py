"""Streams a text file as UTF-8 in blocks of whole lines, however an editor saved it."""

import codecs
from collections.abc import Iterator

import numpy as np

from ge_export.formats.readers import limits
from ge_export.formats.readers.faults import check_limit
from ge_export.support.text import detect_encoding

BLOCK_BYTES = 1 << 20


def line_blocks(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """Every line of a block, the last one too, ends in a bare newline."""
    unfinished: list[bytes] = []
    line, after_return = 1, False
    for chunk in _as_utf8(chunks):
        if not chunk:
            continue
        split_ending, after_return = after_return and chunk.startswith(b"\n"), chunk.endswith(b"\r")
        if split_ending:
            chunk = chunk[1:]
        if b"\r" in chunk:
            chunk = chunk.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        end = chunk.rfind(b"\n") + 1
        length = sum(map(len, unfinished)) + (chunk.find(b"\n") if end else len(chunk))
        check_limit(length, limits.LINE_BYTES, "the number of bytes in this line", line)
        if end:
            yield b"".join([*unfinished, memoryview(chunk)[:end]])
            unfinished = []
            line += int(np.count_nonzero(np.frombuffer(chunk, np.uint8) == ord("\n")))  # Faster than count().
        unfinished.append(chunk[end:])
    if any(unfinished):
        yield b"".join([*unfinished, b"\n"])


def _as_utf8(chunks: Iterator[bytes]) -> Iterator[bytes]:
    first = next(chunks, b"")
    encoding = detect_encoding(first)
    if encoding.startswith("utf-8"):
        yield first.removeprefix(codecs.BOM_UTF8).removeprefix(codecs.BOM_UTF8)  # Some tools add a second.
        yield from chunks
        return
    decoder = codecs.getincrementaldecoder(encoding)(errors="replace")
    yield decoder.decode(first).lstrip("\ufeff").encode()
    for chunk in chunks:
        yield decoder.decode(chunk).encode()
    yield decoder.decode(b"", final=True).encode()
