"""Rewrites the tables of docs/guide/decoding.md that hold formulas to samples.

It takes its instances and its plain solver from the tests, so run it as `python -m scripts.decoding_tables`.
"""

import math
from dataclasses import replace

import numpy as np

from scripts.pages import markdown_table, replace_table
from tests.oracles.decoding import counted_attack, marked, oracle_with, random_oracles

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


def sampled_row(sizes: tuple[int, ...]) -> list[object]:
    oracle = oracle_with(*sizes)
    oracle = replace(oracle, plan=replace(oracle.plan, window=8))
    plan, random = oracle.plan, np.random.default_rng(0)
    shares = [
        marked(each.marking, random.integers(0, 2, (CHOICES, plan.choice_bits))).mean()
        for each in random_oracles(oracle, INSTANCES, random)
    ]
    sampled = f"{np.mean(shares):.4f} ± {np.std(shares) / math.sqrt(INSTANCES):.4f}"
    others = f"2^{plan.log2_other_solutions():.1f}"
    return [*sizes, others, f"{2**oracle.log2_success:.4f}", sampled]


def counted_row(sizes: tuple[int, ...]) -> list[object]:
    oracle = oracle_with(*sizes)
    attack = oracle.attack()
    success, runs = counted_attack(oracle, attack, GROUPINGS, np.random.default_rng(0))
    pairs = f"{2**attack.log2_runs:.1f} / {runs:.1f}", f"{attack.success_probability:.0%} / {success:.0%}"
    return [*sizes, round(2**attack.log2_iterations), *pairs]


if __name__ == "__main__":
    head = ["n", "k", "t", "d", "δ", "M", "K"]
    rows = list(map(sampled_row, SAMPLED))
    replace_table(PAGE, "sampling", markdown_table([*head, "N", "Formula", "Sampled"], rows))
    rows = list(map(counted_row, COUNTED))
    replace_table(PAGE, "counting", markdown_table([*head, "J", "Runs", "Chance of success"], rows))
