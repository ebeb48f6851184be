"""Products modulo a large prime of n bits, with in-place adders and scratch linear in n."""

from ge_export.arithmetic.bits import flip_all, xor_constant, xor_into
from ge_export.arithmetic.prime.adders import add_integer
from ge_export.arithmetic.prime.modular import reduce_once
from ge_export.ir import Builder, Qubit, routine


def scratch_size(prime: int) -> int:
    """Without the run that follows it, which a modular addition needs and `compute_negated` may borrow."""
    width = prime.bit_length()
    return 2 * width + 3 + (1 if _is_mersenne(prime) else width)


def compute_negated(b: Builder, left: Qubit, right: Qubit, scratch: Qubit, prime: int) -> Qubit:
    """Return where -left * right modulo p now lies. The rest of the scratch holds garbage."""
    width = prime.bit_length()
    product, borrow, rest = scratch + 1, scratch + (2 * width + 2), scratch + (2 * width + 3)
    _negated_product(b, left, right, scratch, borrow, rest, width=width)
    if _is_mersenne(prime):
        _fold(b, product, rest, prime=prime)
    else:
        # The lowest bit of twice the product is zero, so it serves as the adders' carry.
        _remainder(b, product, rest, scratch, prime=prime)
    return product


def _is_mersenne(prime: int) -> bool:
    return prime & (prime + 1) == 0


@routine("negated_double_product")
def _negated_product(
    b: Builder, left: Qubit, right: Qubit, product: Qubit, borrow: Qubit, carry: Qubit, *, width: int
) -> None:
    """Write -2 * left * right in two's complement, adding or subtracting one row for each bit."""
    xor_into(b, left, product, width)
    # Adding or subtracting is cheaper than adding or not. It gives 2^width * (left + right) too much.
    with b.loop("row", 0, width) as row:
        with b.within():
            flip_all(b, left, width, right + row)
        with b.apply():
            add_integer(b, left, product + row, right + row, product + (row + width), width)
    high, top, sign = product + width, product + 2 * width, product + (2 * width + 1)
    with b.inverted():
        add_integer(b, left, high, carry, top, width)
        add_integer(b, right, high, carry, borrow, width)
    b.ccx(top, borrow, sign)
    b.cx(borrow, top)
    b.cx(top, sign)


@routine("remainder_mod_p")
def _remainder(b: Builder, number: Qubit, divisor: Qubit, carry: Qubit, *, prime: int) -> None:
    """Divide a signed number by p without restoring, which leaves the remainder in its low half."""
    width = prime.bit_length()
    with b.within():
        xor_constant(b, prime, divisor)
    with b.apply():
        with b.loop("done", 0, width) as done:
            window = number + (width - 1 - done)
            with b.within():
                b.x(window + (width + 1))
                flip_all(b, window, width + 1, window + (width + 1))
            with b.apply():
                add_integer(b, divisor, window, carry, window + width, width)
    xor_constant(b, prime, divisor, number + width)
    add_integer(b, divisor, number, carry, number + (width - 1), width - 1)
    b.cx(divisor + (width - 1), number + (width - 1))


@routine("fold_mod_p")
def _fold(b: Builder, number: Qubit, scratch: Qubit, *, prime: int) -> None:
    """Reduce a negated product modulo p = 2^n - 1 by adding its halves, which leaves it in the low one."""
    width = prime.bit_length()
    sign = number + 2 * width
    # A product modulo p is zero only if it is zero. Otherwise the complement of its residue is p minus it.
    flip_all(b, number, 2 * width, sign)
    add_integer(b, number + width, number, sign, scratch, width)
    reduce_once(b, number, scratch, scratch + 1, prime=prime)
    flip_all(b, number, width, sign)
