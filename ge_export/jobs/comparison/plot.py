"""A comparison as a figure for a paper. Circuits differ by marker and dashes too, so it reads in grey."""

import math
import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ge_export.constructions.baselines import BASELINES
from ge_export.errors import InputError
from ge_export.jobs.comparison.metrics import TABLE, Names
from ge_export.jobs.comparison.rows import ComparisonRow, loss_text, select, shown_metrics
from ge_export.spec import CONSTRUCTIONS
from ge_export.support.figures import own_style, plot_suffix, save_figure
from ge_export.support.files import StrPath

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Series = dict[str, list[ComparisonRow]]
"""The rows of each circuit."""

_ONLY_IF_ASKED = ("garbage", "depth_x_width", "toffoli_x_depth", "gates", "measurements")
_CIRCUITS = (*CONSTRUCTIONS, *BASELINES)
_MARKERS = "os^vDp*dhX<>P"
_COLOURS = (
    *("#000000", "#0072b2", "#009e73", "#e69f00", "#d55e00", "#cc79a7", "#7b2fbe", "#a50f15", "#8c8c00"),
    *("#555555", "#56b4e9", "#332288", "#882255"),
)
_WIDTH_INCHES = 7.5
_HIDING_DISTANCE = 0.008
"""Markers that are closer than this share of a panel's height hide one another."""


def save_plot(
    rows: Sequence[ComparisonRow], path: StrPath, *, circuits: Names = None, metrics: Names = None
) -> None:
    """Write `draw_plot`'s figure as PDF, SVG or PNG, as the suffix says.

    >>> from ge_export.comparison import save_plot
    >>> save_plot(ge.compare(2, sizes=[4, 8], construction="lean,systolic"), "depth.svg", metrics="depth")
    """
    plot_suffix(path)
    save_figure(draw_plot(rows, circuits=circuits, metrics=metrics), path)


def draw_plot(rows: Sequence[ComparisonRow], *, circuits: Names = None, metrics: Names = None) -> "Figure":
    """A panel for each metric: curves over the shapes, or dots for one shape or for several presets.

    Curves are divided by the growth that all circuits share, such as n^3 for Toffolis, which would otherwise
    hide their differences.

    >>> from ge_export.comparison import draw_plot
    >>> len(draw_plot(ge.compare(2, "4x4", construction="lean"), metrics="qubits,toffoli").axes)
    2
    """
    from matplotlib.figure import Figure

    counted = [row for row in select(rows, circuits) if row.qubits is not None]
    if not counted:
        raise InputError("there is nothing to plot, because every circuit was left out. A table says why.")
    names = [name for name in shown_metrics(counted, metrics) if metrics or name not in _ONLY_IF_ASKED]
    series: Series = {}
    for row in counted:
        series.setdefault(row.circuit, []).append(row)
    one_shape = len({row.problem for row in counted}) == 1
    named = all(row.preset for row in counted)
    across = min(len(names), 3 if one_shape and len(names) != 4 else 2)
    down = math.ceil(len(names) / across)
    if one_shape:
        height = down * (0.7 + 0.16 * len(series)) + 0.6
    else:
        height = down * 2.6 + 0.5 + 0.18 * math.ceil((len(series) + 1) / 2)
    with own_style():
        figure = Figure((_WIDTH_INCHES, height), layout="constrained")
        for at, metric in enumerate(names):
            axes = figure.add_subplot(down, across, at + 1)
            axes.set_title(TABLE[metric].heading.replace(" x ", " \u00d7 "))
            if one_shape:
                _draw_dots(axes, counted, metric, labelled=at % across == 0)
            else:
                (_draw_presets if named else _draw_curves)(axes, series, metric)
            _name_zeros(axes, series, metric)
            axes.grid(axis="y" if named and not one_shape else "both", color="0.9", linewidth=0.5)
        first = counted[0]
        title = first.options if named else first.setting
        if one_shape:
            title = f"{f'{first.preset}: ' * named}{first.rows}\u00d7{first.columns} over {first.setting}"
        figure.suptitle(title, fontsize=9)
        bounded = any(row.is_bound(metric) for row in counted for metric in names)
        _add_legend(figure, {} if one_shape else series, bounded)
    return figure


def _look(row: ComparisonRow) -> dict[str, Any]:
    """A circuit looks the same in every figure."""
    number = _CIRCUITS.index(row.circuit) if row.circuit in _CIRCUITS else 0
    marker = _MARKERS[number % len(_MARKERS)]
    return {
        "marker": marker,
        "markersize": 6.5 if marker == "*" else 4.2,
        "color": _COLOURS[number % len(_COLOURS)],
        "linestyle": "--" if row.credit else ":" if row.window_loss_bound else "-",
        "linewidth": 0.7,
    }


def _name(rows: list[ComparisonRow]) -> str:
    """Another job, garbage or a loss is part of the name, since a figure is often read without its table."""
    remarks = [rows[0].remark] if rows[0].remark else []
    if any(row.garbage for row in rows):
        remarks.append("garbage")
    if loss := max(row.window_loss_bound for row in rows):
        remarks.append(f"loss \u2264 {loss_text(loss)}")
    name = rows[0].label if len({row.label for row in rows}) == 1 else rows[0].circuit
    return f"{name} ({', '.join(remarks)})" if remarks else name


def _draw_point(axes: "Axes", x: float, y: float, row: ComparisonRow, metric: str, size: float = 1) -> None:
    look, face = _look(row), "white" if row.is_bound(metric) else None
    look["markersize"] *= size
    axes.plot([x], [y], **look, markerfacecolor=face, markeredgewidth=0.6, zorder=3)


def _name_zeros(axes: "Axes", series: Series, metric: str) -> None:
    """A logarithmic axis has no place for them, and they would look like gaps."""
    if zeros := [name for name, rows in series.items() if any(row.value(metric) == 0 for row in rows)]:
        note = textwrap.fill(f"zero, not drawn: {', '.join(zeros)}", 32)
        axes.set_xlabel(f"{axes.get_xlabel()}\n{note}".strip())


def _draw_curves(axes: "Axes", series: Series, metric: str) -> None:
    shapes = sorted({(row.rows, row.columns) for rows in series.values() for row in rows})
    square = all(m == n for m, n in shapes)
    places = {shape: math.log2(shape[0]) if square else at for at, shape in enumerate(shapes)}
    power = TABLE[metric].power
    markers: dict[float, list[tuple[float, ComparisonRow]]] = {}
    for rows in series.values():
        known = [row for row in sorted(rows, key=lambda row: (row.rows, row.columns)) if row.value(metric)]
        xs = [places[row.rows, row.columns] for row in known]
        ys = [(row.value(metric) or 0) / _growth(row.rows, row.columns, power) for row in known]
        axes.plot(xs, ys, **_look(rows[-1]), markevery=[])
        for x, y, row in zip(xs, ys, known, strict=True):
            markers.setdefault(x, []).append((y, row))
    if markers:
        _use_log_scale(axes)
        axes.margins(x=0.09)
    for x, points in markers.items():
        _draw_nested(axes, x, points, metric)
    ticked = shapes[:: math.ceil(len(shapes) / 8)]
    labels = [str(m) if square else f"{m}\u00d7{n}" for m, n in ticked]
    axes.set_xticks([places[shape] for shape in ticked], labels, rotation=0 if square else 30)
    if square:
        axes.set_xlabel("$n$, for an $n \\times n$ matrix")
        growth = f"n^{power}" if power > 1 else "n"
    else:
        axes.set_xlabel("shape $m \\times n$, with $k = \\min(m, n)$")
        growth = ("k", "mn", "mnk", "mnk^2")[power - 1]
    axes.set_title(f"{axes.get_title()}, divided by ${growth}$")


def _draw_nested(axes: "Axes", x: float, points: list[tuple[float, ComparisonRow]], metric: str) -> None:
    """Circuits often have the very same figure. A marker that would be hidden is drawn larger, beneath."""
    low, high = axes.get_ylim()
    touching = (high / low) ** _HIDING_DISTANCE
    for at, (y, row) in enumerate(points):
        above = sum(1 / touching < y / other < touching for other, _ in points[at + 1 :])
        _draw_point(axes, x, y, row, metric, size=math.sqrt(1 + 1.3 * above))


def _draw_presets(axes: "Axes", series: Series, metric: str) -> None:
    """No curve joins different schemes. Each has a band, in which a circuit keeps its place."""
    problems = {row.problem: row for rows in series.values() for row in rows}
    for place, rows in enumerate(series.values()):
        for row in rows:
            if (y := row.log2(metric, 6)) is not None:
                x = list(problems).index(row.problem) + 0.8 * ((place + 0.5) / len(series) - 0.5)
                _draw_point(axes, x, y, row, metric)
    names = [f"{row.preset}\nGF({row.field})\n{row.rows}\u00d7{row.columns}" for row in problems.values()]
    axes.set_xticks(range(len(names)), names, rotation=90 * (len(names) > 4), fontsize=7)
    axes.set_xlim(-0.5, len(names) - 0.5)
    axes.set_axisbelow(True)
    for band in range(1, len(names), 2):
        axes.axvspan(band - 0.5, band + 0.5, color="0.95", linewidth=0, zorder=0)
    axes.locator_params("y", integer=True)
    axes.yaxis.set_major_formatter("$2^{{{x:g}}}$")


def _growth(rows: int, columns: int, power: int) -> int:
    pivots = min(rows, columns)
    return pivots if power == 1 else rows * columns * pivots ** (power - 2)


def _use_log_scale(axes: "Axes") -> None:
    from matplotlib.ticker import AutoLocator, LogLocator, NullLocator

    axes.set_yscale("log")
    low, high = axes.get_ylim()
    if high < 6 * low:
        axes.yaxis.set_major_locator(AutoLocator())
    else:
        axes.yaxis.set_major_locator(LogLocator(subs=(1,) if high > 400 * low else (1, 2, 5)))
    axes.yaxis.set_minor_locator(NullLocator())
    axes.yaxis.set_major_formatter("{x:,.9g}")


def _draw_dots(axes: "Axes", rows: list[ComparisonRow], metric: str, *, labelled: bool) -> None:
    from matplotlib.ticker import MaxNLocator

    for at, row in enumerate(rows):
        if (x := row.log2(metric, 6)) is not None:
            _draw_point(axes, x, at, row, metric)
    axes.set_yticks(range(len(rows)), [_name([row]) if labelled else "" for row in rows])
    axes.set_ylim(len(rows) - 0.5, -0.5)
    low, high = axes.get_xlim()
    axes.set_xlim(math.floor(low), math.ceil(high))
    axes.xaxis.set_major_locator(MaxNLocator(4, integer=True))
    axes.xaxis.set_major_formatter("$2^{{{x:g}}}$")


def _add_legend(figure: "Figure", series: Series, bounded: bool) -> None:
    from matplotlib.lines import Line2D

    handles = [Line2D([], [], label=_name(rows), **_look(rows[-1])) for rows in series.values()]
    if bounded:
        hollow: Any = {"marker": "o", "markersize": 4.5, "color": "black", "markerfacecolor": "white"}
        handles.append(Line2D([], [], linestyle="", label="hollow: upper bound", **hollow))
    if handles:
        longest = max(len(str(handle.get_label())) for handle in handles)
        columns = 3 if longest < 38 else 2
        figure.legend(
            handles=handles, loc="outside lower center", ncols=columns, frameon=False, handlelength=3
        )
