"""The qubits that a construction works on."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from ge_export.arithmetic import OperationKind, arithmetic_for
from ge_export.engine import count_gates
from ge_export.ir import Builder, Circuit, Int, Qubit, minimum
from ge_export.spec import Spec


@dataclass(frozen=True)
class Lanes:
    """Equal runs of work qubits, one for each operation that may run at the same time."""

    start: Qubit
    stride: int
    shared: bool = False
    """All lanes are the same qubits, so their operations run one after another."""

    def __getitem__(self, lane: Int) -> Qubit:
        return self.start + lane * self.stride

    @property
    def lag(self) -> int | None:
        """For a loop whose passes have nothing in common but, perhaps, these lanes."""
        return None if self.shared else 0


class Workspace:
    """Addresses matrix entries and hands out the work register.

    Parts first `allocate` what they hold across operations. Scratch lies after that, and is reused by
    every kind of operation. With `parallel`, each simultaneous operation gets scratch of its own.
    """

    def __init__(self, spec: Spec, *, parallel: bool) -> None:
        self.spec = spec
        self.parallel = parallel
        self.field = arithmetic_for(spec.field)
        self.bits = spec.field.bits
        self.binary = spec.field.order == 2
        self.row_stride = spec.columns * self.bits
        self.work_size = 0
        self._held = 0
        self._scratch_taken = False
        self.builder = Builder()

    def entry(self, row: Int, column: Int) -> Qubit:
        return Qubit("matrix", row * self.row_stride + column * self.bits)

    def search_rows(self, j: Int) -> Int:
        """The number of rows, from row j down, in which column j's pivot is looked for."""
        if self.spec.search_rows == 1:
            return 1
        active = self.spec.rows - j
        return active if self.spec.search_rows == self.spec.rows else minimum(self.spec.search_rows, active)

    @property
    def useful_steps(self) -> int:
        """A step changes only the columns to its right, so one on the last column can be left out."""
        return min(self.spec.pivots, self.spec.columns - 1)

    def allocate(self, size: int) -> Qubit:
        if self._scratch_taken:
            raise RuntimeError("allocate before taking scratch, or after release()")
        start, self._held = self._held, self._held + size
        self.work_size = max(self.work_size, self._held)
        return Qubit("work", start)

    def allocate_lanes(self, size: int, count: int) -> Lanes:
        return Lanes(self.allocate(size * count), size)

    def release(self) -> None:
        """Start a new phase, in which the whole work register is zero and free again."""
        self._held, self._scratch_taken = 0, False

    def scratch(self, kind: OperationKind, lanes: int = 1) -> Lanes:
        return self.scratch_of_size(self.field.scratch_size(kind), lanes)

    def scratch_of_size(self, size: int, lanes: int) -> Lanes:
        lanes = lanes if self.parallel else min(lanes, 1)
        self._scratch_taken = True
        self.work_size = max(self.work_size, self._held + size * lanes)
        start = Qubit("work", self._held if size else 0)
        return Lanes(start, size) if self.parallel else Lanes(start, 0, shared=size > 0)

    def peak(self, lanes: Callable[[int], Int]) -> int:
        """The most lanes that any step needs. Over GF(2) no operation has scratch, so none are."""
        counts = [0] if self.binary else [0, *map(lanes, range(self.useful_steps))]
        return max(count for count in counts if isinstance(count, int))

    def toffolis(self, emit: Callable[[Builder], None]) -> int:
        """The Toffolis of a piece of fixed size, which also bound its depth. Adds no gate."""
        trial = self.builder.fork()
        emit(trial)
        return count_gates(Circuit((), trial.block())).toffoli

    @cached_property
    def product_toffolis(self) -> int:
        spot = self.entry(0, 0)
        return self.toffolis(lambda b: self.field.multiply_add(b, spot, spot, spot, Qubit("work")))

    @cached_property
    def sum_toffolis(self) -> int:
        spot = self.entry(0, 0)
        return self.toffolis(lambda b: self.field.add(b, spot, spot, Qubit("work")))
