"""Finding the pivot: three circuits for the same one-hot label.

Counting rows from j, label u >= 1 is set if row u holds the first entry that is not zero. No label is set
if that is row 0, or if there is none.
"""

from abc import ABC, abstractmethod

from ge_export.constructions.parts.marks import Marks
from ge_export.constructions.parts.multi_controlled import multi_controlled_not
from ge_export.constructions.workspace import Workspace
from ge_export.ir import Builder, Int, Qubit, less, power_of_two, routine


class Labeling(ABC):
    def __init__(self, space: Workspace, **marking: bool) -> None:
        self.space = space
        self._labels = space.allocate(space.spec.search_rows - 1)
        self.marks = Marks(space, **marking)
        self.levels = (space.spec.search_rows - 1).bit_length()
        """The height of a binary tree over the searched rows."""

    def label(self, row: Int) -> Qubit:
        return self._labels + (row - 1)

    @routine("labeling", stage="labeling")
    def compute(self, b: Builder, j: Int) -> None:
        """Sets the label of the first row below row j that could be the pivot of column j."""
        self.marks.compute(b, j)
        if self.levels:
            rows = self.space.search_rows(j)
            with b.when(less(1, rows)):
                self._label(b, j, rows)

    @abstractmethod
    def _label(self, b: Builder, j: Int, rows: Int) -> None:
        """Turn the marks of at least two rows into the label."""


class SerialLabeling(Labeling):
    """Section 4.1 of the paper: one Toffoli for each row, in a chain."""

    def _label(self, b: Builder, j: Int, rows: Int) -> None:
        label, mark = self.label, self.marks.at
        # While the chain runs, the qubit of each row says that no pivot was found up to that row.
        with b.within():
            b.x(mark(j, 0))
        with b.apply():
            b.ccx(mark(j, 0), mark(j, 1), label(1))
            b.cx(mark(j, 0), label(1))
            with b.loop("row", 2, rows) as row:
                b.ccx(label(row - 1), mark(j, row), label(row))
                b.cx(label(row - 1), label(row))
            _differences(b, self, j, rows)


class TreeLabeling(Labeling):
    """A parallel prefix circuit in place: at most two Toffolis for each row, at depth 2 log2(rows).

    Leaf t is "row t + 1 is zero", and the node between leaves p - 1 and p lives in label p. Going up, a
    node takes the AND of its leaves. Going down, it trades that for "rows 0 to p are all zero".
    """

    def _label(self, b: Builder, j: Int, rows: Int) -> None:
        with b.within():
            self.marks.flip(b, j)
        with b.apply():
            self._up(b, j, rows, 1)
            with b.loop("level", 1, self.levels) as level:
                self._up(b, j, rows, power_of_two(level))
            with b.loop("height", 1, self.levels) as height:
                self._down(b, j, rows, power_of_two(self.levels - height))
            self._down(b, j, rows, 1)
            _differences(b, self, j, rows)

    def _children(self, j: Int, middle: Int, half: Int) -> tuple[Qubit, Qubit]:
        if half == 1:
            return self.marks.at(j, middle), self.marks.at(j, middle + 1)
        return self.label(middle - half // 2), self.label(middle + half // 2)

    def _up(self, b: Builder, j: Int, rows: Int, half: Int) -> None:
        with b.loop("node", 0, (rows - 1) // (2 * half), lag=0) as node:
            middle = half * (2 * node + 1)
            b.ccx(*self._children(j, middle, half), self.label(middle))

    def _down(self, b: Builder, j: Int, rows: Int, half: Int) -> None:
        complete = (rows - 1) // (2 * half)

        def convert(node: Int, before: Qubit) -> None:
            # left * right + left * before = left * (right + before), so one Toffoli makes the trade.
            middle = half * (2 * node + 1)
            left, right = self._children(j, middle, half)
            with b.within():
                b.cx(before, right)
            with b.apply():
                b.ccx(left, right, self.label(middle))

        def fill(node: Int, before: Qubit) -> None:
            # The last node may lack leaves on its right; it was skipped going up.
            middle = half * (2 * node + 1)
            with b.when(less(middle, rows)):
                b.ccx(self._children(j, middle, half)[0], before, self.label(middle))

        with b.when(less(0, complete)):
            convert(0, self.marks.at(j, 0))
            with b.loop("node", 1, complete, lag=0) as node:
                convert(node, self.label(2 * half * node))
            fill(complete, self.label(2 * half * complete))
        with b.when(less(complete, 1)):
            fill(0, self.marks.at(j, 0))


class RecursiveLabeling(Labeling):
    """Appendix B.1 of the paper: label the middle row by multi-controlled NOTs, then both halves at once."""

    def _label(self, b: Builder, j: Int, rows: Int) -> None:
        with b.within():
            self.marks.flip(b, j)
        with b.apply():
            zero, most = self.marks.at, self.space.spec.search_rows - 1
            self._label_run(b, zero(j, 0), zero(j, 1), self.label(1), rows - 1, most=most)

    @routine("label_up_to_{most}_rows")
    def _label_run(
        self, b: Builder, control: Qubit, zero: Qubit, label: Qubit, rows: Int, *, most: int
    ) -> None:
        """If the control is set, labels the first of these rows that is not zero."""
        stride, middle = self.marks.stride, (rows - 1) // 2
        target, after = label + middle, label + middle + 1
        longest = (self.space.spec.search_rows + 1) // 2
        with b.within():
            b.x(zero + middle * stride)
        with b.apply():
            multi_controlled_not(b, control, zero, middle + 1, target, after, stride=stride, most=longest)
        if most == 1:
            return
        with b.when(less(1, rows)):
            with b.within():
                multi_controlled_not(b, control, zero, middle, target, after, stride=stride, most=longest)
            with b.apply():
                with b.loop("lower_half", 0, 2, lag=0) as lower_half:
                    with b.when(less(lower_half, less(0, middle))):
                        self._label_run(b, control, zero, label, middle, most=most // 2)
                    with b.when(lower_half):
                        rest = zero + (middle + 1) * stride
                        self._label_run(b, target, rest, after, rows // 2, most=most // 2)


def _differences(b: Builder, labeling: Labeling, j: Int, rows: Int) -> None:
    """Turn "all zero up to this row" into the one-hot label. Row 0's mark must be flipped."""
    with b.inverted():
        b.cx(labeling.marks.at(j, 0), labeling.label(1))
        with b.loop("row", 2, rows) as row:
            b.cx(labeling.label(row - 1), labeling.label(row))
