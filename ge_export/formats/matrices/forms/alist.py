"""MacKay's alist, with or without zeros for padding.

Four lines give the numbers of columns and rows, their largest weights, the weight of each column, and that
of each row. Then come the positions of the ones, counted from 1: for each column, and again for each row.
"""

import itertools
import re

from ge_export.errors import shown
from ge_export.formats.matrices.content import Content
from ge_export.formats.matrices.expected import Cells, Expected
from ge_export.formats.matrices.forms import Stage
from ge_export.formats.matrices.sparse import cells_at

STAGE = Stage.BANNER

_NUMBERS = re.compile(r"(?:\s*+[0-9]{1,9}+(?![0-9]))*+\s*+")


def recognises(content: Content, expected: Expected) -> bool:
    if len(content.lines) < 4 or len(content.lines[0]) > 100:
        return False
    if not all(map(_NUMBERS.fullmatch, content.lines[:4])):
        return False
    sizes, largest, column_weights, row_weights = (line.split() for line in content.lines[:4])
    if len(sizes) not in (2, 3) or len(largest) != 2:
        return False
    # Only the alist of a 2x2 matrix can be a table as well, of two columns.
    is_table = (len(content.lines), len(column_weights)) == (expected.rows, expected.columns)
    counts = [len(column_weights), len(row_weights)]
    return counts == [int(size) for size in sizes[:2]] and not (is_table and counts == [2, 2])


def read(content: Content, expected: Expected) -> Cells | None:
    if not recognises(content, expected):
        return None
    for line in content.lines:
        if not _NUMBERS.fullmatch(line):
            raise expected.error(f"the alist line {shown(line)} must hold only whole numbers.")
    sizes, _, column_weights, row_weights, *lists = ([int(n) for n in line.split()] for line in content.lines)
    if len(sizes) == 3:
        raise expected.error(
            "this is a non-binary alist, whose values may be exponents or elements. Save it as Matrix Market."
        )
    columns, rows = sizes
    expected.check_shape((rows, columns))
    indices = [index for line in lists for index in line if index]
    if len(indices) != (count := sum(column_weights) + sum(row_weights)):
        raise expected.error(
            f"the alist lists {len(indices)} positions, but its weights ask for {count}. "
            "Positions count from 1."
        )
    rest = iter(indices)
    by_column = [(i, j) for j, weight in enumerate(column_weights, 1) for i in itertools.islice(rest, weight)]
    by_row = [(i, j) for i, weight in enumerate(row_weights, 1) for j in itertools.islice(rest, weight)]
    if disputed := set(by_column) ^ set(by_row):
        raise expected.error("the alist's column lists and row lists disagree here.", *min(disputed))
    if len(set(by_column)) != max(len(by_column), len(by_row)):
        raise expected.error("the alist lists a position twice.")
    return cells_at(((i - 1, j - 1, 1) for i, j in by_column), (rows, columns), expected)
