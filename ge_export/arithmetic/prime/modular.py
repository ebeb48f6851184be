"""Addition, doubling and negation modulo an odd prime of n bits, from ripple-carry circuits."""

from ge_export.arithmetic.bits import (
    flip,
    flip_all,
    flip_if_all,
    flip_if_all_scratch,
    move,
    qubits,
    xor_constant,
)
from ge_export.arithmetic.masks import ones
from ge_export.arithmetic.prime.adders import (
    add_integer,
    add_with_overflow_if,
    flip_if_less,
    flip_if_set_and_less,
)
from ge_export.ir import Builder, Qubit, routine


def addition_scratch(prime: int) -> int:
    """For `add`, `controlled_add` and `double`, with a prime of at least three bits."""
    return prime.bit_length() - 1


def add(b: Builder, value: Qubit, target: Qubit, scratch: Qubit, prime: int) -> None:
    """7n - 6 Toffolis. The sum was reduced exactly if it ends below the value, which clears the flag."""
    width, reduced, rest = prime.bit_length(), scratch, scratch + 1
    add_integer(b, value, target, rest, reduced, width)
    reduce_once(b, target, reduced, rest, prime=prime)
    flip_if_less(b, target, value, reduced, rest, width)


def controlled_add(
    b: Builder, control: Qubit, value: Qubit, target: Qubit, scratch: Qubit, prime: int
) -> None:
    """8n - 2 Toffolis."""
    width, reduced, rest = prime.bit_length(), scratch, scratch + 1
    add_with_overflow_if(b, control, value, target, rest, reduced, width)
    reduce_once(b, target, reduced, rest, prime=prime)
    flip_if_set_and_less(b, control, target, value, reduced, rest, width)


@routine("double_mod_p")
def double(b: Builder, target: Qubit, scratch: Qubit, *, prime: int) -> None:
    """Double the target modulo p."""
    top, reduced = prime.bit_length() - 1, scratch
    move(b, target + top, reduced)
    with b.loop("done", 0, top) as done:
        move(b, target + (top - done - 1), target + (top - done))
    reduce_once(b, target, reduced, scratch + 1, prime=prime)
    b.cx(target, reduced)


@routine("reduce_once")
def reduce_once(b: Builder, target: Qubit, top: Qubit, scratch: Qubit, *, prime: int) -> None:
    """Reduce a number below 2p modulo p. Its extra top bit ends set if p was subtracted."""
    width = prime.bit_length()
    addend = (1 << width) - prime
    # One chain of carries serves both the comparison and the subtraction. The addend is odd.
    carry_into = dict(enumerate([target, *qubits(scratch, width - 2), top], 1))

    def toggle_carry(bit: int) -> None:
        b.ccx(target + bit, carry_into[bit], carry_into[bit + 1])
        if addend >> bit & 1:
            b.cx(target + bit, carry_into[bit + 1])
            b.cx(carry_into[bit], carry_into[bit + 1])

    for bit in range(1, width):
        toggle_carry(bit)
    for bit in reversed(range(1, width)):
        b.ccx(top, carry_into[bit], target + bit)
        if bit > 1:
            toggle_carry(bit - 1)
    xor_constant(b, addend, target, top)


def negation_scratch(prime: int, controlled: bool) -> int:
    span = _offset_span(prime)
    return max(span if span > 2 else 0, flip_if_all_scratch(prime.bit_length() - 1 + controlled))


def negate(b: Builder, control: Qubit | None, target: Qubit, scratch: Qubit, prime: int) -> None:
    """Complement and add p + 1, which gives p - target. Then exchange the patterns p and 0."""
    width, span = prime.bit_length(), _offset_span(prime)
    flip_all(b, target, width, control)
    if span:
        _add_odd_constant(b, control, (prime + 1) >> (width - span), target + (width - span), scratch, span)
    with b.within():
        for bit in ones(prime)[1:]:
            b.cx(target, target + bit)
        flip_all(b, target + 1, width - 1)
    with b.apply():
        flip_if_all(b, qubits(target + 1, width - 1) + ([control] if control else []), target, scratch)


def _offset_span(prime: int) -> int:
    """How many high bits an addition of p + 1 can change."""
    return prime.bit_length() - ones(prime + 1)[0]


def _add_odd_constant(
    b: Builder, control: Qubit | None, constant: int, target: Qubit, scratch: Qubit, width: int
) -> None:
    top = width - 1
    if width == 2:
        flip_if_all(b, [target] + ([control] if control else []), target + top, scratch)
        flip(b, target, control)
    else:
        with b.within():
            xor_constant(b, constant % (1 << top), scratch, control)
        with b.apply():
            add_integer(b, scratch, target, scratch + top, target + top, top)
    flip(b, target + top, control)  # The top bit of p + 1 is that of p.
