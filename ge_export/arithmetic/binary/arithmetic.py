"""The operations of GF(2^l). Sums and products need no scratch."""

from ge_export.arithmetic.binary.classical import BinaryField
from ge_export.arithmetic.binary.inversion import binary_inverter
from ge_export.arithmetic.binary.multiplication import add_product
from ge_export.arithmetic.bits import xor_into
from ge_export.arithmetic.interface import OperationKind
from ge_export.arithmetic.inverter import Inverter
from ge_export.arithmetic.operations import RoutineArithmetic
from ge_export.ir import Builder, Qubit
from ge_export.spec import Field
from ge_export.spec.polynomial import from_digits


class BinaryArithmetic(RoutineArithmetic):
    def __init__(self, field: Field, measured: bool) -> None:
        super().__init__(field, measured)
        self._classical = BinaryField(from_digits(field.modulus, 2))

    def _ring_scratch_size(self, kind: OperationKind) -> int:
        return 0

    def _choose_inverter(self) -> Inverter:
        return binary_inverter(self._classical, self.measured)

    def _add(self, b: Builder, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        xor_into(b, value, target, self.bits)

    def _controlled_add(
        self, b: Builder, control: Qubit, value: Qubit, target: Qubit, scratch: Qubit
    ) -> None:
        with b.loop("position", 0, self.bits) as bit:
            b.ccx(control, value + bit, target + bit)

    def _multiply_add(self, b: Builder, left: Qubit, right: Qubit, target: Qubit, scratch: Qubit) -> None:
        add_product(b, left, right, target, field=self._classical, degree=self.bits)
