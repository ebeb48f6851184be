"""What a construction tells the depth methods about its circuits, through `Circuit.origin`."""

from functools import reduce
from typing import NamedTuple, Protocol, runtime_checkable

from ge_export.ir import Circuit
from ge_export.ir.circuit import ancestry, transformed


@runtime_checkable
class Traits(Protocol):
    @property
    def wavefront(self) -> bool:
        """Whether the wavefront scheduler is worth trying."""

    def samples(self) -> list[Circuit]:
        """Circuits with the same loops at two small sizes, or only the circuit itself if it is small."""

    def excerpts(self) -> list[Circuit]:
        """Short parts of larger circuits, for loops that never repeat in the samples."""


class Samples(NamedTuple):
    whole: list[Circuit]
    excerpts: list[Circuit]


def traits_of(circuit: Circuit) -> Traits | None:
    """The traits of a construction's circuit, also after it was lowered or inverted. None for any other."""
    origin = ancestry(circuit)[0].origin
    return origin if isinstance(origin, Traits) else None


def samples_of(circuit: Circuit) -> Samples:
    """The samples of a circuit that has traits, lowered and inverted as the circuit was."""
    traits, rewrites = traits_of(circuit), ancestry(circuit)[1]
    assert traits is not None
    groups = traits.samples(), traits.excerpts()
    return Samples(*([reduce(transformed, rewrites, each) for each in group] for group in groups))
