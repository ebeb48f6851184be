"""Opens a file and hands it to the reader for its language."""

import os
from collections.abc import Callable, Iterator
from itertools import chain
from pathlib import Path
from typing import BinaryIO

from ge_export.errors import InputError, LimitError, shown
from ge_export.formats.readers import lines
from ge_export.formats.readers.detection import BITCODE_MAGIC, detect_language
from ge_export.formats.readers.faults import Fault, PastLimit
from ge_export.formats.readers.imported import Imported
from ge_export.formats.readers.qasm import read_qasm
from ge_export.formats.readers.qir import read_bitcode, read_qir
from ge_export.formats.readers.qsharp import read_qsharp
from ge_export.formats.readers.qsharp.project import MAIN, in_project
from ge_export.support.collector import collector_paused
from ge_export.support.files import StrPath
from ge_export.support.progress import progress

_READERS = {"qasm": read_qasm, "qir": read_qir, "qsharp": read_qsharp}


def read_file(path: StrPath) -> Imported:
    """Read OpenQASM, QIR, Q# or a Q# project folder. Anything unsupported is an `InputError`.

    >>> [file] = ge.export(ge.Spec("2", "2x3"), "small.qs", input=[[0, 1, 1], [1, 0, 1]])
    >>> imported = ge.read_file(file.path)
    >>> imported.format, imported.header.input, len(imported.measured)
    ('qsharp', ((0, 1, 1), (1, 0, 1)), 6)
    """
    if not isinstance(path, str | bytes | os.PathLike):
        raise InputError(f"{shown(path)} is not a path. Give a circuit file or a Q# project folder.")
    name = os.fsdecode(path)
    if not name or "\0" in name:
        raise InputError(f"{shown(name)} is not a path. Give a circuit file or a Q# project folder.")
    if is_folder := os.path.isdir(name):  # noqa: PTH112 - never raises
        name = os.fspath(name / MAIN)
    place = name if name.isprintable() else repr(name)
    try:
        with Path(name).open("rb") as stream:
            size = os.fstat(stream.fileno()).st_size
            with progress("Reading", size, "B") as advance, collector_paused():
                imported = _read(_chunks(stream, advance), Path(name).suffix)
        return in_project(imported, Path(name), given_as_folder=is_folder)
    except OSError as error:
        raise InputError(
            f"{place}: cannot be read: {error.strerror or error}. Give a circuit file or a Q# project folder."
        ) from error
    except RecursionError as error:
        raise LimitError(f"{place}: its calls, blocks and expressions together nest too deeply.") from error
    except Fault as fault:
        kind = LimitError if isinstance(fault, PastLimit) else InputError
        raise kind(f"{place}{f':{fault.line}' if fault.line else ''}: {fault}") from None


def _chunks(stream: BinaryIO, advance: Callable[[int], object]) -> Iterator[bytes]:
    while chunk := stream.read(lines.BLOCK_BYTES):
        yield chunk
        advance(len(chunk))


def _read(chunks: Iterator[bytes], suffix: str) -> Imported:
    first = next(chunks, b"")
    chunks = chain([first], chunks)
    if first.startswith(BITCODE_MAGIC):
        return read_bitcode(chunks)
    language, blocks = detect_language(lines.line_blocks(chunks), suffix)
    return _READERS[language](blocks)
