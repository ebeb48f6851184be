"""Rewrites the tables of decoding.md and minrank.md in docs/guide that hold formulas to samples.

It takes its instances and its plain solvers from the tests, so run it as `python -m scripts.sampling_tables`.
"""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

import ge_export as ge
from ge_export.oracles.minrank.plan import Plan
from scripts.pages import markdown_table, replace_table
from tests.oracles.decoding import counted_attack, marked, oracle_with, random_oracles
from tests.oracles.minrank.sampling import chances_of_success, counted_shares

PAGE = "guide/decoding.md"
# Length, dimension, weight, unknowns, slack, syndromes and further columns.
SAMPLED = [
    (60, 42, 3, 11, 2, 1, 0),
    (90, 50, 3, 12, 6, 1, 10),
    (74, 37, 5, 14, 6, 12, 0),
    (74, 37, 4, 11, 6, 3, 6),
    (60, 30, 10, 12, 2, 1, 0),
    (60, 30, 10, 9, 5, 1, 12),
]
INSTANCES, CHOICES = 100, 1024
COUNTED = [
    (20, 12, 2, 3, 1, 1, 0),
    (24, 16, 3, 4, 2, 1, 0),
    (40, 16, 4, 1, 2, 1, 0),
    (48, 32, 3, 1, 1, 1, 0),
    (64, 32, 5, 1, 1, 1, 0),
    (24, 12, 3, 1, 3, 1, 4),
    (26, 13, 3, 1, 3, 3, 0),
    (32, 16, 6, 2, 2, 1, 0),
    (32, 16, 6, 1, 1, 1, 0),
]
GROUPINGS = 4000
# Order, rows, columns, matrices, rank, classical columns and slack.
MINRANK = [
    (2, 8, 8, 9, 4, 0, 5),
    (2, 7, 7, 10, 3, 0, 1),
    (2, 6, 6, 9, 2, 1, 2),
    (2, 5, 5, 11, 2, 0, 2),
    (3, 5, 5, 6, 2, 0, 3),
    (3, 4, 4, 6, 2, 0, 1),
    (5, 3, 3, 4, 1, 1, 1),
]
RUNS = 3000


def mean_and_error(shares: ArrayLike) -> str:
    return f"{np.mean(shares):.4f} ± {np.std(shares) / math.sqrt(np.size(shares)):.4f}"


def sampled_row(sizes: tuple[int, ...]) -> list[object]:
    oracle = oracle_with(*sizes)
    oracle = replace(oracle, plan=replace(oracle.plan, window=8))
    plan, random = oracle.plan, np.random.default_rng(0)
    shares = [
        marked(each.marking, random.integers(0, 2, (CHOICES, plan.choice_bits))).mean()
        for each in random_oracles(oracle, INSTANCES, random)
    ]
    others = f"2^{plan.log2_other_solutions():.1f}"
    return [*sizes, others, f"{2**oracle.log2_success:.4f}", mean_and_error(shares)]


def counted_row(sizes: tuple[int, ...]) -> list[object]:
    oracle = oracle_with(*sizes)
    attack = oracle.attack()
    success, runs = counted_attack(oracle, attack, GROUPINGS, np.random.default_rng(0))
    pairs = f"{2**attack.log2_runs:.1f} / {runs:.1f}", f"{attack.success_probability:.0%} / {success:.0%}"
    return [*sizes, round(2**attack.log2_iterations), *pairs]


def minrank_row(case: tuple[int, ...]) -> list[object]:
    order, *sizes, classical, slack = case
    plan = Plan(ge.Field(order), *sizes, classical_columns=classical, slack=slack, window=99)
    shares = counted_shares(plan, RUNS, np.random.default_rng(0))
    chances = "{:.0%} / {:.0%}".format(*chances_of_success(plan, shares))
    return [*case, f"{2 ** plan.log2_success():.4f}", mean_and_error(shares), chances]


if __name__ == "__main__":
    head = ["n", "k", "t", "d", "δ", "M", "K"]
    rows = list(map(sampled_row, SAMPLED))
    replace_table(PAGE, "sampling", markdown_table([*head, "N", "Formula", "Sampled"], rows))
    rows = list(map(counted_row, COUNTED))
    replace_table(PAGE, "counting", markdown_table([*head, "J", "Runs", "Chance of success"], rows))
    head = ["q", "m", "n", "K", "R", "c", "Slack", "P", "Counted", "Chance of success"]
    replace_table("guide/minrank.md", "sampling", markdown_table(head, map(minrank_row, MINRANK)))
