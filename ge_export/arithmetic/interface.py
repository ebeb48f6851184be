"""What a construction may ask of a field."""

from abc import ABC, abstractmethod
from typing import Literal, get_args

from ge_export.arithmetic.bits import qubits
from ge_export.errors import InputError, not_one_of
from ge_export.ir import Builder, Qubit, kept, routine, updated
from ge_export.spec import Field

OperationKind = Literal[
    "is_nonzero", "add", "controlled_add", "negate", "controlled_negate", "multiply_add", "invert"
]
_KINDS: dict[str, OperationKind] = {kind: kind for kind in get_args(OperationKind)} | {
    "subtract": "add",
    "controlled_subtract": "controlled_add",
    "multiply_subtract": "multiply_add",
}


class Arithmetic(ABC):
    """Field operations in NOT, CNOT, Toffoli and controlled swap gates. `arithmetic_for` gives one.

    An element is named by its first qubit, and operands do not overlap. `scratch` starts a run of
    `scratch_size(kind)` qubits, which are zero before and after. Operands must hold elements of the field.
    Each method calls one routine, which is marked with its kind and declares its operands, except that GF(2)
    adds bare gates. A subtraction is an addition run backwards.

    >>> from ge_export.arithmetic import arithmetic_for
    >>> from ge_export.ir import Builder, Qubit
    >>> arithmetic, b = arithmetic_for(ge.Field(5)), Builder()
    >>> with b.ancilla(arithmetic.scratch_size("add")) as scratch:
    ...     arithmetic.add(b, Qubit("x"), Qubit("y"), scratch)
    >>> ge.run(b.circuit(x=3, y=3), [[1, 1, 0, 0, 0, 1]])[0, 3:6].tolist()  # 3 + 4, lowest bit first
    [0, 1, 0]
    """

    def __init__(self, field: Field, measured: bool = False) -> None:
        self.field = field
        self.bits = field.bits
        self.measured = measured

    def scratch_size(self, kind: OperationKind) -> int:
        """The scratch qubits of the operation with this name."""
        if not isinstance(kind, str) or kind not in _KINDS:
            raise not_one_of("operation", kind, _KINDS)
        return self._scratch_size(_KINDS[kind])

    @abstractmethod
    def is_nonzero(self, b: Builder, value: Qubit, flag: Qubit, scratch: Qubit) -> None:
        """flag ^= (value != 0)"""

    def record_nonzero(self, b: Builder, value: Qubit, record: Qubit) -> None:
        """The first half of `is_nonzero`, for callers that undo it later.

        `record` starts bits - 1 zero qubits. The first takes (value != 0), the others partial results.
        """
        if self.bits == 1:
            raise InputError("record_nonzero is not for GF(2), where an element is its own record.")
        _record_nonzero(b, value, record, bits=self.bits)

    @abstractmethod
    def add(self, b: Builder, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        """target += value"""

    @abstractmethod
    def controlled_add(self, b: Builder, control: Qubit, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        """target += control * value"""

    def negate(self, b: Builder, target: Qubit, scratch: Qubit) -> None:  # noqa: B027
        """target = -target, which takes gates only in odd characteristic"""

    def controlled_negate(self, b: Builder, control: Qubit, target: Qubit, scratch: Qubit) -> None:  # noqa: B027
        """target = -target if control, which takes gates only in odd characteristic"""

    @abstractmethod
    def multiply_add(self, b: Builder, left: Qubit, right: Qubit, target: Qubit, scratch: Qubit) -> None:
        """target += left * right"""

    @abstractmethod
    def invert(self, b: Builder, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        """target = 1 / value, or 0 if value is 0. The target starts at zero."""

    def subtract(self, b: Builder, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        """target -= value"""
        with b.inverted():
            self.add(b, value, target, scratch)

    def controlled_subtract(
        self, b: Builder, control: Qubit, value: Qubit, target: Qubit, scratch: Qubit
    ) -> None:
        """target -= control * value"""
        with b.inverted():
            self.controlled_add(b, control, value, target, scratch)

    def multiply_subtract(self, b: Builder, left: Qubit, right: Qubit, target: Qubit, scratch: Qubit) -> None:
        """target -= left * right"""
        with b.inverted():
            self.multiply_add(b, left, right, target, scratch)

    @abstractmethod
    def _scratch_size(self, kind: OperationKind) -> int: ...


@routine()
def _record_nonzero(b: Builder, value: Qubit, record: Qubit, *, bits: int) -> None:
    """Record whether a field element is not zero, in a tree of ANDs that is left standing."""
    b.declare(kept(value, bits), updated(record, bits - 1))
    b.mark_operation("is_nonzero", (value, bits), (record, bits - 1))
    tree = qubits(record, bits - 1) + qubits(value, bits)
    with b.within(), b.loop("bit", 0, bits, lag=0) as bit:
        b.x(value + bit)
    with b.apply():
        for node in reversed(range(bits - 1)):
            b.logical_and(tree[2 * node + 1], tree[2 * node + 2], tree[node])
    b.x(record)
