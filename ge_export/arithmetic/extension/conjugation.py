"""Raising an element of GF(p^l) to the p-th power, some number of times. That is a linear map over GF(p)."""

from collections.abc import Iterable

from ge_export.arithmetic.prime.residues import Residues
from ge_export.arithmetic.prime.signed_digits import signed_digits, sparsest
from ge_export.ir import Builder, Qubit, routine
from ge_export.spec import Field
from ge_export.spec.quotient_ring import QuotientRing

_MAX_PATTERNS = 256
_MAX_UNGROUPED_DEGREE = 24


class Conjugation:
    """The maps a -> a^(p^times), for each value of `times` in `repeats`."""

    def __init__(self, field: Field, residues: Residues, repeats: Iterable[int]) -> None:
        self._residues = residues
        ring = QuotientRing(field.prime, field.modulus)
        self._maps = {times: ring.frobenius(times) for times in repeats}
        factors = {size for images in self._maps.values() for image in images for size in image}
        self._by_doubling = residues.multiples_are_slow_to_derive(factors)
        self.scratch_size = (
            residues.scratch_size("add")
            if self._by_doubling
            else max(map(residues.multiple_scratch, factors))
        )
        # A map of high degree has thousands of entries. Over a small prime, short runs of them recur, and
        # can share a routine.
        self._run_length = 1
        while field.degree > _MAX_UNGROUPED_DEGREE and field.prime ** (self._run_length + 1) <= _MAX_PATTERNS:
            self._run_length += 1

    @routine("write_conjugate_{times}")
    def write(self, b: Builder, value: Qubit, target: Qubit, scratch: Qubit, *, times: int) -> None:
        """Write a repeated p-th power of the value into a target that starts at zero."""
        images, bits, length = self._maps[times], self._residues.bits, self._run_length
        coefficients = [value + power * bits for power in range(len(images))]
        if self._by_doubling:
            for power, factors in enumerate(zip(*images, strict=True)):
                self._write_sum(b, zip(factors, coefficients, strict=True), target + power * bits, scratch)
            return
        for coefficient, image in zip(coefficients, images, strict=True):
            for first in range(0, len(image), length):
                factors, start = image[first : first + length], target + first * bits
                if len(factors) == 1:
                    self._residues.add_multiple(b, factors[0], coefficient, start, scratch)
                else:
                    self._add_multiples(b, coefficient, start, scratch, factors=factors)

    @routine("add_multiples_mod_p")
    def _add_multiples(
        self, b: Builder, value: Qubit, target: Qubit, scratch: Qubit, *, factors: tuple[int, ...]
    ) -> None:
        """Add constant multiples of one coefficient to consecutive ones."""
        for at, factor in enumerate(factors):
            self._residues.add_multiple(b, factor, value, target + at * self._residues.bits, scratch)

    def _write_sum(
        self, b: Builder, terms: Iterable[tuple[int, Qubit]], target: Qubit, scratch: Qubit
    ) -> None:
        """Horner's rule on the binary digits of all factors at once, which needs only sums and doubling."""
        residues = self._residues
        at_position: dict[int, list[tuple[int, Qubit]]] = {}
        for factor, value in terms:
            for position, sign in signed_digits(sparsest(factor, residues.prime)):
                at_position.setdefault(position, []).append((sign, value))
        for position in reversed(range(max(at_position) + 1)):
            for sign, value in at_position.get(position, ()):
                residues.add_multiple(b, sign, value, target, scratch)
            if position:
                residues.ripple_carry.double(b, target, scratch)
