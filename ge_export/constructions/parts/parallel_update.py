"""Subtracting multiples of the pivot row from the rows below it, in parallel (appendix A.3 of the paper).

The entries are cut into tiles. The tile t places to the right reads a row's factor from a[i][j - t], and
the tile t places down reads the pivot row from a[j - t][k]: finished entries, borrowed as copies.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from ge_export.arithmetic import OperationKind
from ge_export.constructions.parts.borrowing import spread_bit, spread_element
from ge_export.constructions.workspace import Workspace
from ge_export.ir import Builder, Int, Qubit, ceil_divide, less, minimum, routine

TileSize = Callable[[Int, Int, Int], tuple[Int, Int]]
"""Gives a tile's height and width from j and the numbers of rows and columns to update."""


class ParallelUpdate:
    """a[i][k] -= f * a[j][k], where f is a[i][j] or, with `bit_factors`, its first qubit."""

    def __init__(self, space: Workspace, tile_size: TileSize, *, bit_factors: bool) -> None:
        self._space = space
        self._tile_size = tile_size
        self._bit_factors = bit_factors

    def subtract(self, b: Builder, j: Int) -> None:
        rows, columns = self._extent(j)
        with b.when(less(0, minimum(rows, columns))):
            self._share_factors(b, j, *self._tile_size(j, rows, columns))

    def _extent(self, j: Int) -> tuple[Int, Int]:
        return self._space.spec.rows - 1 - j, self._space.spec.columns - 1 - j

    def _tile_counts(self, j: Int, height: Int, width: Int) -> tuple[Int, Int]:
        rows, columns = self._extent(j)
        return ceil_divide(rows, height), ceil_divide(columns, width)

    def _scratch(self, kind: OperationKind, lanes: Callable[[Int, Int, Int], Int]) -> Callable[[Int], Qubit]:
        """Scratch for the most that `lanes(j, height, width)` comes to in any step."""

        def needed(j: int) -> Int:
            rows, columns = self._extent(j)
            return lanes(j, *self._tile_size(j, rows, columns)) if rows and columns else 0

        return self._space.scratch(kind, self._space.peak(needed)).__getitem__

    @routine()
    def _share_factors(self, b: Builder, j: Int, height: Int, width: Int) -> None:
        """The row direction: subtracts with each row's factor read through copies."""
        across = self._tile_counts(j, height, width)[1]

        def subtract_by_shifted_copies() -> None:
            with b.within():
                self._spread_factors(b, j, across)
            with b.apply():
                self._share_pivot_row(b, j, height, width, 0)

        if self._bit_factors:
            # A borrowed bit g becomes g XOR c, and g + (-1)^g (g XOR c) = c.
            self._share_pivot_row(b, j, height, width, 1)
            with b.within():
                self._negate_by_copies(b, j, width, across)
            with b.apply():
                subtract_by_shifted_copies()
        else:
            with b.inverted():
                self._share_pivot_row(b, j, height, width, 1)
            subtract_by_shifted_copies()

    def _spread_factors(self, b: Builder, j: Int, across: Int) -> None:
        space = self._space
        step, most = -space.bits, space.spec.pivots
        with b.loop("row", 0, self._extent(j)[0], lag=0) as row:
            factor = space.entry(j + 1 + row, j)
            if self._bit_factors:
                spread_bit(b, factor, factor, across, step=step, most=most)
            else:
                scratch = self._scratch(
                    "add", lambda *at: self._extent(at[0])[0] * (self._tile_counts(*at)[1] // 2)
                )
                spread_element(
                    space, b, factor, factor, across, scratch(row * (across // 2)), step=step, most=most
                )

    def _negate_by_copies(self, b: Builder, j: Int, width: Int, across: Int) -> None:
        space, (rows, columns) = self._space, self._extent(j)
        scratch = self._scratch(
            "controlled_negate", lambda *at: self._extent(at[0])[0] * (self._tile_counts(*at)[1] - 1)
        )
        with b.loop("row", 0, rows, lag=0) as row:
            with _tiles(b, "narrow", columns, width, 1) as beside:
                with (
                    b.loop("k", 0, beside.size) as k,
                    b.loop("across", beside.start, beside.stop, lag=0) as tile,
                ):
                    copy, target = (
                        space.entry(j + 1 + row, j - tile),
                        space.entry(j + 1 + row, j + 1 + tile * width + k),
                    )
                    space.field.controlled_negate(b, copy, target, scratch(row * (across - 1) + tile - 1))

    @routine()
    def _share_pivot_row(self, b: Builder, j: Int, height: Int, width: Int, first_across: Int) -> None:
        """The column direction: subtracts with the pivot row read through copies."""
        space, columns = self._space, self._extent(j)[1]
        down = self._tile_counts(j, height, width)[0]
        scratch = self._scratch("add", lambda *at: self._extent(at[0])[1] * (self._tile_counts(*at)[0] // 2))
        with b.inverted():
            self._subtract_tiles(b, j, height, width, 1, first_across)
        with b.within():
            with b.loop("column", first_across * width, columns, lag=0) as column:
                value, spare = space.entry(j, j + 1 + column), scratch(column * (down // 2))
                spread_element(
                    space, b, value, value, down, spare, step=-space.row_stride, most=space.spec.pivots
                )
        with b.apply():
            self._subtract_tiles(b, j, height, width, 0, first_across)

    @routine()
    def _subtract_tiles(
        self, b: Builder, j: Int, height: Int, width: Int, first_down: Int, first_across: Int
    ) -> None:
        """Subtracts in all tiles at once, each from its own copies."""
        space, field, (rows, columns) = self._space, self._space.field, self._extent(j)
        operate = field.controlled_subtract if self._bit_factors else field.multiply_subtract

        def lanes(j: Int, height: Int, width: Int) -> Int:
            down, across = self._tile_counts(j, height, width)
            return down * across * minimum(height, width)

        scratch = self._scratch("controlled_add" if self._bit_factors else "multiply_add", lanes)

        def subtract_in_each_tile(row: Int, column: Int, place: Int) -> None:
            with b.loop("down", below.start, below.stop, lag=0) as down:
                with b.loop("across", beside.start, beside.stop, lag=0) as across:
                    i, k = j + 1 + down * height + row, j + 1 + across * width + column
                    lane = (down * ceil_divide(columns, width) + across) * minimum(height, width) + place
                    operate(
                        b,
                        space.entry(i, j - across),
                        space.entry(j - down, k),
                        space.entry(i, k),
                        scratch(lane),
                    )

        with _tiles(b, "short", rows, height, first_down) as below:
            with _tiles(b, "narrow", columns, width, first_across) as beside:
                _by_colour(b, below.size, beside.size, subtract_in_each_tile)


def _by_colour(b: Builder, rows: Int, columns: Int, visit: Callable[[Int, Int, Int], None]) -> None:
    """Call `visit(row, column, place in its round)` for a whole tile, in max(rows, columns) rounds.

    The entries of one colour share no row and no column.
    """
    with b.when(less(rows, columns)):
        with b.loop("colour", 0, columns) as colour:
            with b.loop("row", 0, rows, lag=0) as row:
                visit(row, (row + colour) % columns, row)
    with b.when(less(columns, rows + 1)):
        with b.loop("colour", 0, rows) as colour:
            with b.loop("column", 0, columns, lag=0) as column:
                visit((column + colour) % rows, column, column)


class _Tiles(NamedTuple):
    """Tiles `start` to `stop - 1` along one side, all of one size."""

    start: Int
    stop: Int
    size: Int


@contextmanager
def _tiles(b: Builder, name: str, length: Int, size: Int, first: Int) -> Iterator[_Tiles]:
    """Loops over the whole tiles from `first` (0 or 1) on, and then over the smaller one that may follow."""
    whole, rest = length // size, length % size
    with b.loop(name, 0, 1 + less(0, rest), lag=0) as last:
        yield _Tiles(first + last * (whole - first), whole + last, size + last * (rest - size))
