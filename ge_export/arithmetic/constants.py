"""Multiplying by a classical element, which is a linear map of the coefficients over GF(p)."""

import functools

from ge_export.arithmetic.interface import Arithmetic
from ge_export.arithmetic.prime.residues import Residues
from ge_export.ir import Builder, Qubit, kept, routine, updated, zero
from ge_export.spec import Field
from ge_export.spec.quotient_ring import QuotientRing

_residues = functools.cache(Residues)  # A routine is shared between the calls of one object.


def multiple_scratch(arithmetic: Arithmetic, factor: int) -> int:
    if arithmetic.field.prime == 2:
        return 0
    residues = _residues(arithmetic.field.prime, arithmetic.measured)
    return max((residues.multiple_scratch(size) for *_, size in _terms(arithmetic.field, factor)), default=0)


@routine("add_multiple")
def add_multiple(
    b: Builder, value: Qubit, target: Qubit, scratch: Qubit, *, arithmetic: Arithmetic, factor: int
) -> None:
    """Add a constant multiple of a field element to the target."""
    field = arithmetic.field
    b.declare(kept(value, field.bits), updated(target, field.bits))
    b.declare(zero(scratch, multiple_scratch(arithmetic, factor)))
    b.trust_ands()
    for source, power, size in _terms(field, factor):
        operands = value + source * field.digit_bits, target + power * field.digit_bits
        if field.prime == 2:
            b.cx(*operands)
        else:
            _residues(field.prime, arithmetic.measured).add_multiple(b, size, *operands, scratch)


@functools.lru_cache(maxsize=64)
def _terms(field: Field, factor: int) -> list[tuple[int, int, int]]:
    """Each (i, k, c) for which factor * x^i has the coefficient c of x^k, unless c is 0."""
    degree = field.degree
    if degree == 1:
        return [(0, 0, factor)] if factor else []
    ring = QuotientRing(field.prime, field.modulus)
    element = tuple(factor // field.prime**power % field.prime for power in range(degree))
    images = [ring.multiply(element, ring.monomial(power)) for power in range(degree)]
    # Diagonal by diagonal, so that consecutive terms share no qubit.
    pairs = [(source, (source + shift) % degree) for shift in range(degree) for source in range(degree)]
    return [(source, power, images[source][power]) for source, power in pairs if images[source][power]]
