"""Moving the pivot row to the top by a tournament of swaps.

Map:       counting from row j, the labeled row u swaps with row u & (u - 1), and so on until it is row 0.
Registers: the labels are passed up with the row. The parallel swaps borrow the finished columns.
Source:    the paper's pivoting, and its appendix A.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from ge_export.constructions.parts.borrowing import Split, share, spread
from ge_export.constructions.parts.labeling import Labeling
from ge_export.constructions.parts.matrix import PIPELINED
from ge_export.ir import Builder, Int, Qubit, kept, power_of_two, routine, updated


class Tournament:
    """At the level where paired rows are `gap` apart, the lower row's label controls their swap.

    A label must have been passed up from the levels before: either level by level, as in the paper, or all
    at once by `pass_labels_up`, which lets the swaps of different levels overlap. `rows` is the number of
    searched rows.
    """

    def __init__(self, labeling: Labeling) -> None:
        self.labeling = labeling
        self.matrix = labeling.matrix

    @contextmanager
    def each_level(self, b: Builder, lag: int | None = None) -> Iterator[Int]:
        with b.loop("level", 0, self.labeling.levels, lag=lag) as level:
            yield power_of_two(level)

    def pairs(self, rows: Int, gap: Int) -> Int:
        return (rows + gap - 1) // (2 * gap)

    @contextmanager
    def each_pair(self, b: Builder, rows: Int, gap: Int, first: int = 0) -> Iterator[tuple[Int, Int]]:
        """Yields the upper and the lower row of each pair, counted from row j."""
        with b.loop("pair", first, self.pairs(rows, gap), lag=0) as pair:
            yield 2 * (gap * pair), 2 * (gap * pair) + gap

    def pass_level_up(self, b: Builder, rows: Int, gap: Int) -> None:
        with self.each_pair(b, rows, gap, first=1) as (upper, lower):
            b.cx(self.labeling.label(lower), self.labeling.label(upper))

    def pass_labels_up(self, b: Builder, rows: Int) -> None:
        with self.each_level(b) as gap:
            self.pass_level_up(b, rows, gap)

    def swap_marks(self, b: Builder, j: Int, rows: Int, gap: Int) -> None:
        marks = self.labeling.marks
        if marks.stored:
            with self.each_pair(b, rows, gap) as (upper, lower):
                b.cswap(self.labeling.label(lower), marks.at(j, upper), marks.at(j, lower))

    def swap_level(self, b: Builder, j: Int, rows: Int, gap: Int, first: Int, width: Int) -> None:
        """Swap `width` columns from `first` on in each pair, one qubit after another."""
        entry = self.matrix.entry
        with self.each_pair(b, rows, gap) as (upper, lower):
            with b.loop("k", 0, width * self.matrix.bits) as k:
                b.cswap(self.labeling.label(lower), entry(j + upper, first) + k, entry(j + lower, first) + k)

    def swap_all_levels(self, b: Builder, j: Int, rows: Int, first: Int, width: Int) -> None:
        """The whole tournament on these columns, after `pass_labels_up`."""
        with self.each_level(b, lag=PIPELINED) as gap:
            self.swap_level(b, j, rows, gap, first, width)

    def borrowable(self, j: Int) -> Int:
        """The qubits of the finished columns in the active rows."""
        return (self.matrix.rows - j) * j * self.matrix.bits

    def swap_level_in_parallel(self, b: Builder, j: Int, gap: Int, first: Int) -> None:
        """Like `swap_level` up to the last column, with the borrowable qubits divided among the pairs."""
        pairs = self.pairs(self.matrix.search_rows(j), gap)
        width = (self.matrix.columns - first) * self.matrix.bits
        with b.when(pairs > 0):
            split = Split.over_copies(width, self.borrowable(j) // pairs)
            self._swap_pairs(b, j, gap, first, pairs, *split)

    @routine()
    def _swap_pairs(
        self, b: Builder, j: Int, gap: Int, first: Int, pairs: Int, width: Int, rounds: Int, lanes: Int
    ) -> None:
        """One level of the tournament, in parallel on borrowed qubits."""
        with b.loop("pair", 0, pairs, lag=0) as pair:
            lower = 2 * gap * pair + gap
            rows = self.matrix.entry(j + lower - gap, first), self.matrix.entry(j + lower, first)
            self._swap_rows(b, self.labeling.label(lower), *rows, j, pair * (lanes - 1), width, rounds, lanes)

    @routine()
    def _swap_rows(
        self,
        b: Builder,
        control: Qubit,
        upper: Qubit,
        lower: Qubit,
        j: Int,
        taken: Int,
        width: Int,
        rounds: Int,
        lanes: Int,
    ) -> None:
        """Swaps two rows if the control is set, reading it through borrowed copies.

        The pairs before this one have `taken` that many of the borrowable qubits.
        """
        b.declare(kept(control), updated(upper, width), updated(lower, width))
        share(
            b,
            Split(width, rounds, lanes),
            control,
            lambda lane: self._borrowed(j, taken + lane - 1),
            lambda: self._spread_label(b, control, j, taken, lanes),
            lambda switch, _lane, k: b.cswap(switch, upper + k, lower + k),
        )

    @routine()
    def _spread_label(self, b: Builder, control: Qubit, j: Int, taken: Int, lanes: Int) -> None:
        """Adds a label to its share of the borrowed qubits."""
        most = self.matrix.row_stride
        spread(
            b,
            control,
            lambda lane: self._borrowed(j, taken + lane - 1),
            lanes,
            most,
            lambda x, y, _: b.cx(x, y),
        )

    def _borrowed(self, j: Int, number: Int) -> Qubit:
        """The borrowable qubits, numbered row by row."""
        per_row = j * self.matrix.bits
        return self.matrix.entry(j, 0) + number + number // per_row * (self.matrix.row_stride - per_row)
