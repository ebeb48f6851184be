"""A picture of a small circuit."""

import html
from pathlib import Path
from typing import Literal

from ge_export.errors import InputError
from ge_export.formats.drawing import FORMATS, LEVELS, MAX_OPERATIONS
from ge_export.formats.drawing.diagrams import gate_diagram, stage_diagram, title_of
from ge_export.formats.drawing.rendering import render_image, render_text
from ge_export.formats.interop.arguments import Source
from ge_export.formats.writers.destinations import path_text
from ge_export.ir import Circuit
from ge_export.spec import Spec
from ge_export.support.checks import one_of
from ge_export.support.files import StrPath, write_atomically

_BY_SUFFIX = {".txt": "text", ".svg": "svg", ".png": "png"}


class _Text(str):
    def _repr_html_(self) -> str:
        return f'<pre style="line-height:1.1">{html.escape(self)}</pre>'


class _Svg(str):
    def _repr_svg_(self) -> str:
        return str(self)


class _Png(bytes):
    def _repr_png_(self) -> bytes:
        return bytes(self)


def draw(
    spec: Spec | Circuit,
    path: StrPath | None = None,
    *,
    level: Literal["stage", "gate"] = "stage",
    format: str | None = None,
    name: str | None = None,
    gates: str | None = None,
    uncompute: str | None = None,
) -> str | bytes:
    """Return a drawing (text and SVG as a string, PNG as bytes), and write it to `path` if there is one.

    Without `format`, the suffix decides, and with no path it is text. `name` is the title. In Jupyter
    the result shows as a picture. This needs the extra `qiskit`.

    >>> from ge_export.ir import Builder, Qubit
    >>> b = Builder()
    >>> b.h(Qubit("q", 0))
    >>> b.cx(Qubit("q", 0), Qubit("q", 1))
    >>> print(ge.draw(b.circuit(q=2), level="gate", name="Bell pair"), end="")
    Bell pair
         ┌───┐
    q_0: ┤ H ├──■──
         └───┘┌─┴─┐
    q_1: ─────┤ X ├
              └───┘
    """
    one_of("level", level, LEVELS)
    format = _choose_format(path, format)
    source = Source.of(spec, name, gates, uncompute)
    diagram = (stage_diagram if level == "stage" else gate_diagram)(source, MAX_OPERATIONS[format])
    drawing: str | bytes
    if format == "text":
        drawing = _Text(render_text(diagram, title_of(source)))
    else:
        image = render_image(diagram, title_of(source), format)
        drawing = _Svg(image.decode()) if format == "svg" else _Png(image)
    if path is not None:
        write_atomically(path, drawing)
    return drawing


def _choose_format(path: StrPath | None, format: str | None) -> str:
    if format is not None:
        one_of("format", format, FORMATS)
    if path is None:
        return format or "text"
    implied = _BY_SUFFIX.get(Path(path_text(path)).suffix.lower())
    if format and implied and format != implied:
        raise InputError(f"output {path} has the suffix of format {implied}, but the format is {format}.")
    if chosen := format or implied:
        return chosen
    raise InputError(f"output {path} names no format. End it in {', '.join(_BY_SUFFIX)}, or give --format.")
