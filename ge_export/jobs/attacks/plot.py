"""The gates of a whole attack against MAXDEPTH, beside the published figures and NIST's thresholds."""

import math
import textwrap
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ge_export.jobs.attacks.pricing import Priced
from ge_export.spec.presets import NIST_THRESHOLDS
from ge_export.support.figures import own_style

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_PUBLISHED_LOOKS = (("s", "#0072b2"), ("^", "#d55e00"))
_NIST_LINES = (":", "-.")


def draw_attacks(problems: Sequence[Sequence[Priced]]) -> "Figure":
    """A panel for each problem, from its attacks under each limit."""
    from matplotlib.figure import Figure

    across = min(len(problems), 2 if len(problems) == 4 else 3)
    down = math.ceil(len(problems) / across)
    with own_style():
        figure = Figure((5 if across == 1 else 7.5, 2.5 * down + 1.4), layout="constrained")
        legend: dict[str, Any] = {}
        for at, limits in enumerate(problems):
            axes = figure.add_subplot(down, across, at + 1)
            _draw_problem(axes, limits)
            handles, labels = axes.get_legend_handles_labels()
            legend |= dict(zip(labels, handles, strict=True))
        notes = ["One attack in a cost model, and not a scheme's security."]
        notes += dict.fromkeys(each.oracle.published_note for each, *_ in problems if each.oracle.published)
        note = textwrap.fill(" ".join(notes), 85 if across == 1 else 130)
        look: Any = {"ncols": 2, "frameon": False, "title_fontsize": 7}
        figure.legend(legend.values(), legend, loc="outside lower center", title=note, **look)
    return figure


def _draw_problem(axes: "Axes", limits: Sequence[Priced]) -> None:
    oracle, title = limits[0].oracle, limits[0].request.method
    ours = {each.attack.log2_maxdepth: each.attack.log2_gates for each in limits}
    drawn = [limit for gates in (ours, *oracle.published.values()) for limit in gates if limit is not None]
    finite = sorted(set(drawn)) or [64]
    # No limit has a place of its own at the right, to which no line leads.
    unlimited = finite[-1] + max(8, (finite[-1] - finite[0]) / 3)
    _draw_series(axes, ours, unlimited, "-", f"ge-export, {title}", marker="o", color="black", zorder=3)
    if bounded := [each.attack for each in limits if each.attack.gates_are_upper_bound]:
        places: Any = [each.log2_maxdepth for each in bounded], [each.log2_gates for each in bounded]
        axes.plot(
            *places, "o", color="black", markerfacecolor="white", markersize=4, zorder=4, label="upper bound"
        )
    for (source, gates), (marker, colour) in zip(oracle.published.items(), _PUBLISHED_LOOKS, strict=False):
        _draw_series(axes, gates, unlimited, "--", source, marker=marker, color=colour)
    if oracle.preset and oracle.preset.category:
        ends = [finite[0] - 2, finite[-1] + 2]
        for (year, bits), line in zip(
            NIST_THRESHOLDS[oracle.preset.category].items(), _NIST_LINES, strict=True
        ):
            label = f"NIST's threshold, {year}"
            axes.plot(ends, [bits - end for end in ends], line, color="0.45", linewidth=0.9, label=label)
    ticks = finite[:: math.ceil(len(finite) / 6)]
    axes.set_xticks([*ticks, unlimited], [*(f"$2^{{{tick:.4g}}}$" for tick in ticks), "none"])
    axes.locator_params("y", integer=True)
    axes.yaxis.set_major_formatter("$2^{{{x:g}}}$")
    axes.set(xlabel="MAXDEPTH", ylabel="gates of the whole attack")
    name = oracle.preset.name if oracle.preset else oracle.title.partition(": ")[2] or oracle.title
    category = f", category {oracle.preset.category}" if oracle.preset and oracle.preset.category else ""
    axes.set_title(name + category)
    axes.grid(color="0.9", linewidth=0.5)


def _draw_series(
    axes: "Axes", gates: Mapping[Any, float], unlimited: float, line: str, label: str, **look: Any
) -> None:
    finite = sorted(limit for limit in gates if limit is not None)
    axes.plot(
        finite, [gates[limit] for limit in finite], line, linewidth=0.8, markersize=4, label=label, **look
    )
    if None in gates:
        axes.plot([unlimited], [gates[None]], markersize=4, **look)
