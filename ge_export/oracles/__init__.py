"""Whole attacks: Grover's search around any marking circuit, and our oracles."""

from ge_export.oracles.prange.attack import PrangeOracle, prange_oracle
from ge_export.oracles.prange.solving import Solution, solve_prange
from ge_export.oracles.rank import RankOracle, rank_oracle
from ge_export.oracles.search.accounting import AttackCost
from ge_export.oracles.search.grover import Search
from ge_export.oracles.search.oracle import SearchOracle

__all__ = [
    "AttackCost",
    "PrangeOracle",
    "RankOracle",
    "Search",
    "SearchOracle",
    "Solution",
    "prange_oracle",
    "rank_oracle",
    "solve_prange",
]
