"""What every baseline provides."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import ClassVar

from ge_export.engine.depth import DEPTH_KINDS, DepthKind
from ge_export.engine.depth.lags import Pipelined
from ge_export.engine.depth.operations import unrolled_operation
from ge_export.engine.depth.timing import timings
from ge_export.ir import Builder, Circuit, Int, Qubit, routines
from ge_export.spec.options import parse_shape


class Baseline(ABC):
    """An earlier circuit by other authors, for one shape over GF(2)."""

    name: ClassVar[str]
    credit: ClassVar[str]
    job: ClassVar[str]
    """What it computes, and on which shapes."""
    remark: ClassVar[str] = ""
    """A word or two for a legend, if the job is not a triangular form."""

    switches: ClassVar[tuple[str, ...]] = ()
    """The options, such as `reduce`, whose job it does. Without any, it gives only a triangular form."""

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

        They rest on the lags that its loops declare. The tests hold those to the gates of small circuits.
        """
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
