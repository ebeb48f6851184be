"""Data goes to standard output, and messages to standard error, whatever state the two are in."""

import codecs
import io
import json
import os
import sys
from typing import TextIO

_PLAIN_SIGNS = {"\u2264": "<=", "\u2265": ">=", "\u00d7": "x", "\u00b7": "*", "\u2212": "-"}
_ERROR_HANDLER = "ge-export-plain"


def say(message: str) -> None:
    try:
        print(message, file=sys.stderr, flush=True)
    except OSError:
        discard(sys.stderr)


def print_json(data: object) -> None:
    print(json.dumps(data))


def prepare_streams() -> None:
    """Let both streams take any text, and stand in for one that was closed before we started."""
    if sys.stdout is None:
        # Writing to a read-only descriptor fails, so lost output is reported as any other failed write.
        sys.stdout = os.fdopen(os.open(os.devnull, os.O_RDONLY), "w")
    if sys.stderr is None:
        sys.stderr = os.fdopen(os.open(os.devnull, os.O_WRONLY), "w")
    codecs.register_error(_ERROR_HANDLER, _spell_plainly)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_ERROR_HANDLER)


def discard(stream: TextIO) -> None:
    """Drop what a failed stream holds. Python would flush it once more on exit, and fail again."""
    try:
        stream.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _spell_plainly(error: UnicodeError) -> tuple[str, int]:
    """A character that the console's encoding lacks becomes ASCII: <= for its sign, or else an escape."""
    if not isinstance(error, UnicodeEncodeError):
        raise error
    letters = "".join(_PLAIN_SIGNS.get(letter, letter) for letter in error.object[error.start : error.end])
    return letters.encode("ascii", "backslashreplace").decode(), error.end
