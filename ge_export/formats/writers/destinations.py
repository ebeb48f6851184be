"""Where the files of an export go, and whether they fit there."""

import os
import re
import shutil
from collections.abc import Iterable, Sequence
from pathlib import Path

from ge_export.errors import InputError, LimitError, shown
from ge_export.formats.writers.document import Document
from ge_export.formats.writers.formats import FORMATS, Target
from ge_export.formats.writers.program import Program
from ge_export.spec.header import END_MARKER
from ge_export.support.checks import one_of
from ge_export.support.files import StrPath, is_stream
from ge_export.support.sizes import format_size

DEFAULT_FOLDER = Path("qasm_out")
DEFAULT_FORMATS = ("qasm3", "qir", "qsharp")
DEFAULT_MAX_SIZE = 32 * 10**9
DEFAULT_MAX_MEMORY = 4 * 10**9
PROJECT = "qsharp-project"


def format_names(given: str | Sequence[str] | None) -> list[str] | None:
    if given is None:
        return None
    listed = given.split(",") if isinstance(given, str) else given if isinstance(given, Iterable) else [given]
    names = list(dict.fromkeys(str(name).strip() for name in listed))
    for name in names or [""]:
        one_of("format", name, FORMATS)
    return names


def file_stem(program: Program) -> str:
    """The name of the program's files in a folder, without their suffixes."""
    if program.name is not None:
        return re.sub(r"^-|[^\w-]", "_", program.name)
    stem = "circuit" if program.header is None else program.header.spec.name
    return f"{stem}_run" if program.measured else stem


def choose_places(path: StrPath | None, names: list[str] | None, stem: str) -> dict[str, Path | None]:
    """The file for each format, or None for standard output."""
    text = f"{DEFAULT_FOLDER}/" if path is None else path_text(path)
    place = Path(text)
    is_folder = os.path.isdir(place) or text.endswith(("/", os.sep))  # noqa: PTH112 - never raises
    has_suffix = re.fullmatch(r"\.[a-zA-Z]\w*", place.suffix)
    fitting = [name for name, each in FORMATS.items() if place.suffix.lower() in each.file_suffixes]
    if names == [PROJECT] and path is not None and text != "-" and (is_folder or not fitting):
        return {PROJECT: place / "src" / "Main.qs"}
    if text != "-" and not is_stream(place) and (is_folder or not has_suffix):
        files = {name: place / (stem + FORMATS[name].suffix) for name in names or DEFAULT_FORMATS}
        return {name: file / "src" / "Main.qs" if name == PROJECT else file for name, file in files.items()}
    if has_suffix and not fitting and names is None and not is_stream(place):
        known = dict.fromkeys(suffix for each in FORMATS.values() for suffix in each.file_suffixes)
        raise InputError(
            f"output {text} has the suffix {place.suffix}, which is none of {', '.join(known)}. "
            "Use one of those, give --format, or end a folder's name with /."
        )
    names = names or list(fitting[:1] or DEFAULT_FORMATS[:1])
    if len(names) > 1 or names == [PROJECT]:
        raise InputError(
            f"output {text} is one file, but {','.join(names)} makes several. "
            "Give a folder, and end its name with / if it has a dot."
        )
    if fitting and names[0] not in fitting:
        raise InputError(
            f"output {text} has the suffix of format {fitting[0]}, but the format is {names[0]}."
        )
    return {names[0]: None if text == "-" else place}


def path_text(path: object) -> str:
    text = os.fspath(path) if isinstance(path, str | os.PathLike) else None
    if not isinstance(text, str) or not text or "\0" in text:
        raise InputError(f"the output path {shown(path)} is not a path. Give a file, a folder or -.")
    return text


def check_size(target: Target, document: Document, limit: int | None) -> None:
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
    return f"use {target.format.compact_options}"


def free_space(name: str, place: Path) -> int:
    """The bytes that a file of this format may take at this place. Refuses a place that it cannot have."""
    try:
        folder = next(parent for parent in place.absolute().parents if parent.exists())
        if not folder.is_dir() or not os.access(folder, os.W_OK):
            raise InputError(f"cannot write {place}: {folder} is no writable folder. Choose another path.")
        if name == PROJECT:
            _check_project_is_ours(place)
        return shutil.disk_usage(folder).free
    except OSError as error:
        raise InputError(f"cannot write {place}: {error.strerror}. Choose another path.") from error


def check_space(target: Target, place: Path, needed: int) -> None:
    if needed > (free := free_space(target.format.name, place)):
        raise LimitError(
            f"{place} would need about {format_size(needed)}, and its disk has {format_size(free)} free. "
            f"Instead {_alternative(target)}, or write to another disk."
        )


def _check_project_is_ours(source: Path) -> None:
    project = source.parent.parent
    if source.exists():
        with source.open("rb") as stream:
            stream.seek(max(0, source.stat().st_size - 100))
            if f"// {END_MARKER}".encode() in stream.read():
                return
    elif not (project / "qsharp.json").exists():
        return
    raise InputError(f"{project} holds a Q# project that we did not write. Export into a folder of its own.")
