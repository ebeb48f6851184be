"""The field and shape that a matrix must have, and the errors that say where it does not."""

from collections.abc import Sequence
from dataclasses import dataclass

from ge_export.errors import InputError
from ge_export.matrices.entries import EntryReader
from ge_export.spec.field import Field
from ge_export.spec.header import Rows

Cells = Sequence[Sequence[object]]
"""Rows of entries as they were given, not yet checked."""


@dataclass(frozen=True)
class Expected:
    """`name` stands for the source in messages."""

    name: str
    field: Field
    rows: int
    columns: int

    def error(self, problem: str, row: int = 0, column: int = 0) -> InputError:
        """Rows and columns count from 1; 0 leaves them out."""
        place = self.name + f", row {row}" * bool(row) + f", column {column}" * bool(column)
        return InputError(f"{place}: {problem}")

    def check_shape(self, shape: tuple[int, ...]) -> None:
        if shape != (self.rows, self.columns):
            given = f"is {shape[0]}x{shape[1]}" if len(shape) == 2 else f"is {len(shape)}-dimensional"
            raise self.error(f"the matrix {given}, but must be {self.rows}x{self.columns}.")

    def check_field(self, order: object, modulus: object = None, row: int = 0, column: int = 0) -> None:
        """Refuse a matrix that names another field. A bare order says nothing about the modulus."""
        try:
            given = Field.parse(order, modulus)
        except InputError as error:
            raise self.error(str(error), row, column) from None
        bare = modulus is None and isinstance(order, str | int)
        if given.order != self.field.order or not (bare or given == self.field):
            title = str(given) if bare else given.title
            raise self.error(f"it is over {title}, but must be over {self.field.title}.", row, column)

    def matrix(self, cells: Cells) -> Rows:
        """Check the shape and every entry."""
        widths = {len(row) for row in cells}
        if len(widths) <= 1:
            self.check_shape((len(cells), max(widths, default=0)))
        for number, row in enumerate(cells, 1):
            if len(row) != self.columns:
                fault = "missing" if len(row) < self.columns else "extra"
                problem = f"{fault} entry. The row has length {len(row)}, but must have {self.columns}."
                raise self.error(problem, number, min(len(row), self.columns) + 1)
        reader = EntryReader(self.field)
        return tuple(self._row(row, number, reader) for number, row in enumerate(cells, 1))

    def _row(self, cells: Sequence[object], number: int, reader: EntryReader) -> tuple[int, ...]:
        entries = []
        try:
            for cell in cells:
                entries.append(reader.read(cell))
        except InputError as error:
            raise self.error(str(error), number, len(entries) + 1) from None
        return tuple(entries)
