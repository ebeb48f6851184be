import itertools
import math
from collections import Counter
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import ge_export as ge
from ge_export.oracles import prange_oracle
from ge_export.oracles.prange.plan import Groups, Plan, log2_all_pivots, log2_any
from ge_export.oracles.prange.shares import log2_shares
from ge_export.oracles.search.accounting import best_runs
from tests.oracles.decoding import accepts, counted_attack, marked, oracle_with, random_oracles

MANY_SOLUTIONS = Path(__file__).parents[2] / "formats/matrices/files/many_solutions.txt"


def best_attack(plan, log2_most_iterations=math.inf):
    shares, weights = log2_shares(plan)
    return best_runs(plan.log2_success(), shares, log2_most_iterations, weights)


@pytest.mark.parametrize(
    "sizes",
    [
        (60, 42, 2, 11, 2),
        (74, 37, 5, 14, 6, 12),
        (90, 50, 3, 12, 6, 1, 10),
        (74, 37, 4, 11, 6, 3, 6),
        (60, 30, 10, 12, 2),  # Above the Gilbert-Varshamov bound: 70 other solutions.
        (60, 30, 10, 9, 5, 1, 12),
    ],
)
def test_the_success_formula_agrees_with_sampled_instances(sizes):
    random, oracle = np.random.default_rng(3), oracle_with(*sizes)
    shares = [
        accepts(each, random.integers(0, 2, (128, oracle.plan.choice_bits))).mean()
        for each in random_oracles(oracle, 250, random)
    ]
    error = np.std(shares) / math.sqrt(len(shares))
    assert abs(np.mean(shares) - 2**oracle.log2_success) < 3 * error < 0.35 * 2**oracle.log2_success


@pytest.mark.parametrize("lee_brickell", [False, True])
def test_the_circuit_marks_all_solutions_of_a_challenge_file(lee_brickell):
    random, shares = np.random.default_rng(4), []
    for seed in range(10):
        oracle = prange_oracle(input=MANY_SOLUTIONS, seed=seed, lee_brickell=lee_brickell)
        shares.append(marked(oracle.marking, random.integers(0, 2, (1000, oracle.plan.choice_bits))).mean())
    assert math.log2(np.mean(shares)) == pytest.approx(oracle.log2_success, abs=0.5)
    assert oracle.log2_success > -6 and any("2^6.2 other errors" in each for each in oracle.assumptions)


def test_a_heavy_error_is_cheap_to_find():
    oracle = prange_oracle(length=200, dimension=100, weight=50)
    assert 15 < oracle.attack().log2_gates < 19.5 and oracle.log2_good_grouping > -1


def test_the_formula_for_the_window_counts_the_matrices_with_a_flag():
    spec = ge.Spec(2, "4x3", construction="systolic-add", window=3, flag=True)
    flags = ge.run(ge.build(spec), list(itertools.product((0, 1), repeat=12)))[:, 12]
    assert flags.mean() == pytest.approx(2 ** log2_all_pivots(4, 3, 3))


def test_syndromes_count_once_at_a_cryptographic_size():
    plan = oracle_with(24646, 12323, 134, 3285, 19, 8809).plan
    covered = Fraction(math.comb(12323 - 19, 134), math.comb(24646, 134))
    assert 2 ** plan.log2_success() == pytest.approx(8809 * covered * (1 - 2**-19) ** 8808, rel=1e-4, abs=0)


@pytest.mark.parametrize(("bits", "trials"), [(1, 3), (10, 1000), (70, 5000), (200, 5000), (3, 1)])
def test_the_chance_that_any_trial_succeeds(bits, trials):
    exact = 1 - (1 - Fraction(1, 2**bits)) ** trials
    assert log2_any(-bits, math.log2(trials)) == pytest.approx(math.log2(exact))


@pytest.mark.parametrize("further", [0, 2])
def test_the_laws_of_groupings_by_counting_all_errors(further):
    plan = Plan((Groups(3, 2), Groups(2, 1)), (Groups(2, 4), Groups(1, 22)), 3, 4, 1, further)
    sizes = [groups.size for groups in plan.each_group()]
    group_of = [at for at, size in enumerate([*sizes, further]) for _ in range(size)]
    apart = [error for error in itertools.combinations(group_of, 3) if len(set(error)) == 3]
    assert 2 ** plan.log2_good_grouping() == pytest.approx(len(apart) / math.comb(plan.length, 3), rel=1e-4)
    # Given success, a grouping counts in proportion to its share.
    choices = Counter(math.prod([*sizes, 1][at] for at in error) for error in apart)
    total = sum(count / product for product, count in choices.items())
    shares, weights = log2_shares(plan)
    law = sorted((product, count / product / total) for product, count in choices.items())
    assert np.column_stack([2 ** (shares[0] - shares), 2**weights]) == pytest.approx(np.array(law), rel=1e-3)


@pytest.mark.parametrize(
    ("sizes", "log2_most_iterations"),
    [
        ((24, 16, 3, 4, 2), 0),
        ((20, 12, 2, 3, 1), math.inf),
        ((40, 16, 4, 1, 2), math.inf),  # Too few unknowns: most of the search is left to the groupings.
        ((48, 32, 3, 1, 1), math.inf),
        ((24, 12, 3, 1, 3, 1, 4), math.inf),
        ((26, 13, 3, 1, 3, 3), math.inf),
    ],
)
def test_the_accounting_agrees_with_counting_each_run(sizes, log2_most_iterations):
    oracle = oracle_with(*sizes)
    attack = best_attack(oracle.plan, log2_most_iterations)
    groupings = 150 if oracle.plan.choice_bits > 8 else 700
    success, runs = counted_attack(oracle, attack, groupings, np.random.default_rng(5))
    assert attack.success_probability == pytest.approx(success, abs=0.08)
    assert attack.log2_runs == pytest.approx(math.log2(runs), abs=0.3)


def test_long_runs_with_few_unknowns_by_a_sum_over_all_groupings():
    """Here the cost rests on rare groupings, so the reference sums their unconditional probabilities."""
    plan = oracle_with(3488, 2720, 64, 85, 3).plan
    assert plan.all_groups == ((32, 85), (2, 88), (1, 592))
    attack, survives = best_attack(plan, 52), 2 ** log2_all_pivots(88, 85, 88)
    suited, useful = (0.58278 / 2**attack.log2_iterations) ** 2, 0
    for in_columns in range(65):
        for in_pairs in range(65 - in_columns):
            ways = (
                math.comb(85, in_columns)
                * math.comb(88, in_pairs)
                * math.comb(592, 64 - in_columns - in_pairs)
            )
            choices = 32**in_columns * 2**in_pairs
            useful += ways * choices / math.comb(3488, 64) * min(survives / choices, suited)
    assert attack.log2_runs == pytest.approx(math.log2(suited / useful), abs=0.01)
    assert attack.log2_runs > math.log2(suited) - plan.log2_success() + 10
