"""A comparison as CSV or JSON, with every figure and note."""

import csv
import io
import json
from collections.abc import Sequence

from ge_export.comparison.rows import ComparisonRow
from ge_export.version import VERSION

_VERSIONS = {"format_version": 1, "version": VERSION}


def to_json(rows: Sequence[ComparisonRow]) -> str:
    return json.dumps(_VERSIONS | {"rows": [row.as_dict() for row in rows]}) + "\n"


def to_csv(rows: Sequence[ComparisonRow]) -> str:
    records = [row.as_dict() | {"best": " ".join(row.best)} | _VERSIONS for row in rows]
    text = io.StringIO()
    writer = csv.DictWriter(text, records[0] if records else (), lineterminator="\n")
    writer.writeheader()
    writer.writerows(records)
    return text.getvalue()
