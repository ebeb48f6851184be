"""The options that choose a circuit, checked once for commands, sweep files and Python alike."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Integral
from typing import Any

from ge_export.errors import InputError, LimitError, not_one_of, shown
from ge_export.spec.choices import CONSTRUCTIONS
from ge_export.spec.field import Field
from ge_export.spec.polynomial import format_polynomial
from ge_export.spec.presets import find_preset

OPTION_NAMES = (
    "field",
    "modulus",
    "shape",
    "construction",
    "pivots",
    "reduce",
    "flag",
    "window",
    "inverse",
    "preset",
)
MAX_DIMENSION = 250_000

_SHAPE = re.compile(r"\s*(\d{1,30})\s*[xX\u00d7]\s*(\d{1,30})\s*", re.ASCII)


@dataclass(frozen=True, init=False)
class Spec:
    """One circuit. The arguments are the command line's options, and bad ones raise `InputError`.

    A `preset` supplies the field and shape of a cryptographic scheme; options given beside it win.
    """

    field: Field
    rows: int
    columns: int
    construction: str
    pivots: int
    reduce: bool
    flag: bool
    window: int | None
    inverse: bool

    def __init__(
        self,
        field: object = None,
        shape: str | tuple[int, int] | None = None,
        *,
        modulus: object = None,
        construction: str = "paper-serial",
        pivots: int | None = None,
        reduce: bool = False,
        flag: bool = False,
        window: int | None = None,
        inverse: bool = False,
        preset: str | None = None,
    ) -> None:
        if preset is not None:
            scheme = find_preset(preset)
            field = scheme.field if field is None else field
            shape = scheme.shape if shape is None else shape
        if field is None or shape is None:
            missing = "field" if field is None else "shape"
            raise InputError(
                f"no {missing} was given. Give a field and a shape (such as 5 and 3x3), or a preset."
            )
        rows, columns = parse_shape(shape)
        if construction not in CONSTRUCTIONS:
            raise not_one_of("construction", construction, CONSTRUCTIONS)
        if construction == "blocked" and window is None:
            raise InputError("construction 'blocked' needs a window, and none was given. Try --window 20.")
        most = min(rows, columns)
        values = {
            "rows": rows,
            "columns": columns,
            "construction": construction,
            "pivots": most if pivots is None else _whole(f"pivots for shape {rows}x{columns}", pivots, most),
            "reduce": _switch("reduce", reduce),
            "flag": _switch("flag", flag),
            "window": None if window is None else _whole("window", window, MAX_DIMENSION),
            "inverse": _switch("inverse", inverse),
            "field": Field.parse(field, modulus),
        }
        for name, value in values.items():
            object.__setattr__(self, name, value)

    @staticmethod
    def from_options(options: Mapping[str, Any]) -> Spec:
        """Like the constructor, for keys that come from a file."""
        for key in options:
            if key not in OPTION_NAMES:
                raise not_one_of("option", key, OPTION_NAMES)
        return Spec(**options)

    def options(self) -> dict[str, Any]:
        """Every option as plain data, with defaults filled in. `from_options` reads it back."""
        return {
            "field": self.field.order_text,
            "modulus": self.field.modulus_text,
            "shape": f"{self.rows}x{self.columns}",
            "construction": self.construction,
            "pivots": self.pivots,
            "reduce": self.reduce,
            "flag": self.flag,
            "window": self.window,
            "inverse": self.inverse,
        }

    def replace(self, **changes: Any) -> Spec:
        """A copy with some options changed. A new field or shape resets the modulus or the pivots."""
        options = self.options()
        options.update({dependent: None for key, dependent in _DEPENDENT.items() if key in changes})
        return Spec.from_options(options | changes)

    @property
    def search_rows(self) -> int:
        """The most rows in which one pivot is looked for."""
        return min(self.window or self.rows, self.rows)

    @property
    def matrix_qubits(self) -> int:
        return self.rows * self.columns * self.field.bits

    @property
    def name(self) -> str:
        """A readable file name, without a suffix. Different circuits get different names."""
        parts = [self.construction, f"gf{self.field.order_text.replace('^', 'e')}"]
        if self.field.degree > 1:
            number = sum(size * self.field.prime**power for power, size in enumerate(self.field.modulus))
            text = format_polynomial(self.field.modulus).replace("^", "e").replace("+", "-")
            parts.append(f"mod-{text}" if self.field.prime > 2 and len(text) < 30 else f"mod-{number:#x}")
        parts.append(f"{self.rows}x{self.columns}")
        parts += [f"pivots{self.pivots}"] * (self.pivots < min(self.rows, self.columns))
        parts += [f"window{self.window}"] * (self.window is not None)
        parts += [switch for switch in ("reduce", "flag", "inverse") if getattr(self, switch)]
        return "_".join(parts)

    def __str__(self) -> str:
        parts = [f"{self.construction}, {self.rows}x{self.columns} over {self.field.title}"]
        parts += [f"{self.pivots} pivots"] * (self.pivots < min(self.rows, self.columns))
        parts += [f"window {self.window}"] * (self.window is not None)
        parts += [switch for switch in ("reduce", "flag", "inverse") if getattr(self, switch)]
        return ", ".join(parts)


_DEPENDENT = {"field": "modulus", "shape": "pivots"}


def parse_shape(shape: object) -> tuple[int, int]:
    match = _SHAPE.fullmatch(shape) if isinstance(shape, str) else None
    sizes = (int(match[1]), int(match[2])) if match else shape
    if not (isinstance(sizes, tuple | list) and len(sizes) == 2 and all(map(_is_integer, sizes))):
        raise InputError(f"shape {shown(shape)} is not rows by columns. Write it like 3x4.")
    if min(sizes) < 1:
        raise InputError(f"shape {shown(shape)} is empty. Rows and columns must each be at least 1.")
    if max(sizes) > MAX_DIMENSION:
        raise LimitError(
            f"shape {shown(shape)} is too large. The limit is {MAX_DIMENSION:,} rows or columns."
        )
    return int(sizes[0]), int(sizes[1])


def _is_integer(value: object) -> bool:
    return isinstance(value, Integral) and not isinstance(value, bool)


def _whole(name: str, value: Any, most: int) -> int:
    if not _is_integer(value) or not 1 <= value <= most:
        raise InputError(f"{name} is {shown(value)}, but must be a whole number from 1 to {most}.")
    return int(value)


def _switch(name: str, value: object) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"{name} is {shown(value)}, but must be true or false.")
    return value
