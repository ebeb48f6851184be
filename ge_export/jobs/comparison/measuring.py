"""The costs of all constructions, and of earlier circuits, side by side."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from ge_export.constructions.baselines import BASELINES, Baseline
from ge_export.constructions.count import Costs, costs_with, count
from ge_export.engine import count_gates
from ge_export.engine.depth import Depth, DepthMode, check_depth_mode, should_unroll
from ge_export.errors import InputError, LimitError, shown
from ge_export.ir import Circuit
from ge_export.ir.lowering import lower
from ge_export.jobs.comparison.metrics import DEPTHS, Names, chosen_names, listed
from ge_export.jobs.comparison.rows import ComparisonRow, mark_best
from ge_export.jobs.comparison.tables import Comparison
from ge_export.spec import CONSTRUCTIONS, GATE_OPTION_NAMES, OPTIONS, OUTPUT_NAMES, Spec
from ge_export.spec.choices import CONSTRUCTION_INFO
from ge_export.spec.options import parse_shape
from ge_export.spec.presets import find_preset
from ge_export.support.progress import progress

DEFAULT_WINDOW = 20
MAX_SIZES = 64

_GATE_OPTIONS = [option for option in OPTIONS if option.name in GATE_OPTION_NAMES]
_FIGURES = (
    *("qubits", "toffoli", "cnot", "gates", "measurements", "t_count"),
    *(depth + suffix for depth in DEPTHS for suffix in ("", "_upper_bound")),
)

Sizes = str | Iterable[int | str | tuple[int, int]]


def compare(
    field: object = None,
    shape: str | tuple[int, int] | None = None,
    *,
    sizes: Sizes | None = None,
    construction: Names = None,
    preset: Names = None,
    depth: DepthMode = "auto",
    **options: Any,
) -> list[ComparisonRow]:
    """One row for each shape and circuit, in a list that prints as the command's table.

    `options` are those of `Spec`, and `depth` is that of `count`. `preset` may list several, over any fields.
    `sizes` replaces the shape: [8, 16, "32x33"], "8,16,32", or "8..256", which doubles. `construction` lists
    constructions and baselines. By default it is all of the first and, over GF(2), all of the second.
    A circuit that cannot do what the options ask, or cannot be counted quickly, gets a row without figures
    whose note says why. Unless `window` or `max_loss` is given, `blocked` gets a window of 20, and is not
    ranked where that loses inputs.

    >>> rows = ge.compare(2, "24x24", construction="lean,blocked")
    >>> [(row.label, row.ranked, "toffoli" in row.best) for row in rows]
    [('lean', True, True), ('blocked, window 20', False, False)]
    """
    check_depth_mode(depth)
    if sizes is not None and shape is not None:
        raise InputError("both a shape and sizes were given. Give one of them.")
    names = chosen_names("construction", construction, [*CONSTRUCTIONS, *BASELINES])
    shapes = [shape] if sizes is None else _shapes(sizes)
    presets = [None] if preset is None else _presets(preset)
    overridden = any(each is not None for each in (field, shape, sizes, options.get("modulus")))
    if len(presets) > 1 and overridden:
        raise InputError("several presets take no field, modulus, shape or sizes. Leave those out.")
    problems = [
        (
            None if overridden else name,
            Spec.from_options(options | {"preset": name, "field": field, "shape": each}),
        )
        for name in presets
        for each in shapes
    ]
    asked = [name for name in names if name in BASELINES and construction is not None]
    if asked and all(spec.field.order != 2 for _, spec in problems):
        raise InputError(
            f"baseline {asked[0]!r} exists over GF(2) only, and the field is {problems[0][1].field}."
        )
    blanks = [
        (replace(_blank_row(name, spec, options), preset=scheme), spec)
        for scheme, spec in problems
        for name in names
        if spec.field.order == 2 or name not in BASELINES
    ]
    rows = []
    with progress("Comparing", len(blanks), "circuit") as advance:
        for blank, spec in blanks:
            rows.append(
                (_baseline_row if blank.circuit in BASELINES else _construction_row)(blank, spec, depth)
            )
            advance(1)
    return Comparison(mark_best(rows))


def _presets(given: Names) -> list[str | None]:
    return list(dict.fromkeys(find_preset(name).name for name in listed("preset", given) or [""]))


def _shapes(sizes: Sizes) -> list[tuple[int, int]]:
    if not isinstance(sizes, Iterable):
        raise InputError(f"sizes is {shown(sizes)}, but must be a list, or text like 8,16,32.")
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


def _blank_row(name: str, spec: Spec, given: dict[str, Any]) -> ComparisonRow:
    words = [] if given.get("pivots") is None else [f"{spec.pivots} pivots"]
    words += _switches(spec)
    words += [getattr(spec, each.name) for each in _GATE_OPTIONS if getattr(spec, each.name) != each.default]
    if spec.max_loss is not None:
        words.append(f"max loss {''.join(str(given['max_loss']).split())}")
    field = spec.field
    return ComparisonRow(
        name, field.order_text, field.modulus_text, spec.rows, spec.columns, ", ".join(words)
    )


def _switches(spec: Spec) -> list[str]:
    return [option.name for option in OPTIONS if option.kind == "switch" and getattr(spec, option.name)]


def _construction_row(blank: ComparisonRow, asked: Spec, depth: DepthMode) -> ComparisonRow:
    info, window = CONSTRUCTION_INFO[blank.circuit], asked.window
    if info.skips_columns and asked.max_loss is not None:
        window = None  # An exact circuit keeps within any loss.
    elif info.needs_window and window is None:
        window = DEFAULT_WINDOW
    if (outputs := [name for name in OUTPUT_NAMES if getattr(asked, name)]) and not info.skips_columns:
        return replace(blank, note=f"left out: pivots that never skip a column cannot give the {outputs[0]}.")
    try:
        spec = asked.replace(construction=blank.circuit, window=window)
    except InputError as error:
        return replace(blank, window=window, note=f"left out: {error}")
    row = replace(blank, window=window, job=_job(spec), window_loss_bound=spec.loss_bound, spec=spec)
    if spec.loss_bound > 0 and asked.window is None:
        row = replace(
            row, ranked=False, note="not ranked where it loses inputs. Give --max-loss to allow a loss."
        )
    try:
        return _with_costs(row, count(spec, depth=depth), garbage=0)
    except LimitError as error:
        return replace(row, note=f"left out: {error}")


def _job(spec: Spec) -> str:
    job = "elimination in place, skipping columns without a pivot"
    if not spec.info.skips_columns:
        job = "triangular form in place"
    if spec.reduce:
        job += ", then back substitution"
    if spec.flag:
        job += ", with a flag"
    if outputs := [name for name in OUTPUT_NAMES if getattr(spec, name)]:
        job += f", giving the {' and '.join(outputs)}"
    if spec.window is not None:
        job += f"; a pivot is looked for in {spec.window} rows only, and missed if it lies further down"
    return job


def _baseline_row(blank: ComparisonRow, spec: Spec, depth: DepthMode) -> ComparisonRow:
    baseline = BASELINES[blank.circuit](spec.rows, spec.columns)
    row = replace(blank, credit=baseline.credit, job=baseline.job, remark=baseline.remark)
    asked = [switch for switch in _switches(spec) if switch != "inverse"]
    lacking = [switch for switch in asked if switch not in baseline.switches]
    if spec.window is not None and spec.max_loss is None:
        lacking.append("window")
    if spec.pivots < min(spec.rows, spec.columns):
        lacking.append("pivots")
    if lacking:
        return replace(row, note=f"left out: does not take the option {' or '.join(lacking)}.")
    try:
        circuit = baseline.circuit().inverse() if spec.inverse else baseline.circuit()
        circuit = lower(circuit, gates=spec.gates, uncompute=spec.uncompute)
        costs = _baseline_costs(baseline, circuit, depth)
    except InputError as error:
        return replace(row, note=f"left out: {error}")
    row = _with_costs(row, costs, garbage=len(circuit.positions().get("garbage", ())))
    if baseline.switches and not asked:
        place = " or ".join(f"--{switch}" for switch in baseline.switches)
        return replace(row, ranked=False, note=f"not ranked: it does another job. Compare it under {place}.")
    return row


def _baseline_costs(baseline: Baseline, circuit: Circuit, depth: DepthMode) -> Costs:
    """`count` cannot tell how far a baseline's loops overlap, so its bounds would be slow and loose."""
    counts = count_gates(circuit)
    if should_unroll(counts, depth):
        return count(circuit, depth=depth)
    gates = {"toffoli": counts.toffoli, "all": counts.elementary, "t": counts.t_count}
    bounds = baseline.depth_bounds(circuit)
    return costs_with(circuit, {kind: Depth(None, min(bounds[kind], gates[kind])) for kind in bounds})


def _with_costs(row: ComparisonRow, costs: Costs, *, garbage: int) -> ComparisonRow:
    return replace(row, garbage=garbage, **{name: getattr(costs, name) for name in _FIGURES})
