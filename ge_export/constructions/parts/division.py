"""Dividing rows by their entry in column j, in place. As in the paper, dividing by zero changes nothing.

An entry e becomes e / a in two products: t = e / a into a spare element, then e - a t = 0.
"""

from ge_export.constructions.parts.borrowing import Split, share, spread_element
from ge_export.constructions.workspace import Workspace
from ge_export.ir import Builder, Int, Qubit, routine


def zero_to_one(b: Builder, nonzero: Qubit, element: Qubit) -> None:
    """Turn a zero element into one, given a qubit that says whether it is not zero."""
    b.x(element)
    b.cx(nonzero, element)


def move(space: Workspace, b: Builder, source: Qubit, empty: Qubit) -> None:
    with b.loop("bit", 0, space.bits, lag=0) as bit:
        b.cx(source + bit, empty + bit)
        b.cx(empty + bit, source + bit)


@routine()
def divide_entries(
    space: Workspace,
    b: Builder,
    divisor: Qubit,
    inverse: Qubit,
    entries: Qubit,
    count: Int,
    spare: Qubit,
    scratch: Qubit,
) -> None:
    """Divides consecutive entries by an element that is not zero, given its inverse."""
    with b.loop("k", 0, count) as k:
        entry = entries + k * space.bits
        space.field.multiply_add(b, inverse, entry, spare, scratch)
        space.field.multiply_subtract(b, divisor, spare, entry, scratch)
        move(space, b, spare, entry)


class SerialDivision:
    """One product at a time."""

    lag: int | None = None
    """For a loop over rows."""

    def __init__(self, space: Workspace) -> None:
        self.space = space
        self._inverse = space.allocate(space.bits)
        self._spare = space.allocate(space.bits)

    @routine()
    def divide_row(self, b: Builder, j: Int, row: Int, nonzero: Qubit, first: Int, stop: Int) -> None:
        """Divides some columns of row j + row by its entry in column j."""
        space = self.space
        divisor, entries = space.entry(j + row, j), space.entry(j + row, first)
        with b.within():
            zero_to_one(b, nonzero, divisor)
            space.field.invert(b, divisor, self._inverse, space.scratch("invert")[0])
        with b.apply():
            scratch = space.scratch("multiply_add")[0]
            divide_entries(space, b, divisor, self._inverse, entries, stop - first, self._spare, scratch)


class ParallelDivision:
    """Appendix A.3 of the paper: each row reads its factor through its finished entries.

    The first `rows` active rows have qubits of their own, and so can be divided at the same time.
    """

    lag: int | None = 0

    def __init__(self, space: Workspace, rows: int) -> None:
        spec = space.spec
        self.space = space
        self._rows = rows
        self._inverses = space.allocate_lanes(space.bits, rows)
        self._spares = space.allocate_lanes(space.bits * (spec.columns - 1), rows)

    def split(self, j: Int, count: Int) -> Split:
        return Split.over_copies(count, j)

    @routine()
    def divide_row(self, b: Builder, j: Int, row: Int, nonzero: Qubit, first: Int, stop: Int) -> None:
        """Divides some columns of row j + row by its entry in column j."""
        self._divide_row_in_lanes(b, j, row, nonzero, first, *self.split(j, stop - first))

    @routine()
    def _divide_row_in_lanes(
        self, b: Builder, j: Int, row: Int, nonzero: Qubit, first: Int, count: Int, rounds: Int, lanes: Int
    ) -> None:
        """Divides `count` entries of a row, `lanes` at a time."""
        space, spec, bits = self.space, self.space.spec, self.space.bits
        divisor, entries = space.entry(j + row, j), space.entry(j + row, first)
        inverse, spares = self._inverses[row], self._spares[row]
        # All of a row's operations stay within one run of scratch, so that rows never wait for each other.
        widest = space.peak(lambda step: self.split(step, spec.columns - 1 - step).lanes)
        product, addition = space.field.scratch_size("multiply_add"), space.field.scratch_size("add")
        size = max(space.field.scratch_size("invert"), widest * product, widest // 2 * addition)
        scratch = space.scratch_of_size(size, self._rows)[row]

        def add_multiples(factor: Qubit, sources: Qubit, targets: Qubit) -> None:
            share(
                b,
                Split(count, rounds, lanes),
                factor,
                lambda lane: divisor + lane * -bits,
                lambda: spread_element(space, b, factor, divisor, lanes, scratch, step=-bits, most=widest),
                lambda value, lane, k: space.field.multiply_add(
                    b, value, sources + k * bits, targets + k * bits, scratch + lane * product
                ),
            )

        with b.within():
            zero_to_one(b, nonzero, divisor)
            space.field.invert(b, divisor, inverse, scratch)
        with b.apply():
            add_multiples(inverse, entries, spares)
            with b.inverted():
                add_multiples(divisor, spares, entries)
            with b.loop("k", 0, count, lag=0) as k:
                move(space, b, spares + k * bits, entries + k * bits)
