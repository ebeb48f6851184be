"""A JSON object with a "matrix" key, as `simulate --json` prints it."""

import json
import re
from typing import Any

from ge_export.formats.matrices.content import Content
from ge_export.formats.matrices.expected import Cells, Expected
from ge_export.formats.matrices.forms import Stage
from ge_export.formats.matrices.objects import object_cells

STAGE = Stage.BANNER

_OPENING = re.compile(r"""\s*+\{\s*+(?:["'}]|\w++\s*+:)""")
_TRAILING_COMMA = re.compile(r",(?=\s*+[\]}])")


def read(content: Content, expected: Expected) -> Cells | None:
    if "{" not in content.text or not _OPENING.match(text := "\n".join(content.whole_lines)):
        return None
    text = _TRAILING_COMMA.sub("", text)
    try:
        # Floats stay as text, so that none is rounded to an integer.
        record = json.loads(text, parse_float=str, object_pairs_hook=_unique_keys)
    except (ValueError, RecursionError) as error:
        reason = (
            f"{error.msg} near {text[error.pos :][:20]!r}"
            if isinstance(error, json.JSONDecodeError)
            else error
        )
        raise expected.error(
            f'this is not valid JSON ({reason}). Write it like {{"matrix": [[0, 1]]}}.'
        ) from None
    if not isinstance(record.get("matrix"), list):
        raise expected.error('the JSON object needs a "matrix" key that holds a list of rows.')
    if isinstance(record.get("field"), str | int):
        order, _, modulus = str(record["field"]).partition(" mod ")
        expected.check_field(order, modulus or record.get("modulus"))
    return object_cells(record["matrix"], expected)


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record = dict(pairs)
    if len(record) < len(pairs):
        raise ValueError("a key is repeated")
    return record
