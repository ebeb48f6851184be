"""A sweep's folder: who may write to it, and which results it already holds."""

import hashlib
import json
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ge_export.errors import InputError
from ge_export.jobs.sweeps.tasks import Result, Task, task_key
from ge_export.support.files import PARTIAL_SUFFIX, file_hash, write_atomically

FORMAT_VERSION = 2
STATE = ".ge-batch"
"""Holds the lock, and a record of each finished task."""


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.state = path / STATE

    @contextmanager
    def claimed(self) -> Iterator[None]:
        """Keep other runs out. The system drops the lock when the process ends, however it ends."""
        from filelock import FileLock, Timeout

        try:
            self.state.mkdir(parents=True, exist_ok=True)
            (self.state / "lock").open("ab").close()
        except OSError as error:
            raise InputError(
                f"cannot write to {self.path}: {error.strerror}. Choose another folder."
            ) from error
        # A soft lock is a file that merely exists, which a killed run would leave behind.
        lock = FileLock(self.state / "lock", blocking=False, fallback_to_soft=False, preserve_lock_file=True)
        try:
            lock.acquire()
        except Timeout as error:
            raise InputError(
                f"another batch is running in {self.path}. Wait for it, or choose another folder."
            ) from error
        except OSError as error:
            warnings.warn(
                f"cannot lock {self.path} ({error.strerror}); run one batch at a time.", stacklevel=1
            )
        try:
            self._remove_partial_files()
            yield
        finally:
            self._remove_partial_files()
            lock.release()

    def _remove_partial_files(self) -> None:
        for place in ("", f"{STATE}/", "*_qsharp/", "*_qsharp/src/"):
            for partial in self.path.glob(f"{place}.*{PARTIAL_SUFFIX}"):
                with suppress(OSError):
                    partial.unlink()

    def remember(self, task: Task, result: Result) -> None:
        record = {"format_version": FORMAT_VERSION, "result": result, "check": _check(task, result)}
        write_atomically(self._record_path(task), json.dumps(record))

    def recall(self, task: Task) -> Result | None:
        """The task's result, if its record and all its files are intact."""
        result = self._recorded(task)
        if result and all(
            file_hash(self.path / name) == sha for name, sha in result.get("files", {}).items()
        ):
            return result
        return None

    def discard_files(self, task: Task) -> None:
        """Remove what the task once wrote. An export would not take a damaged Q# project for its own."""
        for name in (self._recorded(task) or {}).get("files", ()):
            if (self.path / name).resolve().is_relative_to(self.path.resolve()):
                with suppress(OSError):
                    (self.path / name).unlink()

    def _recorded(self, task: Task) -> Result | None:
        with suppress(OSError, ValueError, KeyError, TypeError, RecursionError):
            record = json.loads(self._record_path(task).read_bytes())
            if record["format_version"] == FORMAT_VERSION and record["check"] == _check(
                task, record["result"]
            ):
                return record["result"]
        return None

    def _record_path(self, task: Task) -> Path:
        return self.state / f"{task_key(task)}.json"


def _check(task: Task, result: Result) -> str:
    return hashlib.sha256(json.dumps([task_key(task), result]).encode()).hexdigest()
