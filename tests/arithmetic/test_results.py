"""Every operation against galois, with kept operands and clean scratch."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ge_export.arithmetic import arithmetic_for
from ge_export.arithmetic.binary.linear_maps import xor_image
from ge_export.engine import count_gates, run
from ge_export.errors import InputError
from ge_export.ir import Builder, Qubit
from ge_export.spec import Field
from tests.arithmetic.harness import OPERANDS, all_inputs, build, check, sampled_inputs, to_qubits

PRIMES = [n for n in range(2, 257) if all(n % divisor for divisor in range(2, n))]
SMALL_ORDERS = sorted(p**degree for p in PRIMES for degree in range(1, 9) if p**degree <= 128)
SMALL_ORDERS += [131, 169, 193, 243, 251, 256]
OTHER_MODULI = [
    (8, "0xd"),
    (16, "0x19"),
    (16, "0x1f"),
    (256, "0x11b"),
    (9, "x^2+1"),
    (25, "x^2+2"),
    (27, "x^3+2x^2+x+1"),
]
LARGE_FIELDS = [
    *((f"2^{degree}", None) for degree in (9, 12, 13, 16, 128)),
    *((prime, None) for prime in (257, 3329, 65521, 65537, 2**17 - 1, 2**32 - 5, 2**61 - 1, 2**127 - 1)),
    *((order, None) for order in ("3^6", "3^10", "5^7", "7^5", "251^2")),
    ("65537^2", "x^2+3"),
    ("131071^3", "x^3+3"),
]


def variants(field):
    """The values of `measured` to try. The largest fields bring no new measured circuits."""
    return [False, True] if field.bits < 51 or field.order == 2**61 - 1 else [False]


@pytest.mark.parametrize(("order", "modulus"), [(order, None) for order in SMALL_ORDERS] + OTHER_MODULI)
def test_small_fields_on_all_inputs(order, modulus):
    field = Field.parse(order, modulus)
    for kind in OPERANDS:
        check(field, kind, all_inputs(field, kind), variants(field))


@pytest.mark.parametrize(("order", "modulus"), LARGE_FIELDS)
def test_large_fields_on_edge_and_random_inputs(order, modulus):
    field = Field.parse(order, modulus)
    for kind in OPERANDS:
        check(field, kind, sampled_inputs(field, kind), variants(field))


@pytest.mark.parametrize("prime", [3329, 16411])
def test_every_inverse_by_a_large_table_and_by_euclid(prime):
    field = Field.parse(prime)
    check(field, "invert", all_inputs(field, "invert"))


@pytest.mark.parametrize(("modulus", "product"), [("0x11b", 0x1B), ("0x11d", 0x1D)])
def test_the_modulus_decides_the_product(modulus, product):
    field = Field.parse(256, modulus)
    before, after = (
        to_qubits(field, "multiply_add", np.array([[0x80], [2], [sum_]])) for sum_ in (0, product)
    )
    assert (run(build(field, "multiply_add"), before) == after).all()


@pytest.mark.parametrize("order", [2, 5, 9, 16, 127])
@pytest.mark.parametrize("kind", ["add", "controlled_add", "multiply_add"])
def test_subtraction_undoes_addition(order, kind):
    field = Field.parse(order)
    adding, b = build(field, kind), Builder()
    b.add(*adding.body)
    getattr(arithmetic_for(field), kind.replace("add", "subtract"))(
        b, *map(Qubit, OPERANDS[kind]), Qubit("work")
    )
    before = to_qubits(field, kind, sampled_inputs(field, kind))
    after = run(b.circuit(**{register.name: register.size for register in adding.registers}), before)
    assert (after[:, : before.shape[1]] == before).all()
    assert not after[:, before.shape[1] :].any()


@st.composite
def fields(draw):
    """The first prime, or irreducible modulus, at or after a random number."""
    prime = draw(st.sampled_from([2, 2, 3, 5, 7, 13, 37, None, None]))
    if prime is None:
        start = draw(st.integers(9, 24).flatmap(lambda bits: st.integers(1 << (bits - 1), 1 << bits)))
        candidates = ((order, None) for order in range(start, 2 * start))
    else:
        order = prime ** draw(st.integers(2, 24 if prime == 2 else 4))
        start = draw(st.integers(0, order - 1))
        candidates = ((order, order + (start + step) % order) for step in range(order))
    for order, modulus in candidates:
        try:
            return Field.parse(order, modulus)
        except InputError:
            continue
    raise AssertionError("every such range holds a field")


@settings(max_examples=8)
@given(fields())
def test_random_fields_and_moduli(field):
    for kind in OPERANDS:
        check(field, kind, sampled_inputs(field, kind, count=8))


@pytest.mark.parametrize(("order", "modulus"), [("65521^8", "x^8+x+12"), ("3^26", None)])
def test_inverses_with_many_constants_in_their_conjugations(order, modulus):
    """The first has too many for a network each, and the second has short runs of them that recur."""
    field = Field.parse(order, modulus)
    check(field, "invert", sampled_inputs(field, "invert", count=4), variants=[True])


def test_a_dense_linear_map_takes_fewer_cnots_than_it_has_ones():
    random, b = np.random.default_rng(0), Builder()
    matrix, values = random.integers(0, 2, (200, 190)), random.integers(0, 2, (16, 200))
    xor_image(b, Qubit("value"), Qubit("image"), [int("".join(map(str, row[::-1])), 2) for row in matrix])
    circuit = b.circuit(value=200, image=190)
    assert (run(circuit, values) == np.hstack([values, values @ matrix % 2])).all()
    assert count_gates(circuit).cnot < 0.6 * matrix.sum()
