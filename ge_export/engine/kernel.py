"""Inner loops that numba compiles only when the work repays loading it."""

import functools
import importlib
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from ge_export.support.collector import collector_paused

# Loading numba and a cached kernel takes about as long as interpreting this many gates.
_INTERPRET_UP_TO = 40_000

# What numba raises when its cache is on a full disk, or holds a file that was cut short.
_CACHE_ERRORS = (OSError, EOFError, pickle.UnpicklingError)

INDEX = 2**31 - 1
"""`index & INDEX` shows the compiler that an index is not negative, which spares a test at each use."""


@functools.cache
def _import_numba() -> Any:
    """Import numba without the two things that take half of that time.

    One is the garbage collector, which finds nothing in an import. The other is scipy.linalg, which numba
    imports only to see whether its `np.correlate` and `np.convolve` can use BLAS. They work without.
    """
    hide_scipy = "scipy.linalg" not in sys.modules and "numba" not in sys.modules
    if hide_scipy:
        sys.modules["scipy.linalg"] = None  # type: ignore[assignment]
    try:
        with collector_paused():
            with suppress(ImportError):
                importlib.import_module("numba.np.arraymath")
            return importlib.import_module("numba")
    finally:
        if hide_scipy:
            del sys.modules["scipy.linalg"]


class Kernel:
    """Decorates a function written in the part of Python that numba compiles."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.interpreted = function

    @functools.cached_property
    def compiled(self) -> Callable[..., Any]:
        """The function in machine code. It is kept in numba's cache on disk, if that works."""
        numba = _import_numba()
        uncached = numba.njit(nogil=True)(self.interpreted)
        try:
            current = numba.njit(cache=True, nogil=True)(self.interpreted)
        except (RuntimeError, OSError):  # No folder for the cache is writable.
            return uncached

        def run(*arguments: Any) -> Any:
            nonlocal current
            try:
                return current(*arguments)
            except _CACHE_ERRORS:  # Raised while compiling, so the arguments are still untouched.
                current = uncached
                return current(*arguments)

        return run

    def pick(self, work: int) -> Callable[..., Any]:
        """The interpreted or the compiled function, whichever is quicker for a job of `work` gates."""
        return self.compiled if work > _INTERPRET_UP_TO or "compiled" in vars(self) else self.interpreted
