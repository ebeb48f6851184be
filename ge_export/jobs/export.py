"""Writing a circuit's files: where they go, and whether they fit."""

import os
import re
import shutil
import sys
import warnings
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from ge_export.constructions import build
from ge_export.errors import ConsumerWarning, InputError, LimitError, not_one_of, shown
from ge_export.ir import Circuit
from ge_export.matrices import read_matrix
from ge_export.spec import Spec
from ge_export.spec.header import MARKER, Header
from ge_export.support.files import StrPath, atomic_writer, is_stream, write_atomically
from ge_export.support.sizes import format_size, parse_size
from ge_export.writers import FORMATS, Program, Target
from ge_export.writers.document import Document

DEFAULT_FOLDER = Path("qasm_out")
DEFAULT_FORMATS = ("qasm3", "qir", "qsharp")
DEFAULT_MAX_SIZE = 32 * 10**9
DEFAULT_MAX_MEMORY = 4 * 10**9

_BY_SUFFIX = {".qasm": ("qasm3", "qasm2"), ".ll": ("qir",), ".bc": ("qir-bc",), ".qs": ("qsharp",)}
_PROJECT = "qsharp-project"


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
    places = _places(path, _format_names(format), spec.name + "_run" * (rows is not None))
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
        _check_size(target, document, limit)
        if place is not None and not is_stream(place):
            _check_place(target, place, needed)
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
    _check_size(target, document, DEFAULT_MAX_MEMORY)
    return "".join(str(block, "utf-8") for block in document.blocks())


def _format_names(given: str | Sequence[str] | None) -> list[str] | None:
    if given is None:
        return None
    names = list(
        dict.fromkeys(name.strip() for name in (given.split(",") if isinstance(given, str) else given))
    )
    for name in names or [""]:
        if name not in FORMATS:
            raise not_one_of("format", name, FORMATS)
    return names


def _places(path: StrPath | None, names: list[str] | None, stem: str) -> dict[str, Path | None]:
    """The file for each format."""
    text = None if path is None else os.fspath(path)
    if text == "" or "\0" in (text or ""):
        raise InputError(f"the output path {shown(text)} is not a path. Give a file, a folder or -.")
    place = DEFAULT_FOLDER if text is None else Path(text)
    if names == [_PROJECT] and text not in (None, "-"):
        return {_PROJECT: place / "src" / "Main.qs"}
    fitting = _BY_SUFFIX.get(place.suffix.lower(), ())
    named_file = fitting or (
        names is not None and len(names) == 1 and re.fullmatch(r"\.[a-zA-Z]\w*", place.suffix)
    )
    is_folder = os.path.isdir(place) or (text or "").endswith(("/", os.sep))  # noqa: PTH112 - never raises
    if text != "-" and not is_stream(place) and (is_folder or not named_file):
        files = {name: place / (stem + FORMATS[name].suffix) for name in names or DEFAULT_FORMATS}
        return {name: file / "src" / "Main.qs" if name == _PROJECT else file for name, file in files.items()}
    names = names or list(fitting[:1] or DEFAULT_FORMATS[:1])
    if len(names) > 1 or names == [_PROJECT]:
        raise InputError(f"output {text} is one file, but {','.join(names)} makes several. Give a folder.")
    if fitting and names[0] not in fitting:
        raise InputError(
            f"output {text} has the suffix of format {fitting[0]}, but the format is {names[0]}."
        )
    return {names[0]: None if text == "-" else place}


def _check_size(target: Target, document: Document, limit: int | None) -> None:
    for need, default, unit in (
        (document.size, DEFAULT_MAX_SIZE, ""),
        (document.memory, DEFAULT_MAX_MEMORY, " of memory"),
    ):
        if need > (limit or default):
            raise LimitError(
                f"{target.style} {target.format.name} would take about {format_size(need)}{unit}, "
                f"past the limit of {format_size(limit or default)}. "
                f"Instead {_alternative(target)}, or raise --max-size."
            )


def _alternative(target: Target) -> str:
    if target.style == "compact":
        return "use count or estimate, which write no file"
    return "use --style compact" if target.format.has_compact else "use --format qasm3,qsharp --style compact"


def _check_place(target: Target, place: Path, needed: int) -> None:
    try:
        folder = next(parent for parent in place.absolute().parents if parent.exists())
        free = shutil.disk_usage(folder).free
        if target.format.name == _PROJECT:
            _check_project_is_ours(place)
    except OSError as error:
        raise InputError(f"cannot write {place}: {error.strerror}. Choose another path.") from error
    if needed > free:
        raise LimitError(
            f"{place} would need about {format_size(needed)}, and its disk has {format_size(free)} free. "
            f"Instead {_alternative(target)}, or write to another disk."
        )


def _check_project_is_ours(source: Path) -> None:
    project = source.parent.parent
    if source.exists():
        with source.open("rb") as stream:
            if f"// {MARKER}".encode() in stream.read(1 << 16):
                return
    elif not (project / "qsharp.json").exists():
        return
    raise InputError(f"{project} holds a Q# project that we did not write. Export into a folder of its own.")


def _write(target: Target, document: Document, place: Path | None) -> ExportedFile:
    if place is None:
        sys.stdout.flush()
        size = _copy(document, sys.stdout.buffer)
    else:
        with atomic_writer(place) as stream:
            size = _copy(document, stream)
        manifest = place.parent.parent / "qsharp.json"
        if target.format.name == _PROJECT and not manifest.exists():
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
