"""The operations of GF(2^l). Only inversion needs scratch."""

from ge_export.arithmetic.binary.classical import BinaryField
from ge_export.arithmetic.binary.inversion import binary_inverter
from ge_export.arithmetic.binary.multiplication import add_product
from ge_export.arithmetic.bits import xor_into
from ge_export.arithmetic.interface import OperationKind
from ge_export.arithmetic.inverter import Inverter
from ge_export.arithmetic.operations import MarkedArithmetic
from ge_export.ir import Builder, Qubit
from ge_export.spec import Field


class BinaryArithmetic(MarkedArithmetic):
    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self._classical = BinaryField(sum(bit << power for power, bit in enumerate(field.modulus)))

    def _scratch_size(self, kind: OperationKind) -> int:
        return 0

    def _choose_inverter(self) -> Inverter:
        return binary_inverter(self._classical)

    def _add(self, b: Builder, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        xor_into(b, value, target, self.bits)

    def _controlled_add(
        self, b: Builder, control: Qubit, value: Qubit, target: Qubit, scratch: Qubit
    ) -> None:
        with b.loop("position", 0, self.bits) as bit:
            b.ccx(control, value + bit, target + bit)

    def _negate(self, b: Builder, target: Qubit, scratch: Qubit) -> None:
        """Every element is its own negative."""

    def _controlled_negate(self, b: Builder, control: Qubit, target: Qubit, scratch: Qubit) -> None:
        """Every element is its own negative."""

    def _multiply_add(self, b: Builder, left: Qubit, right: Qubit, target: Qubit, scratch: Qubit) -> None:
        add_product(b, left, right, target, field=self._classical, degree=self.bits)
