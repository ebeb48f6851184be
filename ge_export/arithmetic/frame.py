"""CNOT networks: changes of basis that bring chosen parities of a register onto single qubits."""

from collections.abc import Iterable, Sequence

from ge_export.arithmetic.bits import qubits
from ge_export.arithmetic.masks import ones, transpose
from ge_export.ir import Builder, Qubit

_LOOKAHEAD = 12
_MAX_COMPARED = 12


class Frame:
    """Serves a list of parities in order, each from the basis that the one before left behind.

    A parity is a non-zero mask over the wires as they were at the start. In a `dual` frame the masks are
    vectors instead: flipping the wire that is served adds that vector to the register.
    """

    def __init__(
        self, b: Builder, wires: Sequence[Qubit], masks: Sequence[int], *, dual: bool = False
    ) -> None:
        self._builder = b
        self._wires = wires
        self._dual = dual
        self._needed_by = transpose(masks, len(wires))  # Bit 0 stands for the next mask.
        self._served_at = [0] * len(wires)
        self._clock = 0

    def serve(self, keep: Qubit | None = None) -> Qubit:
        """The wire that now holds the next mask. The wire `keep` is left as it is."""
        support = self._support()
        choices = [wire for wire in support if keep is None or self._wires[wire] != keep]
        # Overwriting the oldest wire keeps related masks, which come in runs, within a few wires.
        choices.sort(key=self._served_at.__getitem__)
        if len(support) <= _MAX_COMPARED:
            choices.sort(key=lambda wire: self._later_cost(wire, support))
        return self._gather(choices[0])

    def settle(self, places: Iterable[int]) -> None:
        """Put the next masks, which must be independent, on the wires with these numbers."""
        settled: set[int] = set()
        for place in places:
            if not self._needed_by[place] & 1:
                self._add(place, next(wire for wire in self._support() if wire not in settled))
            self._gather(place)
            settled.add(place)

    def _support(self) -> list[int]:
        return [wire for wire, needed in enumerate(self._needed_by) if needed & 1]

    def _later_cost(self, pivot: int, support: list[int]) -> int:
        soon = (1 << _LOOKAHEAD) - 1
        needed = self._needed_by[pivot] & soon
        return needed.bit_count() + sum(
            (self._needed_by[wire] & soon ^ needed).bit_count() for wire in support
        )

    def _gather(self, pivot: int) -> Qubit:
        for wire in self._support():
            if wire != pivot:
                self._add(wire, pivot)
        self._needed_by = [needed >> 1 for needed in self._needed_by]
        self._clock += 1
        self._served_at[pivot] = self._clock
        return self._wires[pivot]

    def _add(self, source: int, target: int) -> None:
        self._needed_by[source] ^= self._needed_by[target]
        if self._dual:
            source, target = target, source
        self._builder.cx(self._wires[source], self._wires[target])


def map_in_place(b: Builder, target: Qubit, images: Sequence[int]) -> None:
    """Apply the invertible linear map that sends bit i to `images[i]`."""
    width = len(images)
    Frame(b, qubits(target, width), transpose(images, width)).settle(range(width))


def xor_image(b: Builder, value: Qubit, target: Qubit, images: Sequence[int]) -> None:
    """XOR the value's image into the target, under the linear map that sends bit i to `images[i]`."""
    targets = qubits(target, max(images).bit_length())
    for source, image in zip(qubits(value, len(images)), images, strict=True):
        for bit in ones(image):
            b.cx(source, targets[bit])
