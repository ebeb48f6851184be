import functools

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from ge_export import Field
from ge_export.arithmetic import arithmetic_for
from ge_export.constructions.parts.block_product import BlockProduct
from ge_export.constructions.parts.matrix import Matrix
from ge_export.constructions.parts.product_costs import ProductCosts
from ge_export.engine import count_gates, run
from ge_export.ir import Builder, Circuit, Qubit
from ge_export.spec.layout import from_bits, to_bits

SIDE = 40


@functools.cache
def shared(order):
    """One builder for each field, so that the routines are built once. C, A and B lie side by side."""
    b, matrix = Builder(), Matrix(Qubit("m"), SIDE, 3 * SIDE, 1, 1, arithmetic_for(Field.parse(order)))
    return b, matrix, BlockProduct.of_entries(b, matrix)


def product_circuit(order, sizes):
    builder, matrix, product = shared(order)
    b = builder.fork()
    product.add(b, tuple(matrix.entry(0, block * SIDE) for block in range(3)), sizes, most=min(sizes))
    return b.circuit(m=matrix.size)


def predicted(costs, rows, inner, columns):
    """The choices of `ProductCosts`, followed down all levels."""
    halves = rows // 2, inner // 2, columns // 2
    if min(halves) and costs.halving_pays(rows, inner, columns):
        return costs.halved(rows, inner, columns) - 7 * (costs.direct(*halves) - predicted(costs, *halves))
    return costs.direct(rows, inner, columns)


@settings(max_examples=25)
@given(st.sampled_from([2, 2, 4, 3, 9]), st.tuples(*[st.integers(1, 9)] * 3))
@example(2, (35, 37, 39))  # Strassen steps with all three odd edges, on paired products.
@example(9, (12, 13, 11))  # Pairing where signs matter.
@example(3, (24, 25, 27))  # A Strassen step where signs matter.
def test_products_are_right_and_cost_what_they_were_chosen_by(order, sizes):
    (rows, inner, columns), (_, matrix, product) = sizes, shared(order)
    field, circuit = matrix.arithmetic.field, product_circuit(order, sizes)
    before = np.random.default_rng(0).integers(0, order, (SIDE, 3 * SIDE))
    expected = field.galois()(before)
    left, right = expected[:rows, SIDE : SIDE + inner], expected[:inner, 2 * SIDE : 2 * SIDE + columns]
    expected[:rows, :columns] += np.add.reduce(left[:, :, None] * right[None], axis=1)
    bits = run(circuit, to_bits(field, before[None]))
    assert from_bits(field, bits[:, : matrix.size], 3 * SIDE)[0].tolist() == expected.tolist()
    assert not bits[:, matrix.size :].any()
    assert count_gates(circuit).toffoli == predicted(product.costs, *sizes) <= product.costs.plain(*sizes)


@pytest.mark.parametrize(
    ("sizes", "toffolis"),
    [((5, 1, 6), 30), ((2, 2, 2), 7), ((5, 2, 6), 30 + 5 + 6), ((8, 8, 8), 320), ((16, 16, 16), 7 * 320)],
)
def test_each_size_takes_its_cheapest_way_over_gf2(sizes, toffolis):
    assert count_gates(Circuit((), product_circuit(2, sizes).body)).toffoli == toffolis


@given(st.integers(1, 300), st.integers(0, 100), st.tuples(*[st.integers(1, 250_000)] * 3))
def test_no_choice_costs_more_than_the_plain_product(product, addition, sizes):
    costs = ProductCosts(product, addition)
    assert predicted(costs, *sizes) <= costs.plain(*sizes)
