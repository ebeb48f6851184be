"""Subtracting multiples of the pivot row from the rows below it, in parallel (appendix A.3 of the paper).

The entries are cut into tiles. The tile t places to the right reads a row's factor from a[i][j - t], and
the tile t places down reads the pivot row from a[j - t][k]: finished entries, borrowed as copies.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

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
            with _each_tile(b, "across", columns, width, 1) as (tile, size):
                with b.loop("k", 0, size) as k:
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
        entry, (rows, columns) = self._space.entry, self._extent(j)

        def lanes(j: Int, height: Int, width: Int) -> Int:
            down, across = self._tile_counts(j, height, width)
            return down * across * minimum(height, width)

        scratch = self._scratch(self._kind, lanes)
        with _each_tile(b, "down", rows, height, first_down) as (down, tile_rows):
            with _each_tile(b, "across", columns, width, first_across) as (across, tile_columns):
                i, k = j + 1 + down * height, j + 1 + across * width
                lane = (down * ceil_divide(columns, width) + across) * minimum(height, width)
                operands = entry(i, j - across), entry(j - down, k), entry(i, k)
                self._subtract_tile(b, *operands, tile_rows, tile_columns, scratch(lane))

    @property
    def _kind(self) -> OperationKind:
        return "controlled_add" if self._bit_factors else "multiply_add"

    @routine()
    def _subtract_tile(
        self,
        b: Builder,
        factors: Qubit,
        values: Qubit,
        targets: Qubit,
        rows: Int,
        columns: Int,
        scratch: Qubit,
    ) -> None:
        """Subtracts in max(rows, columns) rounds: the entries of one colour share no row and no column."""
        space, field = self._space, self._space.field
        operate = field.controlled_subtract if self._bit_factors else field.multiply_subtract

        def subtract(i: Int, k: Int, lane: Int) -> None:
            down, right = i * space.row_stride, k * space.bits
            spare = scratch + lane * field.scratch_size(self._kind)
            operate(b, factors + down, values + right, targets + down + right, spare)

        with b.when(less(rows, columns)):
            with b.loop("colour", 0, columns) as colour:
                with b.loop("i", 0, rows, lag=0) as i:
                    subtract(i, (i + colour) % columns, i)
        with b.when(less(columns, rows + 1)):
            with b.loop("colour", 0, rows) as colour:
                with b.loop("k", 0, columns, lag=0) as k:
                    subtract((k + colour) % rows, k, k)


@contextmanager
def _each_tile(b: Builder, name: str, length: Int, size: Int, first: Int) -> Iterator[tuple[Int, Int]]:
    """Yields the number and size of each tile from `first` (0 or 1) on.

    The last, shorter tile gets a loop pass of its own, so that the others can be counted by multiplying.
    """
    whole, rest = length // size, length % size
    with b.loop(f"last_{name}", 0, 1 + less(0, rest), lag=0) as last:
        with b.loop(name, first + last * (whole - first), whole + last, lag=0) as tile:
            yield tile, size + last * (rest - size)
