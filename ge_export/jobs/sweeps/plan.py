"""From a sweep's tables to its circuits, each with all that any table asks of it."""

import hashlib
import itertools
import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ge_export.errors import InputError, LimitError
from ge_export.formats.matrices import read_matrix
from ge_export.formats.writers import FORMATS
from ge_export.formats.writers.destinations import DEFAULT_FORMATS
from ge_export.jobs.attacks.request import OracleRequest
from ge_export.jobs.estimation.settings import SETTING_NAMES, EstimatorSettings
from ge_export.jobs.sweeps.sweep_file import Table
from ge_export.jobs.sweeps.tasks import CountTask, EstimateTask, ExportTask, Subject
from ge_export.spec import OPTION_NAMES, Spec
from ge_export.spec.header import Rows
from ge_export.spec.oracles import ORACLES
from ge_export.support.sizes import parse_size

MAX_ESTIMATES = 50
"""For one circuit. Each takes columns of its own in the results."""


@dataclass
class Point:
    """One circuit. `spec` is None if the options, kept as given, are invalid."""

    spec: Subject | None
    options: dict[str, Any]
    exact_depth: bool = False
    exports: dict[str, ExportTask] = field(default_factory=dict)
    """By file name."""
    to_verify: set[str] = field(default_factory=set)
    input_files: set[Path] = field(default_factory=set)
    estimates: list[EstimateTask] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)

    def note_option(self, name: str, value: str) -> None:
        """Several presets, or several losses, can lead to one circuit. Its row lists them all."""
        self.options[name] = " ".join(dict.fromkeys([*self.options.get(name, "").split(), value]))

    def tasks(self) -> list[CountTask | ExportTask | EstimateTask]:
        """All but the verifications, which depend on the files."""
        if self.spec is None:
            return []
        return [CountTask(self.spec, self.exact_depth), *self.exports.values(), *self.estimates]


def plan(tables: Sequence[Table], sweep_folder: Path) -> list[Point]:
    points: dict[Subject | str, Point] = {}
    for table in tables:
        (oracle,) = table.get("oracle", [None])
        names = [option.name for option in ORACLES[oracle].options] if oracle else OPTION_NAMES
        for options in _combinations(table, names):
            try:
                spec = _request(oracle, options, sweep_folder) if oracle else Spec.from_options(options)
            except InputError as error:
                options |= {"oracle": oracle} if oracle else {}
                points[repr(sorted(options.items()))] = Point(None, options, errors=[str(error)])
                continue
            point = points.setdefault(spec, Point(spec, spec.options()))
            if "preset" in options and not options.keys() & {"field", "shape"} and not oracle:
                point.note_option("preset", options["preset"].lower())
            if "max_loss" in options:
                point.note_option("max_loss", "".join(str(options["max_loss"]).split()))
            point.exact_depth |= table.get("exact_depth") == [True]
            if table.get("counts_only") != [True]:
                _add_exports(point, spec, {"format": list(DEFAULT_FORMATS)} | table, sweep_folder)
            if table.get("estimate") == [True]:
                _add_estimates(point, spec, table)
    return list(points.values())


def _request(oracle: str, options: dict[str, Any], sweep_folder: Path) -> OracleRequest:
    if "input" in options:
        source = _file_or_matrix(options["input"], sweep_folder)
        options = options | {"input": str(source) if isinstance(source, list) else source}
    return OracleRequest.of(oracle, options)


def _combinations(table: Table, keys: Sequence[str]) -> Iterator[dict[str, Any]]:
    """The last key in the file varies fastest."""
    given = [key for key in table if key in keys]
    for values in itertools.product(*(table[key] for key in given)):
        yield dict(zip(given, values, strict=True))


def _add_estimates(point: Point, spec: Subject, table: Table) -> None:
    for options in _combinations(table, SETTING_NAMES):
        try:
            task = EstimateTask(spec, EstimatorSettings(**options))
        except InputError as error:
            point.errors.append(str(error))
            continue
        if isinstance(spec, OracleRequest):
            task = replace(task, whole_run=spec.info.is_search and "repeat" not in table)
        # No other estimate depends on the depth.
        if task.settings.schedule == "parallel" or isinstance(spec, OracleRequest):
            task = replace(task, depth="exact" if table.get("exact_depth") == [True] else "auto")
        if task not in point.estimates:
            point.estimates.append(task)
        if len(point.estimates) > MAX_ESTIMATES:
            raise LimitError(
                f"{spec.name} has more than the limit of {MAX_ESTIMATES} estimates. Split the sweep."
            )


def _add_exports(point: Point, spec: Subject, table: Table, sweep_folder: Path) -> None:
    limit = parse_size(table["max_size"][0]) if "max_size" in table else None
    for given in table.get("input", [None]):
        source = _file_or_matrix(given, sweep_folder)
        if isinstance(source, Path):
            point.input_files.add(source)
        try:
            # An oracle's input chooses its circuit, while an elimination's is prepared by the file.
            rows, tag = (
                _read_input(source, spec) if source is not None and isinstance(spec, Spec) else (None, "")
            )
        except InputError as error:
            point.errors.append(str(error))
            continue
        for options in _combinations(table, ("format", "style", "pointers")):
            form, style, pointers = _applicable(table, **options)
            # A format that is flat unless it is too large keeps the name that it had without a style.
            suffix = "" if style == "flat" and FORMATS[form].compact_from is None else style
            name = "_".join(filter(None, [spec.name, suffix, pointers if pointers == "typed" else "", tag]))
            name += FORMATS[form].suffix
            if limit is not None or name not in point.exports:
                point.exports[name] = ExportTask(spec, name, form, style, pointers, rows, limit)
            if table.get("verify") == [True]:
                point.to_verify.add(name)


def _applicable(
    table: Table, format: str, style: str | None = None, pointers: str = "opaque"
) -> tuple[str, str | None, str]:
    """A style or kind of pointer applies to the table's formats that have a choice.

    If none has, a request that cannot be met is kept, so that the export fails and says why.
    """
    has_styles = any(FORMATS[name].has_compact for name in table["format"])
    if not FORMATS[format].has_compact and (style == "flat" or has_styles):
        style = None
    if format != "qir" and (format != "qir-bc" or "qir" in table["format"]):
        pointers = "opaque"
    return format, style, pointers


def _file_or_matrix(given: object, sweep_folder: Path) -> object:
    """A name means a file beside the sweep file: never standard input, or one in the working directory."""
    if isinstance(given, str) and (given == "-" or _exists(sweep_folder / given) or _exists(given)):
        return sweep_folder / given
    return given


def _read_input(source: object, spec: Spec) -> tuple[Rows, str]:
    """The matrix, and a part of a file name that tells it from others."""
    stem = ""
    if isinstance(source, Path):
        stem = re.sub(r"[^a-z0-9]+", "-", source.stem.lower())[:30].strip("-")
    rows = read_matrix(source, spec.field, (spec.rows, spec.columns))
    return rows, "-".join(filter(None, ["run", stem, hashlib.sha256(repr(rows).encode()).hexdigest()[:12]]))


def _exists(path: str | Path) -> bool:
    return os.path.exists(path)  # noqa: PTH110 - never raises, even for a whole matrix as text
