import itertools

import numpy as np
import pytest
from hypothesis import given, settings

from ge_export import InputError, Spec, build, window_loss_bound
from ge_export.engine import count_gates
from ge_export.ir import Call, Circuit, routines
from tests.constructions.checks import ELIMINATIONS, apply, counterexample, plain_spec, specs

each_construction = pytest.mark.parametrize("construction", ELIMINATIONS)


def check(spec):
    assert counterexample(spec, 128) is None


@settings(max_examples=64)
@given(specs())
def test_any_options(spec):
    check(spec)


@each_construction
@pytest.mark.parametrize(
    ("field", "shape", "window", "inverse"),
    [(2, "17x18", 17, False), (2, "9x7", 4, True), (8, "4x5", 4, False)],
)
def test_every_marked_and_has_a_zero_target(construction, field, shape, window, inverse):
    """An AND's four T gates, and the measurement that undoes it, are wrong on any other target."""
    options = {"flag": True, "reduce": True, "inverse": inverse, "window": window}
    spec = Spec(field, shape, construction=construction, gates="clifford+t", uncompute="measure", **options)
    assert counterexample(spec, 128) is None


@each_construction
@pytest.mark.parametrize(("field", "shape"), [(2, "1x3"), (2, "4x5"), (4, "4x5")])
def test_a_window_of_one_row(construction, field, shape):
    check(Spec(field, shape, construction=construction, window=1, reduce=True))


@pytest.mark.parametrize("given", [None, "lean", {"field": 2, "shape": "2x2"}])
def test_build_takes_only_a_spec(given):
    with pytest.raises(InputError, match="build takes a Spec"):
        build(given)


def test_only_a_built_circuit_has_a_spec():
    spec = Spec(2, "2x3", gates="clifford+t")
    assert build(spec).origin.spec == spec
    assert build(spec).inverse().origin is None


@settings(max_examples=20)
@given(specs(fields=[2], largest=70))
def test_larger_binary_shapes(spec):
    check(spec)


@each_construction
def test_every_combination_of_options(construction):
    for pivots, narrow, reduce, flag in itertools.product([2, 3], *[[False, True]] * 3):
        options = {"pivots": pivots, "reduce": reduce, "flag": flag, "inverse": reduce != flag}
        check(plain_spec(2, "3x4", construction, **options, **({"window": 2} if narrow else {})))


@each_construction
@pytest.mark.parametrize(
    ("field", "shape"),
    [(2, "1x1"), (3, "1x1"), (2, "1x5"), (3, "5x1"), (3, "26x30"), (9, "6x7"), (256, "12x13"), (127, "5x6")],
)
def test_edge_shapes_and_more_fields(construction, field, shape):
    check(plain_spec(field, shape, construction, flag=True, reduce=True))


@pytest.mark.parametrize(
    ("field", "construction"),
    [(125, "systolic"), (3329, "borrowed"), ("2^61-1", "lean"), ("2^128", "paper-serial")],
)
def test_large_fields(field, construction):
    assert counterexample(Spec(field, "2x3", construction=construction, flag=True, reduce=True), 16) is None


@pytest.mark.parametrize("construction", ["paper-serial", "paper-parallel"])
def test_the_papers_examples_over_gf5(construction):
    inputs = [[[0, 3, 1], [2, 1, 0], [2, 4, 3]], [[1, 3, 0], [2, 3, 4], [3, 3, 0]]]
    outputs, _ = apply(Spec(5, "3x3", construction=construction), inputs)
    assert outputs.tolist() == [[[0, 3, 0], [2, 3, 2], [2, 4, 4]], [[1, 3, 0], [2, 1, 2], [3, 3, 3]]]


@each_construction
@pytest.mark.parametrize("order", [2, 5, 4])
def test_matrix_inverses_agree_with_galois(construction, order):
    spec = plain_spec(order, "4x8", construction, reduce=True, flag=True, window=4)
    field = spec.field.galois()
    squares = field(np.random.default_rng(1).integers(0, order, (24, 4, 4)))
    outputs, ok = apply(spec, [np.hstack([square, field.Identity(4)]) for square in squares])
    assert ok.tolist() == [np.linalg.matrix_rank(square) == 4 for square in squares]
    assert ok.any()
    for square, output in zip(squares[ok], outputs[ok], strict=True):
        assert output[:, 4:].tolist() == np.linalg.inv(square).tolist()


def test_flag_asks_for_the_left_block_not_for_full_rank():
    _, ok = apply(Spec(2, "2x3", flag=True), [[[1, 1, 0], [1, 1, 1]], [[1, 0, 0], [1, 1, 1]]])
    assert ok.tolist() == [False, True]


@each_construction
def test_a_window_changes_only_the_inputs_it_flags_and_loses_few(construction):
    matrices = np.random.default_rng(2).integers(0, 2, (4000, 16, 8))
    narrow = plain_spec(2, "16x8", construction, flag=True, window=6)
    (outputs, ok), (all_outputs, all_ok) = apply(narrow, matrices), apply(narrow.replace(window=16), matrices)
    assert (outputs[ok] == all_outputs[ok]).all()
    assert window_loss_bound(narrow) / 2 < (all_ok & ~ok).mean() <= window_loss_bound(narrow) == 8 / 2**6


def test_blocked_where_strassen_recurses():
    spec = Spec(2, "96x100", construction="blocked", window=5, reduce=True, flag=True)
    assert counterexample(spec) is None
    # Two halvings turn a product of 32 x 32 blocks into 7^2 paired products of 8 x 8 blocks.
    # The circuit's first product is larger than that.
    product = next(each for each in routines(build(spec).body) if each.name == "subtract_below_windows")
    arguments = (0, 32, 36, 32, 32, 32)
    assert count_gates(Circuit((), (Call(product, arguments),))).toffoli == 7**2 * 4 * (64 + 16)


def test_blocked_recurses_over_an_odd_field():
    spec = Spec(5, "70x72", construction="blocked", window=2, reduce=True)
    assert count_gates(build(spec)).operations["add"] > 0
    assert counterexample(spec, 16) is None
