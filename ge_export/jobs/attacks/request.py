"""The options that choose one oracle."""

import functools
import hashlib
import inspect
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ge_export import oracles
from ge_export.errors import InputError
from ge_export.formats import matrices
from ge_export.spec.oracles import ORACLES, OracleInfo
from ge_export.spec.presets import find_preset
from ge_export.support.files import file_hash
from ge_export.support.numbers import whole_number_from


@dataclass(frozen=True)
class OracleRequest:
    oracle: str
    given: tuple[tuple[str, Any], ...]
    """The options that were given, in the order of the oracle's table."""
    input_hash: str | None
    """That of the input file, so that a changed file is another request."""

    @staticmethod
    def of(oracle: str, options: Mapping[str, Any]) -> "OracleRequest":
        values = dict(options)
        if "maxdepth" in values:
            values["maxdepth"] = limit_text(values["maxdepth"])
        if "preset" in values:
            values["preset"] = find_preset(values["preset"]).name
        given = [(each.name, values.get(each.name)) for each in ORACLES[oracle].options]
        kept = tuple(pair for pair in given if pair[1] is not None and pair[1] is not False)
        return OracleRequest(oracle, kept, file_hash(values["input"]) if "input" in values else None)

    @property
    def info(self) -> OracleInfo:
        return ORACLES[self.oracle]

    @property
    def method(self) -> str:
        """The oracle's title, with the switches and the budget that make it another attack."""
        shown = {option.name: option.phrase for option in self.info.options if option.phrase}
        return ", ".join(
            [self.info.title, *(shown[name].format(value) for name, value in self.given if name in shown)]
        )

    def options(self) -> dict[str, Any]:
        """The given options, with the oracle's name, under the keys of a sweep."""
        given = {name: value.name if isinstance(value, Path) else value for name, value in self.given}
        return {"oracle": self.oracle, **given}

    @property
    def name(self) -> str:
        """A readable file name, without a suffix. Different requests get different names."""
        words = [
            str(value) if name in ("oracle", "preset") else name if value is True else f"{name} {value}"
            for name, value in self.options().items()
        ]
        parts = [word.replace("^", "e").replace("_", "-").replace(" ", "-", 1) for word in words]
        safe = "_".join(re.sub(r"[^a-z0-9]+", "-", part.lower())[:30] for part in parts)[:150]
        if safe == "_".join(parts) and self.input_hash is None:
            return safe
        return f"{safe}_{hashlib.sha256(repr((self.options(), self.input_hash)).encode()).hexdigest()[:12]}"

    def build(self, depth: str = "auto") -> Any:
        return _build(self, depth)

    def solve(self) -> Any:
        solver = getattr(oracles, str(self.info.solve))
        if "input" not in dict(self.given):
            raise InputError("--solve needs an instance. Give one with --input.")
        for name, _ in self.given:
            if name not in inspect.signature(solver).parameters:
                raise InputError(f"--solve does not take --{name.replace('_', '-')}. Leave one of them out.")
        return solver(**dict(self.given))


@functools.lru_cache(maxsize=1)
def _build(request: OracleRequest, depth: str) -> Any:
    """Kept, since a sweep counts, exports and estimates an oracle in tasks that follow one another."""
    options = dict(request.given)
    if "input" in options and request.info.read:
        options["input"] = _read(request.info.read, options["input"], request.input_hash)
    return getattr(oracles, request.info.build)(**options, depth=depth)


@functools.lru_cache(maxsize=1)
def _read(reader: str, source: str | Path, _hash: str | None) -> Any:
    """Kept, since each limit builds its own circuit from one input."""
    return getattr(matrices, reader)(source)


def limit_text(given: object) -> str | None:
    """One spelling for each limit on depth, and None for no limit."""
    if given is None or str(given).strip().lower() == "none":
        return None
    limit = whole_number_from("maxdepth", given)
    return f"2^{limit.bit_length() - 1}" if limit.bit_count() == 1 else str(limit)
