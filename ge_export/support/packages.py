"""Imports of third-party packages that are optional or need preparing."""

import functools
import importlib
import os
from types import ModuleType

from ge_export.errors import MissingExtraError


def disable_qdk_telemetry() -> None:
    """qdk reads this variable once, on import. A user's own setting wins."""
    os.environ.setdefault("QDK_PYTHON_TELEMETRY", "none")


def import_qdk(module: str) -> ModuleType:
    """Import `qdk` or one of its modules, such as "qdk.qre", with telemetry off."""
    disable_qdk_telemetry()
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise MissingExtraError(
            f"this needs Microsoft's qdk, which did not import ({error}). Estimates, --solve and running Q# "
            'need it; nothing else does. On Linux it needs glibc 2.35. Run: pip install "qdk[qre]"'
        ) from error


@functools.cache
def qdk_version() -> str | None:
    """None if qdk is not installed."""
    from importlib.metadata import PackageNotFoundError, version

    try:
        return version("qdk")
    except PackageNotFoundError:
        return None


def import_extra(module: str, extra: str) -> ModuleType:
    """Import a module that one of our optional extras provides."""
    disable_qdk_telemetry()  # Qualtran can import qdk by itself.
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise MissingExtraError(
            f"this needs the package {module.partition('.')[0]}, which did not import ({error}). "
            f'In your clone of ge-export, run: pip install ".[{extra}]"'
        ) from error
