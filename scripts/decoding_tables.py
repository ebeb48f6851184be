"""Rewrites the tables of docs/guide/decoding.md that hold formulas to samples.

It takes its instances and its plain solver from the tests, so run it as `python -m scripts.decoding_tables`.
"""

import math

import numpy as np

from ge_export.oracles import prange_oracle
from scripts.pages import markdown_table, replace_table
from tests.oracles.decoding import counted_attack, marked, oracle_with, random_oracles

PAGE = "guide/decoding.md"
LEE_BRICKELL = {"lee_brickell": True, "maxdepth": 1500}
SAMPLED = [
    (60, 42, 3, {}),
    (90, 50, 5, {}),
    (90, 50, 5, LEE_BRICKELL),
    (74, 37, 6, {"syndromes": 8}),
    (74, 37, 6, {"syndromes": 2, **LEE_BRICKELL}),
    (60, 30, 10, {}),
    (60, 30, 10, LEE_BRICKELL),
    (100, 50, 22, {}),
]
INSTANCES, CHOICES = 200, 1024
# Length, dimension, weight, unknowns, slack, syndromes and further columns.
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


def sampled_row(length: int, dimension: int, weight: int, options: dict) -> list[object]:
    oracle = prange_oracle(length=length, dimension=dimension, weight=weight, **options)
    plan, random = oracle.plan, np.random.default_rng(0)
    shares = [
        marked(each.marking, random.integers(0, 2, (CHOICES, plan.choice_bits))).mean()
        for each in random_oracles(oracle, INSTANCES, random)
    ]
    sampled = f"{np.mean(shares):.4f} ± {np.std(shares) / math.sqrt(INSTANCES):.4f}"
    sizes = plan.unknowns, plan.slack, plan.syndromes, plan.further_columns
    others = f"2^{plan.log2_other_solutions():.1f}"
    return [length, dimension, weight, *sizes, others, f"{2**oracle.log2_success:.4f}", sampled]


def counted_row(sizes: tuple[int, ...]) -> list[object]:
    oracle = oracle_with(*sizes)
    attack = oracle.attack()
    success, runs = counted_attack(oracle, attack, GROUPINGS, np.random.default_rng(0))
    pairs = f"{2**attack.log2_runs:.1f} / {runs:.1f}", f"{attack.success_probability:.0%} / {success:.0%}"
    return [*sizes, round(2**attack.log2_iterations), *pairs]


if __name__ == "__main__":
    head = ["n", "k", "t", "d", "δ", "M", "K"]
    rows = [sampled_row(*each) for each in SAMPLED]
    replace_table(PAGE, "sampling", markdown_table([*head, "N", "Formula", "Sampled"], rows))
    rows = list(map(counted_row, COUNTED))
    replace_table(PAGE, "counting", markdown_table([*head, "J", "Runs", "Chance of success"], rows))
