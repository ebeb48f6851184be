"""The field and shape that a matrix must have, and the errors that say where it does not."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ge_export.errors import InputError, LimitError
from ge_export.formats.matrices.entries import EntryReader
from ge_export.spec.field import Field
from ge_export.spec.header import Rows

Cells = Sequence[Sequence[object]]
"""Rows of entries as they were given, not yet checked."""

MAX_ENTRIES_OF_FREE_SHAPE = 16_000_000


@dataclass(frozen=True)
class Expected:
    """`name` stands for the source in messages. With 0 rows and columns, the source decides the shape."""

    name: str
    field: Field
    rows: int = 0
    columns: int = 0
    max_bytes: int = 0
    """The limit on a file's size, also once it is unpacked."""

    @property
    def has_shape(self) -> bool:
        return self.rows > 0

    def error(self, problem: str, row: int = 0, column: int = 0) -> InputError:
        """Rows and columns count from 1; 0 leaves them out."""
        place = [f"{axis} {number}" for axis, number in (("row", row), ("column", column)) if number]
        return InputError(f"{', '.join([self.name, *place])}: {problem}")

    def check_size(self, size: int) -> None:
        if size > self.max_bytes:
            scope = " for this shape" if self.has_shape else ""
            raise LimitError(
                f"{self.name}: the content is past the limit of {self.max_bytes:,} bytes{scope}."
            )

    def check_shape(self, shape: tuple[int, ...]) -> None:
        given = f"is {shape[0]}x{shape[1]}" if len(shape) == 2 else f"is {len(shape)}-dimensional"
        if self.has_shape:
            if shape != (self.rows, self.columns):
                raise self.error(f"the matrix {given}, but must be {self.rows}x{self.columns}.")
        elif len(shape) != 2 or min(shape) < 1:
            raise self.error(f"the matrix {given}, but must have rows and columns.")
        elif shape[0] * shape[1] > MAX_ENTRIES_OF_FREE_SHAPE:
            limit = f"{MAX_ENTRIES_OF_FREE_SHAPE:,} entries"
            raise LimitError(f"{self.name}: the matrix {given}, which is past the limit of {limit}.")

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
        if not self.has_shape:
            shape = len(cells), len(cells[0]) if cells else 0
            self.check_shape(shape)
            return replace(self, rows=shape[0], columns=shape[1]).matrix(cells)
        widths = {len(row) for row in cells}
        if len(widths) <= 1:
            self.check_shape((len(cells), max(widths, default=0)))
        for number, row in enumerate(cells, 1):
            if len(row) != self.columns:
                fault = "missing" if len(row) < self.columns else "extra"
                problem = f"{fault} entry. The row has length {len(row)}, but must have {self.columns}."
                raise self.error(problem, number, min(len(row), self.columns) + 1)
        reader = EntryReader(self.field)
        rows = tuple(self._row(row, number, reader) for number, row in enumerate(cells, 1))
        if (doubtful := reader.possible_hex) is not None:
            number, row = next((number, row) for number, row in enumerate(cells, 1) if doubtful in row)
            problem = (
                f"{doubtful.strip()!r} is ambiguous: it could be hex, or a polynomial in the generator. "
                f"Start hex entries with 0x, or write {doubtful.strip()}^1."
            )
            raise self.error(problem, number, row.index(doubtful) + 1)
        return rows

    def _row(self, cells: Sequence[object], number: int, reader: EntryReader) -> tuple[int, ...]:
        entries = []
        try:
            for cell in cells:
                entries.append(reader.read(cell))
        except InputError as error:
            raise self.error(str(error), number, len(entries) + 1) from None
        return tuple(entries)
