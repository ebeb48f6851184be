"""Writing a circuit's files."""

import sys
import warnings
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from ge_export.constructions import build
from ge_export.errors import ConsumerWarning, InputError
from ge_export.ir import Circuit
from ge_export.matrices import read_matrix
from ge_export.spec import Spec
from ge_export.spec.header import Header
from ge_export.support.files import StrPath, atomic_writer, is_stream, write_atomically
from ge_export.support.sizes import parse_size
from ge_export.writers import FORMATS, Program, Target
from ge_export.writers.destinations import (
    DEFAULT_MAX_MEMORY,
    PROJECT,
    check_place,
    check_size,
    choose_places,
    format_names,
)
from ge_export.writers.document import Document


@dataclass(frozen=True)
class ExportedFile:
    path: Path | None
    """None for standard output. For a Q# project, its source file."""
    format: str
    style: str
    size: int
    """In bytes."""
    readers: str
    """The tools that this format and style is meant for."""


def export(
    spec: Spec,
    path: StrPath | None = None,
    *,
    format: str | Sequence[str] | None = None,
    style: str | None = None,
    input: object = None,
    pointers: str = "opaque",
    max_size: int | str | None = None,
) -> list[ExportedFile]:
    """Write the circuit in one or more formats. All checks come before the first byte.

    `path` is a file, a folder (by default qasm_out) or "-" for standard output. Without `format`, a file's
    suffix decides, and a folder gets qasm3, qir and qsharp. `input`, a matrix or a file with one, makes
    runnable programs. `max_size`, in bytes or like "100GB", replaces the limit on a file's size.
    """
    limit = None if max_size is None else parse_size(max_size)
    rows = None if input is None else read_matrix(input, spec.field, (spec.rows, spec.columns))
    places = choose_places(path, format_names(format), spec.name + "_run" * (rows is not None))
    program = Program(build(spec), Header(spec, rows))
    # In a list of formats, a style applies to those that have a choice.
    some_compact = any(FORMATS[name].has_compact for name in places)
    targets = [
        Target.choose(
            program,
            name,
            "flat" if style == "compact" and some_compact and not FORMATS[name].has_compact else style,
            pointers,
        )
        for name in places
    ]
    documents = [target.document() for target in targets]
    needed = 0
    for target, document, place in zip(targets, documents, places.values(), strict=True):
        needed += document.size
        check_size(target, document, limit)
        if place is not None and not is_stream(place):
            check_place(target, place, needed)
    for caution in filter(None, map(Target.caution, targets, documents)):
        warnings.warn(caution, ConsumerWarning, stacklevel=2)
    return [_write(*each) for each in zip(targets, documents, places.values(), strict=True)]


def dumps(
    circuit: Spec | Circuit,
    format: str = "qasm3",
    *,
    style: str | None = None,
    input: object = None,
    pointers: str = "opaque",
) -> str:
    """The text of one export. A circuit of your own is written without the record that `verify` needs."""
    if format == "qir-bc":
        raise InputError("format qir-bc is not text. Write it to a file with export().")
    if isinstance(circuit, Spec):
        rows = None if input is None else read_matrix(input, circuit.field, (circuit.rows, circuit.columns))
        program = Program(build(circuit), Header(circuit, rows))
    elif input is None:
        program = Program(circuit)
    else:
        raise InputError("an input matrix needs a Spec, which says its field and shape; a Circuit was given.")
    target = Target.choose(program, format, style, pointers)
    document = target.document()
    check_size(target, document, DEFAULT_MAX_MEMORY)
    return "".join(str(block, "utf-8") for block in document.blocks())


def _write(target: Target, document: Document, place: Path | None) -> ExportedFile:
    if place is None:
        sys.stdout.flush()
        size = _copy(document, sys.stdout.buffer)
    else:
        with atomic_writer(place) as stream:
            size = _copy(document, stream)
        manifest = place.parent.parent / "qsharp.json"
        if target.format.name == PROJECT and not manifest.exists():
            write_atomically(manifest, "{}\n")
    return ExportedFile(place, target.format.name, target.style, size, target.readers)


def _copy(document: Document, stream: BinaryIO) -> int:
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError):  # A pipe's default 64 kB would make the reader and us take turns.
            fcntl.fcntl(stream.fileno(), fcntl.F_SETPIPE_SZ, 1 << 20)
    size = sum(stream.write(block) for block in document.blocks())
    stream.flush()
    return size
