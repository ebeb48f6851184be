"""What a construction may ask of a field."""

import functools
import inspect
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Literal, ParamSpec, get_args

from ge_export.arithmetic.bits import qubits
from ge_export.errors import InputError, shown
from ge_export.ir import Builder, Qubit, kept, routine, updated
from ge_export.spec import Field
from ge_export.support.checks import one_of

OperationKind = Literal[
    "is_nonzero", "add", "controlled_add", "negate", "controlled_negate", "multiply_add", "invert"
]
"""The field operations that `count` lists. A subtraction counts as its addition."""
_KINDS: dict[str, OperationKind] = {kind: kind for kind in get_args(OperationKind)} | {
    "subtract": "add",
    "controlled_subtract": "controlled_add",
    "multiply_subtract": "multiply_add",
}
P = ParamSpec("P")


def takes_qubits(method: Callable[P, None]) -> Callable[P, None]:
    """Make a field operation refuse an operand that is no `Qubit`. A routine would accept any integer."""
    names = list(inspect.signature(method).parameters)

    @functools.wraps(method)
    def checked(*args: P.args, **keywords: P.kwargs) -> None:
        for name, operand in (dict(zip(names, args, strict=False)) | keywords).items():
            if name not in names[:2] and not isinstance(operand, Qubit):
                raise InputError(
                    f"{name} of {method.__name__} is {shown(operand)}, but must be a Qubit. "
                    "For a classical element, use add_constant or add_multiple of ge_export.oracles.blocks."
                )
        method(*args, **keywords)

    return checked


class Arithmetic(ABC):
    """Field operations in NOT, CNOT, Toffoli and controlled swap gates. `arithmetic_for` gives one.

    An element is named by its first qubit, and operands do not overlap. `scratch` starts a run of
    `scratch_size(kind)` qubits, which are zero before and after. Operands must hold elements of the field.
    Each method calls one routine, which is marked with its kind and declares its operands, except that GF(2)
    adds its gates directly. A subtraction is an addition run backwards.

    >>> from ge_export.arithmetic import arithmetic_for
    >>> from ge_export.ir import Builder, Qubit
    >>> arithmetic, b = arithmetic_for(ge.Field(5)), Builder()
    >>> with b.ancilla(arithmetic.scratch_size("add")) as scratch:
    ...     arithmetic.add(b, Qubit("x"), Qubit("y"), scratch)
    >>> ge.run(b.circuit(x=3, y=3), [[1, 1, 0, 0, 0, 1]])[0, 3:6].tolist()  # 3 + 4, lowest bit first
    [0, 1, 0]
    """

    field: Field
    """The field whose elements the operands hold."""
    bits: int
    """The qubits of one element."""
    measured: bool
    """Whether the circuits are those made for undoing ANDs by measurement."""

    def __init__(self, field: Field, measured: bool = False) -> None:
        self.field = field
        self.bits = field.bits
        self.measured = measured

    def scratch_size(self, kind: OperationKind) -> int:
        """The scratch qubits of the operation with this name."""
        return self._scratch_size(_KINDS[one_of("operation", kind, _KINDS)])

    @abstractmethod
    def is_nonzero(self, b: Builder, value: Qubit, flag: Qubit, scratch: Qubit) -> None:
        """Flip the flag unless the value is zero."""

    @takes_qubits
    def record_nonzero(self, b: Builder, value: Qubit, record: Qubit) -> None:
        """Test for zero at half the Toffolis of `is_nonzero`, for callers that undo the test later.

        `record` is a run of bits - 1 zero qubits. Its first is set unless the value is zero, and the others
        are left with partial results.
        """
        if self.bits == 1:
            raise InputError("record_nonzero is not for GF(2), where an element is its own record.")
        _record_nonzero(b, value, record, bits=self.bits)

    @abstractmethod
    def add(self, b: Builder, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        """Add the value to the target."""

    @abstractmethod
    def controlled_add(self, b: Builder, control: Qubit, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        """Add the value to the target if the control qubit is 1."""

    def negate(self, b: Builder, target: Qubit, scratch: Qubit) -> None:  # noqa: B027
        """Negate the target, which takes gates only in odd characteristic."""

    def controlled_negate(self, b: Builder, control: Qubit, target: Qubit, scratch: Qubit) -> None:  # noqa: B027
        """Negate the target if the control qubit is 1."""

    @abstractmethod
    def multiply_add(self, b: Builder, left: Qubit, right: Qubit, target: Qubit, scratch: Qubit) -> None:
        """Add the product of left and right to the target."""

    @abstractmethod
    def invert(self, b: Builder, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        """Write the value's inverse, or 0 if the value is 0, into a target that starts at zero."""

    def subtract(self, b: Builder, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        """Subtract the value from the target."""
        with b.inverted():
            self.add(b, value, target, scratch)

    def controlled_subtract(
        self, b: Builder, control: Qubit, value: Qubit, target: Qubit, scratch: Qubit
    ) -> None:
        """Subtract the value from the target if the control qubit is 1."""
        with b.inverted():
            self.controlled_add(b, control, value, target, scratch)

    def multiply_subtract(self, b: Builder, left: Qubit, right: Qubit, target: Qubit, scratch: Qubit) -> None:
        """Subtract the product of left and right from the target."""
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
