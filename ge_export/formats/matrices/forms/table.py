"""A table with one row a line, without its title, header row and index column."""

import csv
import itertools
import re
from dataclasses import replace

from ge_export.errors import shown
from ge_export.formats.matrices.cells import (
    STARTS_LIKE_NUMBER,
    is_heading,
    refuse_elision,
    split_digit_rows,
    split_on_spaces,
    unquoted,
)
from ge_export.formats.matrices.content import Content
from ge_export.formats.matrices.expected import Cells, Expected
from ge_export.formats.matrices.forms import Stage

STAGE = Stage.TABLE

Table = list[list[str]]

_DECLARED_SEPARATOR = re.compile(r'"?sep=([^\w"])"?[\s,;]*+', re.IGNORECASE)
_SPACED_NUMBERS = re.compile(r"\d ++[+-]?\d")
_QUOTE_IN_NUMBER = re.compile(r'[\w.+-]"[\w.]')
_TABBED_NUMBERS = re.compile(r"\d *+\t\s*+[+-]?\d")
_INDEX_NAMES = ("unnamed: 0", "index", "row", "id")


def read(content: Content, expected: Expected) -> Cells:
    lines, may_have_labels = content.lines, "\n" in content.text
    if not lines:
        wanted = f", but the matrix must be {expected.rows}x{expected.columns}" if expected.has_shape else ""
        raise expected.error(f"there are no entries{wanted}.")
    refuse_elision(content.body, expected)
    declared = _DECLARED_SEPARATOR.fullmatch(lines[0])
    lines = [line.rstrip(" \t,;") for line in lines[bool(declared) :]]
    if len(lines) == 1 and not declared and ";" in lines[0]:
        parts = lines[0].split(";")
        if expected.rows != 1 or any(_SPACED_NUMBERS.search(part) for part in parts):
            lines, may_have_labels = [part.rstrip(" ,") for part in parts], False
    separator = declared[1] if declared else _separator(lines)
    split = [_split(line, separator, expected) for line in lines]
    table = [row for row in split if row]
    if 0 < len(table) == expected.rows < len(split) and table[0] == _counting(expected.columns):
        problem = "this could be a header over an empty row, or data. Fill or delete the empty row."
        raise expected.error(problem, 1)
    margin = min((next(at for at, cell in enumerate(row) if cell) for row in table), default=0)
    if table and expected.has_shape and len(table[-1]) - margin >= expected.columns:
        table = [row[margin:] for row in table]
    if may_have_labels:
        labelled = expected if expected.has_shape else _with_apparent_shape(table, expected)
        table = _without_labels(table, labelled, separator)
    return split_digit_rows(table, expected)


def _with_apparent_shape(table: Table, expected: Expected) -> Expected:
    """Labels 0, 1, 2, ... are certain once they pass the field's last element, and entries until then."""
    body = list(itertools.dropwhile(lambda row: is_heading(row, expected.field), table))
    if not body:
        raise expected.error("there are no rows of entries.")
    first = body[0] if body[0][0] else body[0][1:]
    if len(body) > 1 and len(first) > expected.field.order and first == _counting(len(first)):
        return replace(expected, rows=len(body) - 1, columns=len(first))
    has_index = len(body) > expected.field.order and [row[0] for row in body] == _counting(len(body))
    return replace(expected, rows=len(body), columns=len(body[0]) - has_index)


def _separator(lines: list[str]) -> str:
    # Titles have punctuation of their own, so only lines of data decide.
    data = [line.strip() for line in lines if STARTS_LIKE_NUMBER.match(line)]
    text = "\n".join(data + [line.strip() for line in lines if line][-1:])
    if "\t" in text and _TABBED_NUMBERS.search(text):
        return " " if _SPACED_NUMBERS.search(text) else "\t"
    return next((separator for separator in ";,\t" if separator in text), " ")


def _split(line: str, separator: str, expected: Expected) -> list[str]:
    if separator == " ":
        cells = split_on_spaces(line)
    else:
        try:
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        except csv.Error as error:
            raise expected.error(f"the line {shown(line)} is not CSV: {error}.") from None
        if line.count('"') % 2 or ('"' in line and _QUOTE_IN_NUMBER.search(line)):
            raise expected.error(f"the line {shown(line)} has a stray quote. Quote whole entries, or none.")
        cells = [cell.strip() for cell in cells]
        cells = unquoted(cells) if "'" in line else cells
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _without_labels(table: Table, expected: Expected, separator: str) -> Table:
    start = next((at for at, row in enumerate(table) if not is_heading(row, expected.field)), len(table))
    header, body = table[start - 1] if start else [], table[start:]
    numbers = _counting(expected.columns)
    if len(body) == expected.rows + 1 and body[0] in (numbers, ["", *numbers]):
        header, body = body[0], body[1:]
    if not body:
        if len(table) != expected.rows:
            raise expected.error(f"there are no rows of entries, but there must be {expected.rows}.")
        return table
    _refuse_mixed_row(body, expected)
    if _has_index(header, body, expected, separator):
        return [row[1:] for row in body]
    return body


def _refuse_mixed_row(body: Table, expected: Expected) -> None:
    """Name the cause when a first row that is too doubtful to drop spoils the shape."""
    if len(body) <= expected.rows:
        return
    for column, cell in enumerate(body[0], 1):
        if is_heading([cell], expected.field):
            problem = (
                f"{shown(cell)} is a word in a row with numbers. If it is a heading, start the line with #."
            )
            raise expected.error(problem, 1, column)


def _has_index(header: list[str], body: Table, expected: Expected, separator: str) -> bool:
    width = len(body[0])
    if len(header) == width > 1 and not header[0] and any(row[0] for row in body):
        return True  # pandas leaves the corner above its index empty.
    if [row[0] for row in body] != _counting(len(body)):
        return False
    if len(header) == width:
        return header[0].lower() in _INDEX_NAMES
    return width == expected.columns + 1 and (len(header) == expected.columns or separator != " ")


def _counting(length: int) -> list[str]:
    """The labels that pandas gives to rows and columns."""
    return [str(number) for number in range(length)]
