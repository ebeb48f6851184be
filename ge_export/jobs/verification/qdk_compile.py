"""Compiling a Q# file or project in qdk, the way its users would."""

import json
import re
import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ge_export.errors import InputError
from ge_export.support.packages import import_qdk

MAX_LINES = 20_000
"""qdk takes up to 70 kB of memory for each line that it compiles."""

_LIBRARY = "Verified"
_MANIFEST = "qsharp.json"
_AS_BITS = "Std.Convert.ResultArrayAsBoolArray({})"
# An export statement is not allowed outside a project.
_EXPORT = re.compile(r"^[ \t]*export\s[\w\s,.]*;", re.MULTILINE)
_CALL_OR_INDICES = re.compile(r'\s*(?:[\w ]+\([^{}";]*\);|[\d ,]+,)\s*', re.ASCII)
_NUMBER = re.compile(r"\b(?:0|[1-9]\d{0,17})\b", re.ASCII)


class QdkError(Exception):
    """qdk does not accept a file, or does something else with it than it should."""


@contextmanager
def qdk_errors(activity: str) -> Iterator[None]:
    try:
        yield
    except BaseException as error:
        # A panic in qdk's Rust code has a class that cannot be imported, and is no `Exception`.
        is_panic = type(error).__name__ == "PanicException"
        if not is_panic and not isinstance(error, import_qdk("qdk.qsharp").QSharpError):
            raise
        raise QdkError(f"qdk cannot {activity}: {' '.join(str(error).split())[:300]}") from error


def without_repeats(source: str) -> str:
    """The source without the calls that differ only in numbers from an earlier one in the same run of calls.

    To the compiler such lines are the same: indices are checked only when a program runs.
    """
    kept: list[str] = []
    seen: set[str] = set()
    for line in source.split("\n"):
        if not _CALL_OR_INDICES.fullmatch(line) or "//" in line:
            seen.clear()
        elif (form := _NUMBER.sub("0", line)) in seen:
            continue
        else:
            seen.add(form)
        kept.append(line)
    return "\n".join(kept)


@dataclass(frozen=True)
class Compiled:
    context: Any
    """A qdk context in which the operations can be called that the file offers to its users."""
    run_main: Callable[[], list[bool]]


def compile_file(source: str) -> Compiled:
    context = import_qdk("qdk").Context()  # Not the global interpreter, which belongs to our caller.
    with qdk_errors("compile it"):
        context.eval(_EXPORT.sub("", source))
    return Compiled(context, lambda: context.eval(_AS_BITS.format("Main()")))


def compile_project(folder: Path, main: str | None) -> Compiled:
    """Compile it by itself, and as a dependency whose exports are imported. `main` replaces src/Main.qs."""
    _refuse_dependencies(folder)
    with tempfile.TemporaryDirectory() as scratch:
        library, user = folder.resolve(), Path(scratch, "user")
        if main is not None:
            library = Path(scratch, "library")
            shutil.copytree(folder / "src", library / "src", copy_function=shutil.copyfile)
            shutil.copyfile(folder / _MANIFEST, library / _MANIFEST)
            (library / "src" / "Main.qs").write_text(main, "utf-8")
        (user / "src").mkdir(parents=True)
        (user / "src" / "User.qs").touch()
        (user / _MANIFEST).write_text(json.dumps({"dependencies": {_LIBRARY: {"path": library.as_posix()}}}))
        with qdk_errors("compile the project"):
            inside = import_qdk("qdk").Context(project_root=str(library))
            context = import_qdk("qdk").Context(project_root=str(user))
            context.eval(f"import {_LIBRARY}.*;")
    return Compiled(context, lambda: inside.eval(_AS_BITS.format("Main.Main()")))


def _refuse_dependencies(folder: Path) -> None:
    """qdk would download them."""
    try:
        manifest = json.loads((folder / _MANIFEST).read_bytes())
    except (OSError, ValueError, RecursionError) as error:
        raise QdkError(f"the project has no readable {_MANIFEST}: {error}") from error
    if isinstance(manifest, dict) and manifest.get("dependencies"):
        raise InputError(
            f"its {_MANIFEST} lists dependencies, which verify does not fetch. An export has none."
        )
