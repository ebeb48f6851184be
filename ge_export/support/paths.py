"""Paths as users give them: patterns that no shell expanded, and outputs that would replace an input."""

import glob
import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from ge_export.errors import InputError
from ge_export.support.files import StrPath, is_stream


def expand_patterns(names: Iterable[str]) -> list[str]:
    """Replace each pattern like *.qasm by its files, since Windows shells pass it on as typed.

    A name that exists is never a pattern. A pattern that matches nothing is refused.
    """
    paths = []
    for name in names:
        if os.path.lexists(name) or not any(wildcard in name for wildcard in "*?["):
            paths.append(name)
        elif matches := sorted(glob.glob(name)):  # noqa: PTH207 - Path.glob takes no absolute pattern
            paths += matches
        else:
            raise InputError(f"no file matches {name}.")
    return paths


def refuse_overwriting(outputs: Iterable[StrPath | None], inputs: Iterable[object]) -> None:
    """Refuse an output that is one of the inputs, under any name or link, or that is given twice.

    Whatever is not a file is skipped: None, "-", a device, or an input that is a matrix itself.
    """
    sources = {_identity(each): each for each in inputs if isinstance(each, str | os.PathLike)}
    written = set()
    for output in outputs:
        if output is None or output == "-" or is_stream(Path(output)):
            continue
        identity = _identity(output)
        if identity is not None and identity in sources:
            raise InputError(
                f"writing {os.fspath(output)} would overwrite the input {os.fspath(sources[identity])}. "
                "Choose another name for the output."
            )
        place = os.path.normcase(os.path.realpath(output))
        if place in written:
            raise InputError(f"two outputs would both be written to {os.fspath(output)}. Name them apart.")
        written.add(place)


def _identity(path: StrPath) -> tuple[int, int] | str | None:
    """The same for all names of one file. None if there is no such file."""
    with suppress(OSError, ValueError):
        # realpath also resolves "absent/../file", where writing would first make the missing folder.
        real = Path(os.path.realpath(path))
        if path != "-" and real.is_file():
            status = real.stat()
            # Some network drives give every file the number 0.
            return (status.st_dev, status.st_ino) if status.st_ino else os.path.normcase(real)
    return None
