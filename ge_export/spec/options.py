"""The options that choose a circuit, checked once for commands, sweep files and Python alike."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from numbers import Integral
from typing import Any

from ge_export.errors import InputError, LimitError, is_boolean, shown
from ge_export.spec.choices import (
    CONSTRUCTION_INFO,
    DEFAULT_CONSTRUCTION,
    RANK_CONSTRUCTION,
    SUGGESTED_CONSTRUCTION,
    ConstructionInfo,
)
from ge_export.spec.field import Field
from ge_export.spec.loss import loss_bound, parse_loss, smallest_window
from ge_export.spec.polynomial import format_polynomial, from_digits
from ge_export.spec.presets import Preset, find_preset
from ge_export.spec.table import OPTION_NAMES, OPTIONS, OUTPUT_NAMES, Option
from ge_export.support.checks import is_integer, one_of, whole_number

MAX_DIMENSION = 250_000

_SHAPE = re.compile(r"\s*(\d{1,30})\s*[xX\u00d7]\s*(\d{1,30})\s*", re.ASCII)
_RESET_BY = {
    "field": ("modulus",),
    "shape": ("pivots",),
    "preset": ("field", "modulus", "shape", "pivots"),
    "window": ("max_loss",),
    "max_loss": ("window",),
}
"""In `Spec.replace`, a new value of the key makes the old values of these options meaningless."""


@dataclass(frozen=True, init=False)
class Spec:
    """One circuit. The arguments are the command line's options, and bad ones raise `InputError`.

    A `preset` supplies the field, modulus and shape of a cryptographic scheme; options given beside it win.
    `field` may also be a `Field` or a galois field.

    >>> print(ge.Spec(256, "44x44", construction="blocked", max_loss="1e-4", flag=True))
    blocked, 44x44 over GF(2^8) mod x^8+x^4+x^3+x^2+1, window 3, flag
    """

    field: Field
    """The field of the entries, with its modulus."""
    rows: int
    """Of the whole matrix."""
    columns: int
    """Of the whole matrix, right-hand sides included."""
    construction: str
    """One of `CONSTRUCTIONS`."""
    pivots: int
    """The columns that are eliminated. The rest are carried along."""
    reduce: bool
    """Whether back substitution follows, so that [A | B] leaves X with A X = B."""
    flag: bool
    """Whether the qubit `ok` is flipped when all pivots were found."""
    window: int | None
    """The rows in which each pivot is looked for. None for all."""
    inverse: bool
    """Whether the circuit runs backwards."""
    rank: bool
    """Whether the rank is added to the register `rank`."""
    kernel: bool
    """Whether a vector of the kernel is added to the register `kernel`."""
    determinant: bool
    """Whether the determinant is added to the register `determinant`."""
    gates: str
    """The gate set: "toffoli" or "clifford+t"."""
    uncompute: str
    """How an AND is undone: "unitary" or "measure"."""
    max_loss: Fraction | None = dataclasses.field(compare=False, repr=False)
    """The share from which the window was picked, if it was."""

    def __init__(
        self,
        field: object = None,
        shape: str | tuple[int, int] | None = None,
        *,
        modulus: object = None,
        construction: str | None = None,
        pivots: int | None = None,
        reduce: bool = False,
        flag: bool = False,
        window: int | None = None,
        inverse: bool = False,
        preset: str | None = None,
        max_loss: float | str | Fraction | None = None,
        rank: bool = False,
        kernel: bool = False,
        determinant: bool = False,
        gates: str = "toffoli",
        uncompute: str = "unitary",
    ) -> None:
        given = dict(locals())
        if construction is None:
            wants_output = any(is_boolean(given[name]) and given[name] for name in OUTPUT_NAMES)
            given["construction"] = RANK_CONSTRUCTION if wants_output else DEFAULT_CONSTRUCTION
        values = {
            option.name: _checked(option, given[option.name])
            for option in OPTIONS
            if option.kind != "text" and option.name != "pivots"  # The shape bounds the pivots.
        }
        scheme = None if preset is None else find_preset(preset)
        if scheme is None and (field is None or shape is None):
            missing = "field" if field is None else "shape"
            raise InputError(
                f"no {missing} was given. Give a field and a shape (such as 5 and 3x3), or a preset."
            )
        rows, columns = parse_shape(scheme.shape if scheme and shape is None else shape)
        most = min(rows, columns)
        pivots = (
            most if pivots is None else whole_number(f"pivots for shape {rows}x{columns}", pivots, 1, most)
        )
        window = values["window"]
        share = None if max_loss is None else parse_loss(max_loss)
        if window is not None and share is not None:
            raise InputError("both a window and max-loss were given. Give one: max-loss picks the window.")
        chosen_field = _choose_field(field, modulus, scheme)
        if share is not None:
            window = smallest_window(chosen_field.order, rows, pivots, share)
        values |= {"field": chosen_field, "rows": rows, "columns": columns, "pivots": pivots}
        for name, value in (values | {"window": window, "max_loss": share}).items():
            object.__setattr__(self, name, value)
        _check_combination(self)

    @staticmethod
    def from_options(options: Mapping[str, Any]) -> Spec:
        """Like the constructor, for keys that come from a file."""
        return Spec(**{one_of("option", key, OPTION_NAMES): value for key, value in options.items()})

    def options(self) -> dict[str, Any]:
        """Every option as plain data, with defaults filled in. `from_options` reads it back."""
        texts = {
            "field": self.field.order_text,
            "modulus": self.field.modulus_text,
            "shape": f"{self.rows}x{self.columns}",
        }
        names = [option.name for option in OPTIONS if option.recorded]
        return {name: texts[name] if name in texts else getattr(self, name) for name in names}

    def replace(self, **changes: Any) -> Spec:
        """A copy with some options changed.

        A new field resets the modulus, a new shape the pivots, and a new preset all four. A window that
        `max_loss` picked is picked again.
        """
        options = self.options()
        if self.max_loss is not None:
            options |= {"window": None, "max_loss": self.max_loss}
        for name, value in changes.items():
            if value is not None or name == "window":
                options |= dict.fromkeys(_RESET_BY.get(name, ()))
        return Spec.from_options(options | changes)

    @property
    def info(self) -> ConstructionInfo:
        """What kind of output the construction gives."""
        return CONSTRUCTION_INFO[self.construction]

    @property
    def search_rows(self) -> int:
        """The most rows in which one pivot is looked for."""
        return min(self.window or self.rows, self.rows)

    @property
    def loss_bound(self) -> float:
        """At most this share of uniformly random matrices has a pivot that the window misses."""
        return loss_bound(self.field.order, self.rows, self.pivots, self.search_rows)

    @property
    def matrix_qubits(self) -> int:
        """The size of the register `matrix`."""
        return self.rows * self.columns * self.field.bits

    def registers(self) -> dict[str, int]:
        """The names and sizes of the circuit's registers, in order, without `work`, which follows them."""
        sizes = {
            "matrix": self.matrix_qubits,
            "ok": 1 if self.flag else 0,
            "rank": min(self.rows, self.columns).bit_length() if self.rank else 0,
            "kernel": self.columns * self.field.bits if self.kernel else 0,
            "determinant": self.field.bits if self.determinant else 0,
        }
        return {name: size for name, size in sizes.items() if size}

    @property
    def name(self) -> str:
        """A readable file name, without a suffix. Different circuits get different names."""
        parts = [self.construction, f"gf{self.field.order_text.replace('^', 'e')}"]
        if self.field.degree > 1:
            number = from_digits(self.field.modulus, self.field.prime)
            text = format_polynomial(self.field.modulus).replace("^", "e").replace("+", "-")
            parts.append(f"mod-{text}" if self.field.prime > 2 and len(text) < 30 else f"mod-{number:#x}")
        parts.append(f"{self.rows}x{self.columns}")
        parts += [f"{option.name}{value}" for option, value in self._integers()]
        return "_".join(parts + [word.replace("+", "-") for word in self._words()])

    def __str__(self) -> str:
        parts = [f"{self.construction}, {self.rows}x{self.columns} over {self.field.title}"]
        parts += [
            (option.phrase or f"{option.name} {{}}").format(value) for option, value in self._integers()
        ]
        return ", ".join(parts + self._words())

    def _integers(self) -> list[tuple[Option, int]]:
        """The integer options that are not at their defaults."""
        usual = {"pivots": min(self.rows, self.columns)}
        values = [(option, getattr(self, option.name)) for option in OPTIONS if option.kind == "integer"]
        return [(option, value) for option, value in values if value != usual.get(option.name)]

    def _words(self) -> list[str]:
        """The switches that are on, and the choices that are not at their defaults."""
        return [
            option.name if option.kind == "switch" else getattr(self, option.name)
            for option in OPTIONS
            if option.default is not None and getattr(self, option.name) != option.default
        ]


def _choose_field(field: object, modulus: object, scheme: Preset | None) -> Field:
    """A preset's modulus holds for its own order, unless the user gives one or a field that has one."""
    if scheme is None:
        return Field.parse(field, modulus)
    chosen = Field.parse(scheme.field if field is None else field, modulus)
    own = Field.parse(scheme.field, scheme.modulus)
    only_an_order = field is None or isinstance(field, str | Integral)
    return own if modulus is None and only_an_order and chosen.order == own.order else chosen


def _check_combination(spec: Spec) -> None:
    name, shape = spec.construction, f"{spec.rows}x{spec.columns}"
    outputs = [output for output in OUTPUT_NAMES if getattr(spec, output)]
    if spec.info.needs_window and spec.window is None and not outputs:
        raise InputError(
            f"construction {name!r} needs a window, and none was given. Try --max-loss 1e-4 or --window 20."
        )
    if spec.determinant and spec.rows != spec.columns:
        raise InputError(f"--determinant needs a square matrix, and the shape is {shape}. Try --rank.")
    if not spec.info.skips_columns:
        if outputs:
            raise InputError(
                f"construction {name!r} cannot give the {outputs[0]}, since its pivots never skip a column. "
                f"Use --construction {RANK_CONSTRUCTION}, or --flag to learn whether the rank is full."
            )
        return
    subject = f"--{outputs[0]}" if outputs else f"construction {name!r}"
    other = f"--construction {SUGGESTED_CONSTRUCTION}"
    if spec.window is not None:
        raise InputError(
            f"{subject} is exact for every matrix, and takes no --window or --max-loss. Leave that out, or "
            f"use {other} --flag if you only need to know whether the rank is full."
        )
    if spec.reduce:
        raise InputError(
            f"{subject} does not take --reduce. To solve A x = b, use --kernel on [A | b], "
            f"or {other} --reduce."
        )
    if spec.pivots < min(spec.rows, spec.columns):
        raise InputError(
            f"{subject} works on all columns, and does not take --pivots. Give the shape of the columns that "
            f"you mean, or use {other} to carry some along."
        )


def parse_shape(shape: object) -> tuple[int, int]:
    match = _SHAPE.fullmatch(shape) if isinstance(shape, str) else None
    sizes = (int(match[1]), int(match[2])) if match else shape
    if not (isinstance(sizes, tuple | list) and len(sizes) == 2 and all(map(is_integer, sizes))):
        raise InputError(f"shape {shown(shape)} is not rows by columns. Write it like 3x4.")
    if min(sizes) < 1:
        raise InputError(f"shape {shown(shape)} is empty. Rows and columns must each be at least 1.")
    if max(sizes) > MAX_DIMENSION:
        raise LimitError(
            f"shape {shown(shape)} is too large. The limit is {MAX_DIMENSION:,} rows or columns."
        )
    return int(sizes[0]), int(sizes[1])


def _checked(option: Option, value: Any) -> Any:
    """The value of a switch, a choice or an integer."""
    if option.kind == "integer":
        return None if value is None else whole_number(option.name, value, 1, MAX_DIMENSION)
    if option.kind == "choice":
        return one_of(option.name, value, option.choices)
    if not is_boolean(value):
        raise InputError(f"{option.name} is {shown(value)}, but must be true or false.")
    return bool(value)
