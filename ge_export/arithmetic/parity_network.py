"""CNOT networks: changes of basis that bring chosen parities of a register onto single qubits."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from ge_export.arithmetic.masks import transpose
from ge_export.ir import Builder, Qubit

_LOOKAHEAD = 12
"""The wire for a parity is the one that leaves the fewest CNOTs for this many of the next parities."""
_MAX_COMPARED = 12
"""A parity of more wires than this skips that comparison, and takes the wire that was used longest ago."""


class BasisChange(NamedTuple):
    """The CNOTs, as pairs of control and target, after which one wire holds the next mask."""

    cnots: tuple[tuple[int, int], ...]
    wire: int


class ParityPlan:
    """Brings a list of parities onto wires, in order, each starting from the previous one's basis.

    A parity is a non-zero mask over the wires as they were at the start. In a `dual` plan the masks are
    vectors instead: flipping the step's wire adds that vector to the register.
    """

    def __init__(self, width: int, masks: Sequence[int], *, dual: bool = False) -> None:
        self._dual = dual
        # Bit k of needed_by[w] says that wire w, as it is now, is a term of the k-th mask still to come.
        self._needed_by = transpose(masks, width)
        self._last_used = [0] * width
        self._masks_done = 0

    def bring_next(self, keep: int | None = None) -> BasisChange:
        """Put the next mask on some wire, and leave the wire `keep` as it is."""
        terms = self._terms()
        choices = [wire for wire in terms if wire != keep]
        # Overwriting the oldest wire keeps related masks, which come in runs, within a few wires.
        choices.sort(key=self._last_used.__getitem__)
        if len(terms) <= _MAX_COMPARED:
            choices.sort(key=lambda wire: self._later_cost(wire, terms))
        return BasisChange(self._collect_on(choices[0], terms), choices[0])

    def place_next(self, places: Iterable[int]) -> tuple[tuple[int, int], ...]:
        """The CNOTs that put the next masks, which must be independent, on these wires."""
        placed: set[int] = set()
        cnots: list[tuple[int, int]] = []
        for place in places:
            if not self._needed_by[place] & 1:
                cnots.append(self._add(place, next(wire for wire in self._terms() if wire not in placed)))
            cnots += self._collect_on(place, self._terms())
            placed.add(place)
        return tuple(cnots)

    def _terms(self) -> list[int]:
        """The wires whose XOR is the next mask."""
        return [wire for wire, needed in enumerate(self._needed_by) if needed & 1]

    def _later_cost(self, chosen: int, terms: list[int]) -> int:
        """How many terms the next few masks have on these wires, once this one is collected on `chosen`."""
        soon = (1 << _LOOKAHEAD) - 1
        needed = self._needed_by[chosen] & soon
        return needed.bit_count() + sum((self._needed_by[wire] & soon ^ needed).bit_count() for wire in terms)

    def _collect_on(self, chosen: int, terms: list[int]) -> tuple[tuple[int, int], ...]:
        cnots = tuple(self._add(wire, chosen) for wire in terms if wire != chosen)
        self._needed_by = [needed >> 1 for needed in self._needed_by]
        self._masks_done += 1
        self._last_used[chosen] = self._masks_done
        return cnots

    def _add(self, source: int, target: int) -> tuple[int, int]:
        self._needed_by[source] ^= self._needed_by[target]
        return (target, source) if self._dual else (source, target)


class ParityNetwork:
    """Follows a `ParityPlan` on qubits, and adds its CNOTs as it goes."""

    def __init__(self, b: Builder, wires: Sequence[Qubit], masks: Sequence[int]) -> None:
        self._builder = b
        self._wires = wires
        self._plan = ParityPlan(len(wires), masks)
        self._last: int | None = None

    def bring_next(self, *, keep_last: bool = False) -> Qubit:
        """The qubit that now holds the next mask. With `keep_last`, the previous mask stays on its qubit."""
        cnots, self._last = self._plan.bring_next(self._last if keep_last else None)
        add_cnots(self._builder, self._wires, cnots)
        return self._wires[self._last]

    def place_next(self, places: Iterable[int]) -> None:
        """Put the next masks, which must be independent, on the wires with these numbers."""
        add_cnots(self._builder, self._wires, self._plan.place_next(places))


def add_cnots(
    b: Builder, wires: Sequence[Qubit] | Mapping[int, Qubit], cnots: Iterable[tuple[int, int]]
) -> None:
    for control, target in cnots:
        b.cx(wires[control], wires[target])
