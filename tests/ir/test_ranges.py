"""The bounds behind the check of indices, against every value."""

import operator
import random

import pytest

from ge_export.ir import evaluate, less, maximum, minimum, power_of_two
from ge_export.ir.checking.ranges import Region, facts_if
from ge_export.ir.expr import apply

OPERATORS = [operator.add, operator.sub, operator.mul, minimum, maximum, less]


def formula(chance, variables, depth=2):
    if not depth:
        return chance.choice(variables) * chance.randint(-2, 3) + chance.randint(-4, 4)
    left, right = formula(chance, variables, depth - 1), formula(chance, variables, chance.randrange(depth))
    divisor = chance.choice([2, 3, -2, maximum(right, 1)])
    return chance.choice(
        [
            *(each(left, right) for each in OPERATORS),
            apply("div", left, divisor) * chance.choice([1, -1, 2]) + right,
            apply("mod", left, divisor),
            left * power_of_two(minimum(maximum(right, 0), 3)),
        ]
    )


@pytest.mark.parametrize("seed", range(4))
def test_bounds_and_proofs_hold_in_every_pass(seed):
    chance, proofs = random.Random(seed), 0
    for _ in range(150):
        outer, i = Region(lambda: None).with_loop(-2, 5)
        first, last = formula(chance, [i], 0), formula(chance, [i], 0)
        region, j = outer.with_loop(first, last)
        passes = [
            {"0": at, "1": inner}
            for at in range(-2, 6)
            for inner in range(evaluate(first, {"0": at}), evaluate(last, {"0": at}) + 1)
        ]
        value, other = formula(chance, [i, j], chance.randint(0, 2)), formula(chance, [i, j], 0)
        try:
            low, high = region.lower(value), region.upper(value)
            assert all(low <= evaluate(value, each) <= high for each in passes)
            condition = chance.choice([operator.lt, operator.ge, operator.eq, operator.ne])(value, other)
            for holds in (True, False):
                facts = facts_if(condition, holds)
                taken = [each for each in passes if bool(evaluate(condition, each)) == holds]
                assert all(evaluate(fact, each) >= 0 for fact in facts for each in taken)
                claim = other - value - chance.randint(0, 2)
                if taken and region.assuming(*facts).never_negative(claim):
                    proofs += 1
                    assert all(evaluate(claim, each) >= 0 for each in taken)
        except ArithmeticError:
            continue
    assert proofs > 10


def test_a_comparison_gives_its_tightest_fact():
    region, i = Region(lambda: None).with_loop(0, 9)
    below = region.assuming(*facts_if(i < 4, True))
    assert below.never_negative(3 - i) and not below.never_negative(2 - i)
