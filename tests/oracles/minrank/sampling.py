"""Runs on planted instances, with their good choices counted, beside what the accounting says of them."""

import math

import numpy as np

from ge_export.oracles.minrank.instance import Instance
from ge_export.oracles.search.accounting import best_runs
from tests.oracles.minrank.instances import good_share, planted


def counted_shares(plan, runs, random):
    """Each run has an instance of its own."""
    p, shares = plan.field.order, []
    while len(shares) < runs:
        instance = Instance(planted(p, (plan.rows, plan.columns), plan.matrices, plan.at_most, random)[0])
        if len(instance.independent) == plan.matrices and (run := instance.reduction(plan, random)):
            shares.append(good_share(run.matrices, p, plan.guessed_columns, plan.at_most, plan.equations))
    return np.array(shares)


def chances_of_success(plan, shares):
    """Of the attack without a limit: by the model, and from the counted shares."""
    law, weights = plan.share_law()
    runs = best_runs(plan.log2_success(), law, math.inf, weights)
    one = np.mean(np.sin((2 * 2**runs.log2_iterations + 1) * np.arcsin(np.sqrt(shares))) ** 2)
    return runs.success_probability, 1 - (1 - one) ** 2**runs.log2_runs
