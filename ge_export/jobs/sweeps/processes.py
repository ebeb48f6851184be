"""Running tasks in child processes, any of which may be killed without harm to the others.

loky starts them without importing the caller's script again. Left to itself it fails all the tasks of a pool
when one process dies, and its processes outlive a killed parent. So each process is a pool of its own, and
watches a pipe that closes when the parent ends.
"""

import multiprocessing
import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, ThreadPoolExecutor, as_completed
from contextlib import contextmanager, suppress
from multiprocessing import resource_tracker
from multiprocessing.connection import Connection
from typing import Any

from ge_export.jobs.sweeps.tasks import Result, Task

Perform = Callable[[Task], Result]
Runner = Callable[[Sequence[Task]], Iterator[tuple[Task, Result]]]
"""Yields results as they come."""

_ATTEMPTS = 2


class Children:
    """Processes that are started as needed, one for each thread that is calling."""

    def __init__(self) -> None:
        self._all: list[Any] = []
        self._idle: list[Any] = []
        self._guard = threading.Lock()
        self._lifeline, self._held_end = multiprocessing.Pipe(duplex=False)

    def call(self, perform: Perform, task: Task) -> Result:
        for attempt in range(_ATTEMPTS):
            with suppress(BrokenExecutor):
                with self._guard:
                    if self._held_end.closed:
                        break
                    child = self._idle.pop() if self._idle and attempt == 0 else self._start()
                    future = child.submit(perform, task)
                result: Result = future.result()
                self._idle.append(child)
                return result
        return {"error": "its process died twice. If memory ran out, use fewer jobs."}

    def _start(self) -> Any:
        from loky import ProcessPoolExecutor

        # loky replaces a process that has grown by 300 MB, which a large circuit does without any leak.
        warnings.filterwarnings("ignore", "A worker (was restarted|stopped)", module="loky")
        # With a safe path, a user's random.py in the working directory is not taken for Python's.
        child = ProcessPoolExecutor(
            1, initializer=_prepare_child, initargs=(self._lifeline,), env={"PYTHONSAFEPATH": "1"}
        )
        if sys.platform != "win32":
            # The process inherits this thread's mask, so Ctrl-C cannot reach it while Python starts up.
            # Starting the tracker lifts the mask, so that comes first.
            resource_tracker.ensure_running()
            signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        self._all.append(child)
        return child

    def close(self) -> None:
        with self._guard:
            self._held_end.close()
        for child in self._all:
            child.shutdown(kill_workers=True)
        self._lifeline.close()


@contextmanager
def local_runner(perform: Perform, jobs: int) -> Iterator[Runner]:
    if jobs == 1:
        yield lambda tasks: ((task, perform(task)) for task in tasks)
        return
    children, threads = Children(), ThreadPoolExecutor(jobs)

    def run(tasks: Sequence[Task]) -> Iterator[tuple[Task, Result]]:
        futures = {threads.submit(children.call, perform, task): task for task in tasks}
        return ((futures[future], future.result()) for future in as_completed(futures))

    try:
        yield run
    finally:
        children.close()
        threads.shutdown(cancel_futures=True)


def _prepare_child(lifeline: Connection) -> None:
    """Make this process silent, and end it as soon as its parent ends, even in the middle of a task."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which then ends its children.
    nowhere = os.open(os.devnull, os.O_WRONLY)
    for descriptor in (1, 2):
        os.dup2(nowhere, descriptor)

    def end_with_parent() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv_bytes()
        os._exit(1)

    threading.Thread(target=end_with_parent, daemon=True).start()
