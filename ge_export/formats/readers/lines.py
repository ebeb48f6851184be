"""Streams a text file as UTF-8 in blocks of whole lines, however an editor saved it."""

import codecs
import io
from collections.abc import Iterator
from itertools import chain

import numpy as np

from ge_export.formats.readers import limits
from ge_export.formats.readers.faults import check_limit
from ge_export.support.text import detect_encoding

BLOCK_BYTES = 1 << 20


def line_blocks(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """Every line of a block, the last one too, ends in a bare newline. No chunk may be empty."""
    first = next(chunks, b"")
    decoder = codecs.getincrementaldecoder(detect_encoding(first))(errors="replace")
    decode = io.IncrementalNewlineDecoder(decoder, translate=True).decode
    unfinished, line = b"", 1
    for raw in chain([first], chunks, [b""]):
        chunk = decode(raw, final=not raw).encode()
        while raw is first and chunk.startswith(codecs.BOM_UTF8):  # Some tools add a second mark.
            chunk = chunk.removeprefix(codecs.BOM_UTF8)
        end = chunk.rfind(b"\n") + 1
        length = len(unfinished) + (chunk.find(b"\n") if end else len(chunk))
        check_limit(length, limits.LINE_BYTES, "the number of bytes in this line", line)
        if end:
            yield unfinished + memoryview(chunk)[:end]
            unfinished = b""
            line += int(np.count_nonzero(np.frombuffer(chunk, np.uint8) == ord("\n")))  # Faster than count().
        unfinished += chunk[end:]
    if unfinished:
        yield unfinished + b"\n"
