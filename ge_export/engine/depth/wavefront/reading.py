"""Reads the times of single qubits from the progressions that a scheduler returns."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ge_export.engine.depth.nests import LARGEST, Numbers, OutOfReachError
from ge_export.engine.depth.wavefront.forms import ONE, at_zero
from ge_export.engine.depth.wavefront.grids import Grid
from ge_export.engine.depth.wavefront.progressions import Item, Piecewise, Progression
from ge_export.engine.kernel import Kernel


def greatest_time(item: Item) -> int:
    """A progression has its greatest time at one of its ends."""
    if isinstance(item[0], Progression):
        return max(greatest_time(piece.at(end)) for piece in item for end in (0, piece.length - ONE))
    return at_zero(max(item))


def times_of(qubits: Numbers, times: Mapping[Grid, Piecewise]) -> Numbers:
    """The times of these qubits, whose numbers rise. One that is in no grid was never used."""
    found, read = np.zeros(len(qubits), np.int64), _read_rows.pick(len(qubits))
    for grid, rows in times.items():
        if greatest_time(rows) > LARGEST:
            raise OutOfReachError("the times are too large")
        top = 0
        for piece in rows:
            bottom = min(top + at_zero(piece.length), len(grid.origins))
            if top < bottom:
                start, stop = np.searchsorted(qubits, [grid.firsts[top], grid.stops[bottom - 1]])
                ends = grid.origins[top:bottom], grid.firsts[top:bottom], grid.stops[top:bottom]
                read(qubits[start:stop], *ends, *_tables(piece, grid.lanes), found[start:stop])
            top = bottom
    return found


def _tables(rows: Progression, lanes: int) -> tuple[Numbers, Numbers]:
    """Two tables, with an entry for each progression of cells in these rows.

    The first holds its length and that length's step from row to row. The second holds, for each lane, the
    first time, that time's step from row to row, and its step from cell to cell.
    """
    lengths, times, still = [], [], (0,) * lanes
    for cells, (growth, down) in zip(rows.first, rows.step or [(0, still)] * len(rows.first), strict=True):
        lengths.append((at_zero(cells.length), growth))
        times.append((tuple(map(at_zero, cells.first)), down, cells.step or still))
    return np.array(lengths, np.int64), np.array(times, np.int64)


@Kernel
def _read_rows(
    qubits: Any, origins: Any, firsts: Any, stops: Any, lengths: Any, times: Any, found: Any
) -> None:
    row = 0
    for at in range(len(qubits)):
        while qubits[at] >= stops[row]:
            row += 1
        if qubits[at] >= firsts[row]:
            column, lane = divmod(qubits[at] - origins[row], times.shape[2])
            piece = 0
            while column >= lengths[piece, 0] + lengths[piece, 1] * row:
                column -= lengths[piece, 0] + lengths[piece, 1] * row
                piece += 1
            found[at] = times[piece, 0, lane] + times[piece, 1, lane] * row + times[piece, 2, lane] * column
