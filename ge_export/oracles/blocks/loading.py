"""Bringing classical vectors and matrices into a circuit.

The bits of a row are packed into integers, and one routine loops over an integer's bits. So a compact file
has a call for each 120 bits of data, and not a line for each gate.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ge_export.arithmetic import Arithmetic, constants
from ge_export.arithmetic.bits import flip, xor_into
from ge_export.errors import InputError, shown
from ge_export.ir import Builder, Int, Operand, Qubit, kept, minimum, power_of_two, routine, updated, zero
from ge_export.oracles.blocks.elements import AnyValues, checked_elements, to_bits
from ge_export.oracles.blocks.operands import arithmetic_of, check_qubits, checked_size, given_or_ancillas

_WORD_BITS = 30
"""The bits of data in one integer, which then fits the 32-bit integers of any consumer."""
_LINE_BITS = 4 * _WORD_BITS


@dataclass(frozen=True)
class _Rows:
    """The gates for the set bits of classical rows, each of `columns` entries that lie `step` qubits apart.

    Bit t of an entry flips qubit t of its target, under the control `source` if there is one. With `adds`,
    it adds element t from `source` to its target instead, and scratch follows the last of those elements.
    """

    arithmetic: Arithmetic
    columns: int
    step: int
    adds: bool = False

    def load(self, b: Builder, bits: NDArray[np.uint8], target: Qubit, *source: Qubit) -> None:
        number = int.from_bytes(np.packbits(bits, bitorder="little").tobytes(), "little")
        for start in range(0, len(bits), _LINE_BITS):
            if line := (number >> start) % (1 << _LINE_BITS):
                words = [(line >> shift) % (1 << _WORD_BITS) for shift in range(0, _LINE_BITS, _WORD_BITS)]
                self._load_words(b, start, words[0], words[1], words[2], words[3], target, *source)

    def load_any(self, b: Builder, target: Qubit, source: Qubit | None = None) -> None:
        field = self.arithmetic.field
        with b.loop("entry", 0, self.columns) as entry:
            with b.loop("bit", 0, field.bits) as bit:
                self._load_bit(b, entry, bit, target, source)
            if field.prime > 2 and not self.adds:
                # All bits set is no element, so the top bit of each coefficient is flipped back.
                with b.loop("power", 1, field.degree + 1) as power:
                    self._load_bit(b, entry, power * field.digit_bits - 1, target, source)

    @routine()
    def _load_words(
        self,
        b: Builder,
        start: Int,
        first: Int,
        second: Int,
        third: Int,
        fourth: Int,
        target: Qubit,
        source: Qubit | None = None,
    ) -> None:
        """Loads 120 bits of a row, from bit `start` on."""
        bits = self.arithmetic.bits
        b.declare(updated(target, (self.columns - 1) * self.step + bits))
        if source:
            b.declare(updated(source, _copy_size(self.arithmetic)) if self.adds else kept(source))
        shifts = range(0, self.columns * bits, _WORD_BITS)
        for shift, word in zip(shifts, (first, second, third, fourth), strict=False):
            self._load_word(b, start + shift, word, target, *filter(None, [source]))

    @routine()
    def _load_word(
        self, b: Builder, start: Int, word: Int, target: Qubit, source: Qubit | None = None
    ) -> None:
        """Loads the bits of a row, from bit `start` on, for which the word has a 1."""
        bits = self.arithmetic.bits
        with b.loop("bit", 0, minimum(_WORD_BITS, self.columns * bits - start)) as bit:
            with b.when(word // power_of_two(bit) % 2):
                self._load_bit(b, (start + bit) // bits, (start + bit) % bits, target, source)

    def _load_bit(self, b: Builder, entry: Int, bit: Int, target: Qubit, source: Qubit | None) -> None:
        bits, element = self.arithmetic.bits, target + entry * self.step
        if not self.adds:
            flip(b, element + bit, source)
            return
        assert source is not None
        self.arithmetic.add(b, source + bit * bits, element, source + bits * bits)


@dataclass(frozen=True, eq=False)
class _Data:
    """`count` classical matrices of one shape, and where the entries of one lie among the qubits."""

    arithmetic: Arithmetic
    count: int
    rows: int
    columns: int
    row_step: int
    column_step: int
    bits: NDArray[np.uint8] | None
    """Of shape (count, rows, bits of a row), or None for any values."""

    @staticmethod
    def of(field: object, values: object, strides: Sequence[int] | None, *, stacked: bool) -> "_Data":
        arithmetic = arithmetic_of(field)
        array = values if isinstance(values, AnyValues) else checked_elements(arithmetic.field, values)
        shape = array.shape
        count, own = (math.prod(shape[:1]), shape[1:]) if stacked else (1, shape)
        if len(own) > 2 or (stacked and not shape):
            allowed = (
                "a sequence of elements, vectors or matrices" if stacked else "an element, vector or matrix"
            )
            raise InputError(f"the values have shape {shape}, but must be {allowed}.")
        rows, columns = (1, 1, *own)[-2:]
        row_step, column_step = (step * arithmetic.bits for step in _checked_strides(strides, own))
        bits = None if isinstance(array, AnyValues) else to_bits(arithmetic, array.reshape(count, rows, -1))
        return _Data(arithmetic, count, rows, columns, row_step, column_step, bits)

    def part(self, start: int, stop: int) -> "_Data":
        return replace(self, count=stop - start, bits=None if self.bits is None else self.bits[start:stop])

    def target(self, first: Qubit) -> Operand:
        last = (self.rows - 1) * self.row_step + (self.columns - 1) * self.column_step
        return updated(first, last + self.arithmetic.bits)


def _checked_strides(strides: object, shape: tuple[int, ...]) -> tuple[int, int]:
    """The elements from row to row and from column to column."""
    rows, columns = (1, 1, *shape)[-2:]
    if strides is None:
        return columns, 1
    if not isinstance(strides, tuple | list) or len(strides) != len(shape):
        raise InputError(f"strides is {shown(strides)}, but must have a number for each axis of {shape}.")
    down, across = (1, 1, *(checked_size("a stride", each) for each in strides))[-2:]
    common = math.gcd(down, across)
    if across // common < rows and down // common < columns:
        raise InputError(f"strides {shown(strides)} put two entries of the shape {shape} in one place.")
    return down, across


def write_constant(
    b: Builder,
    field: object,
    values: object,
    target: Qubit,
    *,
    control: Qubit | None = None,
    strides: Sequence[int] | None = None,
) -> None:
    """Write a classical element, vector or matrix into a zero target, if the control is 1 or there is none.

    It takes only NOTs or CNOTs. `values` may be `AnyValues`. `strides` has, for each axis, the number of
    elements from one entry of the target to the next. By default they follow each other, row by row.

    >>> from ge_export.ir import Builder, Qubit
    >>> from ge_export.oracles import blocks
    >>> b = Builder()
    >>> blocks.write_constant(b, 5, [3, 4], Qubit("matrix", 3), strides=(2,))  # column 1 of a 2x2 matrix
    >>> blocks.from_bits(5, ge.run(b.circuit(matrix=12), [[0]])).tolist()
    [[0, 3, 0, 4]]
    """
    check_qubits(b, target=target, control=target if control is None else control)
    _write(b, _Data.of(field, values, strides, stacked=False), target, control)


def _write(b: Builder, data: _Data, target: Qubit, control: Qubit | None = None) -> None:
    rows = _Rows(data.arithmetic, data.columns, data.column_step)
    if data.bits is None:
        with b.loop("row", 0, data.rows) as row:
            rows.load_any(b, target + row * data.row_step, control)
    else:
        for number, bits in enumerate(data.bits[0]):
            rows.load(b, bits, target + number * data.row_step, *filter(None, [control]))


def add_constant(
    b: Builder,
    field: object,
    values: object,
    target: Qubit,
    *,
    control: Qubit | None = None,
    strides: Sequence[int] | None = None,
) -> None:
    """Add a classical element, vector or matrix to any target. The arguments are those of `write_constant`.

    >>> from ge_export.ir import Builder, Qubit
    >>> from ge_export.oracles import blocks
    >>> b = Builder()
    >>> blocks.add_constant(b, 5, 3, Qubit("x"))
    >>> blocks.from_bits(5, ge.run(b.circuit(x=3), blocks.to_bits(5, [[4]]))[0, :3]).tolist()
    [2]
    """
    check_qubits(b, target=target, control=target if control is None else control)
    data = _Data.of(field, values, strides, stacked=False)
    if data.arithmetic.field.prime == 2:
        _write(b, data, target, control)
    else:
        _add_constant(b, target, *filter(None, [control]), data=data)


@routine()
def _add_constant(b: Builder, target: Qubit, control: Qubit | None = None, *, data: _Data) -> None:
    """Writes the constants into ancillas, and adds those."""
    arithmetic, columns = data.arithmetic, data.columns
    b.declare(data.target(target), *([kept(control)] if control else []))
    with b.lanes(arithmetic.bits + arithmetic.scratch_size("add"), data.rows * columns) as lanes:
        with b.within():
            _write(b, replace(data, row_step=columns * lanes.size, column_step=lanes.size), lanes[0], control)
        with b.apply(), b.loop("row", 0, data.rows) as i, b.loop("entry", 0, columns) as k:
            addend, entry = lanes[i * columns + k], target + i * data.row_step + k * data.column_step
            arithmetic.add(b, addend, entry, addend + arithmetic.bits)


def add_multiple(b: Builder, field: object, factor: int, value: Qubit, target: Qubit) -> None:
    """Add a classical multiple of one element to another. In characteristic 2 it takes only CNOTs.

    >>> from ge_export.ir import Builder, Qubit
    >>> from ge_export.oracles import blocks
    >>> b = Builder()
    >>> blocks.add_multiple(b, 7, 3, Qubit("x"), Qubit("y"))
    >>> blocks.from_bits(7, ge.run(b.circuit(x=3, y=3), blocks.to_bits(7, [[4, 1]]))[0, :6]).tolist()
    [4, 6]
    """
    check_qubits(b, value=value, target=target)
    arithmetic = arithmetic_of(field)
    if (element := checked_elements(arithmetic.field, factor)).ndim:
        raise InputError(f"factor is {shown(factor)}, but must be one element.")
    with b.ancilla(constants.multiple_scratch(arithmetic, int(element))) as scratch:
        constants.add_multiple(b, value, target, scratch, arithmetic=arithmetic, factor=int(element))


def combination_scratch(field: object, shape: tuple[int, ...]) -> int:
    """The qubits of `scratch` that `add_combination` takes for matrices of this shape, (K, rows, columns).

    >>> from ge_export.oracles import blocks
    >>> blocks.combination_scratch(16, (4, 16, 144))
    1024
    """
    data = _Data.of(field, AnyValues(shape), None, stacked=True)
    return data.count * data.rows * _copy_size(data.arithmetic)


def _copy_size(arithmetic: Arithmetic) -> int:
    """One copy of x_i holds its products with the element of each single qubit, and then scratch."""
    field = arithmetic.field
    factors = [2] * (field.digit_bits > 1) + [field.prime] * (field.degree > 1)
    scratch = [constants.multiple_scratch(arithmetic, factor) for factor in factors]
    return field.bits**2 + max([arithmetic.scratch_size("add"), *scratch])


def add_combination(
    b: Builder,
    field: object,
    matrices: object,
    x: Qubit,
    target: Qubit,
    *,
    strides: Sequence[int] | None = None,
    scratch: Qubit | None = None,
) -> None:
    """Add x_1 M_1 + ... + x_K M_K to the target, for K elements in `x` and K classical matrices or vectors.

    Each x_i is first copied once for each row, so that the rows are loaded side by side. `matrices` may be
    `AnyValues`, and `strides` are those of one matrix, as in `write_constant`.

    >>> from ge_export.ir import Builder, Qubit
    >>> from ge_export.oracles import blocks
    >>> b = Builder()
    >>> blocks.add_combination(b, 5, [[1, 2], [0, 3]], Qubit("x"), Qubit("sum"))
    >>> blocks.from_bits(5, ge.run(b.circuit(x=6, sum=6), blocks.to_bits(5, [[2, 1]]))[0, 6:12]).tolist()
    [2, 2]
    """
    check_qubits(b, x=x, target=target)
    _combine(b, _Data.of(field, matrices, strides, stacked=True), x, target, scratch)


def load_matrices(
    b: Builder,
    field: object,
    matrices: object,
    x: Qubit,
    target: Qubit,
    *,
    strides: Sequence[int] | None = None,
    scratch: Qubit | None = None,
) -> None:
    """Write M_0 + x_1 M_1 + ... + x_K M_K into a zero target: `write_constant`, then `add_combination`.

    >>> from ge_export.ir import Builder, Qubit
    >>> from ge_export.oracles import blocks
    >>> b = Builder()
    >>> blocks.load_matrices(b, 4, [[[1, 0], [0, 1]], [[0, 2], [3, 1]]], Qubit("x"), Qubit("matrix"))
    >>> blocks.from_bits(4, ge.run(b.circuit(x=2, matrix=8), blocks.to_bits(4, [[2]]))[0, 2:10]).tolist()
    [1, 3, 1, 3]
    """
    check_qubits(b, x=x, target=target)
    data = _Data.of(field, matrices, strides, stacked=True)
    _write(b, data.part(0, 1), target)
    if data.count > 1:
        _combine(b, data.part(1, data.count), x, target, scratch)


def _combine(b: Builder, data: _Data, x: Qubit, target: Qubit, scratch: Qubit | None) -> None:
    with given_or_ancillas(b, scratch, data.count * data.rows * _copy_size(data.arithmetic)) as copies:
        _add_combination(b, x, target, copies, data=data)


@routine()
def _add_combination(b: Builder, x: Qubit, target: Qubit, copies: Qubit, *, data: _Data) -> None:
    """Adds a combination of classical matrices, whose coefficients are in x."""
    arithmetic, size = data.arithmetic, _copy_size(data.arithmetic)
    b.declare(kept(x, data.count * arithmetic.bits), data.target(target))
    b.declare(zero(copies, data.count * data.rows * size))
    rows = _Rows(arithmetic, data.columns, data.column_step, adds=True)

    def copy(i: Int, row: Int) -> Qubit:
        return copies + (i * data.rows + row) * size

    with b.within(), b.loop("i", 0, data.count) as i:
        _fan_out(b, x + i * arithmetic.bits, copy(i, 0), arithmetic=arithmetic, count=data.rows)
    with b.apply():
        if data.bits is None:
            with b.loop("row", 0, data.rows) as row, b.loop("i", 0, data.count) as i:
                rows.load_any(b, target + row * data.row_step, copy(i, row))
        else:
            for number, matrix in np.ndindex(data.rows, data.count):
                rows.load(b, data.bits[matrix, number], target + number * data.row_step, copy(matrix, number))


@routine()
def _fan_out(b: Builder, value: Qubit, copies: Qubit, *, arithmetic: Arithmetic, count: int) -> None:
    """Writes the value times 2^s x^d, for each qubit s of each coefficient d, and doubles that until done."""
    field, bits, size = arithmetic.field, arithmetic.bits, _copy_size(arithmetic)

    def multiply(source: Int, product: Int, factor: int) -> None:
        operands = copies + source * bits, copies + product * bits, copies + bits * bits
        constants.add_multiple(b, *operands, arithmetic=arithmetic, factor=factor)

    xor_into(b, value, copies, bits)
    if field.degree > 1:
        with b.loop("power", 1, field.degree) as power:
            multiply((power - 1) * field.digit_bits, power * field.digit_bits, field.prime)
    if field.digit_bits > 1:
        with b.loop("power", 0, field.degree) as power, b.loop("bit", 1, field.digit_bits) as bit:
            multiply(power * field.digit_bits + bit - 1, power * field.digit_bits + bit, 2)
    for level in range((count - 1).bit_length()):
        with b.loop("copy", 0, min(1 << level, count - (1 << level))) as copy:
            xor_into(b, copies + copy * size, copies + (copy + (1 << level)) * size, bits * bits)
