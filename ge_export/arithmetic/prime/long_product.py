"""Products modulo a large prime of n bits, with in-place sums and scratch linear in n."""

from ge_export.arithmetic.bits import flip_all, xor_constant, xor_into
from ge_export.arithmetic.prime.adders import add_integer
from ge_export.arithmetic.prime.modular import RippleCarryModulus
from ge_export.ir import Builder, Qubit, routine


def scratch_size(prime: int) -> int:
    """The qubits of a product and its garbage. The scratch of a modular addition must follow them."""
    width = prime.bit_length()
    return 2 * width + 3 + (1 if _is_mersenne(prime) else width)


def compute_negated(
    modulus: RippleCarryModulus, b: Builder, left: Qubit, right: Qubit, scratch: Qubit
) -> Qubit:
    """Return where -left * right modulo p now lies. The rest of the scratch holds garbage."""
    width, carries = modulus.bits, modulus.carries_at(scratch + scratch_size(modulus.prime))
    product, borrow, rest = scratch + 1, scratch + (2 * width + 2), scratch + (2 * width + 3)
    _negated_product(b, left, right, scratch, borrow, rest, width=width, carries=carries)
    if _is_mersenne(modulus.prime):
        _fold(modulus, b, product, rest)
    else:
        # The lowest bit of twice the product is zero, so it serves as the adders' carry.
        _remainder(b, product, rest, scratch, prime=modulus.prime, carries=carries)
    return product


def _is_mersenne(prime: int) -> bool:
    return prime & (prime + 1) == 0


@routine("negated_double_product")
def _negated_product(
    b: Builder,
    left: Qubit,
    right: Qubit,
    product: Qubit,
    borrow: Qubit,
    carry: Qubit,
    *,
    width: int,
    carries: Qubit | None,
) -> None:
    """Write -2 * left * right in two's complement, adding or subtracting one row for each bit."""
    xor_into(b, left, product, width)
    # A controlled addition would take more Toffolis than this. Row i adds 2^i left if bit i of `right` is
    # clear, and 2^i (2^width - left) if it is set. The total is 2^width (left + right) - 2 left right.
    with b.loop("row", 0, width) as row:
        with b.within():
            flip_all(b, left, width, right + row)
        with b.apply():
            sum_, overflow = product + row, product + (row + width)
            add_integer(b, left, sum_, right + row, overflow, width, carries=carries, overflow_is_zero=True)
    high, top, sign = product + width, product + 2 * width, product + (2 * width + 1)
    with b.inverted():
        add_integer(b, left, high, carry, top, width, carries=carries)
        add_integer(b, right, high, carry, borrow, width, carries=carries)
    # The two borrows, in `top` and `borrow`, become the top two bits: minus their sum.
    b.logical_and(top, borrow, sign)
    b.cx(borrow, top)
    b.cx(top, sign)


@routine("remainder_mod_p")
def _remainder(
    b: Builder, number: Qubit, divisor: Qubit, carry: Qubit, *, prime: int, carries: Qubit | None
) -> None:
    """Divide a signed number by p without restoring, which leaves the remainder in its low half."""
    width = prime.bit_length()
    with b.within():
        xor_constant(b, prime, divisor)
    with b.apply():
        with b.loop("done", 0, width) as done:
            window = number + (width - 1 - done)
            # Add p if the sign above the window is set, and otherwise subtract it: x - p = NOT (NOT x + p).
            with b.within():
                b.x(window + (width + 1))
                flip_all(b, window, width + 1, window + (width + 1))
            with b.apply():
                add_integer(b, divisor, window, carry, window + width, width, carries=carries)
    xor_constant(b, prime, divisor, number + width)  # A negative remainder gains p once more.
    add_integer(b, divisor, number, carry, number + (width - 1), width - 1, carries=carries)
    b.cx(divisor + (width - 1), number + (width - 1))


@routine("fold_mod_p")
def _fold(modulus: RippleCarryModulus, b: Builder, number: Qubit, scratch: Qubit) -> None:
    """Reduce a negated product modulo p = 2^n - 1 by adding its halves, which leaves it in the low one."""
    width, carries = modulus.bits, modulus.carries_at(scratch + 1)
    sign = number + 2 * width
    # Unless the product is zero, its sign is set. Complementing and carrying in the sign then make it
    # positive. Its residue r is not zero either, so complementing that gives p - r.
    flip_all(b, number, 2 * width, sign)
    add_integer(b, number + width, number, sign, scratch, width, carries=carries, overflow_is_zero=True)
    modulus.reduce_once(b, number, scratch, scratch + 1)
    flip_all(b, number, width, sign)
