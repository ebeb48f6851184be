"""A Qiskit circuit as text or as an image."""

import io
from typing import Any

from ge_export.support.packages import import_extra

# Both drawers get justify="none", or they would reorder boxes that share no wire.
_TEXT_WIDTH = 160
_IMAGE_COLUMNS = 32
_STYLE = {"name": "iqp", "displaycolor": {"stage": ("#dbe7f6", "#000000")}}


def render_text(diagram: Any, title: str) -> str:
    lines = diagram.draw("text", fold=_TEXT_WIDTH, justify="none").lines()
    return "".join(f"{line.rstrip()}\n" for line in [title, *lines])


def render_image(diagram: Any, title: str, format: str) -> bytes:
    import_extra("pylatexenc", "qiskit")
    from matplotlib import pyplot

    image = io.BytesIO()
    # Without a fixed salt and with a date, no two SVG files would be the same.
    with pyplot.ioff(), pyplot.rc_context({"svg.hashsalt": "ge-export"}):
        figure = diagram.draw("mpl", fold=_IMAGE_COLUMNS, justify="none", scale=0.7, style=_STYLE)
        try:
            figure.axes[0].set_title(title, fontsize=10, loc="left", parse_math=False)
            figure.savefig(image, format=format, dpi=110, bbox_inches="tight", metadata={"Date": None})
        finally:
            pyplot.close(figure)  # Qiskit registers it with pyplot.
    return image.getvalue()
