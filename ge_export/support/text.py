"""Decoding text files as editors save them."""

import codecs
from pathlib import Path

from ge_export.errors import InputError, LimitError
from ge_export.support.files import StrPath

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def detect_encoding(start: bytes) -> str:
    """Name the codec for a file that starts with these bytes. It also removes a byte-order mark."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    # Our formats are nearly all ASCII, so unmarked UTF-16 has a zero in most even or most odd bytes.
    sample = start[:200]
    for zeros, encoding in ((sample[1::2], "utf-16-le"), (sample[0::2], "utf-16-be")):
        if zeros.count(0) * 2 > len(zeros):
            return encoding
    return "utf-8"


def decode_text(data: bytes) -> str:
    """Decode a file and turn every line ending into a newline.

    Bytes of a legacy code page become U+FFFD: harmless in a comment, and refused by any parser elsewhere.
    """
    text = data.decode(detect_encoding(data), errors="replace")
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def read_bytes(path: StrPath, limit: int) -> bytes:
    """Read a whole file of at most `limit` bytes."""
    try:
        with Path(path).open("rb") as stream:
            data = stream.read(limit + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}.") from error
    if len(data) > limit:
        raise LimitError(f"{path} is larger than the limit of {limit:,} bytes for this kind of file.")
    return data
