"""A comparison as CSV or JSON, with every figure and note."""

import json
from collections.abc import Sequence

from ge_export.jobs.comparison.choosing import Choice
from ge_export.jobs.comparison.rows import ComparisonRow
from ge_export.support.display import csv_file
from ge_export.version import JSON_VERSIONS


def to_json(rows: Sequence[ComparisonRow], *, choices: Sequence[Choice] = ()) -> str:
    """One object with the key "rows", and "minimize" if there are `choices`.

    >>> import json
    >>> from ge_export.comparison import to_json
    >>> json.loads(to_json(ge.compare(2, "8x8", construction="systolic")))["rows"][0]["toffoli_depth"]
    34
    """
    chosen = {"minimize": [choice.as_dict() for choice in choices]} if choices else {}
    return json.dumps(JSON_VERSIONS | {"rows": [row.as_dict() for row in rows]} | chosen) + "\n"


def to_csv(rows: Sequence[ComparisonRow]) -> str:
    """A line for each row, with the keys of `to_json`.

    >>> from ge_export.comparison import to_csv
    >>> to_csv(ge.compare(2, "4x4", construction="lean")).split(",")[:2]
    ['circuit', 'field']
    """
    records = [row.as_dict() | {"best": " ".join(row.best)} | JSON_VERSIONS for row in rows]
    return csv_file(records)
