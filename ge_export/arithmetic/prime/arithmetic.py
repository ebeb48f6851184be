"""The operations of GF(p)."""

from ge_export.arithmetic.interface import OperationKind
from ge_export.arithmetic.inverter import Inverter
from ge_export.arithmetic.operations import MarkedArithmetic
from ge_export.arithmetic.prime.inversion import prime_inverter
from ge_export.arithmetic.prime.residues import Residues
from ge_export.ir import Builder, Qubit
from ge_export.spec import Field


class PrimeArithmetic(MarkedArithmetic):
    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self._residues = Residues(field.prime)

    def _scratch_size(self, kind: OperationKind) -> int:
        return self._residues.scratch_size(kind)

    def _choose_inverter(self) -> Inverter:
        return prime_inverter(self._residues)

    def _add(self, b: Builder, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        self._residues.add(b, value, target, scratch)

    def _controlled_add(
        self, b: Builder, control: Qubit, value: Qubit, target: Qubit, scratch: Qubit
    ) -> None:
        self._residues.controlled_add(b, control, value, target, scratch)

    def _negate(self, b: Builder, target: Qubit, scratch: Qubit) -> None:
        self._residues.negate(b, target, scratch)

    def _controlled_negate(self, b: Builder, control: Qubit, target: Qubit, scratch: Qubit) -> None:
        self._residues.controlled_negate(b, control, target, scratch)

    def _multiply_add(self, b: Builder, left: Qubit, right: Qubit, target: Qubit, scratch: Qubit) -> None:
        self._residues.multiply_add(b, left, right, target, scratch)
