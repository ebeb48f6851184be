"""One qubit for each entry of the pivot column, set if the entry is not zero: the paper's w."""

from ge_export.constructions.workspace import Workspace
from ge_export.ir import Builder, Int, Qubit, routine


class Marks:
    """Rows are counted from row j. Over GF(2) the entries are their own marks.

    With `keep_trees`, each test leaves its partial results beside the mark until it is undone. That halves
    its Toffolis, for bits - 2 more qubits a row.
    """

    def __init__(self, space: Workspace, *, whole_column: bool = False, keep_trees: bool = False) -> None:
        self._space = space
        self._whole_column = whole_column
        self._keep_trees = keep_trees
        self._most = space.spec.rows if whole_column else space.spec.search_rows
        self.stride = space.row_stride if space.binary else space.bits - 1 if keep_trees else 1
        self._start = space.allocate(0 if space.binary else self._most * self.stride)

    def at(self, j: Int, row: Int) -> Qubit:
        return (self._space.entry(j, j) if self._space.binary else self._start) + row * self.stride

    def compute(self, b: Builder, j: Int) -> None:
        if not self._space.binary:
            self._mark_nonzero(b, j)

    def flip(self, b: Builder, j: Int) -> None:
        """Make the marks of the searched rows say "is zero", or the other way round."""
        with b.loop("row", 0, self._space.search_rows(j), lag=0) as row:
            b.x(self.at(j, row))

    @routine()
    def _mark_nonzero(self, b: Builder, j: Int) -> None:
        """Marks the entries of column j that are not zero."""
        space = self._space
        rows = space.spec.rows - j if self._whole_column else space.search_rows(j)
        if self._keep_trees:
            with b.loop("row", 0, rows, lag=0) as row:
                space.field.record_nonzero(b, space.entry(j + row, j), self.at(j, row))
            return
        scratch = space.scratch("is_nonzero", self._most)
        with b.loop("row", 0, rows, lag=scratch.lag) as row:
            space.field.is_nonzero(b, space.entry(j + row, j), self.at(j, row), scratch[row])
