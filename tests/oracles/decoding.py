"""Random decoding instances, and a plain solver that shares no code with the oracle."""

from dataclasses import replace

import numpy as np

import ge_export as ge
from ge_export.oracles import PrangeOracle
from ge_export.oracles.prange.grouping import random_grouping
from ge_export.oracles.prange.plan import Plan, even_groups
from ge_export.oracles.prange.problem import Problem


def random_instance(length, dimension, weight, random, quasi_cyclic=False):
    rows = length - dimension
    if quasi_cyclic:
        first = random.integers(0, 2, rows)
        rest = np.stack([np.roll(first, turn) for turn in range(rows)], axis=1)
    else:
        rest = random.integers(0, 2, (rows, dimension))
    checks = np.hstack([np.eye(rows, dtype=int), rest])
    error = np.zeros(length, int)
    error[random.choice(length, weight, replace=False)] = 1
    if not (checks @ error % 2).any():
        return random_instance(length, dimension, weight, random, quasi_cyclic)
    return ge.DecodingInstance(checks, checks @ error % 2, weight)


def random_oracles(oracle, count, random):
    """The oracle's plan on random instances of its size, each under a random grouping."""
    plan = oracle.plan
    for _ in range(count):
        instance = random_instance(plan.length, plan.dimension, plan.weight, random, plan.syndromes > 1)
        problem = replace(oracle.problem, instance=instance)
        yield replace(oracle, problem=problem, grouping=random_grouping(instance, plan.syndromes, random))


def oracle_with(length, dimension, weight, unknowns, slack, syndromes=1, further=0):
    """An oracle of these very sizes, whose window is all its equations."""
    rows, equations = length - dimension, unknowns + slack
    groups = even_groups(dimension - further, unknowns), even_groups(rows, rows - equations)
    plan = Plan(*groups, weight, equations, syndromes, further)
    problem = Problem("a test", length, dimension, weight, range(syndromes, syndromes + 1), None)
    return PrangeOracle(problem, plan, None, "toffoli", "unitary")


def marked(circuit, choices, outcome=0):
    """Which choices get the sign -1. No bit may change, and no other phase may occur."""
    bits, eighths = ge.run(circuit, choices, phases=True, outcome=outcome)
    assert (bits[:, : choices.shape[1]] == choices).all() and not bits[:, choices.shape[1] :].any()
    assert set(eighths.tolist()) <= {0, 4}
    return eighths == 4


def picked_columns(oracle, choices):
    """A row for each choice, by the rule that the docs state."""
    further = oracle.further_columns
    columns, picked, bit = np.array([at for at in oracle.grouping.positions if at not in further]), [], 0
    for group in oracle.plan.each_group():
        values = choices[:, bit : bit + group.choice_bits] @ (1 << np.arange(group.choice_bits))
        picked.append(columns[values * group.size >> group.choice_bits])
        columns, bit = columns[group.size :], bit + group.choice_bits
    return np.stack(picked, axis=1)


def accepts(oracle, choices):
    """Whether each choice's columns are independent and span exactly one right-hand side, at weight t."""
    instance, plan = oracle.problem.instance, oracle.plan
    powers = 1 << np.arange(len(instance.syndrome))
    columns = powers @ instance.parity_check
    syndromes = [powers @ np.roll(instance.syndrome, turn) for turn in range(plan.syndromes)]
    sides = syndromes + [each ^ columns[at] for each in syndromes for at in oracle.further_columns]
    chosen = columns[picked_columns(oracle, choices)].T
    # Each vector is an integer. Beside it, `used` has a bit for each chosen column that was added to it.
    vectors = np.vstack([chosen, np.tile(np.array(sides)[:, None], len(choices))])
    used = np.zeros_like(vectors)
    for at in range(len(chosen)):
        has_pivot = (vectors[at + 1 :] & (vectors[at] & -vectors[at])) != 0
        vectors[at + 1 :] ^= has_pivot * vectors[at]
        used[at + 1 :] ^= has_pivot * (used[at] | 1 << at)
    solvable = vectors[len(chosen) :] == 0
    weights = np.bitwise_count(used[len(chosen) :]) + (np.arange(len(sides)) >= plan.syndromes)[:, None]
    independent = vectors[: len(chosen)].all(axis=0)
    return independent & (solvable.sum(axis=0) == 1) & (solvable & (weights == plan.weight)).any(axis=0)


def counted_attack(oracle, attack, groupings, random):
    """The attack's chance of success, and the runs that its rule asks for, from each run's counted share."""
    choices = np.arange(1 << oracle.plan.choice_bits)[:, None] >> np.arange(oracle.plan.choice_bits) & 1
    shares = np.array([accepts(each, choices).mean() for each in random_oracles(oracle, groupings, random)])
    iterations, runs = 2**attack.log2_iterations, 2**attack.log2_runs
    one_run = np.mean(np.sin((2 * iterations + 1) * np.arcsin(np.sqrt(shares))) ** 2)
    suited = (0.58278 / iterations) ** 2
    return 1 - (1 - one_run) ** runs, suited / np.minimum(shares, suited).mean()
