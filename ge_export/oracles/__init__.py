"""Whole attack oracles. They use only the public API, so they are also its worked examples."""

from ge_export.oracles.prange.attack import AttackCost, PrangeOracle, prange_oracle
from ge_export.oracles.prange.solving import Solution, solve_prange
from ge_export.oracles.rank import RankOracle, rank_oracle

__all__ = [
    "AttackCost",
    "PrangeOracle",
    "RankOracle",
    "Solution",
    "prange_oracle",
    "rank_oracle",
    "solve_prange",
]
