"""Running tasks on a Dask cluster.

Workers need the same ge-export as the client. If the sweep has files, they must also see its folder under the
same path. Both are checked at the start, and again with each task, for workers that join later.
"""

import logging
import multiprocessing
import secrets
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ge_export.errors import InputError, shown
from ge_export.jobs.sweeps.processes import Children, Perform, Runner
from ge_export.jobs.sweeps.tasks import Result, Task, source_hash
from ge_export.support.files import write_atomically
from ge_export.support.packages import import_extra

CONNECT_SECONDS = 10
_DASK_LOGGERS = ("distributed", "distributed.client", "tornado")

_children: dict[str, Children] = {}
"""On a worker, by run. Tasks get processes of their own, since qdk and galois are not safe in threads."""


@dataclass(frozen=True)
class _Run:
    token: str
    source_hash: str
    token_file: Path | None

    def objection(self) -> str | None:
        """Why the worker that calls this cannot take part."""
        if source_hash() != self.source_hash:
            return "has another ge-export than this machine. Install the same one everywhere."
        if self.token_file is None:
            return None
        with suppress(OSError):
            if self.token_file.read_text() == self.token:
                return None
        return f"does not see {self.token_file.parent.parent}. Use a shared folder, or counts-only = true."

    def perform(self, perform: Perform, task: Task) -> Result:
        if objection := self.objection():
            return {"error": f"a worker {objection}"}
        # Python lets no daemon, such as a Dask worker, start processes, lest they outlive it. Ours do not.
        multiprocessing.current_process().daemon = False
        return _children.setdefault(self.token, Children()).call(perform, task)

    def end(self) -> None:
        _children.pop(self.token, Children()).close()


@contextmanager
def cluster_runner(perform: Perform, address: str, shared_state: Path | None) -> Iterator[Runner]:
    """`shared_state` is a folder that workers must be able to read, if any."""
    distributed = import_extra("distributed", "dask")
    token = secrets.token_hex(8)
    this = _Run(token, source_hash(), shared_state and shared_state / "token")
    if this.token_file:
        write_atomically(this.token_file, token)
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(
            f"cannot reach a Dask scheduler at {shown(address)}: {shown(str(error), 120)}. "
            "Give the address that it printed, like tcp://127.0.0.1:8786."
        ) from error

    def run(tasks: Sequence[Task]) -> Iterator[tuple[Task, Result]]:
        with _reporting_loss(address):
            futures = {client.submit(this.perform, perform, task, pure=False): task for task in tasks}
            for future in distributed.as_completed(futures, loop=client.loop):
                try:
                    yield futures[future], future.result()
                except distributed.KilledWorker:
                    yield futures[future], {"error": "every worker that tried it was lost."}
                except (ImportError, AttributeError) as error:
                    yield futures[future], {"error": f"a worker cannot load this ge-export: {error}"}

    with _without_dask_logs(), client:
        with _reporting_loss(address):
            _check_workers(client, this)
        try:
            yield run
        finally:
            with suppress(Exception):  # The scheduler may be gone.
                if client.status == "running":
                    client.run(this.end, on_error="ignore")


@contextmanager
def _reporting_loss(address: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # Dask raises many kinds once its scheduler is gone, plain Exception too.
        raise InputError(
            f"lost the Dask scheduler at {shown(address)} ({type(error).__name__}). "
            "Finished work is kept; run again to resume."
        ) from error


@contextmanager
def _without_dask_logs() -> Iterator[None]:
    """The client logs a traceback for each attempt to reach a lost scheduler. We report that in one line."""
    loggers = [logging.getLogger(name) for name in _DASK_LOGGERS]
    levels = [logger.level for logger in loggers]
    for logger in loggers:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for logger, level in zip(loggers, levels, strict=True):
            logger.setLevel(level)


def _check_workers(client: Any, this: _Run) -> None:
    answers = client.run(this.objection, on_error="return")
    if not answers:
        warnings.warn("the cluster has no workers yet. Waiting for one.", stacklevel=1)
    for worker, answer in answers.items():
        if isinstance(answer, str):
            raise InputError(f"worker {worker} {answer}")
        # One that cannot be reached is lost, and the scheduler will give it no work.
        if answer is not None and not isinstance(answer, OSError):
            raise InputError(f"worker {worker} cannot run ge-export ({shown(answer)}). Install it there.")
