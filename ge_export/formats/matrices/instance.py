"""A syndrome decoding problem over GF(2)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from ge_export.errors import InputError, shown
from ge_export.support.checks import whole_number

if TYPE_CHECKING:
    import numpy
    from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class DecodingInstance:
    """Find e with `parity_check` @ e = `syndrome` modulo 2, and at most `weight` ones.

    >>> ge.DecodingInstance([[1, 0, 1], [0, 1, 1]], [1, 1], weight=1).parity_check.shape
    (2, 3)
    """

    parity_check: NDArray[numpy.uint8]
    """H, with n - k rows and n columns."""
    syndrome: NDArray[numpy.uint8] | None = None
    """s, with n - k bits. None if the source has none."""
    weight: int | None = None
    """The largest weight of an error. None if the source has none."""
    quasi_cyclic: bool = False
    """Whether H is two circulant blocks, so that each rotation of the syndrome gives the error, rotated."""
    notes: tuple[str, ...] = ()
    """Sentences on how the source was understood, to be shown beside any figure that rests on it."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "parity_check", _bits("parity_check", self.parity_check, 2))
        rows, columns = self.parity_check.shape
        if self.syndrome is not None:
            object.__setattr__(self, "syndrome", _bits("syndrome", self.syndrome, 1))
            if len(self.syndrome) != rows:
                raise InputError(f"the syndrome has {len(self.syndrome)} bits, but must have {rows}.")
        if self.weight is not None:
            object.__setattr__(self, "weight", whole_number("the weight", self.weight, 0, columns))
        if not isinstance(self.quasi_cyclic, bool):
            raise InputError(f"quasi_cyclic is {shown(self.quasi_cyclic)}, but must be True or False.")


def _bits(name: str, given: object, dimensions: int) -> NDArray[numpy.uint8]:
    import numpy

    refusal = InputError(f"{name} must be a {dimensions}-dimensional array of the integers 0 and 1.")
    try:
        array = numpy.asarray(given)
    except ValueError:
        raise refusal from None
    if array.ndim != dimensions or not array.size or array.dtype.kind not in "biu":
        raise refusal
    if array.min() < 0 or array.max() > 1:
        raise refusal
    return array.astype(numpy.uint8, copy=False)
