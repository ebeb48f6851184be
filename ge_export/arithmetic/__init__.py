"""Reversible arithmetic for every finite field."""

import functools

from ge_export.arithmetic.gf2 import BitArithmetic
from ge_export.arithmetic.interface import Arithmetic, OperationKind
from ge_export.spec import Field

__all__ = ["Arithmetic", "OperationKind", "arithmetic_for"]


@functools.cache
def arithmetic_for(field: Field) -> Arithmetic:
    if field.order == 2:
        return BitArithmetic(field)
    raise NotImplementedError(field)
