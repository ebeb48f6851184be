"""The cells of the systolic array: what step j records about each row that it meets."""

from abc import ABC, abstractmethod

from ge_export.constructions.parts.division import divide_entries, zero_to_one
from ge_export.constructions.workspace import Workspace
from ge_export.ir import Builder, Int, Qubit, minimum


class Cells(ABC):
    """The hooks that do nothing are not needed over GF(2)."""

    found_stride: int

    def __init__(self, space: Workspace, steps: int) -> None:
        self.space = space
        self._window = space.spec.search_rows
        self._chosen = space.allocate(self.window_cells(steps))

    def window_cells(self, steps: int) -> int:
        count = self.cell(steps, steps + 1, self._window)
        assert isinstance(count, int)
        return count

    def cell(self, j: Int, i: Int, window: int) -> Int:
        """Numbers the pairs with j < i < j + window, column by column."""
        rows = self.space.spec.rows
        whole = rows - window + 1  # Columns before this one have a whole window.
        cut = j - minimum(j, whole) if whole > 1 else j - whole
        return j * (window - 1) - cut * (cut + 1) // 2 + (i - j - 1)

    def chosen(self, j: Int, i: Int) -> Qubit:
        """Set if row i holds the pivot of column j."""
        return self._chosen + self.cell(j, i, self._window)

    def choose(self, b: Builder, j: Int, i: Int, nonzero: Qubit) -> None:
        found, chosen = self.found(j), self.chosen(j, i)
        b.x(found)
        b.ccx(found, nonzero, chosen)
        b.x(found)
        b.cx(chosen, found)

    @abstractmethod
    def found(self, j: Int) -> Qubit:
        """Set once column j has a pivot."""

    @abstractmethod
    def multiplier(self, j: Int, i: Int) -> Qubit: ...

    @abstractmethod
    def meet(self, b: Builder, j: Int, i: Int) -> None:
        """Decide whether row i is the pivot row, and find its multiplier."""

    def scratch(self, j: Int, i: Int) -> Qubit:
        return Qubit("work")

    def open_pivot(self, b: Builder, j: Int) -> None:  # noqa: B027
        """Prepare row j."""

    def open(self, b: Builder, j: Int, i: Int) -> None:  # noqa: B027
        """Prepare row i, without waiting for row j."""

    def close_window(self, b: Builder, j: Int) -> None:  # noqa: B027
        """Let a missing pivot count as one."""

    def find_multiplier(self, b: Builder, j: Int, i: Int) -> None:  # noqa: B027
        """Divide row i's entry by the pivot."""

    def divide_pivot_row(self, b: Builder, j: Int) -> None:  # noqa: B027
        """Divide row j by the pivot, once it has met all rows."""


class BitCells(Cells):
    def __init__(self, space: Workspace, steps: int) -> None:
        super().__init__(space, steps)
        self.found_stride = space.row_stride + 1

    def found(self, j: Int) -> Qubit:
        return self.space.entry(j, j)

    def multiplier(self, j: Int, i: Int) -> Qubit:
        return self.space.entry(i, j)

    def meet(self, b: Builder, j: Int, i: Int) -> None:
        self.choose(b, j, i, self.space.entry(i, j))
        b.cx(self.chosen(j, i), self.space.entry(i, j))


class ElementCells(Cells):
    """Every row inverts its own entry at once, and the pivot's inverse moves up with the pivot."""

    found_stride = 1

    def __init__(self, space: Workspace, steps: int) -> None:
        super().__init__(space, steps)
        spec, bits, size = space.spec, space.bits, space.field.scratch_size
        searched, below = self.window_cells(steps), steps * (2 * spec.rows - steps - 1) // 2
        self._found = space.allocate(steps)
        self._pivot_inverses = space.allocate_lanes(bits, steps)
        self._pivot_spares = space.allocate_lanes(bits + size("multiply_add"), steps)
        self._nonzero = space.allocate(searched)
        self._inverses = space.allocate_lanes(bits, searched)
        self._products = space.allocate_lanes(bits + size("multiply_add"), below)
        self._row_scratch = space.allocate_lanes(max(size("invert"), size("is_nonzero")), spec.rows)

    def found(self, j: Int) -> Qubit:
        return self._found + j

    def multiplier(self, j: Int, i: Int) -> Qubit:
        return self._products[self.cell(j, i, self.space.spec.rows)]

    def scratch(self, j: Int, i: Int) -> Qubit:
        return self.multiplier(j, i) + self.space.bits

    def open_pivot(self, b: Builder, j: Int) -> None:
        self._test_and_invert(b, j, j, self.found(j), self._pivot_inverses[j])

    def open(self, b: Builder, j: Int, i: Int) -> None:
        cell = self.cell(j, i, self._window)
        self._test_and_invert(b, j, i, self._nonzero + cell, self._inverses[cell])

    def _test_and_invert(self, b: Builder, j: Int, i: Int, nonzero: Qubit, inverse: Qubit) -> None:
        self.space.field.is_nonzero(b, self.space.entry(i, j), nonzero, self._row_scratch[i])
        self.space.field.invert(b, self.space.entry(i, j), inverse, self._row_scratch[i])

    def meet(self, b: Builder, j: Int, i: Int) -> None:
        space, cell = self.space, self.cell(j, i, self._window)
        self.choose(b, j, i, self._nonzero + cell)
        swap_elements(space, b, self.chosen(j, i), space.entry(j, j), space.entry(i, j))
        swap_elements(space, b, self.chosen(j, i), self._pivot_inverses[j], self._inverses[cell])
        self.find_multiplier(b, j, i)

    def close_window(self, b: Builder, j: Int) -> None:
        zero_to_one(b, self.found(j), self.space.entry(j, j))
        zero_to_one(b, self.found(j), self._pivot_inverses[j])

    def find_multiplier(self, b: Builder, j: Int, i: Int) -> None:
        entry, inverse = self.space.entry(i, j), self._pivot_inverses[j]
        self.space.field.multiply_add(b, entry, inverse, self.multiplier(j, i), self.scratch(j, i))

    def divide_pivot_row(self, b: Builder, j: Int) -> None:
        space, spare = self.space, self._pivot_spares[j]
        pivot, rest, count = space.entry(j, j), space.entry(j, j + 1), space.spec.columns - 1 - j
        divide_entries(space, b, pivot, self._pivot_inverses[j], rest, count, spare, spare + space.bits)


def swap_elements(space: Workspace, b: Builder, control: Qubit, first: Qubit, second: Qubit) -> None:
    if space.binary:
        b.cswap(control, first, second)
        return
    with b.loop("bit", 0, space.bits) as bit:
        b.cswap(control, first + bit, second + bit)
