"""The pieces of work in a sweep. Each runs anywhere, and is remembered by itself."""

import functools
import hashlib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from ge_export.jobs.attacks.request import OracleRequest
from ge_export.jobs.estimation.settings import EstimatorSettings
from ge_export.spec import Spec
from ge_export.spec.header import Rows
from ge_export.support.packages import qdk_version

Result = dict[str, Any]
"""Plain data. It has the key "error" if the task failed, and "files", names with hashes, if it wrote any."""
Subject = Spec | OracleRequest
"""What a row is about."""


@dataclass(frozen=True)
class CountTask:
    spec: Subject
    exact_depth: bool


@dataclass(frozen=True)
class ExportTask:
    spec: Subject
    name: str
    format: str
    style: str | None
    pointers: str
    input: Rows | None
    max_size: int | None = field(repr=False)
    """Not part of the task's key, since it cannot change the file."""


@dataclass(frozen=True)
class VerifyTask:
    name: str
    sha256: str


@dataclass(frozen=True)
class EstimateTask:
    spec: Subject
    settings: EstimatorSettings
    depth: Literal["auto", "exact", "bound"] = "bound"
    whole_run: bool = False
    """For a search: all the iterations of one run, in place of `settings.repeat`."""


Task = CountTask | ExportTask | VerifyTask | EstimateTask


def task_key(task: Task) -> str:
    """Changes whenever the result might."""
    estimator = qdk_version() if isinstance(task, EstimateTask) else ""
    return hashlib.sha256(f"{task!r} {source_hash()} {estimator}".encode()).hexdigest()[:32]


@functools.cache
def source_hash() -> str:
    """Identifies this copy of ge-export. Two commits can share a version number and differ in their costs."""
    root, digest = Path(__file__).parents[2], hashlib.sha256()
    for name in sorted(path.relative_to(root).as_posix() for path in root.rglob("[!.]*.py")):
        digest.update(name.encode() + (root / name).read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:12]
