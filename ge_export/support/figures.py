"""The look of our plots, and saving them."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from ge_export.support.checks import one_of
from ge_export.support.files import StrPath, atomic_writer

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Dates and tool versions are left out, so that the same figures give the same bytes.
PLOT_METADATA: dict[str, dict[str, None]] = {
    ".pdf": {"CreationDate": None, "Creator": None, "Producer": None},
    ".svg": {"Date": None, "Creator": None},
    ".png": {"Software": None},
}
_STYLE: Any = {
    "font.size": 8,
    "axes.titlesize": 8.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "pdf.fonttype": 42,
    "svg.hashsalt": "ge-export",
}


def own_style() -> Any:
    """Matplotlib's defaults and ours, whatever the caller's settings are. Those come back afterwards."""
    import matplotlib.style

    return matplotlib.style.context(["default", _STYLE])


def plot_suffix(path: StrPath) -> str:
    return one_of("plot suffix", Path(path).suffix.lower(), PLOT_METADATA)


def save_figure(figure: "Figure", path: StrPath) -> None:
    suffix = plot_suffix(path)
    with own_style(), atomic_writer(path) as stream:
        figure.savefig(stream, format=suffix[1:], dpi=200, metadata=PLOT_METADATA[suffix])
