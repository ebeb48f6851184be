"""Random decoding instances, and a plain solver that shares no code with the oracle."""

import numpy as np

import ge_export as ge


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


def accepts(instance, columns, syndromes):
    """Prange's test: the columns are independent, and some rotated syndrome is a sum of `weight` of them."""
    basis = {}  # By leading bit: a vector, and the columns whose sum it is.

    def reduce(bits, used):
        vector = int("".join(map(str, bits)), 2)
        while vector.bit_length() in basis:
            other, others_used = basis[vector.bit_length()]
            vector, used = vector ^ other, used ^ others_used
        return vector, used

    for at, column in enumerate(columns):
        vector, used = reduce(instance.parity_check[:, column], 1 << at)
        if not vector:
            return False
        basis[vector.bit_length()] = vector, used
    solved = (reduce(np.roll(instance.syndrome, turn), 0) for turn in range(syndromes))
    return any(not rest and used.bit_count() == instance.weight for rest, used in solved)
