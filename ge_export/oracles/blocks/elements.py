"""Classical field elements, and the qubit values that hold them."""

import operator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ge_export.errors import InputError, shown
from ge_export.oracles.blocks.operands import arithmetic_of, checked_size
from ge_export.spec import Field, layout


@dataclass(frozen=True)
class AnyValues:
    """Stands for any array of this shape, in a block that loads one.

    The block then has every gate that some array needs, so its costs bound those for all of them.

    >>> from ge_export.ir import Builder, Qubit
    >>> from ge_export.oracles import blocks
    >>> b = Builder()
    >>> blocks.write_constant(b, 16, blocks.AnyValues((5, 5)), Qubit("matrix"))
    >>> ge.count(b.circuit(matrix=100)).nots
    100
    """

    shape: tuple[int, ...]
    """The length of each axis."""

    def __post_init__(self) -> None:
        if not isinstance(self.shape, tuple | list):
            raise InputError(f"a shape is {shown(self.shape)}, but must be a tuple, such as (3, 4).")
        object.__setattr__(self, "shape", tuple(checked_size("an axis", each) for each in self.shape))


def _types_in(given: object) -> set[type]:
    return set().union(*map(_types_in, given)) if isinstance(given, list | tuple) else {type(given)}


def checked_elements(field: Field, given: object) -> NDArray[Any]:
    for kind in _types_in(given):
        if hasattr(kind, "irreducible_poly") and (own := Field.parse(kind)) != field:
            raise InputError(f"a galois array is over {own.title}, but must be over {field.title}.")
    try:  # As objects, Python's integers keep every digit.
        array = np.asarray(given, None if isinstance(given, np.ndarray) else object)
        if array.dtype.kind not in "biu":
            array = np.array([operator.index(each) for each in array.flat], object).reshape(array.shape)
    except (TypeError, ValueError):
        array = np.empty(0)
    if not (array.size and int(array.min()) >= 0 and int(array.max()) < field.order):
        raise InputError(
            f"{shown(given)} is given as elements of {field}, which must be integers from 0 to "
            f"{field.order - 1}, in rows of one length."
        )
    return array.astype(layout.element_type(field))


def to_bits(field: object, elements: object) -> NDArray[np.uint8]:
    """The qubit values of elements, for `ge.run`. The last axis grows by the factor `Field.bits`.

    >>> from ge_export.oracles import blocks
    >>> blocks.to_bits(5, [[1, 4], [3, 0]]).tolist()
    [[1, 0, 0, 0, 0, 1], [1, 1, 0, 0, 0, 0]]
    """
    known = arithmetic_of(field).field
    array = checked_elements(known, elements)
    return layout.to_bits(known, array.reshape(1, -1)).reshape(*array.shape[:-1], -1)


def from_bits(field: object, bits: object) -> NDArray[Any]:
    """The inverse of `to_bits`. Bits that hold no element of the field are refused.

    >>> from ge_export.oracles import blocks
    >>> blocks.from_bits(5, [1, 0, 0, 0, 0, 1]).tolist()
    [1, 4]
    """
    known, array = arithmetic_of(field).field, checked_elements(Field(2), bits)
    if not array.ndim or array.shape[-1] % known.bits:
        raise InputError(f"the bits have shape {array.shape}, but an element of {known} takes {known.bits}.")
    elements = layout.from_bits(known, array.reshape(1, -1), 1).reshape(*array.shape[:-1], -1)
    if len(invalid := np.argwhere(elements < 0)):
        raise InputError(f"the bits of entry {invalid[0].tolist()} hold no element of {known}.")
    return elements
