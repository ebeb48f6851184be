"""`lean`'s output with a window, reordered so that most of the work is products of blocks.

With a window of T rows, step j swaps only rows j to j + T - 1. What it does further down is a plain
product, which can wait and be merged with those of its neighbours.
"""

from ge_export.constructions.lean import Lean
from ge_export.constructions.parts.strassen import BlockProduct
from ge_export.ir import Builder, Int, less, minimum, routine
from ge_export.spec import Spec


class Blocked(Lean):
    """Each recursive routine handles at most 2^levels steps, from `start` to `end - 1`."""

    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        self._product = BlockProduct(self.space)
        self._levels = (spec.pivots - 1).bit_length()

    def eliminate(self, b: Builder) -> None:
        spec = self.spec
        self._factor(b, 0, spec.pivots, levels=self._levels)
        if spec.columns > spec.pivots:
            self._apply(b, 0, spec.pivots, spec.pivots, spec.columns, self._levels)

    def reduce(self, b: Builder) -> None:
        if self.spec.columns > self.spec.pivots:
            self._back_substitution(b)

    @routine("factor_{levels}")
    def _factor(self, b: Builder, start: Int, end: Int, *, levels: int) -> None:
        """Runs these steps on their own columns."""
        if levels:
            middle = (start + end) // 2
            with b.when(less(start + 1, end)):
                self._factor(b, start, middle, levels=levels - 1)
                self._apply(b, start, middle, middle, end, levels - 1)
                self._factor(b, middle, end, levels=levels - 1)

    def _apply(self, b: Builder, start: Int, end: Int, first: Int, stop: Int, levels: int) -> None:
        """Run these steps on columns `first` to `stop - 1`."""
        self._band(b, start, end, first, stop, levels=levels)
        self._subtract_below(b, start, end, self.spec.rows, first, stop)

    @routine("band_{levels}")
    def _band(self, b: Builder, start: Int, end: Int, first: Int, stop: Int, *, levels: int) -> None:
        """Runs these steps on some columns, but only in the rows that their windows cover."""
        several = less(start + 1, end) if levels else 0
        with b.when(1 - several):
            self._single_step(b, start, first, stop)
        if levels:
            middle = (start + end) // 2
            with b.when(several):
                self._band(b, start, middle, first, stop, levels=levels - 1)
                self._subtract_below(b, start, middle, self._below_windows(end), first, stop)
                self._band(b, middle, end, first, stop, levels=levels - 1)

    @routine()
    def _single_step(self, b: Builder, j: Int, first: Int, stop: Int) -> None:
        """Finds the pivot of column j again, and runs step j within its window."""
        self.step(b, j, self._below_windows(j + 1), first, stop)

    @routine("subtract_below_windows", stage="block product")
    def _subtract_below(self, b: Builder, start: Int, end: Int, row_stop: Int, first: Int, stop: Int) -> None:
        """Runs these steps, as one product, on rows that none of their windows reaches."""
        entry, top = self.space.entry, self._below_windows(end)
        blocks = entry(top, first), entry(top, start), entry(start, first)
        self._product.subtract(b, *blocks, row_stop - top, end - start, stop - first)

    def _below_windows(self, end: Int) -> Int:
        return minimum(end + self.spec.search_rows - 1, self.spec.rows)

    @routine(stage="back substitution")
    def _back_substitution(self, b: Builder) -> None:
        """Solves for the carried columns, reading the upper triangle with ones on its diagonal."""
        self._solve(b, 0, self.spec.pivots, levels=self._levels)

    @routine("solve_{levels}")
    def _solve(self, b: Builder, start: Int, end: Int, *, levels: int) -> None:
        """Back-substitutes within these rows."""
        if levels:
            entry, middle, first = self.space.entry, (start + end) // 2, self.spec.pivots
            blocks = entry(start, first), entry(start, middle), entry(middle, first)
            with b.when(less(start + 1, end)):
                self._solve(b, middle, end, levels=levels - 1)
                self._product.subtract(b, *blocks, middle - start, end - middle, self.spec.columns - first)
                self._solve(b, start, middle, levels=levels - 1)
