"""Reads the qubit numbers of a program as cells of grids: each a row, a column and a lane within the cell.

This is delinearisation. A lane is the position of a qubit in its cell, such as a bit of a matrix entry.
Two qubits are the same exactly if they have the same grid, row, column and lane. That is checked here for
every iteration of the outermost loops, at both ends of the inner ones.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np

from ge_export.engine.depth.nests import (
    LARGEST,
    Nest,
    Numbers,
    OutOfReachError,
    Program,
    Segment,
    Span,
    counter,
    evaluate_all,
)
from ge_export.ir import Int
from ge_export.ir.expr import free_variables, same

_MOST_ROWS = 4_000_000
"""Limit on the rows of a grid and the iterations of an outermost loop. Each takes an array entry."""


class NoGridError(OutOfReachError):
    """The indices cannot be read as rows and columns."""


class Subscript(NamedTuple):
    """The sum of an offset and the counters of the loops at these levels."""

    levels: frozenset[int]
    offset: int

    @property
    def innermost(self) -> int:
        return max(self.levels, default=-1)


@dataclass(frozen=True, eq=False)
class Grid:
    """Row r has the qubits from `firsts[r]` to `stops[r] - 1`, and its column 0 would be at `origins[r]`."""

    origins: Numbers
    firsts: Numbers
    stops: Numbers
    columns: int
    lanes: int


class Cell(NamedTuple):
    grid: Grid
    row: Subscript
    column: Subscript


class Layout(NamedTuple):
    grids: list[Grid]
    places: dict[Span, list[tuple[Cell, int]]]
    """The cell and lane of each qubit of a span. It lacks the spans of segments that never run."""


class _Use(NamedTuple):
    """A span, the counters at the corners of its loops, and the number of its first qubit there."""

    span: Span
    corners: list[Numbers]
    starts: Numbers


def find_layout(program: Program) -> Layout:
    layout = Layout([], {})
    overlapping: list[list[_Use]] = []
    reached = -1
    for use in sorted(_uses(program, []), key=lambda use: int(use.starts.min())):
        if use.starts.min() >= reached:
            overlapping.append([])
        overlapping[-1].append(use)
        reached = max(reached, int(use.starts.max()) + use.span.width)
    for uses in overlapping:
        ragged = any(_nonlinear_in(use.span.base) for use in uses)
        grid, places = _ragged_grid(uses) if ragged else _even_grid(uses)
        layout.grids.append(grid)
        for span, cells in places:
            if layout.places.setdefault(span, cells) != cells:
                raise NoGridError("one index stands for different cells in different loops")
    return layout


def _uses(program: Program, corners: list[Numbers]) -> Iterator[_Use]:
    """Indices are linear in the inner counters, so their extremes lie at the ends of the inner loops."""
    outermost = {counter(0)}
    for part in program:
        if isinstance(part, Segment):
            for span in part.spans:
                if not _nonlinear_in(span.base) <= outermost:
                    raise NoGridError("an index is not linear in an inner loop")
                yield _Use(span, corners, evaluate_all(span.base + span.offset, corners))
        elif (
            not isinstance(part, Nest)
            or not free_variables(part.start) | free_variables(part.stop) <= outermost
        ):
            raise NoGridError("a loop holds a branch, or has bounds that depend on an inner loop")
        elif isinstance(part.start, int) and isinstance(part.stop, int) and not corners:
            if part.stop - part.start > _MOST_ROWS or abs(part.start) > LARGEST:
                raise NoGridError("an outermost loop is too long")
            yield from _uses(part.body, [np.arange(part.start, part.stop)])
        else:
            start, stop = (evaluate_all(end, corners) for end in (part.start, part.stop))
            runs = start < stop
            if runs.any():
                ends = np.concatenate([start[runs], stop[runs] - 1])
                yield from _uses(part.body, [*(np.tile(each[runs], 2) for each in corners), ends])


def _nonlinear_in(base: Int) -> set[str]:
    atoms = [] if isinstance(base, int) else [atom for atom, _ in base.terms if not isinstance(atom, str)]
    return {name for atom in atoms for name in free_variables(atom.left) | free_variables(atom.right)}


def _weights(base: Int) -> dict[int, int]:
    """The weight of each level's counter, where it stands alone."""
    terms = () if isinstance(base, int) else base.terms
    return {int(atom): weight for atom, weight in terms if isinstance(atom, str)}


_Places: TypeAlias = list[tuple[Span, list[tuple[Cell, int]]]]


def _even_grid(uses: list[_Use]) -> tuple[Grid, _Places]:
    """Rows of equal length. The shortest stride of a counter is a cell, and the next a row."""
    lowest = [int(use.starts.min()) for use in uses]
    first, stop = min(lowest), max(int(use.starts.max()) + use.span.width for use in uses)
    strides = sorted({weight for use in uses for weight in _weights(use.span.base).values()})
    lanes = strides[0] if strides else stop - first
    if lanes <= 0:
        raise NoGridError("an index falls as a counter rises")
    row_length = strides[1] if len(strides) > 1 else stop - first + (first - stop) % lanes
    if row_length % lanes or not set(strides) <= {lanes, row_length, row_length + lanes}:
        raise NoGridError("the strides of the loops form no grid")
    if stop - first > _MOST_ROWS * row_length:
        raise NoGridError("a grid has too many rows")
    # The first qubit that is used need not be in column 0, but some span reaches that column.
    for in_column_zero in lowest:
        origins = np.arange(first - (first - in_column_zero) % row_length, stop, row_length)
        ends = np.maximum(origins, first), np.minimum(origins + row_length, stop)
        grid = Grid(origins, *ends, row_length // lanes, lanes)
        places = [(use.span, _even_cells(use, grid)) for use in uses]
        if all(
            _stays_in_row(cells[at][0], use)
            for use, (_, cells) in zip(uses, places, strict=True)
            for at in (0, -1)
        ):
            return grid, places
    raise NoGridError("a column runs past the end of its row")


def _even_cells(use: _Use, grid: Grid) -> list[tuple[Cell, int]]:
    weights, row_length = _weights(use.span.base), grid.columns * grid.lanes
    down = frozenset(level for level, weight in weights.items() if weight != grid.lanes)
    across = frozenset(
        level for level, weight in weights.items() if weight in (grid.lanes, row_length + grid.lanes)
    )
    # The offsets are those that fit at the first corner.
    rows_down, cells_across = (sum(int(use.corners[level][0]) for level in each) for each in (down, across))
    cells = []
    for qubit in range(use.span.width):
        row, rest = divmod(int(use.starts[0] - grid.origins[0]) + qubit, row_length)
        column, lane = divmod(rest, grid.lanes)
        cells.append(
            (Cell(grid, Subscript(down, row - rows_down), Subscript(across, column - cells_across)), lane)
        )
    return cells


def _stays_in_row(cell: Cell, use: _Use) -> bool:
    columns = cell.column.offset + sum(use.corners[level] for level in cell.column.levels)
    return bool(np.min(columns) >= 0 and np.max(columns) < cell.grid.columns)


def _ragged_grid(uses: list[_Use]) -> tuple[Grid, _Places]:
    """A row for each iteration of the outermost loop, as when the pairs j < i are numbered in order."""
    base, offset = uses[0].span.base, min(use.span.offset for use in uses)
    width = max(use.span.offset + use.span.width for use in uses) - offset
    inner = {level: weight for level, weight in _weights(base).items() if level}
    level, lanes = next(iter(inner.items()), (0, width))
    if len(inner) > 1 or width > lanes or not all(same(use.span.base, base) for use in uses):
        raise NoGridError("the same qubits are numbered in two ways")
    rows = max(int(use.corners[0].max()) for use in uses) + 1
    if rows > _MOST_ROWS or any(use.corners[0].min() < 0 for use in uses):
        raise NoGridError("an outermost loop counts too far")
    origins, firsts, stops = np.zeros(rows, np.int64), np.full(rows, 2**62), np.zeros(rows, np.int64)
    columns = 1
    for use in uses:
        column = use.corners[level] if inner else np.zeros_like(use.starts)
        starts = use.starts - (use.span.offset - offset)
        origins[use.corners[0]] = starts - lanes * column
        np.minimum.at(firsts, use.corners[0], starts)
        np.maximum.at(stops, use.corners[0], starts + width)
        columns = max(columns, int(column.max()) + 1)
    used = stops > 0
    if (firsts[used][1:] < stops[used][:-1]).any():
        raise NoGridError("the rows of a grid overlap")
    stops = np.maximum.accumulate(stops)
    grid = Grid(origins, np.where(used, firsts, stops), stops, columns, lanes)
    cell = Cell(grid, Subscript(frozenset([0]), 0), Subscript(frozenset(inner), 0))
    lanes_of = (range(use.span.offset - offset, use.span.offset - offset + use.span.width) for use in uses)
    return grid, [(use.span, [(cell, lane) for lane in own]) for use, own in zip(uses, lanes_of, strict=True)]
