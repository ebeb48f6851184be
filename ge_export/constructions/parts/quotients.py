"""The divisions of a wavefront, in fields other than GF(2).

Waiting for the pivot before inverting it would stall the wavefront. So every searched entry is inverted at
once, and the pivot's inverse is brought up with the pivot.

Map:       multiplier(j, i) = a[i][j] / pivot, with a missing pivot counted as 1.
Registers: a mark and an inverse for each searched entry, a multiplier and scratch for each meeting, and
           scratch for each row. The wavefront clears them by running its meetings backwards.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from ge_export.constructions.parts.division import divide_entries, zero_to_one
from ge_export.constructions.parts.matrix import Matrix
from ge_export.constructions.parts.meetings import Meetings
from ge_export.ir import Builder, Int, Lanes, Qubit


@dataclass(frozen=True, eq=False)
class Quotients:
    matrix: Matrix
    searched: Meetings
    meetings: Meetings
    found: Qubit
    pivot_inverses: Lanes
    pivot_spares: Lanes
    """For each step, a spare element and then scratch."""
    marks: Qubit
    inverses: Lanes
    multipliers: Lanes
    """For each meeting, its multiplier and then scratch."""
    row_scratch: Lanes

    def nonzero(self, j: Int, i: Int) -> Qubit:
        return self.marks + self.searched.number(j, i)

    def inverse(self, j: Int, i: Int) -> Qubit:
        return self.inverses[self.searched.number(j, i)]

    def multiplier(self, j: Int, i: Int) -> Qubit:
        return self.multipliers[self.meetings.number(j, i)]

    def scratch(self, j: Int, i: Int) -> Qubit:
        return self.multiplier(j, i) + self.matrix.bits

    def invert_diagonal(self, b: Builder, j: Int) -> None:
        self._test_and_invert(b, j, j, self.found + j, self.pivot_inverses[j])

    def invert_entry(self, b: Builder, j: Int, i: Int) -> None:
        self._test_and_invert(b, j, i, self.nonzero(j, i), self.inverse(j, i))

    def _test_and_invert(self, b: Builder, j: Int, i: Int, nonzero: Qubit, inverse: Qubit) -> None:
        self.matrix.arithmetic.is_nonzero(b, self.matrix.entry(i, j), nonzero, self.row_scratch[i])
        self.matrix.arithmetic.invert(b, self.matrix.entry(i, j), inverse, self.row_scratch[i])

    def replace_missing_pivot(self, b: Builder, j: Int) -> None:
        zero_to_one(b, self.found + j, self.matrix.entry(j, j))
        zero_to_one(b, self.found + j, self.pivot_inverses[j])

    def find_multiplier(self, b: Builder, j: Int, i: Int) -> None:
        entry, inverse = self.matrix.entry(i, j), self.pivot_inverses[j]
        self.matrix.arithmetic.multiply_add(b, entry, inverse, self.multiplier(j, i), self.scratch(j, i))

    def divide_pivot_row(self, b: Builder, j: Int) -> None:
        matrix, spare = self.matrix, self.pivot_spares[j]
        pivot, rest, count = matrix.entry(j, j), matrix.entry(j, j + 1), matrix.columns - 1 - j
        divide_entries(matrix, b, pivot, self.pivot_inverses[j], rest, count, spare, spare + matrix.bits)


@contextmanager
def pivot_quotients(
    b: Builder, matrix: Matrix, searched: Meetings, pivoting_scratch: int
) -> Iterator[Quotients | None]:
    """Gives None over GF(2). Each meeting's scratch has at least `pivoting_scratch` qubits."""
    if matrix.entries_are_bits:
        yield None
        return
    bits, size, steps = matrix.bits, matrix.arithmetic.scratch_size, searched.steps
    meetings = Meetings(matrix.rows, matrix.rows, steps)
    with (
        b.ancilla(steps) as found,
        b.lanes(bits, steps) as pivot_inverses,
        b.lanes(bits + size("multiply_add"), steps) as spares,
        b.ancilla(searched.count) as marks,
        b.lanes(bits, searched.count) as inverses,
        b.lanes(bits + max(size("multiply_add"), pivoting_scratch), meetings.count) as multipliers,
        b.lanes(max(size("invert"), size("is_nonzero")), matrix.rows) as scratch,
    ):
        yield Quotients(
            matrix, searched, meetings, found, pivot_inverses, spares, marks, inverses, multipliers, scratch
        )
