"""results.csv: one row for each circuit."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import fields
from pathlib import Path
from typing import Any

from ge_export.errors import InputError, shown
from ge_export.jobs.attacks.pricing import PUBLISHED
from ge_export.jobs.estimation.settings import SETTING_NAMES
from ge_export.jobs.sweeps.plan import Point
from ge_export.jobs.sweeps.tasks import Result, Task, VerifyTask, source_hash
from ge_export.oracles import AttackCost
from ge_export.spec import OPTION_NAMES
from ge_export.spec.oracles import ORACLES
from ge_export.support.display import csv_file
from ge_export.support.files import write_atomically
from ge_export.support.text import decode_text
from ge_export.version import VERSION

FORMAT_VERSION = 2
NAME = "results.csv"

Row = dict[str, Any]

COST_COLUMNS = (
    *("qubits", "work_qubits", "toffoli", "cnot", "not", "toffoli_depth", "toffoli_depth_upper_bound"),
    *("gates", "measurements", "depth", "depth_upper_bound", "t_count", "t_depth", "t_depth_upper_bound"),
)
OPTION_COLUMNS = {name: "gate_set" if name == "gates" else name for name in OPTION_NAMES}
"""The column `gates` is their number."""
_ESTIMATE_COLUMNS = (*SETTING_NAMES, "physical_qubits", "runtime_ns", "failure_probability", "estimate_note")
_COLUMNS = (
    *("circuit", "status", *OPTION_COLUMNS.values(), *COST_COLUMNS, "window_loss_bound", *_ESTIMATE_COLUMNS),
    *("verified", "verification", "files", "sha256", "warnings", "error"),
    *("estimator", "version", "source_hash", "format_version"),
)
_ORACLE_COLUMNS = {
    *("oracle", "log2_success", "model", "assumptions", *(field.name for field in fields(AttackCost))),
    *(name for info in ORACLES.values() for name in (*info.columns, *(each.name for each in info.options))),
}
"""They follow the others, in a sweep that has oracles."""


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
    row: Row = dict.fromkeys(_COLUMNS) | {
        OPTION_COLUMNS.get(name, name): value for name, value in point.options.items()
    }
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


def is_mismatch(point: Point, results: Mapping[Task, Result]) -> bool:
    """Whether a file of this circuit gave a wrong result, and nothing else failed."""
    known = (results.get(task, {}) for task in (*point.tasks(), *verifications(point, results)))
    failures = [result for result in known if "error" in result]
    return not point.errors and bool(failures) and all("verified" in result for result in failures)


def write_results(path: Path, rows: Sequence[Row]) -> None:
    cells = [{name: str(v).lower() if isinstance(v, bool) else v for name, v in row.items()} for row in rows]
    content = csv_file(cells).encode()
    with suppress(OSError):
        if path.stat().st_size == len(content) and path.read_bytes() == content:
            return
    check_is_ours(path)
    write_atomically(path, content)


def check_is_ours(path: Path) -> None:
    """Ours may be from any release, cut short or saved again by a spreadsheet. It has nobody else's columns.

    That works because a release may add columns, but never renames or removes one.
    """
    if not path.exists():
        return
    advice = "Move it away, or choose another folder."
    if not path.is_file():
        raise InputError(f"{path} is not a file. {advice}")
    try:
        with path.open("rb") as stream:
            text = decode_text(stream.read(1 << 16))
    except OSError as error:
        raise InputError(
            f"cannot read {path}: {error.strerror}. If another program has it open, close it."
        ) from error
    names, whole = _header(text)
    if not whole and any(each.startswith(names[-1]) for each in (*_COLUMNS, *_ORACLE_COLUMNS, PUBLISHED)):
        names.pop()
    foreign = [name for name in names if not is_column(name)]
    marked = "source_hash" in names if whole else names[:2] == list(_COLUMNS[: len(names[:2])])
    if not marked:
        raise InputError(f"{path} is not a results file that we wrote. {advice}")
    if foreign:
        raise InputError(
            f"{path} has the column {shown(foreign[0])}, which would be lost: it was added by hand or by a "
            f"later ge-export. {advice}"
        )


def _header(text: str) -> tuple[list[str], bool]:
    """The names of the columns, and whether their line is complete."""
    separators = ",;\t"
    if excel := re.match(r'"?sep=(.)"?[,;\t]*\n', text, re.IGNORECASE):
        text, separators = text[excel.end() :], separators + excel[1]
    line, line_end, _ = text.partition("\n")
    return [name.strip('"') for name in re.split(f"[{re.escape(separators)}]", line)], bool(line_end)


def is_column(name: str) -> bool:
    column, _, number = name.rpartition("_")
    is_further_estimate = column in _ESTIMATE_COLUMNS and number.isdecimal()
    return name in _COLUMNS or name in _ORACLE_COLUMNS or name.startswith(PUBLISHED) or is_further_estimate
