"""Linear maps over GF(2) as CNOTs. A map is given by `images`, the image of each bit."""

from collections.abc import Sequence

from ge_export.arithmetic.bits import qubits
from ge_export.arithmetic.masks import ones, transpose, units
from ge_export.arithmetic.parity_network import ParityNetwork
from ge_export.ir import Builder, Qubit

_MAX_PLAIN_CNOTS = 16_384
_GROUP_BITS = 6


def map_in_place(b: Builder, target: Qubit, images: Sequence[int]) -> None:
    """Apply an invertible map."""
    width = len(images)
    ParityNetwork(b, qubits(target, width), transpose(images, width)).place_next(range(width))


def xor_image(b: Builder, value: Qubit, target: Qubit, images: Sequence[int]) -> None:
    """XOR the value's image into the target."""
    sources, targets = qubits(value, len(images)), qubits(target, max(images).bit_length())
    if sum(image.bit_count() for image in images) <= _MAX_PLAIN_CNOTS:
        for source, image in zip(sources, images, strict=True):
            for bit in ones(image):
                b.cx(source, targets[bit])
        return
    for first in range(0, len(images), _GROUP_BITS):
        group = slice(first, first + _GROUP_BITS)
        _xor_parities(b, sources[group], targets, transpose(images[group], len(targets)))


def _xor_parities(b: Builder, sources: list[Qubit], targets: list[Qubit], masks: list[int]) -> None:
    """The method of the Four Russians: form each parity of a few bits once, for all targets that take it."""
    takers: dict[int, list[Qubit]] = {}
    for mask, target in zip(masks, targets, strict=True):
        takers.setdefault(mask, []).append(target)
    gray_code = (number ^ number >> 1 for number in range(1, 1 << len(sources)))
    needed = [mask for mask in gray_code if mask in takers]
    network = ParityNetwork(b, sources, needed + units(len(sources)))
    for mask in needed:
        parity = network.bring_next()
        for target in takers[mask]:
            b.cx(parity, target)
    network.place_next(range(len(sources)))
