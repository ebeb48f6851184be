"""Finding the pivot: three circuits for the same one-hot label.

Map:       counting rows from j, label u >= 1 is set if row u holds the first entry of column j that is not
           zero. No label is set if that is row 0, or if there is none.
Registers: `labels` are window - 1 qubits that start at zero. The marks are left computed.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable

from ge_export.constructions.parts.marks import Marks
from ge_export.constructions.parts.matrix import halvings
from ge_export.constructions.parts.multi_controlled import multi_controlled_not
from ge_export.ir import Builder, Int, Qubit, power_of_two, routine, same, updated


class Labeling(ABC):
    def __init__(self, marks: Marks, labels: Qubit) -> None:
        self.matrix = marks.matrix
        self.marks = marks
        self._labels = labels
        self.levels = halvings(self.matrix.window)
        """The height of a binary tree over the searched rows."""

    def label(self, row: Int) -> Qubit:
        return self._labels + (row - 1)

    @routine("labeling", stage="labeling")
    def compute(self, b: Builder, j: Int, searched: Int, marked: Int) -> None:
        """Marks `marked` rows, and labels the first of `searched` rows that could be column j's pivot."""
        b.declare(self.matrix.kept, updated(self._labels, self.matrix.window - 1))
        self.marks.compute(b, j, marked)
        if self.levels:
            with b.when(searched > 1):
                self._label(b, j, searched)

    @abstractmethod
    def _label(self, b: Builder, j: Int, rows: Int) -> None:
        """Turn the marks of at least two rows into the label."""

    def _keep_first_change(self, b: Builder, j: Int, rows: Int) -> None:
        """From z[u] = "rows 0 to u are all zero" to label[u] = z[u - 1] XOR z[u]. Mark 0 must hold z[0]."""
        with b.inverted():
            b.cx(self.marks.at(j, 0), self.label(1))
            with b.loop("row", 2, rows) as row:
                b.cx(self.label(row - 1), self.label(row))


def extend_zero_run(b: Builder, all_zero: Qubit, mark: Qubit, target: Qubit) -> None:
    """target = all_zero AND NOT mark, onto a zero target."""
    b.logical_and(all_zero, mark, target)
    b.cx(all_zero, target)


def mark_zero_runs(b: Builder, name: str, count: Int, mark: Callable[[Int], Qubit], runs: Qubit) -> None:
    """runs[t] = "marks 0 to t are all clear", for t < count, onto zero qubits. `name` is the loop's."""
    b.x(runs)
    b.cx(mark(0), runs)
    with b.loop(name, 1, count) as t:
        extend_zero_run(b, runs + (t - 1), mark(t), runs + t)


class SerialLabeling(Labeling):
    """Section 4.1 of the paper: one Toffoli for each row, in a chain."""

    def _label(self, b: Builder, j: Int, rows: Int) -> None:
        label, mark = self.label, self.marks.at
        with b.within():
            b.x(mark(j, 0))
        with b.apply():
            extend_zero_run(b, mark(j, 0), mark(j, 1), label(1))
            with b.loop("row", 2, rows) as row:
                extend_zero_run(b, label(row - 1), mark(j, row), label(row))
            self._keep_first_change(b, j, rows)


class TreeLabeling(Labeling):
    """A parallel prefix circuit in place: at most two Toffolis for each row, at depth 2 log2(rows).

    Leaf t is "row t + 1 is zero", and the node between leaves p - 1 and p lives in label p. Going up, a
    node takes the AND of its leaves. Going down, it is changed into "rows 0 to p are all zero".
    """

    def _label(self, b: Builder, j: Int, rows: Int) -> None:
        with b.within():
            self.marks.flip(b, j, rows)
        with b.apply():
            self._up(b, j, rows, 1)
            with b.loop("level", 1, self.levels) as level:
                self._up(b, j, rows, power_of_two(level))
            with b.loop("height", 1, self.levels) as height:
                self._down(b, j, rows, power_of_two(self.levels - height))
            self._down(b, j, rows, 1)
            self._keep_first_change(b, j, rows)

    def _children(self, j: Int, middle: Int, half: Int) -> tuple[Qubit, Qubit]:
        """The children of the node in label `middle`, each of which covers `half` leaves."""
        if same(half, 1):
            return self.marks.at(j, middle), self.marks.at(j, middle + 1)
        return self.label(middle - half // 2), self.label(middle + half // 2)

    def _up(self, b: Builder, j: Int, rows: Int, half: Int) -> None:
        with b.loop("node", 0, (rows - 1) // (2 * half), lag=0) as node:
            middle = half * (2 * node + 1)
            b.logical_and(*self._children(j, middle, half), self.label(middle))

    def _down(self, b: Builder, j: Int, rows: Int, half: Int) -> None:
        """`before` says that all rows before the node's leaves are zero."""
        complete = (rows - 1) // (2 * half)

        def convert(node: Int, before: Qubit) -> None:
            # The node holds left * right and must hold left * before, so it gains left * (right + before).
            middle = half * (2 * node + 1)
            left, right = self._children(j, middle, half)
            with b.within():
                b.cx(before, right)
            with b.apply():
                b.ccx(left, right, self.label(middle))

        def fill(node: Int, before: Qubit) -> None:
            # The last node may lack leaves on its right. It was skipped going up, so it is still zero.
            middle = half * (2 * node + 1)
            with b.when(middle < rows):
                b.logical_and(self._children(j, middle, half)[0], before, self.label(middle))

        with b.when(complete > 0):
            convert(0, self.marks.at(j, 0))
            with b.loop("node", 1, complete, lag=0) as node:
                convert(node, self.label(2 * half * node))
            fill(complete, self.label(2 * half * complete))
        with b.when(complete < 1):
            fill(0, self.marks.at(j, 0))


class RecursiveLabeling(Labeling):
    """Appendix B.1 of the paper: label the middle row by multi-controlled NOTs, then both halves at once."""

    def _label(self, b: Builder, j: Int, rows: Int) -> None:
        with b.within():
            self.marks.flip(b, j, rows)
        with b.apply():
            is_zero, most = self.marks.at, self.matrix.window - 1
            self._label_run(b, is_zero(j, 0), is_zero(j, 1), self.label(1), rows - 1, most=most)

    @routine("label_up_to_{most}_rows")
    def _label_run(
        self, b: Builder, control: Qubit, is_zero: Qubit, label: Qubit, rows: Int, *, most: int
    ) -> None:
        """If the control is set, labels the first of these rows that is not zero."""
        stride, middle = self.marks.stride, (rows - 1) // 2
        target, after = label + middle, label + middle + 1

        def flip_if_all_zero(count: Int) -> None:
            longest = (self.matrix.window + 1) // 2
            multi_controlled_not(b, control, is_zero, count, target, after, stride=stride, most=longest)

        with b.within():
            b.x(is_zero + middle * stride)
        with b.apply():
            with b.when(rows < 3):
                b.logical_and(control, is_zero, target)
            if most >= 3:
                with b.when(rows >= 3):
                    flip_if_all_zero(middle + 1)
        if most == 1:
            return
        with b.when(rows > 1):
            with b.within():  # The middle label now says that the search goes on in the lower half.
                flip_if_all_zero(middle)
            with b.apply():
                # A loop of two iterations, so that its lag can say that the halves share no qubit.
                with b.loop("lower_half", 0, 2, lag=0) as lower_half:
                    with b.when(lower_half < (middle > 0)):
                        self._label_run(b, control, is_zero, label, middle, most=most // 2)
                    with b.when(lower_half):
                        rest = is_zero + (middle + 1) * stride
                        self._label_run(b, target, rest, after, rows // 2, most=most // 2)
