"""Our field arithmetic beside Qualtran's, in plain Toffolis. Part of benchmark.py."""

from contextlib import suppress
from typing import Any

from pages import markdown_table

import ge_export as ge
from ge_export.arithmetic import arithmetic_for
from ge_export.ir import Builder, Qubit
from ge_export.support.packages import import_extra

DEGREES = (2, 3, 4, 5, 6, 8, 12, 13, 16)
PRIMES = (3, 127, 251, 3329)


def ours(field: ge.Field, kind: Any) -> int:
    arithmetic, b = arithmetic_for(field), Builder()
    operands = ["left", "right", "target"] if kind == "multiply_add" else ["value", "target"]
    getattr(arithmetic, kind)(b, *map(Qubit, [*operands, "work"]))
    return ge.count(
        b.circuit(**dict.fromkeys(operands, field.bits), work=arithmetic.scratch_size(kind))
    ).toffoli


def unitary_toffolis(bloq: Any) -> int:
    """Qualtran undoes an AND by measuring. Without measurements, that is one more Toffoli."""
    counting = import_extra("qualtran.resource_counting", "qualtran")
    cost = counting.get_cost_value(bloq, counting.QECGatesCost())
    if cost.t or cost.rotation:
        raise ValueError("the bloq is not made of Toffolis")
    return int(cost.toffoli + cost.and_bloq + cost.cswap + cost.measurement)


def qualtran_prime_product(prime: int) -> int:
    """Multiply, add and unmultiply, with the cheapest Montgomery width and window."""
    modular, bits = import_extra("qualtran.bloqs.mod_arithmetic", "qualtran"), prime.bit_length()
    products = []
    for width in range(bits + 1, bits + 4):
        for window in range(1, 7):
            with suppress(ValueError, AssertionError):  # Not every width takes every window.
                products.append(
                    unitary_toffolis(modular.DirtyOutOfPlaceMontgomeryModMul(width, window, prime))
                )
    return 2 * min(products) + unitary_toffolis(modular.ModAdd(bits, prime))


def arithmetic_table(quick: bool) -> str:
    binary, types = (import_extra(name, "qualtran") for name in ("qualtran.bloqs.gf_arithmetic", "qualtran"))

    def row(name: str, order: int, kind: str, theirs: int) -> list[object]:
        return [name, theirs, f"{theirs / ours(ge.Field.parse(order), kind):.2f}"]

    rows = []
    for degree in DEGREES[:2] if quick else DEGREES:
        theirs = unitary_toffolis(binary.GF2MulViaKaratsuba(types.QGF(2, degree)))
        rows.append(row(f"c += a·b in GF(2^{degree})", 2**degree, "multiply_add", theirs))
    for prime in PRIMES[:1] if quick else PRIMES:
        rows.append(row(f"c += a·b in GF({prime})", prime, "multiply_add", qualtran_prime_product(prime)))
    theirs = unitary_toffolis(binary.GF2Inverse(types.QGF(2, 8)))
    rows.append(row("inverse in GF(2^8), theirs with garbage", 256, "invert", theirs))
    return markdown_table(["Operation", "Qualtran's Toffolis", "Times ours"], rows)
