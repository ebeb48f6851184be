"""The record in every exported file that says which circuit it holds."""

from __future__ import annotations

import json
from dataclasses import dataclass

from ge_export.errors import InputError, shown
from ge_export.spec.options import Spec
from ge_export.version import VERSION

FORMAT_VERSION = 2
"""Version 1 had fewer options, and double quotes in the QIR attribute."""
MARKER = "ge-export:"
"""In text formats, the comment that starts with this word holds the record as JSON."""
ATTRIBUTE = "ge_export"
"""In QIR, this attribute of the entry point holds the record; see `Header.to_attribute`."""
END_MARKER = "end of ge-export file"
"""The last comment of a text file, without which it counts as truncated."""

Rows = tuple[tuple[int, ...], ...]


@dataclass(frozen=True)
class Header:
    """`input` is the matrix that a runnable program prepares before the circuit."""

    spec: Spec
    input: Rows | None = None
    version: str = VERSION

    def to_json(self) -> str:
        record = {"format_version": FORMAT_VERSION, "version": self.version, "options": self.spec.options()}
        return json.dumps(record if self.input is None else record | {"input": self.input})

    def to_attribute(self) -> str:
        """The JSON with single quotes. QIR runners echo attributes, and their output may hold no `"`."""
        return self.to_json().replace('"', "'")

    @staticmethod
    def from_json(text: str) -> Header:
        """Read what `to_json` or `to_attribute` wrote, in any format version up to ours."""
        try:
            record = json.loads(text if '"' in text else text.replace("'", '"'))
            version, options, rows = record["format_version"], record["options"], record.get("input")
            if type(version) is not int or not 1 <= version <= FORMAT_VERSION:
                raise InputError(
                    f"the file has format version {shown(version)}, and ge-export {VERSION} reads versions "
                    f"1 to {FORMAT_VERSION}. Upgrade ge-export."
                )
            spec = Spec.from_options(dict(options))
            header = Header(spec, None if rows is None else tuple(map(tuple, rows)), str(record["version"]))
        except InputError:
            raise
        except (ValueError, KeyError, TypeError, RecursionError) as error:
            raise InputError(
                f"the {MARKER} record is damaged ({shown(error)}). Export the file again."
            ) from error
        if header.input is not None and not header._input_fits():
            raise InputError(
                f"the input in the {MARKER} record is no matrix for {spec}. Export the file again."
            )
        return header

    def _input_fits(self) -> bool:
        rows, spec = self.input or (), self.spec
        in_field = all(type(entry) is int and 0 <= entry < spec.field.order for row in rows for entry in row)
        return in_field and [len(row) for row in rows] == [spec.columns] * spec.rows
