"""What every baseline provides."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import ClassVar

from ge_export.engine.depth import DEPTH_KINDS, DepthKind
from ge_export.engine.depth.lags import Pipelined, false_lags
from ge_export.engine.depth.operations import unrolled_operation
from ge_export.engine.depth.timing import timings
from ge_export.ir import Builder, Circuit, Int, Qubit, routines
from ge_export.spec.options import parse_shape

_CHECKED_SIDE = 14


class Baseline(ABC):
    """An earlier circuit by other authors, for one shape over GF(2)."""

    name: ClassVar[str]
    credit: ClassVar[str]
    job: ClassVar[str]
    """What it computes, and on which shapes."""
    remark: ClassVar[str] = ""
    """A word or two for a legend, if the job is not a triangular form."""

    def __init__(self, rows: int, columns: int) -> None:
        self.rows, self.columns = parse_shape((rows, columns))

    @abstractmethod
    def circuit(self) -> Circuit:
        """Raises `InputError` for a shape that is not supported."""

    @property
    def clifford_layers(self) -> int:
        """The longest chain of gates without a Toffoli. Two NOTs or CNOTs, unless a baseline has more."""
        return 2

    def depth_bounds(self, lowered: Circuit) -> dict[DepthKind, int]:
        """Upper bounds for this baseline, or its inverse, in the gates of `lowered`.

        They rest on the declared lags, and there are none if a small circuit of this kind refutes one.
        """
        shorter = min(self.rows, self.columns)
        sides = (min(shorter, _CHECKED_SIDE) + min(side - shorter, 5) for side in (self.rows, self.columns))
        if false_lags(type(self)(*sides).circuit()):
            return {}
        declared = Pipelined(
            [timings("toffoli")], lambda loop, routine: None if loop.lag is None else (loop.lag,)
        )
        [toffolis] = declared.length(self.circuit().body)
        # No path has more Toffolis than that, and each may have become a gadget.
        gadgets = [unrolled_operation(each, False) for each in routines(lowered.body) if each.gadget]
        steps = {
            kind: max([1, *(gadget.depth(timings(kind)) for gadget in gadgets if gadget)])
            for kind in DEPTH_KINDS
        }
        bounds = {kind: toffolis * steps[kind] for kind in DEPTH_KINDS}
        bounds["all"] += (toffolis + 1) * self.clifford_layers
        return bounds

    def entry(self, row: Int, column: Int) -> Qubit:
        return Qubit("matrix", row * self.columns + column)


def staggered(b: Builder, lag: int, first: Callable[[], None], second: Callable[[], None]) -> None:
    """Add two blocks, and promise that the second can begin `lag` Toffoli steps after the first began."""
    with b.loop("half", 0, 2, lag=lag) as half:
        with b.when(half < 1):
            first()
        with b.when(half):
            second()
