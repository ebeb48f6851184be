"""CNOT networks: changes of basis that bring chosen parities of a register onto single qubits."""

from collections.abc import Iterable, Sequence

from ge_export.arithmetic.bits import qubits
from ge_export.arithmetic.masks import ones, transpose
from ge_export.ir import Builder, Qubit

_LOOKAHEAD = 12
"""A wire is chosen by what it costs for this many of the next parities."""
_MAX_COMPARED = 12
"""A parity on more wires than this just takes the one that was used longest ago."""


class ParityNetwork:
    """Brings a list of parities onto wires, in order, each from the basis that the one before left behind.

    A parity is a non-zero mask over the wires as they were at the start. In a `dual` network the masks are
    vectors instead: flipping the wire that is returned adds that vector to the register.
    """

    def __init__(
        self, b: Builder, wires: Sequence[Qubit], masks: Sequence[int], *, dual: bool = False
    ) -> None:
        self._builder = b
        self._wires = wires
        self._dual = dual
        # Bit k of needed_by[w] says that wire w, as it is now, is a term of the k-th mask still to come.
        self._needed_by = transpose(masks, len(wires))
        self._last_used = [0] * len(wires)
        self._clock = 0
        self._reached = [False] * len(wires)
        self.last_was_unreached = False
        """Whether the wire returned last would still be zero, had all wires started at zero and only the
        returned ones been flipped."""

    def bring_next(self, keep: Qubit | None = None) -> Qubit:
        """Add the CNOTs that put the next mask on one wire, and return that. `keep` is left as it is."""
        terms = self._terms()
        choices = [wire for wire in terms if keep is None or self._wires[wire] != keep]
        # Overwriting the oldest wire keeps related masks, which come in runs, within a few wires.
        choices.sort(key=self._last_used.__getitem__)
        if len(terms) <= _MAX_COMPARED:
            choices.sort(key=lambda wire: self._later_cost(wire, terms))
        return self._collect_on(choices[0])

    def place_next(self, places: Iterable[int]) -> None:
        """Put the next masks, which must be independent, on the wires with these numbers."""
        placed: set[int] = set()
        for place in places:
            if not self._needed_by[place] & 1:
                self._add(place, next(wire for wire in self._terms() if wire not in placed))
            self._collect_on(place)
            placed.add(place)

    def _terms(self) -> list[int]:
        """The wires whose XOR is the next mask."""
        return [wire for wire, needed in enumerate(self._needed_by) if needed & 1]

    def _later_cost(self, chosen: int, terms: list[int]) -> int:
        """How many terms the next few masks have on these wires, once this one is collected on `chosen`."""
        soon = (1 << _LOOKAHEAD) - 1
        needed = self._needed_by[chosen] & soon
        return needed.bit_count() + sum((self._needed_by[wire] & soon ^ needed).bit_count() for wire in terms)

    def _collect_on(self, chosen: int) -> Qubit:
        for wire in self._terms():
            if wire != chosen:
                self._add(wire, chosen)
        self._needed_by = [needed >> 1 for needed in self._needed_by]
        self._clock += 1
        self._last_used[chosen] = self._clock
        self.last_was_unreached, self._reached[chosen] = not self._reached[chosen], True
        return self._wires[chosen]

    def _add(self, source: int, target: int) -> None:
        self._needed_by[source] ^= self._needed_by[target]
        if self._dual:
            source, target = target, source
        self._reached[target] |= self._reached[source]
        self._builder.cx(self._wires[source], self._wires[target])


def map_in_place(b: Builder, target: Qubit, images: Sequence[int]) -> None:
    """Apply the invertible linear map that sends bit i to `images[i]`."""
    width = len(images)
    ParityNetwork(b, qubits(target, width), transpose(images, width)).place_next(range(width))


def xor_image(b: Builder, value: Qubit, target: Qubit, images: Sequence[int]) -> None:
    """XOR the value's image into the target, under the linear map that sends bit i to `images[i]`."""
    targets = qubits(target, max(images).bit_length())
    for source, image in zip(qubits(value, len(images)), images, strict=True):
        for bit in ones(image):
            b.cx(source, targets[bit])
