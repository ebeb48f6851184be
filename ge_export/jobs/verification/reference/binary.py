"""The steps of `reference.elimination` over GF(2), on rows packed into machine words.

galois would take minutes on large binary matrices. A test holds this code equal to it.
"""

from typing import Any

import numpy as np

from ge_export.engine.kernel import Kernel
from ge_export.spec import Spec
from ge_export.spec.layout import Matrices


def eliminate_packed(spec: Spec, matrices: Matrices, *, backwards: bool) -> Matrices:
    packed = np.zeros((len(matrices), spec.rows, -(-spec.columns // 64) * 8), np.uint8)
    packed[:, :, : -(-spec.columns // 8)] = np.packbits(matrices, axis=2, bitorder="little")
    for rows in packed.view(np.uint64):
        strips = np.ascontiguousarray(rows.T)
        _eliminate.compiled(
            strips,
            spec.pivots,
            spec.search_rows,
            spec.info.form == "addition",
            spec.info.form == "systolic",
            spec.reduce,
            backwards,
        )
        rows[...] = strips.T
    return np.unpackbits(packed, axis=2, count=spec.columns, bitorder="little")


@Kernel
def _eliminate(
    strips: Any, pivots: int, window: int, adds: bool, swaps_directly: bool, reduce: bool, backwards: bool
) -> None:
    """`strips[w, i]` holds columns 64 w to 64 w + 63 of row i."""
    words, height = strips.shape
    one, zeros = np.uint64(1), np.uint64(0)
    masks = np.zeros(height, np.uint64)

    def entry(i: int, j: int) -> Any:
        return (strips[j >> 6, i] >> np.uint64(j & 63)) & one

    def from_column(first: int, word: int, row: int) -> Any:
        """A word of a row, with zeros before column `first`."""
        return strips[word, row] & (~zeros << np.uint64(max(0, first - 64 * word)))

    def add_row(source: int, target: int, first: int) -> None:
        for word in range(first >> 6, words):
            strips[word, target] ^= from_column(first, word, source)

    def clear(j: int, start: int, stop: int, first: int) -> None:
        """From column `first` on, add row j to those of these rows that have a 1 in column j."""
        leading = strips[j >> 6, start:stop]
        for i in range(len(leading)):
            masks[i] = zeros - ((leading[i] >> np.uint64(j & 63)) & one)
        for word in range(first >> 6, words):
            added, targets = from_column(first, word, j), strips[word, start:stop]
            for i in range(len(targets)):
                targets[i] ^= added & masks[i]

    def bring_up_pivot(j: int, depth: int) -> None:
        """The pivot lies `depth` rows below row j. Every addition and swap is its own inverse."""
        if adds:
            for i in range(j + 1, min(j + depth + 1, j + window, height)):
                add_row(i, j, j + 1)
            return
        path = [depth]
        while path[-1]:
            path.append(0 if swaps_directly else path[-1] & (path[-1] - 1))
        for number in range(len(path) - 1):
            at = len(path) - 2 - number if backwards else number
            lower, upper = j + path[at], j + path[at + 1]
            add_row(lower, upper, j + 1)
            add_row(upper, lower, j + 1)
            add_row(lower, upper, j + 1)

    for j in range(pivots if reduce and backwards else 0):
        clear(j, 0, j, pivots)
    for step in range(pivots):
        j = pivots - 1 - step if backwards else step
        depth, searched = 0, min(window, height - j)
        while depth < searched and not entry(j + depth, j):
            depth += 1
        if depth == searched and not adds:
            depth = 0
        if not backwards:
            bring_up_pivot(j, depth)
        # A swap leaves the pivot's old row with a zero to eliminate, like all the rows above it.
        clear(j, j + 1 if adds else j + depth + 1, height, j + 1)
        if backwards:
            bring_up_pivot(j, depth)
    for j in range(pivots - 1 if reduce and not backwards else -1, -1, -1):
        clear(j, 0, j, pivots)
