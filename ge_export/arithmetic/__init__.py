"""Reversible arithmetic for every finite field."""

import functools

from ge_export.arithmetic.binary import BinaryArithmetic
from ge_export.arithmetic.extension import ExtensionArithmetic
from ge_export.arithmetic.gf2 import BitArithmetic
from ge_export.arithmetic.interface import Arithmetic, OperationKind
from ge_export.arithmetic.prime import PrimeArithmetic
from ge_export.spec import Field

__all__ = ["Arithmetic", "OperationKind", "arithmetic_for"]


@functools.cache
def arithmetic_for(field: Field) -> Arithmetic:
    """The circuits of a field. Each is derived when it, or its scratch size, is first needed."""
    if field.prime == 2:
        return BitArithmetic(field) if field.degree == 1 else BinaryArithmetic(field)
    return PrimeArithmetic(field) if field.degree == 1 else ExtensionArithmetic(field)
