"""Progress bars on stderr, drawn only on a terminal and only once work has lasted a second."""

import multiprocessing
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

DELAY_SECONDS = 1.0
_REDRAW_SECONDS = 0.2


@contextmanager
def progress(activity: str, total: int | None = None, unit: str = "") -> Iterator[Callable[[int], object]]:
    """Yield a function that advances the bar by some units.

    Without a `total` the line shows the time so far, and the units done if a `unit` is named. A thread draws
    it, so it appears even if the step never reports.
    """
    in_worker = multiprocessing.parent_process() is not None
    if in_worker or sys.stderr is None or not sys.stderr.isatty():
        yield lambda _units: None
        return
    bar = _Bar(activity, total, unit)
    bar.start()
    try:
        yield bar.advance
    finally:
        bar.finished.set()
        bar.join()


class _Bar(threading.Thread):
    def __init__(self, activity: str, total: int | None, unit: str) -> None:
        super().__init__(daemon=True)
        self.activity, self.total, self.unit = activity, total, unit
        self.done = 0
        self.finished = threading.Event()

    def advance(self, units: int) -> None:
        self.done += units

    def run(self) -> None:
        began = time.time()
        if self.finished.wait(DELAY_SECONDS):
            return
        from tqdm import tqdm

        only_time = self.total is None and not self.unit
        with (
            suppress(OSError),  # The work goes on if the terminal has gone.
            tqdm(
                desc=self.activity,
                total=self.total,
                unit=self.unit or "step",
                unit_scale=self.total is None or self.total > 9999,
                bar_format="{desc}: {elapsed}" if only_time else None,
                leave=False,
            ) as line,
        ):
            line.start_t = began
            while not self.finished.is_set():
                line.n = self.done
                line.refresh()
                self.finished.wait(_REDRAW_SECONDS)
