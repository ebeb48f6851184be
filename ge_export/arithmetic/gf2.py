"""GF(2), where each operation is at most one gate."""

from ge_export.arithmetic.interface import Arithmetic, OperationKind, takes_qubits
from ge_export.ir import Builder, Qubit


class BitArithmetic(Arithmetic):
    def _scratch_size(self, kind: OperationKind) -> int:
        return 0

    @takes_qubits
    def is_nonzero(self, b: Builder, value: Qubit, flag: Qubit, scratch: Qubit) -> None:
        b.cx(value, flag)

    @takes_qubits
    def add(self, b: Builder, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        b.cx(value, target)

    @takes_qubits
    def controlled_add(self, b: Builder, control: Qubit, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        b.ccx(control, value, target)

    @takes_qubits
    def multiply_add(self, b: Builder, left: Qubit, right: Qubit, target: Qubit, scratch: Qubit) -> None:
        b.ccx(left, right, target)

    @takes_qubits
    def invert(self, b: Builder, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        b.cx(value, target)
