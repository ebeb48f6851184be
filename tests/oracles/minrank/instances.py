"""Planted instances, and a plain account of which guesses are good. It shares no code with the oracle."""

import itertools

import numpy as np

import ge_export as ge


def times(left, right):
    """Spares galois the compiling of its own product."""
    return (left[:, :, None] * right).sum(axis=1)


def planted(order, shape, matrices, rank, random):
    """M_0 to M_K as a galois array, and the x that gives exactly this rank."""
    field = ge.Field.parse(order).galois()
    while True:
        low = times(field.Random((shape[0], rank), seed=random), field.Random((rank, shape[1]), seed=random))
        rest, x = field.Random((matrices, *shape), seed=random), field.Random(matrices, seed=random)
        if np.linalg.matrix_rank(low) == rank and rest.any():
            return np.concatenate([(low - (x[:, None, None] * rest).sum(axis=0))[None], rest]), x.tolist()


def combination(stack, x):
    return stack[0] + (type(stack)(x)[:, None, None] * stack[1:]).sum(axis=0)


def guess_of(field, choice, rank):
    """Each coefficient is its bits modulo p, lowest first. An odd p has two bits more than it needs."""
    p, degree = field.characteristic, field.degree
    bits = 1 if p == 2 else p.bit_length() + 2
    digits = np.reshape(choice, (-1, degree, bits)) @ 2 ** np.arange(bits) % p
    return field(digits @ p ** np.arange(degree)).reshape(-1, rank)


def is_good(stack, guess, equations):
    """The guess's equations have one solution, and that gives a low rank."""
    unknowns, (columns, rank) = len(stack) - 1, guess.shape
    sides = [(each[:, :columns] + times(each[:, -rank:], guess.T)).T.ravel()[:equations] for each in stack]
    reduced = np.stack([*sides[1:], -sides[0]], axis=1).row_reduce()
    if (reduced[:, :-1] != type(stack).Identity(equations)[:, :unknowns]).any() or reduced[unknowns:].any():
        return False
    return np.linalg.matrix_rank(combination(stack, reduced[:unknowns, -1])) <= rank


def _ranks(matrices, p):
    """Of many matrices over GF(p) at once."""
    rest, ranks, every = matrices % p, 0, np.arange(len(matrices))
    while rest.shape[2]:
        pivot_rows = rest[every, rest[:, :, 0].argmax(axis=1)]
        pivots = pivot_rows[:, :1, None]
        ranks = ranks + (pivots[:, 0, 0] > 0)
        rest = (np.maximum(pivots, 1) * rest - rest[:, :, :1] * pivot_rows[:, None])[:, :, 1:] % p
    return ranks


def good_share(stack, p, columns, rank, equations):
    """Over GF(p): the share of choices that are good, from every x and every guess."""
    stack, unknowns = np.asarray(stack, int), len(stack) - 1
    points = np.array([(1, *x) for x in itertools.product(range(p), repeat=unknowns)])
    solutions = points[_ranks(np.tensordot(points, stack, 1), p) <= rank]
    guesses = np.array(list(itertools.product(range(p), repeat=columns * rank)))
    values = np.arange(2 if p == 2 else 4 << p.bit_length()) % p
    chances = (np.bincount(values) / len(values))[guesses].prod(axis=1)
    by_column = stack.transpose(2, 1, 0)
    systems = by_column[:columns] + np.tensordot(guesses.reshape(-1, columns, rank), by_column[-rank:], 1)
    systems = systems.reshape(len(guesses), -1, unknowns + 1)[:, :equations]
    solved = (systems @ solutions.T % p == 0).all(axis=1).any(axis=1)
    return chances[solved][_ranks(systems[solved][:, :, 1:], p) == unknowns].sum()
