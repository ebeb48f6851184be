"""Progress bars on stderr, drawn only on a terminal and only once work has lasted a second."""

import multiprocessing
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def progress(activity: str, total: int, unit: str) -> Iterator[Callable[[int], object]]:
    """Yield a function that advances the bar by some units."""
    in_worker = multiprocessing.parent_process() is not None
    if in_worker or sys.stderr is None or not sys.stderr.isatty():
        yield lambda _units: None
        return
    from tqdm import tqdm

    with tqdm(desc=activity, total=total, unit=unit, unit_scale=total > 9999, delay=1, leave=False) as bar:
        yield bar.update
