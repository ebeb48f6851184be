"""The costs of all constructions, and of earlier circuits, side by side."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from ge_export.baselines import BASELINES
from ge_export.comparison.rows import ComparisonRow, Names, chosen_names, mark_best
from ge_export.constructions import build
from ge_export.errors import InputError, LimitError, shown
from ge_export.ir import Circuit
from ge_export.jobs.count import DepthMode, check_depth_mode, count
from ge_export.spec import CONSTRUCTIONS, Spec
from ge_export.spec.options import parse_shape
from ge_export.support.progress import progress

DEFAULT_WINDOW = 20
MAX_SIZES = 64

Sizes = str | Iterable[int | str | tuple[int, int]]


def compare(
    field: object = None,
    shape: str | tuple[int, int] | None = None,
    *,
    sizes: Sizes | None = None,
    construction: Names = None,
    depth: DepthMode = "auto",
    **options: Any,
) -> list[ComparisonRow]:
    """One row for each shape and circuit. `options` are those of `Spec`, and `depth` is that of `count`.

    `sizes` replaces the shape: [8, 16, "32x33"], "8,16,32", or "8..256", which doubles. `construction` lists
    constructions and baselines. By default it is all of the first and, over GF(2), all of the second.
    `blocked` gets a window of 20 unless one is given. A circuit that cannot do what the options ask, or
    cannot be counted quickly, gets a row without figures whose note says why.
    """
    check_depth_mode(depth)
    if sizes is not None and shape is not None:
        raise InputError("both a shape and sizes were given. Give one of them.")
    names = chosen_names("construction", construction, [*CONSTRUCTIONS, *BASELINES])
    shapes = [shape] if sizes is None else _shapes(sizes)
    specs = [Spec.from_options(options | {"field": field, "shape": each}) for each in shapes]
    if specs[0].field.order != 2:
        if construction is not None and (asked := [name for name in names if name in BASELINES]):
            raise InputError(
                f"baseline {asked[0]!r} exists over GF(2) only, and the field is {specs[0].field}."
            )
        names = [name for name in names if name not in BASELINES]
    rows = []
    with progress("Comparing", len(specs) * len(names), "circuit") as advance:
        for spec in specs:
            for name in names:
                blank = _blank_row(name, spec, options.get("pivots"))
                rows.append((_baseline_row if name in BASELINES else _construction_row)(blank, spec, depth))
                advance(1)
    return mark_best(rows)


def _shapes(sizes: Sizes) -> list[tuple[int, int]]:
    shapes: list[tuple[int, int]] = []
    for size in sizes.split(",") if isinstance(sizes, str) else sizes:
        span = re.fullmatch(r"\s*(\d{1,30})(?:\.\.(\d{1,30}))?\s*", str(size), re.ASCII)
        if span and int(span[1]) <= int(span[2] or span[1]):
            side, last = int(span[1]), int(span[2] or span[1])
            while side <= last:
                shapes.append(parse_shape(f"{side}x{side}"))
                side *= 2
        elif isinstance(size, tuple) or "x" in str(size).lower():
            shapes.append(parse_shape(size))
        else:
            raise InputError(
                f"size {shown(size)} is not a size. Write sizes like 8,16,32 or 8..256 or 8x9,16x17."
            )
        if len(shapes) > MAX_SIZES:
            raise LimitError(f"there are more sizes than the limit of {MAX_SIZES}. For more, use batch.")
    if not shapes:
        raise InputError("the list of sizes is empty. Write it like 8,16,32.")
    return list(dict.fromkeys(shapes))


def _blank_row(name: str, spec: Spec, pivots: int | None) -> ComparisonRow:
    words = [f"{pivots} pivots"] * (pivots is not None)
    words += [switch for switch in ("reduce", "flag", "inverse") if getattr(spec, switch)]
    field = spec.field
    return ComparisonRow(
        name, field.order_text, field.modulus_text, spec.rows, spec.columns, ", ".join(words)
    )


def _construction_row(blank: ComparisonRow, spec: Spec, depth: DepthMode) -> ComparisonRow:
    window = spec.window or (DEFAULT_WINDOW if blank.circuit == "blocked" else None)
    job = "triangular form in place" + ", then back substitution" * spec.reduce + ", with a flag" * spec.flag
    if window is not None:
        job += f"; a pivot is looked for in {window} rows only, and missed if it lies further down"
    row = replace(blank, window=window, job=job)
    try:
        return _counted(row, build(spec.replace(construction=row.circuit, window=window)), depth)
    except LimitError as error:
        return replace(row, note=f"left out: {error}")


def _baseline_row(blank: ComparisonRow, spec: Spec, depth: DepthMode) -> ComparisonRow:
    baseline = BASELINES[blank.circuit](spec.rows, spec.columns)
    row = replace(blank, credit=baseline.credit, job=baseline.job, remark=baseline.remark)
    lacking = [name for name in ("reduce", "flag", "window") if getattr(spec, name)]
    lacking += ["pivots"] * (spec.pivots < min(spec.rows, spec.columns))
    if lacking:
        return replace(row, note=f"left out: baselines do not take the option {' or '.join(lacking)}.")
    try:
        circuit = baseline.circuit()
        return _counted(row, circuit.inverse() if spec.inverse else circuit, depth)
    except InputError as error:
        return replace(row, note=f"left out: {error}")


def _counted(row: ComparisonRow, circuit: Circuit, depth: DepthMode) -> ComparisonRow:
    costs = count(circuit, depth=depth)
    return replace(
        row,
        qubits=costs.qubits,
        garbage=len(circuit.positions().get("garbage", ())),
        toffoli=costs.toffoli,
        cnot=costs.cnot,
        toffoli_depth=costs.toffoli_depth,
        toffoli_depth_upper_bound=costs.toffoli_depth_upper_bound,
    )
