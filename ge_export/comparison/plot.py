"""A comparison as a figure for a paper. Circuits differ by marker and dashes too, so it reads in grey."""

import math
import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ge_export.comparison.rows import METRICS, ComparisonRow, Names, chosen_names, select
from ge_export.errors import InputError, not_one_of
from ge_export.support.files import StrPath, atomic_writer

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# Dates and tool versions are left out, so that the same rows give the same bytes.
PLOT_METADATA: dict[str, dict[str, None]] = {
    ".pdf": {"CreationDate": None, "Creator": None, "Producer": None},
    ".svg": {"Date": None, "Creator": None},
    ".png": {"Software": None},
}
_USUAL_METRICS = [metric for metric in METRICS if metric != "garbage"]
_STYLE: Any = {"font.size": 8, "axes.titlesize": 8.5, "pdf.fonttype": 42, "svg.hashsalt": "ge-export"}
_LOOKS = {
    "paper-serial": ("o", "#000000", "-"),
    "paper-parallel": ("s", "#0072b2", "-"),
    "lean": ("^", "#009e73", "-"),
    "borrowed": ("v", "#e69f00", "-"),
    "systolic": ("D", "#d55e00", "-"),
    "blocked": ("p", "#cc79a7", "-"),
    "esser": ("X", "#555555", ":"),
    "perriello": ("<", "#56b4e9", "--"),
    "perriello-forward": (">", "#332288", "--"),
    "bonnetain-jaques": ("P", "#882255", "-."),
}
_WIDTH_INCHES = 7.0


def save_plot(
    rows: Sequence[ComparisonRow], path: StrPath, *, circuits: Names = None, metrics: Names = None
) -> None:
    """Write PDF, SVG or PNG, as the suffix says."""
    suffix = Path(path).suffix.lower()
    if suffix not in PLOT_METADATA:
        raise not_one_of("plot suffix", suffix, PLOT_METADATA)
    figure = draw_plot(rows, circuits=circuits, metrics=metrics)
    with _own_style(), atomic_writer(path) as stream:
        figure.savefig(stream, format=suffix[1:], dpi=200, metadata=PLOT_METADATA[suffix])


def draw_plot(rows: Sequence[ComparisonRow], *, circuits: Names = None, metrics: Names = None) -> "Figure":
    """A panel for each metric: curves over the shapes, or a dot for each circuit if there is one shape."""
    from matplotlib.figure import Figure

    names = chosen_names("metric", _USUAL_METRICS if metrics is None else metrics, METRICS)
    counted = [row for row in select(rows, circuits) if row.qubits is not None]
    if not counted:
        raise InputError("there is nothing to plot, because every circuit was left out. A table says why.")
    series: dict[str, list[ComparisonRow]] = {}
    for row in counted:
        series.setdefault(row.label, []).append(row)
    one_shape = len({row.shape for row in counted}) == 1
    across = 2 if len(names) == 4 else min(len(names), 3)
    down = math.ceil(len(names) / across)
    height = down * (0.7 + 0.16 * len(series)) + 0.6 if one_shape else down * 2.3 + 1.0
    with _own_style():
        figure = Figure((_WIDTH_INCHES, height), layout="constrained")
        for at, metric in enumerate(names):
            axes = figure.add_subplot(down, across, at + 1)
            if one_shape:
                _draw_dots(axes, counted, metric, labelled=at % across == 0)
            else:
                _draw_curves(axes, series, metric)
            _name_zeros(axes, series, metric)
            axes.set_title(METRICS[metric].replace(" x ", " \u00d7 "))
            axes.grid(color="0.9", linewidth=0.5)
            axes.spines[["top", "right"]].set_visible(False)
        shape = counted[0].shape.replace("x", "\u00d7") + " over " if one_shape else ""
        figure.suptitle(shape + counted[0].setting, fontsize=9)
        bounded = any(row.is_bound(metric) for row in counted for metric in names)
        _add_legend(figure, {} if one_shape else series, bounded)
    return figure


def _own_style() -> Any:
    """Matplotlib's defaults and ours, whatever the caller's settings are. Those come back afterwards."""
    import matplotlib.style

    return matplotlib.style.context(["default", _STYLE])


def _look(row: ComparisonRow) -> dict[str, Any]:
    marker, colour, dashes = _LOOKS.get(row.circuit, ("*", "0.4", "-"))
    return {"marker": marker, "color": colour, "linestyle": dashes, "linewidth": 0.9, "markersize": 4.5}


def _name(rows: list[ComparisonRow]) -> str:
    """Another job or garbage is part of the name, since a figure is often read without its table."""
    remarks = [rows[0].remark] * bool(rows[0].remark) + ["garbage"] * any(row.garbage for row in rows)
    return rows[0].label + (f" ({', '.join(remarks)})" if remarks else "")


def _draw_point(axes: "Axes", x: float, y: float, row: ComparisonRow, metric: str) -> None:
    face = "white" if row.is_bound(metric) else None
    axes.plot([x], [y], **_look(row), markerfacecolor=face, markeredgewidth=0.6)


def _name_zeros(axes: "Axes", series: dict[str, list[ComparisonRow]], metric: str) -> None:
    """A logarithmic axis has no place for them, and they would look like gaps."""
    if zeros := [name for name, rows in series.items() if any(row.value(metric) == 0 for row in rows)]:
        note = textwrap.fill(f"zero, not drawn: {'; '.join(zeros)}", 32)
        axes.set_xlabel(f"{axes.get_xlabel()}\n{note}".strip())


def _draw_curves(axes: "Axes", series: dict[str, list[ComparisonRow]], metric: str) -> None:
    from matplotlib.ticker import MaxNLocator

    shapes = sorted({(row.rows, row.columns) for rows in series.values() for row in rows})
    square = all(m == n for m, n in shapes)
    places = {shape: math.log2(shape[0]) if square else at for at, shape in enumerate(shapes)}
    for rows in series.values():
        known = [(row, y) for row in rows if (y := row.log2(metric, 6)) is not None]
        points = sorted(((places[row.rows, row.columns], y, row) for row, y in known), key=lambda p: p[0])
        axes.plot([p[0] for p in points], [p[1] for p in points], **_look(rows[0]), markevery=[])
        for x, y, row in points:
            _draw_point(axes, x, y, row, metric)
    ticked = shapes[:: math.ceil(len(shapes) / 7)]
    labels = [str(m) if square else f"{m}\u00d7{n}" for m, n in ticked]
    axes.set_xticks([places[shape] for shape in ticked], labels, rotation=0 if square else 45)
    axes.set_xlabel("$n$, for an $n \\times n$ matrix" if square else "shape")
    axes.yaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 4, 5, 10]))
    axes.yaxis.set_major_formatter("$2^{{{x:g}}}$")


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


def _add_legend(figure: "Figure", series: dict[str, list[ComparisonRow]], bounded: bool) -> None:
    from matplotlib.lines import Line2D

    handles = [Line2D([], [], label=_name(rows), **_look(rows[0])) for rows in series.values()]
    if bounded:
        hollow: Any = {"marker": "o", "markersize": 4.5, "color": "black", "markerfacecolor": "white"}
        handles.append(Line2D([], [], linestyle="", label="hollow: upper bound", **hollow))
    if handles:
        figure.legend(handles=handles, loc="outside lower center", ncols=3, frameon=False, handlelength=3)
