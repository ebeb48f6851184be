"""Counting, exporting, verifying and estimating all the circuits of a sweep file, resumably."""

import functools
import os
import warnings
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ge_export.constructions.count import count, window_loss_bound
from ge_export.errors import ConsumerWarning, InputError, shown
from ge_export.formats.export import export
from ge_export.jobs.attacks.pricing import Priced
from ge_export.jobs.attacks.request import OracleRequest
from ge_export.jobs.estimation import Estimate
from ge_export.jobs.estimation.estimate import estimate
from ge_export.jobs.sweeps import results as table
from ge_export.jobs.sweeps.cluster import cluster_runner
from ge_export.jobs.sweeps.folder import Folder
from ge_export.jobs.sweeps.plan import Point, plan
from ge_export.jobs.sweeps.processes import Runner, local_runner
from ge_export.jobs.sweeps.sweep_file import read_sweep
from ge_export.jobs.sweeps.tasks import (
    CountTask,
    EstimateTask,
    ExportTask,
    Result,
    Task,
    VerifyTask,
)
from ge_export.jobs.verification.verify import verify
from ge_export.spec import Spec
from ge_export.support.checks import true_or_false, whole_number
from ge_export.support.display import Displayed, Table
from ge_export.support.files import StrPath, file_hash
from ge_export.support.paths import refuse_overwriting
from ge_export.support.progress import progress

MAX_JOBS = 256


@dataclass(frozen=True)
class BatchReport(Displayed):
    """What `batch` found and did."""

    rows: tuple[table.Row, ...]
    """Those of results.csv, as Python values. In a dry run, what is still to do has the status "pending"."""
    path: Path
    """Of results.csv."""
    reused: int
    """Circuits that the folder already had in full."""
    mismatched: int = 0
    """Those of the failed circuits whose only fault is a file that gave a wrong result."""

    @property
    def failed(self) -> int:
        """The number of circuits that failed."""
        return sum(row["status"] == "failed" for row in self.rows)

    @property
    def ok(self) -> bool:
        """Whether no circuit failed."""
        return not self.failed

    def _tables(self) -> list[Table]:
        names = ("circuit", "status", "qubits", "toffoli", "gates")
        rows = [
            [f"{row[n]:,}" if isinstance(row[n], int) else row[n] or "-" for n in names] for row in self.rows
        ]
        return [Table(str(self.path), names, rows, text_columns=2)]


def batch(
    sweep_path: StrPath,
    folder: StrPath,
    *,
    jobs: int = 1,
    scheduler: str | None = None,
    dry_run: bool = False,
) -> BatchReport:
    """Do what the folder lacks of a sweep, and write its results.csv. A circuit that fails gets its row.

    Work runs in `jobs` processes, or on the Dask cluster at `scheduler`. A dry run writes nothing.

    >>> from pathlib import Path
    >>> _ = Path("sweep.toml").write_text('[[sweep]]\\nfield = [2, 3]\\nshape = "2x2"\\ncounts-only = true')
    >>> report = ge.batch("sweep.toml", "runs")
    >>> [(row["circuit"], row["status"]) for row in report.rows]
    [('paper-serial_gf2_2x2', 'ok'), ('paper-serial_gf3_2x2', 'ok')]
    """
    _check_arguments(sweep_path, folder, jobs, scheduler, dry_run)
    points = plan(read_sweep(sweep_path), Path(sweep_path).absolute().parent)
    place, path = Folder(Path(folder).absolute()), Path(folder) / table.NAME
    table.check_is_ours(path)
    outputs = [place.path / name for point in points for name in point.exports]
    refuse_overwriting(outputs, [sweep_path, *(file for point in points for file in point.input_files)])
    if dry_run:
        rows = _rows(points, _recall(points, place))
        return BatchReport(rows, path, sum(row["status"] == "ok" for row in rows))
    with place.claimed():
        results = _recall(points, place)
        before = _rows(points, results)
        if steps := _steps_left(points, results):
            with (
                _runner(place, points, int(jobs), scheduler) as run,
                progress("Batch", steps, "task") as advance,
            ):
                _try_writing(path, before)  # If we are killed, no row of an older run stays behind.
                try:
                    _work(points, place, results, run, advance)
                except BaseException:
                    _try_writing(path, _rows(points, results))
                    raise
        rows = _rows(points, results)
        try:
            table.write_results(path, rows)
        except InputError as error:
            raise InputError(f"{error} The work is kept: run again to write the results.") from error
    mismatched = sum(table.is_mismatch(point, results) for point in points)
    return BatchReport(rows, path, sum(row["status"] == "ok" for row in before), mismatched)


def _try_writing(path: Path, rows: Sequence[table.Row]) -> None:
    """A results file that is open in a spreadsheet is no reason to stop hours of work."""
    try:
        table.write_results(path, rows)
    except InputError as error:
        warnings.warn(f"{error} Until then its rows are those of an earlier run.", stacklevel=1)


def _check_arguments(
    sweep_path: StrPath, folder: StrPath, jobs: Any, scheduler: object, dry_run: object
) -> None:
    for name, path in (("sweep", sweep_path), ("output", folder)):
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"{name} {shown(path)} is not a path.")
    true_or_false("dry_run", dry_run)
    whole_number("jobs", jobs, 1, MAX_JOBS)
    if scheduler is not None and not (isinstance(scheduler, str) and scheduler.strip()):
        raise InputError(
            f"scheduler {shown(scheduler)} is not an address. Write it like tcp://127.0.0.1:8786."
        )
    if scheduler is not None and int(jobs) > 1:
        raise InputError(
            "both jobs and a scheduler were given. A cluster has its own workers; give one of them."
        )
    text = os.fspath(folder)
    if text in ("", "-") or "\0" in text or Path(text).is_file():
        raise InputError(f"output {shown(text)} is not a folder. Give one, new or from an earlier run.")


def _rows(points: Sequence[Point], results: dict[Task, Result]) -> tuple[table.Row, ...]:
    return tuple(table.make_row(point, results) for point in points)


def _recall(points: Sequence[Point], place: Folder) -> dict[Task, Result]:
    results: dict[Task, Result] = {}
    for point in points:
        results |= {task: result for task in point.tasks() if (result := place.recall(task))}
        results |= {
            task: result for task in table.verifications(point, results) if (result := place.recall(task))
        }
    return results


def _steps_left(points: Sequence[Point], results: dict[Task, Result]) -> int:
    return sum(len(point.tasks()) + len(point.to_verify) for point in points) - len(results)


def _runner(
    place: Folder, points: Sequence[Point], jobs: int, scheduler: str | None
) -> AbstractContextManager[Runner]:
    work = functools.partial(perform, folder=place.path)
    if scheduler is None:
        return local_runner(work, jobs)
    return cluster_runner(work, scheduler, place.state if any(point.exports for point in points) else None)


def _work(
    points: Sequence[Point],
    place: Folder,
    results: dict[Task, Result],
    run: Runner,
    advance: Callable[[int], object],
) -> None:
    def finish(tasks: Sequence[Task]) -> None:
        missing = [task for task in tasks if task not in results]
        for task in missing:
            place.discard_files(task)
        for task, result in run(missing):
            if "error" not in result:  # So a rerun tries a failed task again.
                place.remember(task, result)
            results[task] = result
            advance(1)

    finish([task for point in points for task in point.tasks()])
    finish([task for point in points for task in table.verifications(point, results)])


def perform(task: Task, folder: Path) -> Result:
    """Do one task, here or on a worker. A failure is a result too."""
    try:
        match task:
            case CountTask(spec=OracleRequest() as request):
                row = Priced(request, request.build("exact" if task.exact_depth else "auto")).row
                return {"costs": {name: value for name, value in row.items() if table.is_column(name)}}
            case CountTask(spec=Spec() as spec):
                costs = count(spec, depth="exact" if task.exact_depth else "auto").as_dict()
                chosen = {name: costs.get(name) for name in table.COST_COLUMNS}
                return {"costs": chosen | {"window_loss_bound": window_loss_bound(spec)}}
            case ExportTask():
                return _export(task, folder)
            case VerifyTask():
                verdict = verify(folder / task.name)
                summary = f"{task.name}: {verdict.summary}"
                return {"verified": verdict.ok, "summary": summary} | (
                    {} if verdict.ok else {"error": summary}
                )
            case EstimateTask():
                found = _estimate(task)
                return found.settings.options() | {
                    "physical_qubits": found.physical_qubits,
                    "runtime_ns": found.runtime_ns,
                    "failure_probability": found.error,
                    "estimate_note": "; ".join(filter(None, [found.name, found.own_model])) or None,
                    "estimator": f"{found.estimator} {found.estimator_version}",
                }
        raise AssertionError(task)
    except Exception as error:
        reason = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        return {"error": f"{type(task).__name__.removesuffix('Task').lower()}: {reason}"}


def _estimate(task: EstimateTask) -> Estimate:
    if isinstance(task.spec, Spec):
        return estimate(task.spec, depth=task.depth, **task.settings.options())
    return Priced(task.spec, task.spec.build(task.depth)).estimate(task.settings.options(), task.whole_run)


def _export(task: ExportTask, folder: Path) -> Result:
    path = folder / task.name
    names = [task.name]
    if task.format == "qsharp-project":
        names = [f"{task.name}/src/Main.qs", f"{task.name}/qsharp.json"]
    elif path.is_dir():
        raise InputError(f"{path} is a folder, where the file should go. Move it away.")
    options = {name: getattr(task, name) for name in ("format", "style", "pointers", "input", "max_size")}
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", ConsumerWarning)
        if isinstance(task.spec, Spec):
            export(task.spec, path, **options)
        else:
            Priced(task.spec, task.spec.build()).export(path, **options)
    files = {name: file_hash(folder / name) for name in names}
    if None in files.values():
        raise InputError(f"cannot read {path} back after writing it. Choose another folder.")
    return {
        "files": files,
        "warnings": [str(each.message) for each in caught if each.category is ConsumerWarning],
    }
