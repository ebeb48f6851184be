"""Operations modulo an odd prime, each by the method that takes the fewest Toffolis at its size."""

from collections.abc import Iterable

from ge_export.arithmetic.and_network import AndNetwork
from ge_export.arithmetic.bits import move_all, qubits, xor_constant
from ge_export.arithmetic.interface import OperationKind
from ge_export.arithmetic.prime import heap, long_product, one_hot, searched
from ge_export.arithmetic.prime.modular import RippleCarryModulus
from ge_export.ir import Builder, Qubit, routine

_MAX_ONE_HOT_SUM = 5
_MAX_SMALL_PRIME = 7
_MAX_NETWORK_BITS = 16  # For longer primes an AND network is cheaper too, but its scratch is quadratic.
_MAX_NETWORK_WORK = 11_000
"""The most constants times bits^2 for which AND networks are derived: 42 constants of 16 bits."""


class Residues:
    """For GF(p) and the coefficients of GF(p^l). All operations return their scratch to zero."""

    def __init__(self, prime: int, measured: bool) -> None:
        self.prime = prime
        self.measured = measured
        self.bits = prime.bit_length()
        self.ripple_carry = RippleCarryModulus(prime, measured)
        self._small = prime <= _MAX_SMALL_PRIME
        self._searched = self._small and measured
        self._one_hot_sums = prime <= _MAX_ONE_HOT_SUM and not measured
        self._one_hot_products = self._small and not measured
        self._long_products = self.bits > _MAX_NETWORK_BITS

    def scratch_size(self, kind: OperationKind) -> int:
        """The scratch qubits of an addition, a negation or a multiplication."""
        if kind in ("negate", "controlled_negate"):
            return self.ripple_carry.negation_scratch(controlled=kind == "controlled_negate")
        if self._one_hot_products if kind == "multiply_add" else self._one_hot_sums:
            return one_hot.scratch_size(self.prime)
        if kind == "multiply_add":
            return self._product_size() + self.scratch_size("add")
        if kind == "controlled_add" and self.measured:
            return self.bits + self.scratch_size("add")
        return searched.addition_scratch(self.prime) if self._searched else self.ripple_carry.addition_scratch

    @routine("add_mod_p")
    def add(self, b: Builder, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        """Add the value to the target modulo p."""
        if self._one_hot_sums:
            one_hot.add_multiple(b, 1, value, target, scratch, self.prime)
        elif self._searched:
            searched.add(b, value, target, scratch, self.prime)
        else:
            self.ripple_carry.add(b, value, target, scratch)

    def subtract(self, b: Builder, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        with b.inverted():
            self.add(b, value, target, scratch)

    @routine("controlled_add_mod_p")
    def controlled_add(self, b: Builder, control: Qubit, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        """Add the value to the target modulo p if the control is set."""
        if self.measured:
            with b.within(), b.loop("position", 0, self.bits) as bit:
                b.logical_and(control, value + bit, scratch + bit)
            with b.apply():
                self.add(b, scratch, target, scratch + self.bits)
        elif self._one_hot_sums:
            one_hot.controlled_add(b, control, value, target, scratch, self.prime)
        else:
            self.ripple_carry.controlled_add(b, control, value, target, scratch)

    @routine("negate_mod_p")
    def negate(self, b: Builder, target: Qubit, scratch: Qubit) -> None:
        """Negate the target modulo p."""
        self.ripple_carry.negate(b, None, target, scratch)

    @routine("controlled_negate_mod_p")
    def controlled_negate(self, b: Builder, control: Qubit, target: Qubit, scratch: Qubit) -> None:
        """Negate the target modulo p if the control is set."""
        self.ripple_carry.negate(b, control, target, scratch)

    @routine("add_product_mod_p")
    def multiply_add(self, b: Builder, left: Qubit, right: Qubit, target: Qubit, scratch: Qubit) -> None:
        """Add left * right to the target modulo p."""
        if self._one_hot_products:
            one_hot.multiply_add(b, left, right, target, scratch, self.prime)
        elif self._long_products:
            with b.within():
                negated = long_product.compute_negated(self.ripple_carry, b, left, right, scratch)
            with b.apply():
                self.subtract(b, negated, target, scratch + self._product_size())
        else:
            factors = qubits(left, self.bits) + qubits(right, self.bits)
            self._add_output(b, self._product_network(), factors, target, scratch)

    def sums_per_product(self) -> float:
        """Roughly the Toffolis of a multiply-add divided by those of an addition, to choose a method."""
        if self._small:
            return 2
        ands = 2 * self.bits**2 if self._long_products else len(self._product_network().ands)
        return 1 + (ands / (4 * self.bits - 3) if self.measured else 2 * ands / (7 * self.bits - 6))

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
        if self._repeats_additions(size):
            return self.scratch_size("add")
        if self._one_hot_products:
            return one_hot.scratch_size(self.prime)
        if self._long_products:
            return self.bits + self.scratch_size("multiply_add")
        return self._multiple_network(size).scratch_size + self.scratch_size("add")

    def multiples_are_slow_to_derive(self, factors: Iterable[int]) -> bool:
        """Whether finding a network for each of these constants would take more than a few seconds."""
        networks = {size for size in map(self._magnitude, factors) if size > 1}
        return not self._long_products and len(networks) * self.bits**2 > _MAX_NETWORK_WORK

    def scale(self, b: Builder, factor: int, target: Qubit, scratch: Qubit) -> None:
        """target *= factor, which is not zero"""
        if self._magnitude(factor) > 1:
            self._scale(b, target, scratch, factor=factor % self.prime)
        elif factor % self.prime != 1:
            self.negate(b, target, scratch)

    def scale_scratch(self, factor: int) -> int:
        if self._magnitude(factor) == 1:
            return 0 if factor % self.prime == 1 else self.scratch_size("negate")
        if self._small:
            return one_hot.scratch_size(self.prime)
        return self.bits + max(map(self.multiple_scratch, (factor, pow(factor, -1, self.prime))))

    def _magnitude(self, factor: int) -> int:
        """The smaller of factor and -factor modulo p. The two share a circuit, run one way or the other."""
        return min(factor % self.prime, -factor % self.prime)

    @routine("add_{factor}_times_mod_p")
    def _add_multiple(self, b: Builder, value: Qubit, target: Qubit, scratch: Qubit, *, factor: int) -> None:
        """Add a constant multiple of the value to the target modulo p."""
        if self._one_hot_products:
            one_hot.add_multiple(b, factor, value, target, scratch, self.prime)
        elif self._repeats_additions(factor):
            with b.loop("done", 0, factor):
                self.add(b, value, target, scratch)
        elif self._long_products:
            with b.within():
                xor_constant(b, factor, scratch)
            with b.apply():
                self.multiply_add(b, value, scratch, target, scratch + self.bits)
        else:
            self._add_output(b, self._multiple_network(factor), qubits(value, self.bits), target, scratch)

    @routine("multiply_by_{factor}_mod_p")
    def _scale(self, b: Builder, target: Qubit, scratch: Qubit, *, factor: int) -> None:
        """Multiply the target by a constant modulo p."""
        if self._small:
            one_hot.scale(b, factor, target, scratch, self.prime)
            return
        # The multiple is written to zero qubits, the target erased as multiple / factor, and then replaced.
        self.add_multiple(b, factor, target, scratch, scratch + self.bits)
        self.add_multiple(b, -pow(factor, -1, self.prime), scratch, target, scratch + self.bits)
        move_all(b, scratch, target, self.bits)

    def _add_output(
        self, b: Builder, network: AndNetwork, inputs: list[Qubit], target: Qubit, scratch: Qubit
    ) -> None:
        with b.within():
            network.compute(b, inputs, scratch)
        with b.apply():
            self.add(b, scratch, target, scratch + network.scratch_size)

    def _product_network(self) -> AndNetwork:
        return searched.PRODUCTS[self.prime] if self._searched else heap.product_network(self.prime)

    def _multiple_network(self, factor: int) -> AndNetwork:
        if self._searched:
            return searched.MULTIPLES[factor, self.prime]
        return heap.multiple_network(factor, self.prime)

    def _product_size(self) -> int:
        if self._long_products:
            return long_product.scratch_size(self.prime)
        return self._product_network().scratch_size

    def _repeats_additions(self, factor: int) -> bool:
        """Whether adding that many times beats a multiplication."""
        return factor <= (self.bits if self._long_products else 1)
