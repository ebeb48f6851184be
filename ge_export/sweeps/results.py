"""results.csv: one row for each circuit."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from ge_export.errors import InputError
from ge_export.estimation.settings import SETTING_NAMES
from ge_export.spec import OPTION_NAMES
from ge_export.support.files import write_atomically
from ge_export.support.text import decode_text
from ge_export.sweeps.plan import Point
from ge_export.sweeps.tasks import Result, Task, VerifyTask, source_hash
from ge_export.version import VERSION

FORMAT_VERSION = 1
NAME = "results.csv"

Row = dict[str, Any]

COST_COLUMNS = (
    "qubits",
    "work_qubits",
    "toffoli",
    "cnot",
    "not",
    "toffoli_depth",
    "toffoli_depth_upper_bound",
)
_ESTIMATE_COLUMNS = (*SETTING_NAMES, "physical_qubits", "runtime_ns", "failure_probability")
_COLUMNS = (
    *("circuit", "status", *OPTION_NAMES, *COST_COLUMNS, "window_loss_bound", *_ESTIMATE_COLUMNS),
    *("verified", "verification", "files", "sha256", "warnings", "error"),
    *("estimator", "version", "source_hash", "format_version"),
)


def verifications(point: Point, results: Mapping[Task, Result]) -> list[VerifyTask]:
    """Of the files that exist by now. A Q# project's source is the first of its files."""
    written = (
        results.get(task, {}).get("files") for name, task in point.exports.items() if name in point.to_verify
    )
    return [VerifyTask(*next(iter(files.items()))) for files in written if files]


def make_row(point: Point, results: Mapping[Task, Result]) -> Row:
    checks, tasks = verifications(point, results), point.tasks()
    known = [results[task] for task in (*tasks, *checks) if task in results]
    errors = point.errors + [result["error"] for result in known if "error" in result]
    files = {name: sha for result in known for name, sha in result.get("files", {}).items()}
    verdicts = [results[check] for check in checks if "verified" in results.get(check, {})]
    row: Row = dict.fromkeys(_COLUMNS) | point.options
    row["status"] = "failed" if errors else "ok" if len(known) == len(tasks) + len(checks) else "pending"
    if point.spec is not None:
        row |= {"circuit": point.spec.name, **results.get(tasks[0], {}).get("costs", {})}
    for number, task in enumerate(point.estimates, 1):
        result = results.get(task, {})
        cells = task.settings.options() | result
        row |= {name + (f"_{number}" if number > 1 else ""): cells.get(name) for name in _ESTIMATE_COLUMNS}
        row["estimator"] = result.get("estimator", row["estimator"])
    if not all(verdict["verified"] for verdict in verdicts):
        row["verified"] = False
    elif verdicts and len(verdicts) == len(point.to_verify):
        row["verified"] = True
    return row | {
        "verification": " | ".join(verdict["summary"] for verdict in verdicts) or None,
        "files": " ".join(files) or None,
        "sha256": " ".join(files.values()) or None,
        "warnings": " | ".join(text for result in known for text in result.get("warnings", ())) or None,
        "error": " | ".join(dict.fromkeys(errors)) or None,
        "version": VERSION,
        "source_hash": source_hash(),
        "format_version": FORMAT_VERSION,
    }


def write_results(path: Path, rows: Sequence[Row]) -> None:
    text = io.StringIO()
    writer = csv.DictWriter(text, dict.fromkeys(name for row in rows for name in row), lineterminator="\n")
    writer.writeheader()
    writer.writerows({name: _cell(value) for name, value in row.items()} for row in rows)
    content = text.getvalue().encode()
    with suppress(OSError):
        if path.stat().st_size == len(content) and path.read_bytes() == content:
            return
    check_is_ours(path)
    write_atomically(path, content)


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return str(value).lower()
    if not isinstance(value, str):
        return value
    text = "".join(letter if letter.isprintable() else " " for letter in value).strip()
    # A spreadsheet would run it as a formula. Some split cells at semicolons, too.
    return re.sub(r"""(^|;)(?=[\s"]*[=+\-@])""", r"\1'", text)


def check_is_ours(path: Path) -> None:
    """Ours may be cut short or saved again by a spreadsheet, but has no columns of anybody else's."""
    if not path.exists():
        return
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as stream:
                header = decode_text(stream.read(1 << 16)).partition("\n")
            names = [name.strip('"') for name in re.split(r"[,;\t]", header[0])]
            further = all(name.rpartition("_")[0] in _ESTIMATE_COLUMNS for name in names[len(_COLUMNS) :])
            cut_short = not header[1] and ",".join(_COLUMNS).startswith(header[0])
            if cut_short or (tuple(names[: len(_COLUMNS)]) == _COLUMNS and further):
                return
    raise InputError(f"{path} is not a results file that we wrote. Move it away, or choose another folder.")
