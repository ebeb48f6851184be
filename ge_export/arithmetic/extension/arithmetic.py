"""The operations of GF(p^l) for odd p."""

from ge_export.arithmetic.extension.inversion import extension_inverter
from ge_export.arithmetic.extension.multiplication import Multiplier
from ge_export.arithmetic.interface import OperationKind
from ge_export.arithmetic.inverter import Inverter
from ge_export.arithmetic.operations import MarkedArithmetic
from ge_export.arithmetic.prime.residues import Residues
from ge_export.ir import Builder, Qubit
from ge_export.spec import Field


class ExtensionArithmetic(MarkedArithmetic):
    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self._residues = Residues(field.prime)
        self._multiplier = Multiplier(field, self._residues)

    def _scratch_size(self, kind: OperationKind) -> int:
        return self._multiplier.scratch_size if kind == "multiply_add" else self._residues.scratch_size(kind)

    def _choose_inverter(self) -> Inverter:
        return extension_inverter(self.field, self._residues, self._multiplier)

    def _add(self, b: Builder, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        with b.loop("power", 0, self.field.degree) as power:
            at = power * self.field.digit_bits
            self._residues.add(b, value + at, target + at, scratch)

    def _controlled_add(
        self, b: Builder, control: Qubit, value: Qubit, target: Qubit, scratch: Qubit
    ) -> None:
        with b.loop("power", 0, self.field.degree) as power:
            at = power * self.field.digit_bits
            self._residues.controlled_add(b, control, value + at, target + at, scratch)

    def _negate(self, b: Builder, target: Qubit, scratch: Qubit) -> None:
        with b.loop("power", 0, self.field.degree) as power:
            self._residues.negate(b, target + power * self.field.digit_bits, scratch)

    def _controlled_negate(self, b: Builder, control: Qubit, target: Qubit, scratch: Qubit) -> None:
        with b.loop("power", 0, self.field.degree) as power:
            self._residues.controlled_negate(b, control, target + power * self.field.digit_bits, scratch)

    def _multiply_add(self, b: Builder, left: Qubit, right: Qubit, target: Qubit, scratch: Qubit) -> None:
        self._multiplier.multiply_add(b, left, right, target, scratch)
