"""The operations of GF(p^l) for odd p. All but the product and the inverse go coefficient by coefficient."""

from collections.abc import Iterator
from contextlib import contextmanager

from ge_export.arithmetic.extension.inversion import extension_inverter
from ge_export.arithmetic.extension.multiplication import Multiplier
from ge_export.arithmetic.interface import OperationKind, takes_qubits
from ge_export.arithmetic.inverter import Inverter
from ge_export.arithmetic.operations import RoutineArithmetic
from ge_export.arithmetic.prime.inversion import prime_inverter
from ge_export.arithmetic.prime.residues import Residues
from ge_export.ir import Builder, Int, Qubit, kept, routine, updated
from ge_export.spec import Field


class OddArithmetic(RoutineArithmetic):
    def __init__(self, field: Field, measured: bool) -> None:
        super().__init__(field, measured)
        self._residues = Residues(field.prime, measured)
        self._polynomials = Multiplier(field, self._residues) if field.degree > 1 else None

    @takes_qubits
    @routine()
    def negate(self, b: Builder, target: Qubit, scratch: Qubit) -> None:
        """Negate a field element."""
        self._declare(b, "negate", scratch, updated(target, self.bits))
        with self._each_coefficient(b) as at:
            self._residues.negate(b, target + at, scratch)

    @takes_qubits
    @routine()
    def controlled_negate(self, b: Builder, control: Qubit, target: Qubit, scratch: Qubit) -> None:
        """Negate a field element if the control is set."""
        self._declare(b, "controlled_negate", scratch, kept(control), updated(target, self.bits))
        with self._each_coefficient(b) as at:
            self._residues.controlled_negate(b, control, target + at, scratch)

    def _ring_scratch_size(self, kind: OperationKind) -> int:
        if kind == "multiply_add" and self._polynomials:
            with self._building("product"):
                return self._polynomials.scratch_size
        return self._residues.scratch_size(kind)

    def _choose_inverter(self) -> Inverter:
        if self._polynomials:
            return extension_inverter(self.field, self._residues, self._polynomials)
        return prime_inverter(self._residues)

    def _add(self, b: Builder, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        with self._each_coefficient(b) as at:
            self._residues.add(b, value + at, target + at, scratch)

    def _controlled_add(
        self, b: Builder, control: Qubit, value: Qubit, target: Qubit, scratch: Qubit
    ) -> None:
        with self._each_coefficient(b) as at:
            self._residues.controlled_add(b, control, value + at, target + at, scratch)

    def _multiply_add(self, b: Builder, left: Qubit, right: Qubit, target: Qubit, scratch: Qubit) -> None:
        (self._polynomials or self._residues).multiply_add(b, left, right, target, scratch)

    @contextmanager
    def _each_coefficient(self, b: Builder) -> Iterator[Int]:
        """A loop that gives each coefficient's offset in an element."""
        with b.loop("power", 0, self.field.degree) as power:
            yield power * self.field.digit_bits
