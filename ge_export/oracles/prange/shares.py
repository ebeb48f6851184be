"""How the share f of marked choices differs between the groupings of a plan, given success.

Given success, the error lies uniformly on the columns of one choice. A group that holds an error must pick
it, so f is the product of 1 / size over those groups, and the numbers of errors in the groups of each size
are hypergeometric. We sum over that law and do not sample it: with few unknowns, a long run is only of use in
groupings far out in its tail.
"""

from collections import Counter
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ge_export.oracles.blocks import Groups
from ge_export.oracles.prange.plan import Plan, log2_comb

Floats = NDArray[np.float64]

_NEGLIGIBLE_BITS = 100
"""Numbers of errors that are this much less likely than the likeliest are left out."""
_BINS_PER_BIT = 8


def log2_shares(plan: Plan, points: int = 200) -> tuple[Floats, Floats]:
    """The values of log2 f, and the log2 of their probabilities.

    For each size of group, at most `points` evenly spaced numbers of errors stand for all.
    """
    bits, weights = _bits_searched(plan.all_groups, plan.further_columns, plan.weight, points)
    # A covered error is marked unless a pivot is missed or a second right-hand side is solvable.
    success, targets = plan.log2_success(), plan.log2_targets()
    own = success - targets - plan.log2_covered() - bits
    # The other syndromes and solutions add their mean share.
    others = success + np.log2(1 - 2**-targets) if targets > 1e-9 else -np.inf
    return np.minimum(np.logaddexp2(own, others), 0), weights


@lru_cache(maxsize=64)
def _bits_searched(
    all_groups: tuple[Groups, ...], further: int, weight: int, points: int
) -> tuple[Floats, Floats]:
    """The law of the sum of log2(size) over the groups that hold an error."""
    numbers: Counter[int] = Counter()
    for size, number in all_groups:
        numbers[size] += number
    (last_size, last_number), *others = numbers.most_common()
    # One entry for each way to spread errors so far. The first is whether a further column holds an error.
    ways = np.log2([1, further] if further else [1])
    errors, bits = np.arange(len(ways)), np.zeros(len(ways))
    for size, number in others:
        own = _log2_combs(number, weight)
        likelihood = own + _log2_combs(numbers.total() - number + bool(further), weight)[::-1]
        hits = np.flatnonzero(likelihood > likelihood.max() - _NEGLIGIBLE_BITS)
        hits = hits[:: -(-len(hits) // points)]
        before, now = np.nonzero(errors[:, None] + hits <= weight)
        errors, ways = errors[before] + hits[now], ways[before] + own[hits[now]]
        bits = bits[before] + hits[now] * np.log2(size)
    ways = ways + _log2_combs(last_number, weight)[weight - errors]
    bits = bits + (weight - errors) * np.log2(last_size)
    weights, bins = np.exp2(ways - ways.max()), (bits * _BINS_PER_BIT).astype(int)
    totals = np.bincount(bins, weights)
    used = totals > 1e-200
    return np.bincount(bins, weights * bits)[used] / totals[used], np.log2(totals[used] / totals.sum())


def _log2_combs(things: int, most: int) -> Floats:
    """log2 C(things, taken) for each taken from 0 to `most`."""
    return np.array([log2_comb(things, taken) if taken <= things else -np.inf for taken in range(most + 1)])
