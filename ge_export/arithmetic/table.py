"""Inversion in a small field, from the algebraic normal form of its table."""

from collections.abc import Iterator, Mapping

from ge_export.arithmetic.bits import flip, qubits
from ge_export.arithmetic.inverter import Inverter
from ge_export.arithmetic.masks import ones, transpose, units
from ge_export.arithmetic.parity_network import ParityNetwork
from ge_export.ir import Builder, Qubit, routine

MAX_TABLE_ORDER = 1 << 14
"""A table takes about order * bits / 2 CNOTs, which no loop can shorten."""


class TableInverter(Inverter):
    """`inverses` maps the qubit pattern of each element to that of its inverse."""

    def __init__(self, inverses: Mapping[int, int], width: int, measured: bool) -> None:
        terms = _normal_form(inverses, width)
        splits = (_Split(terms, width, low) for low in range(width // 2, width + 1))
        self._split = min(splits, key=lambda split: (split.toffolis(measured), split.scratch_size))
        self.scratch_size = self._split.scratch_size

    @routine("prepare_inverse_table")
    def prepare(self, b: Builder, value: Qubit, scratch: Qubit) -> None:
        """Store the products of the value's low bits that the table of inverses needs."""
        wires = self._split.low_wires(value, scratch)
        for monomial in self._split.stored:
            rest = _without_top(monomial)
            b.logical_and(wires[rest], wires[monomial ^ rest], wires[monomial])

    @routine("read_inverse_table")
    def finish(self, b: Builder, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        """Write the inverse as a polynomial in the value's high bits and the stored products."""
        split = self._split
        wires = list(split.low_wires(value, scratch).values())
        parities = [parity for high in split.highs for parity, _ in split.products[high]]
        network = ParityNetwork(b, wires, parities + units(len(wires)))

        def visit(high: int, control: Qubit | None, spare: Qubit) -> None:
            """Add the terms of one high monomial, which `control` holds, and those of its descendants."""
            for bit in ones(split.constants[high]):
                flip(b, target + bit, control)
            for _, outputs in split.products[high]:
                first, *others = (target + bit for bit in ones(outputs))
                for other in others:
                    b.cx(first, other)
                if control:
                    b.ccx(control, network.bring_next(), first)
                else:
                    b.cx(network.bring_next(), first)
                for other in others:
                    b.cx(first, other)
            for child in split.children(high):
                factor = value + (split.low + child.bit_length() - 1)
                if control:
                    b.logical_and(control, factor, spare)
                    visit(child, spare, spare + 1)
                    b.undo_and(control, factor, spare)
                else:
                    visit(child, factor, spare)

        visit(0, None, scratch + len(split.stored))
        network.place_next(range(len(wires)))


class _Split:
    """The table as a sum of (monomial in the high bits) * (parity of monomials in the `low` bits).

    A monomial is the mask of its bits, and its parent lacks the highest of them. The low monomials are stored
    together. Each high monomial is computed from its parent when it is needed.
    """

    def __init__(self, terms: Mapping[int, int], width: int, low: int) -> None:
        self.low = low
        self._width = width
        lows = _with_parents({monomial % (1 << low) for monomial in terms})
        self.stored = sorted(monomial for monomial in lows if monomial.bit_count() > 1)
        self._lows = units(low) + self.stored
        self._needed = _with_parents({monomial >> low for monomial in terms})
        self.highs = list(self._descend(0))
        self.constants = {high: terms.get(high << low, 0) for high in self.highs}
        self.products = {
            high: _rank_one_terms([terms.get(high << low | monomial, 0) for monomial in self._lows], width)
            for high in self.highs
        }
        self.scratch_size = len(self.stored) + max(max(high.bit_count() for high in self.highs) - 1, 0)

    def toffolis(self, measured: bool) -> int:
        ands = len(self.stored) + sum(high.bit_count() > 1 for high in self.highs)
        products = sum(len(self.products[high]) for high in self.highs if high)
        return (ands if measured else 2 * ands) + products

    def low_wires(self, value: Qubit, scratch: Qubit) -> dict[int, Qubit]:
        return dict(zip(self._lows, qubits(value, self.low) + qubits(scratch, len(self.stored)), strict=True))

    def children(self, high: int) -> list[int]:
        longer = (high | 1 << bit for bit in range(high.bit_length(), self._width - self.low))
        return [child for child in longer if child in self._needed]

    def _descend(self, high: int) -> Iterator[int]:
        yield high
        for child in self.children(high):
            yield from self._descend(child)


def _normal_form(table: Mapping[int, int], width: int) -> dict[int, int]:
    """The output bits that each monomial flips.

    Clearing a bit of an element gives an element, so patterns outside the field need no monomial.
    """
    terms = dict(table)
    for bit in units(width):
        for pattern in terms:
            if pattern & bit:
                terms[pattern] ^= terms[pattern ^ bit]
    return {monomial: outputs for monomial, outputs in terms.items() if outputs}


def _without_top(monomial: int) -> int:
    return monomial ^ (1 << monomial.bit_length() >> 1)


def _with_parents(monomials: set[int]) -> set[int]:
    return {monomial % (1 << kept) for monomial in monomials for kept in range(monomial.bit_length() + 1)}


def _rank_one_terms(columns: list[int], width: int) -> list[tuple[int, int]]:
    """The fewest pairs (parity of columns, output bits) whose outer products add up to the matrix."""
    rows, terms = transpose(columns, width), []
    while parity := next((row for row in rows if row), 0):
        outputs = sum(1 << at for at, row in enumerate(rows) if row & parity & -parity)
        rows = [row ^ parity if outputs >> at & 1 else row for at, row in enumerate(rows)]
        terms.append((parity, outputs))
    return terms
