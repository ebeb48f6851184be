"""Inner loops that numba compiles only when the work repays loading it."""

import functools
import pickle
from collections.abc import Callable
from typing import Any

# Loading numba and a cached kernel takes about as long as interpreting this many gates.
_INTERPRET_UP_TO = 40_000

# What numba raises when its cache is on a full disk, or holds a file that was cut short.
_CACHE_ERRORS = (OSError, EOFError, pickle.UnpicklingError)

INDEX = 2**31 - 1
"""`index & INDEX` shows the compiler that an index is not negative, which spares a test at each use."""


class Kernel:
    """Decorates a function written in the part of Python that numba compiles."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.interpreted = function

    @functools.cached_property
    def compiled(self) -> Callable[..., Any]:
        """The function in machine code. It is kept in numba's cache on disk, if that works."""
        import numba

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
        """The form that finishes about `work` gates sooner."""
        return self.compiled if work > _INTERPRET_UP_TO or "compiled" in vars(self) else self.interpreted
