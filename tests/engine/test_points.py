"""Expressions on arrays, against a plain evaluation at each point."""

import numpy as np
import pytest
from hypothesis import given, settings

from ge_export.engine.points import Points
from ge_export.ir import evaluate, power_of_two, variable
from tests.engine.plain import integers, value

i, j = variable("i"), variable("j")


@settings(max_examples=60)
@given(integers(["i", "j"], depth=3))
def test_arrays_give_the_values_of_a_plain_evaluation(expression):
    found = Points({"i": np.arange(-4, 5)[:, None], "j": np.arange(-2, 3)}).evaluate(expression)
    expected = [[value(expression, {"i": x, "j": y}) for y in range(-2, 3)] for x in range(-4, 5)]
    assert np.broadcast_to(found, (9, 5)).tolist() == expected


@pytest.mark.parametrize(
    "expression", [2**62 * i + 2**62, (2**40 * i) * (2**40 * i) // -7, power_of_two(i + 59) * i, 9 % (i - 9)]
)
def test_no_value_wraps_around_or_rounds_down(expression):
    assert Points({"i": np.arange(-3, 4)}).evaluate(expression).tolist() == [
        evaluate(expression, {"i": x}) for x in range(-3, 4)
    ]


@pytest.mark.parametrize("expression", [5 // i, 5 % i, power_of_two(i), power_of_two(60 + i)])
def test_an_undefined_value_at_any_point_is_refused(expression):
    with pytest.raises(ArithmeticError):
        Points({"i": np.arange(-3, 4)}).evaluate(expression)
