"""The `ok` qubit, for constructions that leave column j as it was when its pivot was looked for."""

from ge_export.constructions.parts.marks import Marks
from ge_export.constructions.parts.multi_controlled import and_heap, multi_controlled_not
from ge_export.constructions.workspace import Workspace
from ge_export.ir import Builder, Int, Qubit, less, maximum, routine


def flip_ok(space: Workspace, b: Builder, run: Qubit, stride: int, last: Qubit) -> None:
    """Flip `ok` if every pivot was found: `run` has a qubit for each column but the `last`."""
    count = space.spec.pivots - 1
    if not count:
        b.cx(last, Qubit("ok"))
        return
    # The rest of row 0 is long enough to borrow, and holds none of the controls.
    multi_controlled_not(b, last, run, count, Qubit("ok"), space.entry(0, 1), stride=stride, most=count)


class PivotFlag:
    """Tests the finished columns. Work qubit j takes column j's answer, and its AND tree those after it."""

    def __init__(self, space: Workspace) -> None:
        spec = space.spec
        self._space = space
        # A binary column with one searched entry answers for itself, which keeps to the paper's m - 1 qubits.
        self._last_is_entry = space.binary and space.search_rows(spec.pivots - 1) == 1
        self._tested = spec.pivots - self._last_is_entry
        tree_end = min(spec.rows, self._tested - 1 + spec.search_rows) - 1
        self._found = space.allocate(max(self._tested, tree_end))
        self._marks = Marks(space)

    @routine("flag", stage="flag")
    def flip(self, b: Builder) -> None:
        """Flips ok if every column had a pivot."""
        space, last = self._space, self._space.spec.pivots - 1
        with b.within():
            with b.loop("j", 0, self._tested) as j:
                self._test_column(b, j)
        with b.apply():
            flip_ok(
                space,
                b,
                self._found,
                1,
                space.entry(last, last) if self._last_is_entry else self._found + last,
            )

    @routine()
    def _test_column(self, b: Builder, j: Int) -> None:
        """Sets work qubit j if a searched entry of column j is not zero."""
        rows, found = self._space.search_rows(j), self._found + j
        odd = rows % 2
        with b.within():
            self._marks.compute(b, j)
            self._marks.flip(b, j)
        with b.apply():
            with b.when(less(rows, 2)):
                b.cx(self._marks.at(j, 0), found)
            with b.when(less(1, rows)):
                self._zero_tree(b, j, found + odd, rows // 2, 0)
                with b.when(odd):
                    b.ccx(self._marks.at(j, rows - 1), found + 1, found)
                with b.inverted():
                    self._zero_tree(b, j, found + odd, rows // 2, 1 - odd)
        b.x(found)

    @routine()
    def _zero_tree(self, b: Builder, j: Int, root: Qubit, pairs: Int, first: Int) -> None:
        """Computes the AND tree over pairs of marks, from node `first` on."""
        mark, levels = self._marks.at, self._space.spec.search_rows.bit_length()
        with b.loop("pair", maximum(0, first + 1 - pairs), pairs, lag=0) as pair:
            b.ccx(mark(j, 2 * pair), mark(j, 2 * pair + 1), root + (pairs - 1 + pair))
        and_heap(b, root, 2 * pairs - 1, first, levels, stride=1)
