"""The routines through which constructions reach every field but GF(2)."""

import functools
from abc import abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager

from ge_export.arithmetic.bits import flip_all, flip_if_all, flip_if_all_scratch, qubits
from ge_export.arithmetic.interface import Arithmetic, OperationKind, takes_qubits
from ge_export.arithmetic.inverter import Inverter
from ge_export.ir import Builder, Operand, Qubit, evaluate, kept, routine, updated, zero
from ge_export.support.collector import collector_paused
from ge_export.support.progress import progress


class RoutineArithmetic(Arithmetic):
    """Makes each operation one routine with a name, a signature and a kind. A subclass supplies the gates."""

    @takes_qubits
    @routine()
    def is_nonzero(self, b: Builder, value: Qubit, flag: Qubit, scratch: Qubit) -> None:
        """Flip the flag unless the field element is zero."""
        self._declare(b, "is_nonzero", scratch, kept(value, self.bits), updated(flag))
        with b.within():
            flip_all(b, value, self.bits)
        with b.apply():
            flip_if_all(b, qubits(value, self.bits), flag, scratch, self.measured)
        b.x(flag)

    @takes_qubits
    @routine()
    def add(self, b: Builder, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        """Add a field element to the target."""
        self._declare(b, "add", scratch, kept(value, self.bits), updated(target, self.bits))
        self._add(b, value, target, scratch)

    @takes_qubits
    @routine()
    def controlled_add(self, b: Builder, control: Qubit, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        """Add a field element to the target if the control is set."""
        operands = kept(control), kept(value, self.bits), updated(target, self.bits)
        self._declare(b, "controlled_add", scratch, *operands)
        self._controlled_add(b, control, value, target, scratch)

    @takes_qubits
    @routine()
    def multiply_add(self, b: Builder, left: Qubit, right: Qubit, target: Qubit, scratch: Qubit) -> None:
        """Add the product of two field elements to the target."""
        operands = kept(left, self.bits), kept(right, self.bits), updated(target, self.bits)
        self._declare(b, "multiply_add", scratch, *operands)
        with self._building("product"):
            self._multiply_add(b, left, right, target, scratch)

    @takes_qubits
    @routine()
    def invert(self, b: Builder, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        """Write the inverse of a field element, or zero for zero, into a target that starts at zero."""
        self._declare(b, "invert", scratch, kept(value, self.bits), updated(target, self.bits))
        with self._building("inverse"):
            with b.within():
                self._inverter.prepare(b, value, scratch)
            with b.apply():
                self._inverter.finish(b, value, target, scratch)

    @functools.cached_property
    def _inverter(self) -> Inverter:
        with self._building("inverse"):
            return self._choose_inverter()

    @contextmanager
    def _building(self, what: str) -> Iterator[None]:
        with collector_paused(), progress(f"Building the {what} in {self.field}"):
            yield

    def _scratch_size(self, kind: OperationKind) -> int:
        if kind == "is_nonzero":
            return flip_if_all_scratch(self.bits, self.measured)
        return self._inverter.scratch_size if kind == "invert" else self._ring_scratch_size(kind)

    def _declare(self, b: Builder, kind: OperationKind, scratch: Qubit, *operands: Operand) -> None:
        """Give the routine being built its signature, and count it as one operation on those qubits."""
        signature = *operands, zero(scratch, self.scratch_size(kind))
        b.declare(*signature)
        b.trust_ands()
        b.mark_operation(kind, *((operand.start, evaluate(operand.size, {})) for operand in signature))

    @abstractmethod
    def _ring_scratch_size(self, kind: OperationKind) -> int:
        """The scratch qubits of an addition, a negation or a multiplication."""

    @abstractmethod
    def _choose_inverter(self) -> Inverter: ...

    @abstractmethod
    def _add(self, b: Builder, value: Qubit, target: Qubit, scratch: Qubit) -> None: ...

    @abstractmethod
    def _controlled_add(
        self, b: Builder, control: Qubit, value: Qubit, target: Qubit, scratch: Qubit
    ) -> None: ...

    @abstractmethod
    def _multiply_add(self, b: Builder, left: Qubit, right: Qubit, target: Qubit, scratch: Qubit) -> None: ...
