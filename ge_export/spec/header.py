"""The record in every exported file that says which circuit it holds."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, get_args

from ge_export.errors import InputError, shown
from ge_export.spec.options import Spec
from ge_export.version import VERSION

FORMAT_VERSION = 3
"""Version 2 had no oracles, compact QIR or EstimateFromGates, and one bit for all outcomes in flat OpenQASM.

Version 1 also had fewer options, and double quotes in the QIR attribute.
"""
MARKER = "ge-export:"
"""In text formats, the comment that starts with this word holds the record as JSON."""
ATTRIBUTE = "ge_export"
"""In QIR, this attribute of the entry point holds the record; see `as_attribute`."""
END_MARKER = "end of ge-export file"
"""The last comment of a text file, without which it counts as truncated."""

Rows = tuple[tuple[int, ...], ...]
Part = Literal["marking", "iteration", "search"]


@dataclass(frozen=True)
class Header:
    """The record of an exported elimination."""

    spec: Spec
    """The options that the circuit was built with."""
    input: Rows | None = None
    """The matrix that a runnable program prepares before the circuit."""
    version: str = VERSION
    """The release of ge-export that wrote the file."""

    def to_json(self) -> str:
        """The record as it stands in a comment."""
        record = {"format_version": FORMAT_VERSION, "version": self.version, "options": self.spec.options()}
        return json.dumps(record if self.input is None else record | {"input": self.input})

    def to_attribute(self) -> str:
        """The record as it stands in a QIR attribute."""
        return as_attribute(self)

    @staticmethod
    def from_json(text: str) -> Header:
        """Read what `to_json` or `to_attribute` wrote, in any format version up to ours."""
        record = read_record(text)
        if not isinstance(record, Header):
            raise InputError(f"the {MARKER} record is that of an oracle, and not of an elimination.")
        return record

    def _input_fits(self) -> bool:
        rows, spec = self.input or (), self.spec
        in_field = all(type(entry) is int and 0 <= entry < spec.field.order for row in rows for entry in row)
        return in_field and [len(row) for row in rows] == [spec.columns] * spec.rows


@dataclass(frozen=True)
class OracleRecord:
    """The record of an oracle. A circuit whose `origin` is one is exported with it, and `verify` reads it."""

    oracle: str
    """The name of the classical reference, as in the oracle command."""
    problem: Mapping[str, Any] = field(repr=False)
    """All that the reference needs, as JSON values. A string holds only ASCII letters, digits and `^+* -`."""
    part: Part = "marking"
    """The oracle alone, one Grover iteration, or the superposition followed by `iterations` of them."""
    iterations: int = 1
    """How often a search repeats the iteration."""
    gates: int = 0
    """Filled in on export: the number of gates, with a swap or a controlled swap counted as three."""
    version: str = VERSION
    """The release of ge-export that wrote the file."""

    def to_json(self) -> str:
        """The record as it stands in a comment."""
        record = {"format_version": FORMAT_VERSION, "version": self.version, "oracle": self.oracle}
        return json.dumps(
            record
            | {"part": self.part, "iterations": self.iterations, "gates": self.gates, "problem": self.problem}
        )


def as_attribute(record: Header | OracleRecord) -> str:
    """The JSON with single quotes. QIR runners echo attributes, and their output may hold no `"`."""
    return record.to_json().replace('"', "'")


def read_record(text: str) -> Header | OracleRecord:
    """Read the record of a comment or of a QIR attribute, in any format version up to ours."""
    try:
        record = json.loads(text if '"' in text else text.replace("'", '"'))
        version, release = record["format_version"], str(record["version"])
        if type(version) is not int or not 1 <= version <= FORMAT_VERSION:
            raise InputError(
                f"the file has format version {shown(version)}, and ge-export {VERSION} reads versions "
                f"1 to {FORMAT_VERSION}. Upgrade ge-export."
            )
        if "oracle" in record:
            part, iterations, gates = record["part"], record["iterations"], int(record["gates"])
            if part not in get_args(Part) or type(iterations) is not int or iterations < 0:
                raise ValueError("no such part of a search")
            return OracleRecord(
                str(record["oracle"]), dict(record["problem"]), part, iterations, gates, release
            )
        spec, rows = Spec.from_options(dict(record["options"])), record.get("input")
        header = Header(spec, None if rows is None else tuple(map(tuple, rows)), release)
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, OverflowError, RecursionError) as error:
        raise damaged_record(error) from error
    if header.input is not None and not header._input_fits():
        raise InputError(f"the input in the {MARKER} record is no matrix for {spec}. Export the file again.")
    return header


def damaged_record(cause: Exception) -> InputError:
    """The error for a record that lacks a value, or holds one of the wrong kind."""
    return InputError(f"the {MARKER} record is damaged ({shown(cause)}). Export the file again.")


def hex_rows(bits: Any) -> list[str]:
    """A NumPy matrix of bits, for a record: each row as a hexadecimal number whose bit k is column k."""
    return [format(int((row[::-1].astype("u1") + ord("0")).tobytes() or b"0", 2), "x") for row in bits]
