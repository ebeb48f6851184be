"""Reversible arithmetic for every finite field."""

import functools

from ge_export.arithmetic.binary import BinaryArithmetic
from ge_export.arithmetic.gf2 import BitArithmetic
from ge_export.arithmetic.interface import Arithmetic, OperationKind
from ge_export.arithmetic.odd import OddArithmetic
from ge_export.errors import InputError, shown
from ge_export.spec import Field
from ge_export.support.checks import true_or_false

__all__ = ["Arithmetic", "OperationKind", "arithmetic_for"]


def arithmetic_for(field: Field, measured: bool = False) -> Arithmetic:
    """The circuits of a field. Each is derived when it, or its scratch size, is first needed.

    With `measured`, they are those with the fewest Toffolis once ANDs are undone by measuring, and take more
    scratch. They hold no measurement until the circuit is lowered with `uncompute="measure"`.

    >>> from ge_export.arithmetic import arithmetic_for
    >>> from ge_export.ir import Builder, Qubit
    >>> arithmetic, b = arithmetic_for(ge.Field(127), measured=True), Builder()
    >>> with b.ancilla(arithmetic.scratch_size("multiply_add")) as scratch:
    ...     arithmetic.multiply_add(b, Qubit("x"), Qubit("y"), Qubit("sum"), scratch)
    >>> ge.count(b.circuit(x=7, y=7, sum=7), uncompute="measure").toffoli
    88
    """
    if not isinstance(field, Field):
        raise InputError(f"arithmetic_for is given {shown(field)}, but takes a Field, like Field.parse(256).")
    return _arithmetic_for(field, true_or_false("measured", measured))


@functools.cache
def _arithmetic_for(field: Field, measured: bool) -> Arithmetic:
    if field.prime > 2:
        return OddArithmetic(field, measured)
    return BitArithmetic(field, measured) if field.degree == 1 else BinaryArithmetic(field, measured)
