"""Where a matrix sits in the `matrix` register."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ge_export.spec.field import Field

Matrices = NDArray[Any]
"""Integers of shape (matrices, rows, columns). Elements past 62 bits are Python integers."""


def element_type(field: Field) -> Any:
    """The smallest NumPy type that holds the field's elements and their qubit patterns."""
    return np.uint8 if field.bits <= 8 else np.int64 if field.bits <= 62 else object


def to_bits(field: Field, matrices: Matrices) -> NDArray[np.uint8]:
    """One row of qubit values for each matrix."""
    rest = np.asarray(matrices, element_type(field)).reshape(len(matrices), -1)
    if field.order == 2:
        return rest
    bits = np.empty((*rest.shape, field.degree, field.digit_bits), np.uint8)
    for power in range(field.degree):
        digit, rest = rest % field.prime, rest // field.prime
        for bit in range(field.digit_bits):
            bits[:, :, power, bit] = (digit >> bit) & 1
    return bits.reshape(len(matrices), -1)


def from_bits(field: Field, bits: NDArray[np.uint8], columns: int) -> Matrices:
    """The matrices that rows of qubit values hold. An entry that is no element of the field becomes -1."""
    kind = np.int64 if field.bits <= 62 else object
    grouped = bits.reshape(len(bits), -1, columns, field.degree, field.digit_bits)
    entries = np.zeros(grouped.shape[:3], kind)
    valid = np.ones(entries.shape, bool)
    for power in reversed(range(field.degree)):
        digit: Any = sum(grouped[..., power, bit].astype(kind) << bit for bit in range(field.digit_bits))
        valid &= digit < field.prime
        entries = entries * field.prime + digit
    entries[~valid] = -1
    return entries
