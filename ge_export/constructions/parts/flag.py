"""The flag, for constructions that leave column j as it was when its pivot was looked for.

Map:       ok ^= "each of the first `pivots` columns has a searched entry that is not zero".
Registers: the matrix is kept, and part of its first row is borrowed. Work qubits are zero before and after.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from ge_export.constructions.parts.marks import Marks, nonzero_marks
from ge_export.constructions.parts.matrix import Matrix
from ge_export.constructions.parts.multi_controlled import and_heap, multi_controlled_not
from ge_export.ir import Builder, Int, Qubit, maximum, routine, updated


def flag_pivots(b: Builder, matrix: Matrix, ok: Qubit, *, parallel: bool = False) -> None:
    """Flip `ok` if every column had a pivot. With `parallel`, zero tests have scratch of their own."""
    with pivot_flag(b, matrix, parallel=parallel) as flag:
        flag.flip(b, ok, recorded=0)


def flip_if_all_found(b: Builder, matrix: Matrix, run: Qubit, stride: int, last: Qubit, ok: Qubit) -> None:
    """Flip `ok` if every pivot was found: `run` has a qubit for each column but the `last`."""
    count = matrix.pivots - 1
    if not count:
        b.cx(last, ok)
        return
    # The rest of row 0 is long enough to borrow, and holds none of the controls.
    multi_controlled_not(b, last, run, count, ok, matrix.entry(0, 1), stride=stride, most=count)


@dataclass(frozen=True, eq=False)
class PivotFlag:
    """Qubit `found + j` says that column j has a pivot.

    The columns are tested from left to right, so the qubits after `found + j` are still zero during the test
    of column j, and hold that test's AND tree.
    """

    matrix: Matrix
    found: Qubit
    tested: int
    """The columns with a qubit in `found`. A last column of one searched bit is read directly instead."""
    parallel: bool

    def flip(self, b: Builder, ok: Qubit, *, recorded: int) -> None:
        """The caller has set `found` for the first `recorded` columns. All of `found` ends as zero."""
        with nonzero_marks(b, self.matrix, self.matrix.window, parallel=self.parallel) as marks:
            self._flip(b, ok, marks=marks, recorded=recorded)

    @routine("flag", stage="flag")
    def _flip(self, b: Builder, ok: Qubit, *, marks: Marks, recorded: int) -> None:
        """Flips ok if every column had a pivot."""
        matrix, last = self.matrix, self.matrix.pivots - 1
        b.declare(matrix.kept, updated(ok))
        last_found = self.found + last if last < self.tested else matrix.entry(last, last)
        with b.loop("j", recorded, self.tested) as j:
            _test_column(marks, b, j, matrix.search_rows(j), self.found + j)
        flip_if_all_found(b, matrix, self.found, 1, last_found, ok)
        with b.inverted(), b.loop("j", 0, self.tested) as j:
            _test_column(marks, b, j, matrix.search_rows(j), self.found + j)


@contextmanager
def pivot_flag(b: Builder, matrix: Matrix, *, parallel: bool = False) -> Iterator[PivotFlag]:
    # A column of one searched bit needs no qubit, which keeps a square matrix to the paper's m - 1.
    last_is_one_bit = matrix.entries_are_bits and min(matrix.window, matrix.rows - matrix.pivots + 1) == 1
    tested = matrix.pivots - 1 if last_is_one_bit else matrix.pivots
    last_tree_end = min(matrix.rows, tested - 1 + matrix.window) - 1
    with b.ancilla(max(tested, last_tree_end)) as found:
        yield PivotFlag(matrix, found, tested, parallel)


@routine()
def _test_column(marks: Marks, b: Builder, j: Int, rows: Int, found: Qubit) -> None:
    """Sets a zero qubit if one of these entries of column j is not zero. Those after it serve as scratch."""
    odd = rows % 2
    with b.within():
        marks.compute(b, j, rows)
        marks.flip(b, j, rows)
    with b.apply():
        with b.when(rows < 2):
            b.cx(marks.at(j, 0), found)
        if marks.rows > 1:
            with b.when(rows > 1):
                # With an even number of rows the tree's root is the answer, and stays when it is undone.
                _zero_tree(marks, b, j, found + odd, rows // 2, 0)
                with b.when(odd):
                    b.logical_and(marks.at(j, rows - 1), found + 1, found)
                with b.inverted():
                    _zero_tree(marks, b, j, found + odd, rows // 2, 1 - odd)
    b.x(found)


@routine()
def _zero_tree(marks: Marks, b: Builder, j: Int, root: Qubit, pairs: Int, first: Int) -> None:
    """Computes the AND tree over pairs of marks, from node `first` on."""
    with b.loop("pair", maximum(0, first + 1 - pairs), pairs, lag=0) as pair:
        b.logical_and(marks.at(j, 2 * pair), marks.at(j, 2 * pair + 1), root + (pairs - 1 + pair))
    and_heap(b, root, 2 * pairs - 1, first, marks.rows.bit_length(), stride=1, onto_zeros=True)
