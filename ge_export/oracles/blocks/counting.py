"""Counting the entries of a vector that are not zero: its Hamming weight."""

from ge_export.arithmetic import Arithmetic
from ge_export.ir import Builder, Int, Qubit, routine, updated
from ge_export.oracles.blocks.operands import arithmetic_of, check_qubits, checked_size, computed


def count_garbage(field: object, count: int) -> int:
    """The qubits of `garbage` that `count_nonzero` takes.

    >>> from ge_export.oracles import blocks
    >>> blocks.count_garbage(2, 7), blocks.count_garbage(16, 7)
    (4, 25)
    """
    count = checked_size("count", count)
    return count * arithmetic_of(field).bits - count.bit_count()


def count_nonzero(
    b: Builder,
    field: object,
    values: Qubit,
    count: int,
    total: Qubit,
    *,
    stride: int = 1,
    garbage: Qubit | None = None,
) -> None:
    """Write how many of `count` elements, `stride` elements apart, are not zero.

    `total` has count.bit_length() qubits, into which the number is XORed, lowest bit first. With `garbage`
    over GF(2), the adders work on the values themselves, which stay changed until the block is undone.

    >>> from ge_export.ir import Builder, Qubit
    >>> from ge_export.oracles import blocks
    >>> b = Builder()
    >>> blocks.count_nonzero(b, 3, Qubit("values"), 3, Qubit("total"))
    >>> ge.run(b.circuit(values=6, total=2), blocks.to_bits(3, [[2, 0, 1]]))[0, 6:8].tolist()
    [0, 1]
    """
    check_qubits(b, values=values, total=total)
    count, stride = checked_size("count", count), checked_size("stride", stride)
    _count_nonzero(
        b, values, total, garbage=garbage, arithmetic=arithmetic_of(field), count=count, stride=stride
    )


@routine()
def _count_nonzero(
    b: Builder,
    values: Qubit,
    total: Qubit,
    *,
    garbage: Qubit | None,
    arithmetic: Arithmetic,
    count: int,
    stride: int,
) -> None:
    """Writes the number of entries that are not zero."""
    bits, size = arithmetic.bits, count_garbage(arithmetic, count)
    b.declare(updated(values, ((count - 1) * stride + 1) * bits), updated(total, count.bit_length()))
    b.declare(*([updated(garbage, size)] if garbage else []))

    def add_up(spare: Qubit) -> list[Qubit]:
        if bits == 1:
            return _sum_of_bits(b, values, stride, count, spare)
        with b.loop("entry", 0, count) as entry:
            arithmetic.record_nonzero(b, values + entry * (stride * bits), spare + entry * (bits - 1))
        return _sum_of_bits(b, spare, bits - 1, count, spare + count * (bits - 1))

    with computed(b, garbage, size, add_up) as digits:
        for position, digit in enumerate(digits):
            b.cx(digit, total + position)


def _sum_of_bits(b: Builder, bits: Qubit, stride: int, count: int, carries: Qubit) -> list[Qubit]:
    """The qubits of the sum. Adders reduce the bits of one weight to one, and carry to twice that weight."""
    digits = []
    while count:
        _add_up(b, bits, stride, count, carries)
        digits.append(bits)
        bits, stride, count = carries, 1, count // 2
        carries += count
    return digits


def _add_up(b: Builder, bits: Qubit, stride: int, count: int, carries: Qubit) -> None:
    """Leaves the parity in the first bit, and count // 2 carries, at a depth logarithmic in the count."""

    def bit(at: Int) -> Qubit:
        return bits + at * stride

    while count > 2:
        adders, left_over = divmod(count, 3)
        with b.loop("adder", 0, adders) as at:
            first = left_over + at
            _full_adder(b, bit(first), bit(first + adders), bit(first + 2 * adders), carries + at)
        count, carries = left_over + adders, carries + adders
    if count == 2:
        b.logical_and(bit(0), bit(1), carries)
        b.cx(bit(1), bit(0))


@routine()
def _full_adder(b: Builder, first: Qubit, second: Qubit, third: Qubit, carry: Qubit) -> None:
    """Leaves the sum of three bits in the first, and their majority a ^ (a ^ b)(a ^ c) in the carry."""
    b.declare(updated(first), updated(second), updated(third), updated(carry))
    b.cx(first, second)
    b.cx(first, third)
    b.logical_and(second, third, carry)
    b.cx(first, carry)
    b.cx(second, first)
    b.cx(third, first)
