"""Running tasks in child processes, any of which may be killed without harm to the others.

concurrent.futures would fail every task when one process dies, and would import the caller's script again.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import contextmanager, suppress
from typing import Any

from ge_export.sweeps.tasks import Result, Task

Perform = Callable[[Task], Result]
Runner = Callable[[Sequence[Task]], Iterator[tuple[Task, Result]]]
"""Yields results as they come."""

_ATTEMPTS = 2


class Children:
    """Processes that are started as needed, one for each thread that is calling."""

    def __init__(self) -> None:
        self._all: list[subprocess.Popen[bytes]] = []
        self._idle: list[subprocess.Popen[bytes]] = []
        self._guard = threading.Lock()
        self._closed = False

    def call(self, perform: Perform, task: Task) -> Result:
        status = None
        for attempt in range(_ATTEMPTS):
            with self._guard:
                if self._closed:
                    break
                child: Any = self._idle.pop() if self._idle and not attempt else self._start()
            try:
                pickle.dump((perform, task), child.stdin)
                child.stdin.flush()
                result: Result = pickle.load(child.stdout)
            except (OSError, EOFError, ValueError, pickle.UnpicklingError):
                child.kill()
                status = child.wait()
            else:
                self._idle.append(child)
                return result
        return {"error": f"its process died twice (status {status}). If memory ran out, use fewer jobs."}

    def _start(self) -> subprocess.Popen[bytes]:
        child = subprocess.Popen(
            [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
            start_new_session=True,  # Ctrl-C is for the parent, which then ends its children.
        )
        self._all.append(child)
        return child

    def close(self) -> None:
        with self._guard:
            self._closed = True
        for child in self._all:
            child.kill()
        for child in self._all:
            with suppress(OSError), child:
                pass  # Leaving the block closes its pipes and waits for it.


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


def serve() -> None:
    """A child's life. It ends as soon as its parent does, even in the middle of a task."""
    requests: queue.SimpleQueue[tuple[Perform, Task]] = queue.SimpleQueue()
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # What a library prints must not end up among the replies.

    def listen() -> None:
        try:
            while True:
                requests.put(pickle.load(sys.stdin.buffer))
        finally:
            os._exit(1)

    threading.Thread(target=listen, daemon=True).start()
    try:
        while True:
            perform, task = requests.get()
            pickle.dump(perform(task), replies)
            replies.flush()
    finally:
        os._exit(1)
