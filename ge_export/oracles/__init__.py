"""Whole attacks: Grover's search around any marking circuit, and our oracles."""

from ge_export.oracles import blocks
from ge_export.oracles.minrank.oracle import MinRankOracle, minrank_oracle
from ge_export.oracles.minrank.solving import MinRankSolution, solve_minrank
from ge_export.oracles.prange.attack import PrangeOracle, prange_oracle
from ge_export.oracles.prange.solving import Solution, solve_prange
from ge_export.oracles.rank import RankOracle, rank_oracle
from ge_export.oracles.search.accounting import AttackCost
from ge_export.oracles.search.grover import Search
from ge_export.oracles.search.oracle import SearchOracle

__all__ = [
    "AttackCost",
    "MinRankOracle",
    "MinRankSolution",
    "PrangeOracle",
    "RankOracle",
    "Search",
    "SearchOracle",
    "Solution",
    "blocks",
    "minrank_oracle",
    "prange_oracle",
    "rank_oracle",
    "solve_minrank",
    "solve_prange",
]
