"""Where a table goes, and in which form."""

from collections.abc import Collection
from pathlib import Path

from ge_export.cli.output import say
from ge_export.errors import not_one_of
from ge_export.support.files import write_atomically

TABLE_FORMATS = {".txt": "table", ".csv": "csv", ".json": "json", ".tex": "latex", ".md": "markdown"}


def table_format(path: str, others: Collection[str] = ()) -> str:
    """By the suffix. `others` are further suffixes that the option takes, for the message."""
    suffix = Path(path).suffix.lower()
    if suffix not in TABLE_FORMATS:
        raise not_one_of("output suffix", suffix, [*TABLE_FORMATS, *others])
    return TABLE_FORMATS[suffix]


def write_table(text: str, path: str | None) -> None:
    if path is None:
        print(text, end="")
    else:
        write_atomically(path, text)
        say(f"wrote {path}")
