"""What a construction may ask of a field."""

from abc import ABC, abstractmethod
from typing import Literal

from ge_export.ir import Builder, Qubit, routine
from ge_export.spec import Field

OperationKind = Literal[
    "is_nonzero", "add", "controlled_add", "negate", "controlled_negate", "multiply_add", "invert"
]


class Arithmetic(ABC):
    """Field operations in NOT, CNOT and Toffoli gates.

    An element is named by its first qubit, and operands do not overlap. `scratch` starts a run of
    `scratch_size(kind)` qubits, which are zero before and after. Operands must hold elements of the field.
    Each method calls one routine marked with its kind, except that GF(2) adds bare gates, and that
    negation adds nothing in characteristic 2. A subtraction is an addition run backwards.
    """

    def __init__(self, field: Field) -> None:
        self.field = field
        self.bits = field.bits

    @abstractmethod
    def scratch_size(self, kind: OperationKind) -> int: ...

    @abstractmethod
    def is_nonzero(self, b: Builder, value: Qubit, flag: Qubit, scratch: Qubit) -> None:
        """flag ^= (value != 0)"""

    def record_nonzero(self, b: Builder, value: Qubit, record: Qubit) -> None:
        """The first half of `is_nonzero`, for callers that undo it later. GF(2) has no use for it.

        `record` starts bits - 1 zero qubits. The first takes (value != 0), the others partial results.
        """
        _record_nonzero(b, value, record, bits=self.bits)

    @abstractmethod
    def add(self, b: Builder, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        """target += value"""

    @abstractmethod
    def controlled_add(self, b: Builder, control: Qubit, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        """target += control * value"""

    @abstractmethod
    def negate(self, b: Builder, target: Qubit, scratch: Qubit) -> None:
        """target = -target"""

    @abstractmethod
    def controlled_negate(self, b: Builder, control: Qubit, target: Qubit, scratch: Qubit) -> None:
        """target = -target if control"""

    @abstractmethod
    def multiply_add(self, b: Builder, left: Qubit, right: Qubit, target: Qubit, scratch: Qubit) -> None:
        """target += left * right"""

    @abstractmethod
    def invert(self, b: Builder, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        """target = 1 / value, or 0 if value is 0. The target starts at zero."""

    def subtract(self, b: Builder, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        with b.inverted():
            self.add(b, value, target, scratch)

    def controlled_subtract(
        self, b: Builder, control: Qubit, value: Qubit, target: Qubit, scratch: Qubit
    ) -> None:
        with b.inverted():
            self.controlled_add(b, control, value, target, scratch)

    def multiply_subtract(self, b: Builder, left: Qubit, right: Qubit, target: Qubit, scratch: Qubit) -> None:
        with b.inverted():
            self.multiply_add(b, left, right, target, scratch)


@routine()
def _record_nonzero(b: Builder, value: Qubit, record: Qubit, *, bits: int) -> None:
    """Record whether a field element is not zero, in a tree of ANDs that is left standing."""
    b.mark_operation("is_nonzero", (value, bits), (record, bits - 1))
    heap = [record + node for node in range(bits - 1)] + [value + bit for bit in range(bits)]
    with b.within():
        with b.loop("bit", 0, bits, lag=0) as bit:
            b.x(value + bit)
    with b.apply():
        for node in reversed(range(bits - 1)):
            b.ccx(heap[2 * node + 1], heap[2 * node + 2], heap[node])
    b.x(record)
