"""The forms of a matrix file. Each module here is one form, and is found without being listed.

A module has a `STAGE`, and `read(content, expected)`, which returns one of:

- None, if the content is not in its form;
- the cells of the matrix;
- a plainer `Content`, which the remaining forms go on to read.

Forms are tried stage by stage, and must not depend on their order within a stage.
"""

import enum
import functools
import importlib
import pkgutil
from types import ModuleType

from ge_export.formats.matrices.content import Content
from ge_export.formats.matrices.expected import Cells, Expected
from ge_export.formats.matrices.named_fields import check_named_field


class Stage(enum.IntEnum):
    ARCHIVE = enum.auto()
    """Unpacks bytes."""
    ZIP = enum.auto()
    """Takes a file out of a ZIP archive."""
    BINARY = enum.auto()
    """Known by its first bytes."""
    FOREIGN = enum.auto()
    """Refuses what we know and do not read."""
    BANNER = enum.auto()
    """Known by lines that would otherwise pass for comments, titles or rows."""
    TITLE = enum.auto()
    """Removes titles that hold numbers."""
    DIALECT = enum.auto()
    """Rewrites one program's notation as plain numbers and brackets."""
    BRACKETS = enum.auto()
    TABLE = enum.auto()
    """Takes whatever is left."""


def content_cells(content: Content, expected: Expected) -> Cells:
    for form in _forms():
        result = form.read(content, expected)
        if isinstance(result, Content):
            content = result
        elif result is not None:
            if form.STAGE > Stage.BINARY:
                check_named_field(content.text, expected)
            return result
    raise AssertionError("the table reads or refuses any text")


@functools.cache
def _forms() -> list[ModuleType]:
    modules = [importlib.import_module(f"{__name__}.{each.name}") for each in pkgutil.iter_modules(__path__)]
    return sorted(modules, key=lambda module: module.STAGE)
