"""The folder around a Q# file."""

import json
from dataclasses import replace
from pathlib import Path

from ge_export.formats.readers import limits
from ge_export.formats.readers.imported import Imported

MAIN = Path("src", "Main.qs")
_MANIFEST = "qsharp.json"


def in_project(imported: Imported, file: Path, *, given_as_folder: bool) -> Imported:
    """Add the project that the file belongs to, if any."""
    folder = file.absolute().parent.parent
    belongs = given_as_folder or (file.absolute() == folder / MAIN and (folder / _MANIFEST).exists())
    if imported.interface is None or not belongs:
        return imported
    problem = _manifest_problem(folder / _MANIFEST)
    violations = (*imported.violations, *([f"the project's {_MANIFEST} {problem}"] if problem else []))
    return replace(imported, interface=replace(imported.interface, project=folder), violations=violations)


def _manifest_problem(path: Path) -> str | None:
    try:
        with path.open("rb") as stream:
            manifest = json.loads(stream.read(limits.RECORD_BYTES))
    except OSError as error:
        return f"cannot be read: {error.strerror or error}"
    except (ValueError, RecursionError):
        return "is not valid JSON, and may be truncated"
    return None if isinstance(manifest, dict) else "is not a JSON object"
