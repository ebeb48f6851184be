"""Addition, doubling and negation modulo an odd prime of n bits, from ripple-carry circuits."""

from dataclasses import dataclass

from ge_export.arithmetic.bits import (
    flip,
    flip_all,
    flip_if_all,
    flip_if_all_scratch,
    move,
    qubits,
    xor_constant,
)
from ge_export.arithmetic.masks import ones
from ge_export.arithmetic.prime.adders import add_integer, add_with_overflow_if, write_less, write_less_if
from ge_export.ir import Builder, Qubit, routine


@dataclass(frozen=True)
class RippleCarryModulus:
    """All but `negate` need a prime of at least three bits. `measured` picks the adders that use ANDs."""

    prime: int
    measured: bool

    @property
    def bits(self) -> int:
        return self.prime.bit_length()

    @property
    def addition_scratch(self) -> int:
        """The scratch qubits of `add`, `controlled_add` and `double`."""
        return self.bits + 1 if self.measured else self.bits - 1

    def carries_at(self, zeros: Qubit) -> Qubit | None:
        """The `carries` argument of an adder, given a run of zero qubits."""
        return zeros if self.measured else None

    def add(self, b: Builder, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        """7n - 6 Toffolis, or 4n - 3 if measured.

        The sum ends below the value exactly if p was subtracted, so a comparison erases that flag.
        """
        reduced, rest, carries = scratch, scratch + 1, self.carries_at(scratch + 2)
        add_integer(b, value, target, rest, reduced, self.bits, carries=carries, overflow_is_zero=True)
        self.reduce_once(b, target, reduced, rest)
        with b.inverted():
            write_less(b, target, value, reduced, rest, self.bits, carries=carries)

    def controlled_add(self, b: Builder, control: Qubit, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        """8n - 2 Toffolis."""
        reduced, rest = scratch, scratch + 1
        add_with_overflow_if(b, control, value, target, rest, reduced, self.bits)
        self.reduce_once(b, target, reduced, rest)
        with b.inverted():
            write_less_if(b, control, target, value, reduced, rest, self.bits, carries=None)

    @routine("double_mod_p")
    def double(self, b: Builder, target: Qubit, scratch: Qubit) -> None:
        """Double the target modulo p."""
        top, reduced = self.bits - 1, scratch
        move(b, target + top, reduced)
        with b.loop("done", 0, top) as done:
            move(b, target + (top - done - 1), target + (top - done))
        self.reduce_once(b, target, reduced, scratch + 1)
        b.cx(target, reduced)  # The result is odd exactly if p was subtracted.

    @routine("reduce_once")
    def reduce_once(self, b: Builder, target: Qubit, top: Qubit, scratch: Qubit) -> None:
        """Reduce a number below 2p modulo p. Its extra top bit ends set if p was subtracted."""
        width = self.bits
        addend = (1 << width) - self.prime
        # The carries of target + 2^n - p decide whether to subtract p, and then give the difference. The
        # addend is odd, so the carry into bit 1 is bit 0 itself.
        carry_into = dict(enumerate([target, *qubits(scratch, width - 2), top], 1))

        def add_carry_out(bit: int) -> None:
            """The AND of the bit and its carry or, where the addend has a 1, their OR."""
            (b.ccx if bit == width - 1 else b.logical_and)(target + bit, carry_into[bit], carry_into[bit + 1])
            if addend >> bit & 1:
                b.cx(target + bit, carry_into[bit + 1])
                b.cx(carry_into[bit], carry_into[bit + 1])

        for bit in range(1, width):
            add_carry_out(bit)
        for bit in reversed(range(1, width)):
            b.ccx(top, carry_into[bit], target + bit)
            if bit > 1:
                with b.inverted():
                    add_carry_out(bit - 1)
        xor_constant(b, addend, target, top)

    def negation_scratch(self, controlled: bool) -> int:
        span, controls = self._offset_span, self.bits if controlled else self.bits - 1
        adder = 0 if span <= 2 else 2 * (span - 1) if self.measured else span
        return max(adder, flip_if_all_scratch(controls, self.measured))

    def negate(self, b: Builder, control: Qubit | None, target: Qubit, scratch: Qubit) -> None:
        """Complement and add p + 1, which gives p - target. Then exchange the patterns p and 0."""
        width, controls = self.bits, [control] if control else []
        flip_all(b, target, width, control)
        if span := self._offset_span:
            zeros = width - span
            self._add_odd_constant(b, control, (self.prime + 1) >> zeros, target + zeros, scratch, span)
        # After these gates, 0 and p differ only in bit 0, and are the only patterns with all others set.
        with b.within():
            for bit in ones(self.prime)[1:]:
                b.cx(target, target + bit)
            flip_all(b, target + 1, width - 1)
        with b.apply():
            flip_if_all(b, qubits(target + 1, width - 1) + controls, target, scratch, self.measured)

    @property
    def _offset_span(self) -> int:
        """How many high bits an addition of p + 1 can change."""
        return self.bits - ones(self.prime + 1)[0]

    def _add_odd_constant(
        self, b: Builder, control: Qubit | None, constant: int, target: Qubit, scratch: Qubit, width: int
    ) -> None:
        top = width - 1
        if width == 2:
            flip_if_all(b, [target, control] if control else [target], target + top, scratch, self.measured)
            flip(b, target, control)
        else:
            with b.within():
                xor_constant(b, constant % (1 << top), scratch, control)
            with b.apply():
                carries = self.carries_at(scratch + width)
                add_integer(b, scratch, target, scratch + top, target + top, top, carries=carries)
        flip(b, target + top, control)  # The top bit of p + 1 is that of p, and so is set.
