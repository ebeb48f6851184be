"""Writing files whole or not at all."""

import hashlib
import os
import secrets
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from ge_export.errors import InputError

StrPath = str | os.PathLike[str]

PARTIAL_SUFFIX = ".ge-partial"


@contextmanager
def atomic_writer(path: StrPath) -> Iterator[BinaryIO]:
    """Open a file that appears under its name only if the block ends without an error.

    Missing folders are made. A device or named pipe is written directly, since renaming would replace it.
    """
    try:
        if is_stream(Path(path)):
            with Path(path).open("wb") as stream:
                yield stream
            return
        target = Path(os.path.realpath(path))
        target.parent.mkdir(parents=True, exist_ok=True)
        partial = target.with_name(f".{secrets.token_hex(8)}{PARTIAL_SUFFIX}")
        try:
            with partial.open("xb") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            _replace(target, partial)
        finally:
            with suppress(OSError):
                partial.unlink()
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(
            f"cannot write {os.fspath(path)}: {error.strerror or error}. "
            "Choose a path in a writable folder with enough free space."
        ) from error


def _replace(target: Path, partial: Path) -> None:
    try:
        partial.replace(target)
    except PermissionError as error:  # On Windows, while a program such as Excel has the file open.
        raise InputError(
            f"cannot replace {target}: {error.strerror or error}. If another program has it open, close it."
        ) from error


def write_atomically(path: StrPath, content: str | bytes) -> None:
    with atomic_writer(path) as stream:
        stream.write(content.encode() if isinstance(content, str) else content)


def is_stream(path: Path) -> bool:
    """Whether the path is a character device or a named pipe."""
    try:
        mode = path.stat().st_mode
    except (OSError, ValueError):
        return False
    return stat.S_ISCHR(mode) or stat.S_ISFIFO(mode)


def file_hash(path: StrPath) -> str | None:
    """SHA-256, or None if there is no such file to read."""
    try:
        if not Path(path).is_file():
            return None
        with Path(path).open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except (OSError, ValueError):
        return None
