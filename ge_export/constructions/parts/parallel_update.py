"""Subtracting multiples of the pivot row from the rows below it, in parallel.

The entries are cut into tiles. The tile t places to the right reads a row's factor from a[i][j - t], and
the tile t places down reads the pivot row from a[j - t][k]: finished entries, borrowed as copies.

Map:       a[i][k] -= f * a[j][k] for all i, k > j. f is a[i][j], or its first qubit with `bit_factors`.
Registers: row j and column j are kept. Each simultaneous operation has scratch of its own.
Source:    appendix A.3 of the paper.
"""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import NamedTuple

from ge_export.arithmetic import OperationKind
from ge_export.constructions.parts.borrowing import spread_bit, spread_element
from ge_export.constructions.parts.matrix import Matrix
from ge_export.constructions.parts.peak import peak
from ge_export.ir import Builder, Int, Lanes, ceil_divide, minimum, routine

TileSize = Callable[[Int, Int, Int], tuple[Int, Int]]
"""Gives a tile's height and width from j and the numbers of rows and columns to update."""


class ParallelUpdate:
    def __init__(self, matrix: Matrix, tile_size: TileSize, *, bit_factors: bool) -> None:
        self._matrix = matrix
        self._tile_size = tile_size
        self._bit_factors = bit_factors

    def subtract(self, b: Builder, j: Int) -> None:
        rows, columns = self._extent(j)
        with b.when(minimum(rows, columns) > 0):
            self._share_factors(b, j, *self._tile_size(j, rows, columns))

    def _extent(self, j: Int) -> tuple[Int, Int]:
        """The rows and columns to update."""
        return self._matrix.rows - 1 - j, self._matrix.columns - 1 - j

    def _tile_counts(self, j: Int, height: Int, width: Int) -> tuple[Int, Int]:
        rows, columns = self._extent(j)
        return ceil_divide(rows, height), ceil_divide(columns, width)

    def _scratch(
        self, b: Builder, kind: OperationKind, lanes: Callable[[Int, Int, Int], Int]
    ) -> AbstractContextManager[Lanes]:
        """Scratch for the most that `lanes(j, height, width)` comes to in any step."""
        matrix = self._matrix
        size, steps = matrix.arithmetic.scratch_size(kind), min(matrix.useful_steps, matrix.rows - 1)
        most = peak(lambda j: lanes(j, *self._tile_size(j, *self._extent(j))), steps) if size else 0
        return b.lanes(size, most)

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
            # A borrowed bit g becomes g XOR f, not g + f. In the field, f = g + (-1)^g (g XOR f), so the
            # second subtraction is made between two negations that g controls.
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
        matrix, rows = self._matrix, self._extent(j)[0]
        step, most = -matrix.bits, matrix.pivots
        if self._bit_factors:
            with b.loop("row", 0, rows, lag=0) as row:
                factor = matrix.entry(j + 1 + row, j)
                spread_bit(b, factor, factor, across, step=step, most=most)
            return

        def lanes(j: Int, height: Int, width: Int) -> Int:
            return self._extent(j)[0] * (self._tile_counts(j, height, width)[1] // 2)

        with self._scratch(b, "add", lanes) as scratch, b.loop("row", 0, rows, lag=0) as row:
            factor, own = matrix.entry(j + 1 + row, j), scratch[row * (across // 2)]
            spread_element(matrix, b, factor, factor, across, own, step=step, most=most)

    def _negate_by_copies(self, b: Builder, j: Int, width: Int, across: Int) -> None:
        """Negate each entry if the borrowed bit from which its tile reads the row's factor is set."""
        entry, (rows, columns) = self._matrix.entry, self._extent(j)

        def lanes(j: Int, height: Int, width: Int) -> Int:
            return self._extent(j)[0] * (self._tile_counts(j, height, width)[1] - 1)

        with self._scratch(b, "controlled_negate", lanes) as scratch, b.loop("row", 0, rows, lag=0) as row:
            with _tiles(b, "narrow", columns, width, 1) as beside, b.loop("k", 0, beside.size) as k:
                with b.loop("across", beside.start, beside.stop, lag=0) as tile:
                    copy, target = entry(j + 1 + row, j - tile), entry(j + 1 + row, j + 1 + tile * width + k)
                    own = scratch[row * (across - 1) + tile - 1]
                    self._matrix.arithmetic.controlled_negate(b, copy, target, own)

    @routine()
    def _share_pivot_row(self, b: Builder, j: Int, height: Int, width: Int, first_across: Int) -> None:
        """The column direction: subtracts with the pivot row read through copies."""
        matrix, columns = self._matrix, self._extent(j)[1]
        down = self._tile_counts(j, height, width)[0]

        def lanes(j: Int, height: Int, width: Int) -> Int:
            return self._extent(j)[1] * (self._tile_counts(j, height, width)[0] // 2)

        with b.inverted():
            self._subtract_tiles(b, j, height, width, 1, first_across)
        with b.within(), self._scratch(b, "add", lanes) as scratch:
            with b.loop("column", first_across * width, columns, lag=0) as column:
                value, own = matrix.entry(j, j + 1 + column), scratch[column * (down // 2)]
                spread_element(
                    matrix, b, value, value, down, own, step=-matrix.row_stride, most=matrix.pivots
                )
        with b.apply():
            self._subtract_tiles(b, j, height, width, 0, first_across)

    @routine()
    def _subtract_tiles(
        self, b: Builder, j: Int, height: Int, width: Int, first_down: Int, first_across: Int
    ) -> None:
        """Subtracts in all tiles at once, each from its own copies."""
        entry, arithmetic, (rows, columns) = self._matrix.entry, self._matrix.arithmetic, self._extent(j)
        operate = arithmetic.controlled_subtract if self._bit_factors else arithmetic.multiply_subtract

        def lanes(j: Int, height: Int, width: Int) -> Int:
            down, across = self._tile_counts(j, height, width)
            return down * across * minimum(height, width)

        def subtract_in_each_tile(row: Int, column: Int, place: Int) -> None:
            with b.loop("down", below.start, below.stop, lag=0) as down:
                with b.loop("across", beside.start, beside.stop, lag=0) as across:
                    i, k = j + 1 + down * height + row, j + 1 + across * width + column
                    lane = (down * ceil_divide(columns, width) + across) * minimum(height, width) + place
                    operate(b, entry(i, j - across), entry(j - down, k), entry(i, k), scratch[lane])

        with self._scratch(b, "controlled_add" if self._bit_factors else "multiply_add", lanes) as scratch:
            with _tiles(b, "short", rows, height, first_down) as below:
                with _tiles(b, "narrow", columns, width, first_across) as beside:
                    _by_colour(b, below.size, beside.size, subtract_in_each_tile)


def _by_colour(b: Builder, rows: Int, columns: Int, visit: Callable[[Int, Int, Int], None]) -> None:
    """Call `visit(row, column, place in its round)` for a whole tile, in max(rows, columns) rounds.

    The entries of one colour share no row and no column.
    """
    with b.when(rows < columns):
        with b.loop("colour", 0, columns) as colour:
            with b.loop("row", 0, rows, lag=0) as row:
                visit(row, (row + colour) % columns, row)
    with b.when(rows >= columns):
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
    with b.loop(name, 0, 1 + (rest > 0), lag=0) as last:
        yield _Tiles(first + last * (whole - first), whole + last, size + last * (rest - size))
