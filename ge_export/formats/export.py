"""Writing a circuit's files."""

import sys
import warnings
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import BinaryIO

from ge_export.constructions.source import resolve
from ge_export.engine import count_gates
from ge_export.errors import ConsumerWarning, InputError, LimitError
from ge_export.formats.matrices import read_matrix
from ge_export.formats.writers import FORMATS, Program, Target
from ge_export.formats.writers.destinations import (
    DEFAULT_MAX_MEMORY,
    PROJECT,
    check_size,
    check_space,
    choose_places,
    file_stem,
    format_names,
    free_space,
)
from ge_export.formats.writers.document import Document
from ge_export.formats.writers.formats import checked_format
from ge_export.formats.writers.program import checked_measure, checked_name, checked_notes
from ge_export.ir import Circuit
from ge_export.spec import Spec
from ge_export.spec.header import Header, OracleRecord
from ge_export.support.display import Displayed, Table
from ge_export.support.files import StrPath, atomic_writer, is_stream, write_atomically
from ge_export.support.paths import refuse_overwriting
from ge_export.support.sizes import format_size, parse_size


@dataclass(frozen=True)
class ExportedFile(Displayed):
    """One file that `export` wrote.

    >>> (file,) = ge.export(ge.Spec(2, "2x2"), "circuit.ll")
    >>> file.format, file.style, file.readers
    ('qir', 'flat', 'qirrunner, pyqir and qdk')
    """

    path: Path | None
    """None for standard output. For a Q# project, its source file."""
    format: str
    """Its name in `--format`, such as "qasm3"."""
    style: str
    """Either "flat" or "compact"."""
    size: int
    """In bytes."""
    readers: str
    """The tools that this format and style is meant for."""

    @property
    def is_streamed(self) -> bool:
        """Whether it went to standard output, a pipe or a device, and not to a file that stays."""
        return self.path is None or not self.path.is_file()

    def __str__(self) -> str:
        where = self.path or "standard output"
        return f"wrote {where}: {self.style} {self.format}, {format_size(self.size)}, for {self.readers}"

    def _tables(self) -> list[Table]:
        row = [self.format, self.style, format_size(self.size), self.readers]
        return [Table(str(self.path or "standard output"), ["format", "style", "size", "for"], [row], (), 4)]


def export(
    spec: Spec | Circuit,
    path: StrPath | None = None,
    *,
    format: str | Sequence[str] | None = None,
    style: str | None = None,
    input: object = None,
    pointers: str = "opaque",
    max_size: int | str | None = None,
    name: str | None = None,
    gates: str | None = None,
    uncompute: str | None = None,
    measure: str | Sequence[str] | None = None,
    notes: str | Sequence[str] | None = None,
) -> list[ExportedFile]:
    """Write a `Spec`'s circuit, or any `Circuit`, in one or more formats.

    `path` is a file, a folder (by default qasm_out) or "-" for standard output. Without `format`, a file's
    suffix decides, and a folder gets qasm3, qir and qsharp. `max_size`, in bytes or like "100GB", replaces
    the limit on a file's size. `gates` and `uncompute` choose the gate set, as they do in a `Spec`.

    `name` names the files in a folder and the Q# operation, and `notes` are lines for the opening comment.

    The file is the bare circuit, or else a runnable program. For a `Spec`, `input` (a matrix, or a file with
    one) makes it so. For a `Circuit`, `measure` does: the registers to read out at the end, in order.

    >>> [file.path.name for file in ge.export(ge.Spec(2, "2x2"), "out")]
    ['paper-serial_gf2_2x2.qasm', 'paper-serial_gf2_2x2.ll', 'paper-serial_gf2_2x2.qs']
    >>> (file,) = ge.export(ge.build(ge.Spec(2, "2x2")), "out", format="qsharp", name="Step")
    >>> file.path.name, "operation Step(matrix : Qubit[])" in file.path.read_text()
    ('Step.qs', True)
    """
    check_output(path, format=format, style=style, pointers=pointers, max_size=max_size)
    limit = None if max_size is None else parse_size(max_size)
    program = _program(spec, input, name, gates, uncompute, measure, notes)
    places = choose_places(path, format_names(format), file_stem(program))
    refuse_overwriting(places.values(), [input])
    files, needed = [], 0
    for each, place in places.items():
        target, document = _prepared(program, each, _style_in_list(style, each, places), pointers, limit)
        files.append((target, document, place))
        needed += document.size
        if place is not None and not is_stream(place):
            check_space(target, place, needed)
    for caution in (each for target, document, _ in files for each in target.cautions(document)):
        warnings.warn(caution, ConsumerWarning, stacklevel=2)
    return [_write(*file) for file in files]


def check_output(
    path: StrPath | None = None,
    *,
    format: str | Sequence[str] | None = None,
    style: str | None = None,
    pointers: str = "opaque",
    max_size: int | str | None = None,
) -> None:
    """Refuse the options of `export` that are wrong for any circuit, so that no circuit is built in vain."""
    if max_size is not None:
        parse_size(max_size)
    places = choose_places(path, format_names(format), "circuit")
    for name, place in places.items():
        checked_format(name, _style_in_list(style, name, places), pointers)
        if place is not None and not is_stream(place):
            free_space(name, place)


def _style_in_list(style: str | None, name: str, names: Iterable[str]) -> str | None:
    """In a list of formats, the compact style applies to those that have it."""
    is_exempt = not FORMATS[name].has_compact and any(FORMATS[each].has_compact for each in names)
    return "flat" if style == "compact" and is_exempt else style


def _prepared(
    program: Program, name: str, style: str | None, pointers: str, limit: int | None
) -> tuple[Target, Document]:
    """Where no style was asked for, flat QIR that would be refused for its size becomes compact."""
    target = Target.choose(program, name, style, pointers)
    try:
        document = target.document()
        check_size(target, document, limit)
    except LimitError:
        if style is None and target.format.compact_from is None and target.can_shrink:
            return _prepared(program, name, "compact", pointers, limit)
        raise
    return target, document


def dumps(
    circuit: Spec | Circuit,
    format: str = "qasm3",
    *,
    style: str | None = None,
    input: object = None,
    pointers: str = "opaque",
    name: str | None = None,
    gates: str | None = None,
    uncompute: str | None = None,
    measure: str | Sequence[str] | None = None,
    notes: str | Sequence[str] | None = None,
) -> str:
    """The text of one file, with the options of `export`. A `Spec` or an oracle gets a record.

    >>> from ge_export.ir import Builder, Qubit
    >>> b = Builder()
    >>> b.h(Qubit("coin"))
    >>> print(ge.dumps(b.circuit(coin=1), measure="coin", notes="A fair coin."), end="")
    OPENQASM 3.0;
    // A fair coin.
    include "stdgates.inc";
    qubit[1] coin;
    bit[1] coin_bits;
    h coin[0];
    coin_bits = measure coin;
    // end of ge-export file
    """
    if format == "qir-bc":
        raise InputError("format qir-bc is not text. Write it to a file with export().")
    program = _program(circuit, input, name, gates, uncompute, measure, notes)
    target, document = _prepared(program, format, style, pointers, DEFAULT_MAX_MEMORY)
    if target.unchecked:
        warnings.warn(target.unchecked, ConsumerWarning, stacklevel=2)
    return document.text()


def _program(
    source: Spec | Circuit,
    input: object,
    name: str | None,
    gates: str | None,
    uncompute: str | None,
    measure: object,
    notes: object,
) -> Program:
    title, lines = checked_name(name), checked_notes(notes)
    if isinstance(source, Spec) and measure is not None:
        raise InputError(
            "measure is for a Circuit. A Spec takes an input matrix, and then measures its outputs."
        )
    if isinstance(source, Circuit) and input is not None:
        raise InputError("an input matrix needs a Spec, which says its field and shape; a Circuit was given.")
    rows = None
    if isinstance(source, Spec) and input is not None:
        rows = read_matrix(input, source.field, (source.rows, source.columns))
    spec, circuit = resolve(source, gates=gates, uncompute=uncompute)
    header = None if spec is None else Header(spec, rows)
    origin = source.origin if isinstance(source, Circuit) else None
    oracle = (
        replace(origin, gates=count_gates(circuit).elementary) if isinstance(origin, OracleRecord) else None
    )
    return Program(circuit, header, title, checked_measure(measure, circuit), lines, oracle)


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
