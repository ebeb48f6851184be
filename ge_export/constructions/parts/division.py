"""Dividing rows by their entry in column j, in place. As in the paper, dividing by zero changes nothing.

Map:       an entry e becomes e / a in two products: t = e / a into a spare element, then e - a t = 0, and t
           moves into its place.
Registers: the divisor is kept. The inverse and the spare elements are zero before and after.
Source:    the paper's row reduction, and its appendix A.3.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from ge_export.constructions.parts.borrowing import Split, share, spread_element
from ge_export.constructions.parts.matrix import Matrix
from ge_export.constructions.parts.peak import peak
from ge_export.ir import Builder, Int, Lanes, Qubit, kept, routine, updated, zero


def zero_to_one(b: Builder, nonzero: Qubit, element: Qubit) -> None:
    """Turn a zero element into one, given a qubit that says whether it is not zero."""
    b.x(element)
    b.cx(nonzero, element)


def _move(b: Builder, source: Qubit, empty: Qubit, bits: int) -> None:
    with b.loop("bit", 0, bits, lag=0) as bit:
        b.cx(source + bit, empty + bit)
        b.cx(empty + bit, source + bit)


@routine()
def divide_entries(
    matrix: Matrix,
    b: Builder,
    divisor: Qubit,
    inverse: Qubit,
    entries: Qubit,
    count: Int,
    spare: Qubit,
    scratch: Qubit,
) -> None:
    """Divides consecutive entries by an element that is not zero, given its inverse."""
    bits, scratch_size = matrix.bits, matrix.arithmetic.scratch_size("multiply_add")
    b.declare(kept(divisor, bits), kept(inverse, bits), updated(entries, count * bits))
    b.declare(zero(spare, bits), zero(scratch, scratch_size))
    with b.loop("k", 0, count) as k:
        entry = entries + k * bits
        matrix.arithmetic.multiply_add(b, inverse, entry, spare, scratch)
        matrix.arithmetic.multiply_subtract(b, divisor, spare, entry, scratch)
        _move(b, spare, entry, bits)


@dataclass(frozen=True, eq=False)
class SerialDivision:
    """One product at a time."""

    matrix: Matrix
    inverse: Qubit
    spare: Qubit
    lag = None
    """The `lag` of a loop over rows: they share the spare element, so they cannot overlap."""

    @routine()
    def divide_row(self, b: Builder, j: Int, row: Int, nonzero: Qubit, first: Int, width: Int) -> None:
        """Divides some columns of row j + row by its entry in column j."""
        matrix = self.matrix
        divisor, entries = matrix.entry(j + row, j), matrix.entry(j + row, first)
        with b.within():
            zero_to_one(b, nonzero, divisor)
            with matrix.scratch(b, "invert") as scratch:
                matrix.arithmetic.invert(b, divisor, self.inverse, scratch)
        with b.apply(), matrix.scratch(b, "multiply_add") as scratch:
            divide_entries(matrix, b, divisor, self.inverse, entries, width, self.spare, scratch)


@dataclass(frozen=True, eq=False)
class ParallelDivision:
    """Each row borrows its j finished entries as copies of its factor.

    The first `rows` rows from row j on have qubits of their own, and so can be divided at the same time.
    """

    matrix: Matrix
    rows: int
    split: Callable[[Int, Int], Split]
    """Shares a number of entries among a number of copies."""
    inverses: Lanes
    spares: Lanes
    lag = 0
    """The `lag` of a loop over rows: they share no qubit."""

    @routine()
    def divide_row(self, b: Builder, j: Int, row: Int, nonzero: Qubit, first: Int, width: Int) -> None:
        """Divides some columns of row j + row by its entry in column j."""
        self._divide_row_in_lanes(b, j, row, nonzero, first, *self.split(width, j))

    @routine()
    def _divide_row_in_lanes(
        self, b: Builder, j: Int, row: Int, nonzero: Qubit, first: Int, count: Int, rounds: Int, lanes: Int
    ) -> None:
        """Divides `count` entries of a row, `lanes` at a time."""
        matrix, arithmetic, bits = self.matrix, self.matrix.arithmetic, self.matrix.bits
        divisor, entries = matrix.entry(j + row, j), matrix.entry(j + row, first)
        inverse, spares = self.inverses[row], self.spares[row]
        # All of a row's operations stay within one run of scratch, so that rows never wait for each other.
        widest = peak(lambda step: self.split(matrix.columns - 1 - step, step).lanes, matrix.useful_steps)
        product, addition = arithmetic.scratch_size("multiply_add"), arithmetic.scratch_size("add")
        size = max(arithmetic.scratch_size("invert"), widest * product, widest // 2 * addition)

        def add_multiples(factor: Qubit, sources: Qubit, targets: Qubit, scratch: Qubit) -> None:
            share(
                b,
                Split(count, rounds, lanes),
                factor,
                lambda lane: divisor - lane * bits,
                lambda: spread_element(matrix, b, factor, divisor, lanes, scratch, step=-bits, most=widest),
                lambda value, lane, k: arithmetic.multiply_add(
                    b, value, sources + k * bits, targets + k * bits, scratch + lane * product
                ),
            )

        with b.lanes(size, self.rows) as scratch:
            with b.within():
                zero_to_one(b, nonzero, divisor)
                arithmetic.invert(b, divisor, inverse, scratch[row])
            with b.apply():
                add_multiples(inverse, entries, spares, scratch[row])
                with b.inverted():
                    add_multiples(divisor, spares, entries, scratch[row])
                with b.loop("k", 0, count, lag=0) as k:
                    _move(b, spares + k * bits, entries + k * bits, bits)


Division = SerialDivision | ParallelDivision


@contextmanager
def serial_division(b: Builder, matrix: Matrix) -> Iterator[SerialDivision | None]:
    """Gives None if this matrix has nothing to divide."""
    if not needs_division(matrix):
        yield None
        return
    with b.ancilla(matrix.bits) as inverse, b.ancilla(matrix.bits) as spare:
        yield SerialDivision(matrix, inverse, spare)


@contextmanager
def parallel_division(
    b: Builder, matrix: Matrix, rows: int, split: Callable[[Int, Int], Split]
) -> Iterator[ParallelDivision | None]:
    """Gives None if this matrix has nothing to divide."""
    if not needs_division(matrix):
        yield None
        return
    with b.lanes(matrix.bits, rows) as inverses, b.lanes(matrix.bits * (matrix.columns - 1), rows) as spares:
        yield ParallelDivision(matrix, rows, split, inverses, spares)


def needs_division(matrix: Matrix) -> bool:
    return not matrix.entries_are_bits and matrix.columns > 1


def divide_pivot_row(b: Builder, division: Division, j: Int, nonzero: Qubit, first: Int, width: Int) -> None:
    """Divide some columns of row j by a[j][j]. `nonzero` is a qubit that is zero before and after."""
    matrix = division.matrix
    with b.within(), matrix.scratch(b, "is_nonzero") as scratch:
        matrix.arithmetic.is_nonzero(b, matrix.entry(j, j), nonzero, scratch)
    with b.apply():
        division.divide_row(b, j, 0, nonzero, first, width)
