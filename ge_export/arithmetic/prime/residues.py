"""Operations modulo an odd prime, each by the method that takes the fewest Toffolis at its size."""

from ge_export.arithmetic.bits import move, qubits, xor_constant
from ge_export.arithmetic.interface import OperationKind
from ge_export.arithmetic.prime import long_product, modular, one_hot
from ge_export.arithmetic.prime.heap import multiple_network, product_network
from ge_export.ir import Builder, Qubit, routine

_MAX_ONE_HOT_SUM = 5
_MAX_ONE_HOT_PRODUCT = 7
_MAX_HEAP_BITS = 16  # A heap stays cheaper past this, but its scratch is quadratic.


class Residues:
    """Serves GF(p) and the coefficients of GF(p^l). All operations return their scratch to zero."""

    def __init__(self, prime: int) -> None:
        self.prime = prime
        self.bits = prime.bit_length()

    def scratch_size(self, kind: OperationKind) -> int:
        """For additions, negations and multiplication."""
        if kind in ("negate", "controlled_negate"):
            return modular.negation_scratch(self.prime, kind == "controlled_negate")
        if self.prime <= (_MAX_ONE_HOT_PRODUCT if kind == "multiply_add" else _MAX_ONE_HOT_SUM):
            return one_hot.scratch_size(self.prime)
        return modular.addition_scratch(self.prime) + (self._product_size() if kind == "multiply_add" else 0)

    @routine("add_mod_p")
    def add(self, b: Builder, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        """Add the value to the target modulo p."""
        if self.prime <= _MAX_ONE_HOT_SUM:
            one_hot.add_multiple(b, 1, value, target, scratch, self.prime)
        else:
            modular.add(b, value, target, scratch, self.prime)

    def subtract(self, b: Builder, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        with b.inverted():
            self.add(b, value, target, scratch)

    @routine("controlled_add_mod_p")
    def controlled_add(self, b: Builder, control: Qubit, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        """Add the value to the target modulo p if the control is set."""
        method = one_hot if self.prime <= _MAX_ONE_HOT_SUM else modular
        method.controlled_add(b, control, value, target, scratch, self.prime)

    @routine("negate_mod_p")
    def negate(self, b: Builder, target: Qubit, scratch: Qubit) -> None:
        """Negate the target modulo p."""
        modular.negate(b, None, target, scratch, self.prime)

    @routine("controlled_negate_mod_p")
    def controlled_negate(self, b: Builder, control: Qubit, target: Qubit, scratch: Qubit) -> None:
        """Negate the target modulo p if the control is set."""
        modular.negate(b, control, target, scratch, self.prime)

    @routine("add_product_mod_p")
    def multiply_add(self, b: Builder, left: Qubit, right: Qubit, target: Qubit, scratch: Qubit) -> None:
        """Add left * right to the target modulo p."""
        if self.prime <= _MAX_ONE_HOT_PRODUCT:
            one_hot.multiply_add(b, left, right, target, scratch, self.prime)
        elif self.bits <= _MAX_HEAP_BITS:
            with b.within():
                product_network(self.prime).compute(
                    b, qubits(left, self.bits) + qubits(right, self.bits), scratch
                )
            with b.apply():
                self.add(b, scratch, target, scratch + self._product_size())
        else:
            with b.within():
                negated = long_product.compute_negated(b, left, right, scratch, self.prime)
            with b.apply():
                self.subtract(b, negated, target, scratch + self._product_size())

    def sums_per_product(self) -> float:
        """Roughly how many additions take the Toffolis of one multiply-add. Only for choosing a method."""
        if self.prime <= _MAX_ONE_HOT_PRODUCT:
            return 2
        ands = len(product_network(self.prime).ands) if self.bits <= _MAX_HEAP_BITS else 2 * self.bits**2
        return 1 + 2 * ands / (7 * self.bits - 6)

    def _product_size(self) -> int:
        if self.bits <= _MAX_HEAP_BITS:
            return product_network(self.prime).scratch_size
        return long_product.scratch_size(self.prime)

    def add_multiple(self, b: Builder, factor: int, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        """target += factor * value"""
        size = self._magnitude(factor)
        with b.inverted(size != factor % self.prime):
            if size == 1:
                self.add(b, value, target, scratch)
            elif size:
                self._add_multiple(b, value, target, scratch, factor=size)

    def multiple_scratch(self, factor: int) -> int:
        size = self._magnitude(factor)
        if size == 0:
            return 0
        if self._is_small(size):
            return self.scratch_size("add")
        if self.prime <= _MAX_ONE_HOT_PRODUCT:
            return one_hot.scratch_size(self.prime)
        if self.bits <= _MAX_HEAP_BITS:
            return multiple_network(size, self.prime).scratch_size + self.scratch_size("add")
        return self.bits + self.scratch_size("multiply_add")

    @routine("add_{factor}_times_mod_p")
    def _add_multiple(self, b: Builder, value: Qubit, target: Qubit, scratch: Qubit, *, factor: int) -> None:
        """Add a constant multiple of the value to the target modulo p."""
        if self.prime <= _MAX_ONE_HOT_PRODUCT:
            one_hot.add_multiple(b, factor, value, target, scratch, self.prime)
        elif self._is_small(factor):
            with b.loop("done", 0, factor):
                self.add(b, value, target, scratch)
        elif self.bits <= _MAX_HEAP_BITS:
            network = multiple_network(factor, self.prime)
            with b.within():
                network.compute(b, qubits(value, self.bits), scratch)
            with b.apply():
                self.add(b, scratch, target, scratch + network.scratch_size)
        else:
            with b.within():
                xor_constant(b, factor, scratch)
            with b.apply():
                self.multiply_add(b, value, scratch, target, scratch + self.bits)

    def _magnitude(self, factor: int) -> int:
        return min(factor % self.prime, -factor % self.prime)

    def _is_small(self, size: int) -> bool:
        """Whether repeated addition beats a multiplication."""
        return size <= (1 if self.bits <= _MAX_HEAP_BITS else self.bits)

    def scale(self, b: Builder, factor: int, target: Qubit, scratch: Qubit) -> None:
        """target *= factor, which is not zero"""
        if self._magnitude(factor) > 1:
            self._scale(b, target, scratch, factor=factor % self.prime)
        elif factor % self.prime != 1:
            self.negate(b, target, scratch)

    def scale_scratch(self, factor: int) -> int:
        if self._magnitude(factor) == 1:
            return 0 if factor % self.prime == 1 else self.scratch_size("negate")
        if self.prime <= _MAX_ONE_HOT_PRODUCT:
            return one_hot.scratch_size(self.prime)
        return self.bits + max(map(self.multiple_scratch, (factor, pow(factor, -1, self.prime))))

    @routine("multiply_by_{factor}_mod_p")
    def _scale(self, b: Builder, target: Qubit, scratch: Qubit, *, factor: int) -> None:
        """Multiply the target by a constant modulo p."""
        if self.prime <= _MAX_ONE_HOT_PRODUCT:
            one_hot.scale(b, factor, target, scratch, self.prime)
            return
        self.add_multiple(b, factor, target, scratch, scratch + self.bits)
        self.add_multiple(b, -pow(factor, -1, self.prime), scratch, target, scratch + self.bits)
        with b.loop("position", 0, self.bits, lag=0) as bit:
            move(b, scratch + bit, target + bit)
