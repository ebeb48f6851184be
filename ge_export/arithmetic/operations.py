"""The marked routines through which constructions reach every field but GF(2)."""

import functools
from abc import abstractmethod

from ge_export.arithmetic.bits import flip_all, flip_if_all, flip_if_all_scratch, qubits
from ge_export.arithmetic.interface import Arithmetic, OperationKind
from ge_export.arithmetic.inverter import Inverter
from ge_export.ir import Builder, Qubit, routine


class MarkedArithmetic(Arithmetic):
    """Names and marks each operation. A subclass supplies the gates."""

    def scratch_size(self, kind: OperationKind) -> int:
        if kind == "is_nonzero":
            return flip_if_all_scratch(self.bits)
        return self.inverter.scratch_size if kind == "invert" else self._scratch_size(kind)

    @functools.cached_property
    def inverter(self) -> Inverter:
        return self._choose_inverter()

    @routine()
    def is_nonzero(self, b: Builder, value: Qubit, flag: Qubit, scratch: Qubit) -> None:
        """Flip the flag unless the field element is zero."""
        self._mark(b, "is_nonzero", scratch, value, bit=flag)
        with b.within():
            flip_all(b, value, self.bits)
        with b.apply():
            flip_if_all(b, qubits(value, self.bits), flag, scratch)
        b.x(flag)

    @routine()
    def add(self, b: Builder, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        """Add a field element to the target."""
        self._mark(b, "add", scratch, value, target)
        self._add(b, value, target, scratch)

    @routine()
    def controlled_add(self, b: Builder, control: Qubit, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        """Add a field element to the target if the control is set."""
        self._mark(b, "controlled_add", scratch, value, target, bit=control)
        self._controlled_add(b, control, value, target, scratch)

    @routine()
    def negate(self, b: Builder, target: Qubit, scratch: Qubit) -> None:
        """Negate a field element."""
        self._mark(b, "negate", scratch, target)
        self._negate(b, target, scratch)

    @routine()
    def controlled_negate(self, b: Builder, control: Qubit, target: Qubit, scratch: Qubit) -> None:
        """Negate a field element if the control is set."""
        self._mark(b, "controlled_negate", scratch, target, bit=control)
        self._controlled_negate(b, control, target, scratch)

    @routine()
    def multiply_add(self, b: Builder, left: Qubit, right: Qubit, target: Qubit, scratch: Qubit) -> None:
        """Add the product of two field elements to the target."""
        self._mark(b, "multiply_add", scratch, left, right, target)
        self._multiply_add(b, left, right, target, scratch)

    @routine()
    def invert(self, b: Builder, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        """Write the inverse of a field element, or zero for zero, into a target that starts at zero."""
        self._mark(b, "invert", scratch, value, target)
        with b.within():
            self.inverter.prepare(b, value, scratch)
        with b.apply():
            self.inverter.finish(b, value, target, scratch)

    def _mark(
        self, b: Builder, kind: OperationKind, scratch: Qubit, *elements: Qubit, bit: Qubit | None = None
    ) -> None:
        spans = [(element, self.bits) for element in elements] + ([(bit, 1)] if bit else [])
        b.mark_operation(kind, *spans, (scratch, self.scratch_size(kind)))

    @abstractmethod
    def _scratch_size(self, kind: OperationKind) -> int:
        """For additions, negations and multiplication."""

    @abstractmethod
    def _choose_inverter(self) -> Inverter: ...

    @abstractmethod
    def _add(self, b: Builder, value: Qubit, target: Qubit, scratch: Qubit) -> None: ...

    @abstractmethod
    def _controlled_add(
        self, b: Builder, control: Qubit, value: Qubit, target: Qubit, scratch: Qubit
    ) -> None: ...

    @abstractmethod
    def _negate(self, b: Builder, target: Qubit, scratch: Qubit) -> None: ...

    @abstractmethod
    def _controlled_negate(self, b: Builder, control: Qubit, target: Qubit, scratch: Qubit) -> None: ...

    @abstractmethod
    def _multiply_add(self, b: Builder, left: Qubit, right: Qubit, target: Qubit, scratch: Qubit) -> None: ...
