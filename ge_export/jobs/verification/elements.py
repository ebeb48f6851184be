"""Random field elements for samples."""

import math

import numpy as np

from ge_export.spec import Field
from ge_export.spec.layout import Matrices, element_type


def random_elements(field: Field, shape: tuple[int, ...], random: np.random.Generator) -> Matrices:
    """In fields of more than 16, one in eight is an extreme, on which carries run and tests for zero fire."""
    kind, order, count = element_type(field), field.order, math.prod(shape)
    if order == 2:
        return np.unpackbits(np.frombuffer(random.bytes(-(-count // 8)), np.uint8), count=count).reshape(
            shape
        )
    if kind is object:
        values = [int.from_bytes(random.bytes(field.bits // 8 + 8)) % order for _ in range(count)]
        elements = np.array(values, object).reshape(shape)
    else:
        elements = random.integers(0, order, shape, kind)
    if order > 16:
        powers = [1 << bit for bit in range((order - 1).bit_length())]
        extremes = np.array(
            [*powers, *(order - power for power in powers), *[0, 1, order - 1] * len(powers)], kind
        )
        chosen = random.integers(0, 8, shape, np.uint8) == 0
        elements[chosen] = random.choice(extremes, chosen.sum())
    return elements
