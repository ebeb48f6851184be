"""Reading a sweep file, and refusing its mistakes before any work."""

import math
import tomllib
from collections.abc import Callable, Collection
from typing import Any

from ge_export.errors import InputError, LimitError, not_one_of, shown
from ge_export.jobs.attacks.request import limit_text
from ge_export.jobs.estimation.settings import SETTING_CHOICES, SETTING_NAMES, EstimatorSettings
from ge_export.spec import OPTION_NAMES, OPTIONS
from ge_export.spec.choices import FORMAT_NAMES, POINTERS, STYLES
from ge_export.spec.loss import parse_loss
from ge_export.spec.oracles import ORACLES
from ge_export.spec.presets import find_preset
from ge_export.support.files import StrPath
from ge_export.support.sizes import parse_size
from ge_export.support.text import decode_text, read_bytes

FORMAT_VERSION = 1
MAX_BYTES = 1 << 20
MAX_COMBINATIONS = 20_000

Table = dict[str, list[Any]]
"""The values of each key that a [[sweep]] table has. Keys are spelled with underscores."""

EXPORT_KEYS = ("format", "style", "pointers", "input", "max_size")
_SINGLE_KEYS = ("oracle", "max_size", "verify", "estimate", "counts_only", "exact_depth")
_JOB_KEYS = (*_SINGLE_KEYS, "format", "style", "pointers", *SETTING_NAMES)
"""These go with any circuit or oracle."""
_ORACLE_OPTIONS = [option for info in ORACLES.values() for option in info.options]

_Type = tuple[tuple[type, ...], str]
"""The Python types that a value may have, and how to ask for them."""

_SWITCH = ((bool,), "true or false, without quotes")
_WHOLE = ((int,), "a whole number, without quotes")
_NAME = ((str,), "a name in quotes")
_KINDS: dict[str, _Type] = {
    "switch": _SWITCH,
    "integer": _WHOLE,
    "choice": _NAME,
    "text": ((int, float, str), "a number, or text in quotes"),
}
_TYPES: dict[str, _Type] = {
    **{option.name: _KINDS[option.kind] for option in (*_ORACLE_OPTIONS, *OPTIONS)},
    "field": ((int, str), 'an order like 5 or "2^8"'),
    "modulus": ((int, str), 'a polynomial like "x^2+x+1" or 0x11b'),
    "shape": ((str,), 'rows by columns, like "8x9"'),
    "input": ((str, list), "a file name in quotes, or a matrix like [[0, 1], [1, 1]]"),
    "max_size": ((int, str), 'a size like "100GB"'),
    "error_budget": ((int, float), "a number like 0.01, without quotes"),
    "repeat": ((int, str), 'a whole number, or a power like "2^70"'),
    "max_distance": _WHOLE,
    **dict.fromkeys(("oracle", "preset", "format", "style", "pointers", *SETTING_CHOICES), _NAME),
    **dict.fromkeys(("verify", "estimate", "counts_only", "exact_depth"), _SWITCH),
}
_CHOICES: dict[str, Collection[str]] = {
    **{option.name: option.choices for option in OPTIONS if option.kind == "choice"},
    **SETTING_CHOICES,
    "oracle": ORACLES,
    "format": FORMAT_NAMES,
    "style": STYLES,
    "pointers": POINTERS,
}
_CHECKS: dict[str, Callable[[Any], object]] = {
    "preset": find_preset,
    "max_loss": parse_loss,
    "maxdepth": limit_text,
    "max_size": parse_size,
    "error_budget": lambda value: EstimatorSettings(error_budget=value),
    "max_distance": lambda value: EstimatorSettings(max_distance=value),
    "repeat": lambda value: EstimatorSettings(repeat=value),
}


def read_sweep(path: StrPath) -> list[Table]:
    text, where = decode_text(read_bytes(path, MAX_BYTES)), str(path)
    try:
        tables = []
        for number, given in enumerate(_sweep_tables(text), 1):
            where = f"{path}, sweep {number}"
            tables.append(_checked_table(given))
    except InputError as error:
        raise InputError(f"{where}: {error}") from error
    combinations = sum(math.prod(map(len, table.values())) for table in tables)
    if combinations > MAX_COMBINATIONS:
        raise LimitError(
            f"{path}: its lists make {combinations:,} combinations, past the limit of {MAX_COMBINATIONS:,}. "
            "Split it into several sweeps."
        )
    return tables


def _sweep_tables(text: str) -> list[dict[str, Any]]:
    try:
        # Text pasted from a web page often has no-break spaces, which nobody can see.
        document = tomllib.loads(text.replace("\u00a0", " "))
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"this is not TOML: {str(error)[:200]}. "
            'Text needs plain quotes, as in shape = "8x8", and paths need forward slashes.'
        ) from error
    document = _underscored(document)
    version = document.pop("format_version", FORMAT_VERSION)
    if type(version) is not int or version != FORMAT_VERSION:
        raise InputError(
            f"format_version is {shown(version)}, but this ge-export reads the number {FORMAT_VERSION} only."
        )
    tables = document.pop("sweep", None)
    for key in document:
        if key in _TYPES:
            raise InputError(f"key {key!r} is outside any sweep. Put it under a line [[sweep]].")
        raise not_one_of("key", key, ("sweep", "format_version"))
    tables = [tables] if isinstance(tables, dict) else tables
    if not (isinstance(tables, list) and tables and all(isinstance(table, dict) for table in tables)):
        raise InputError("there is no sweep. Start each with a line [[sweep]], and put its keys below.")
    return tables


def _underscored(given: dict[str, Any]) -> dict[str, Any]:
    plain: dict[str, Any] = {}
    for key, value in given.items():
        if (name := key.replace("-", "_")) in plain:
            raise InputError(f"key {shown(key)} is given twice, with dashes and with underscores. Keep one.")
        plain[name] = value
    return plain


def _checked_table(given: dict[str, Any]) -> Table:
    table = {key: _checked_values(key, value) for key, value in _underscored(given).items()}
    (oracle,) = table.get("oracle", [None])
    own = [option.name for option in ORACLES[oracle].options if option.help] if oracle else [*OPTION_NAMES]
    if stray := [key for key in table if key not in (*own, *_JOB_KEYS, *["input"] * (not oracle))]:
        subject = f"the oracle {oracle}" if oracle else "a sweep without the key oracle"
        raise InputError(f"{subject} does not take {_dashed(stray[0])}. It takes {_dashed(', '.join(own))}.")
    for key in ("field", "shape"):
        if not table.keys() & {key, "preset", "oracle"}:
            raise InputError(f"no {key} was given. Give a field and a shape, or a preset.")
    for key, values in table.items():
        is_for_files = key in (*EXPORT_KEYS, "verify") and key not in own and values != [False]
        if table.get("counts_only") == [True] and is_for_files:
            raise InputError(
                f"counts-only writes no file, so {_dashed(key)} cannot apply. Remove one of them."
            )
        if key in SETTING_NAMES and "estimate" not in table:
            raise InputError(f"{_dashed(key)} is a setting of the estimator. Add estimate = true.")
    return table


def _checked_values(key: str, given: object) -> list[Any]:
    if key not in _TYPES:
        raise not_one_of("key", _dashed(key), map(_dashed, _TYPES))
    name, (types, wanted) = _dashed(key), _TYPES[key]
    is_list = (
        isinstance(given, list) and key not in _SINGLE_KEYS and not (key == "input" and _is_matrix(given))
    )
    values: list[Any] = given if isinstance(given, list) and is_list else [given]
    if not values:
        hint = "set counts-only = true" if key == "format" else "remove the key"
        raise InputError(f"{name} is an empty list. Give at least one value, or {hint}.")
    for value in values:
        if type(value) not in types or (isinstance(value, list) and not _is_matrix(value)):
            raise InputError(f"{name} has the value {shown(value)}, but needs {wanted}.")
        if isinstance(value, int) and value.bit_length() > 1024:
            raise InputError(f"{name} is {shown(value)}, but needs {wanted}.")
    if key == "format":
        values = [part.strip() for value in values for part in value.split(",")]
    for value in values:
        if key in _CHOICES and value not in _CHOICES[key]:
            raise not_one_of(name, value, _CHOICES[key])
        if key in _CHECKS:
            _CHECKS[key](value)
    return values


def _is_matrix(value: list[Any]) -> bool:
    return bool(value) and all(
        isinstance(row, list) and all(type(entry) in (int, str) for entry in row) for row in value
    )


def _dashed(key: str) -> str:
    return key.replace("_", "-")
