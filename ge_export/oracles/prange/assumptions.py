"""What the figures of a Prange oracle rest on, checked against the instance where that is possible."""

import math
from collections.abc import Iterator

import ge_export as ge
from ge_export.oracles.prange.grouping import Grouping
from ge_export.oracles.prange.plan import Plan
from ge_export.oracles.prange.problem import Problem

_MOST_DEVIATIONS = 5
"""A random matrix has its number of ones within this many standard deviations of half."""


def assumptions(problem: Problem, plan: Plan, grouping: Grouping | None) -> Iterator[str]:
    """Sentences to print beside the figures."""
    if grouping is None:
        yield "The circuit is costed for any matrix of this size: every loading gate is present."
    yield (
        "The probability is a mean over groupings, for a random code with an error of weight exactly t. "
        "Lower weights are neither marked nor counted."
    )
    if (others := plan.log2_other_solutions()) > -4:
        yield f"It counts the 2^{others:.1f} other errors of that weight that such a code has for a syndrome."
    if plan.syndromes > 1 and problem.instance is None and problem.preset is None:
        unless = (
            "This size is not quasi-cyclic, so" if plan.length % plan.rows else "Unless it is quasi-cyclic,"
        )
        yield f"{unless} the attack needs {plan.syndromes:,} ciphertexts under one key, and decodes one."
    if problem.instance is not None and grouping is not None:
        yield from problem.instance.notes
        yield from _unlike_random(len(problem.instance.parity_check), grouping)


def _unlike_random(checks: int, grouping: Grouping) -> Iterator[str]:
    columns = grouping.columns
    if checks > (rank := columns.shape[1]):
        yield f"The {checks:,} checks have rank {rank:,}, from which the dimension was taken."
    if abs(columns.mean() - 0.5) > _MOST_DEVIATIONS / 2 / math.sqrt(columns.size):
        yield (
            f"This code is not random: {columns.mean():.1%} of its systematic form are ones. The "
            "probability, and the attack's cost with it, may be far off in either direction."
        )
    elif _is_even(grouping):
        yield "All its codewords have even weight, so it has twice as many other errors as are counted."


def check_parity(grouping: Grouping, weight: int) -> None:
    """Refuses a weight that no error can have."""
    if _is_even(grouping) and grouping.syndromes[0].sum() % 2 != weight % 2:
        raise ge.InputError(
            f"no error of weight exactly {weight} has this syndrome: all codewords have even weight, so all "
            f"such errors have {'even' if weight % 2 else 'odd'} weight. Give another with --weight."
        )


def _is_even(grouping: Grouping) -> bool:
    return bool((grouping.columns.sum(axis=1) % 2).all())
