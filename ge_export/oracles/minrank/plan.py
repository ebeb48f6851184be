"""The sizes of one kernel search, and the chance that a random guess is marked.

E = M_0 + sum x_i M_i has m rows and n <= m columns. A guess for one of its first columns is R coefficients
with which the last R columns cancel that column. That is a vector in E's kernel, and m linear equations in x.

The formulas take the M_i to be uniformly random, but for one planted solution of rank exactly R. They are
means over such instances and over the random mixing of rows and columns that begins each run.
"""

import functools
import math
from dataclasses import dataclass

import numpy as np

import ge_export as ge
from ge_export.oracles import blocks
from ge_export.oracles.search.accounting import Floats

_LIKELY_DIMENSIONS = 7
"""Two random subspaces meet in this many dimensions more than they must with a chance below 2^-47."""


@dataclass(frozen=True)
class Plan:
    """A problem's sizes, and how one run divides it between classical work and the circuit."""

    field: ge.Field
    rows: int
    columns: int
    matrices: int
    at_most: int
    fixed: int = 0
    """Unknowns that a run sets at random, since there are more of them than equations."""
    classical_columns: int = 0
    """Columns that a run guesses before it builds its circuit."""
    slack: int = 0
    """How many more equations than unknowns the circuit has."""
    window: int = 1
    """The equations in which the elimination looks for each pivot."""
    reaches_zero: bool = False
    """Whether some x gives the zero matrix, which meets the equations of every guess."""

    @property
    def unknowns(self) -> int:
        return self.matrices - self.fixed - self.classical_columns * self.rows

    @property
    def equations(self) -> int:
        return self.unknowns + self.slack

    @property
    def guessed_columns(self) -> int:
        """Those of the circuit. The last may give fewer than m equations."""
        return -(-self.equations // self.rows)

    @property
    def tested_columns(self) -> int:
        """Those of E in the circuit. The classical columns are in their span whatever x is."""
        return self.columns - self.classical_columns

    @property
    def choice_bits(self) -> int:
        return self.guessed_columns * self.at_most * blocks.element_choice_bits(self.field)

    def log2_all_pivots(self) -> float:
        """Step j of the elimination looks for its pivot among min(window, equations - j) random entries."""
        q, cut = self.field.order, max(self.slack, min(self.window, self.equations))
        whole = (self.equations - cut) * _log2_nonzero(q, self.window)
        return whole + _log2_independent(q, cut) - _log2_independent(q, self.slack)

    def log2_solutions(self) -> float:
        """The planted solution, and the mean number of others."""
        q = self.field.order
        others = self.matrices * math.log2(q) + _log2_nonzero(q, self.matrices)
        return float(np.logaddexp2(0, others + _log2_rank_at_most(q, self.rows, self.columns, self.at_most)))

    def log2_success(self) -> float:
        """The chance that a random choice of a random run is marked."""
        if self.reaches_zero:
            return self.log2_all_pivots()
        planted = self._log2_planted()
        either = np.logaddexp2(planted, math.log2(1 - 2**planted) + self._log2_others())
        return min(0.0, float(either)) + self.log2_all_pivots()

    def share_law(self) -> tuple[Floats, Floats]:
        """The log2 share of a run's choices that are marked, given that one is, and the weight of each share.

        A solution has many guesses if the last R columns are dependent, or the last guessed column's
        equations are too few to determine its coefficients.
        """
        if self.reaches_zero:
            return np.array([self.log2_success()]), np.zeros(1)
        q, rank, guessed = self.field.order, self.at_most, self.guessed_columns
        bits, pivots, rest = math.log2(q), self.log2_all_pivots(), self.tested_columns - guessed
        shares, weights = [], []
        for dependent, weight in _meetings(q, rest, rank, rest - rank):
            for undetermined, chance in _meetings(q, self.rows, rank - dependent, self._unused_rows):
                guesses = (dependent * guessed + undetermined) * bits
                # The guess that succeeded is marked, and each other one if its system has all pivots.
                marked = guesses + np.logaddexp2(pivots, math.log2(1 - 2**pivots or 2**-60) - guesses)
                shares.append(marked - guessed * rank * bits)
                weights.append(weight + chance + undetermined * bits)
        factors, factor_weights = _uneven_guesses(self.field, guessed * rank)
        own = np.minimum(np.add.outer(shares, factors).ravel(), 0)
        # Other solutions mark their mean share of the remaining choices.
        others = self._log2_others() + pivots + np.log2(np.maximum(1 - np.exp2(own), 2**-60))
        all_weights = np.add.outer(weights, factor_weights).ravel()
        return np.minimum(np.logaddexp2(own, others), 0), all_weights - all_weights.max()

    @property
    def _unused_rows(self) -> int:
        """Of the last guessed column."""
        return self.guessed_columns * self.rows - self.equations

    def _log2_planted(self) -> float:
        """The chance that the planted solution meets every equation, classical or not."""
        q, n, rank = self.field.order, self.columns, self.at_most
        whole = self.classical_columns + self.guessed_columns - 1
        # The guesses span a random subspace, which must lie in the kernel of n - R dimensions.
        before, after = (
            _log2_subspaces(q, n - rank, t) - _log2_subspaces(q, n, t) for t in (whole, whole + 1)
        )
        # The last vector may also miss the kernel, if its image is zero in the rows that are used.
        missing = before + math.log2(1 - 2 ** (after - before))
        return float(np.logaddexp2(after, missing + self._log2_hidden())) - self.fixed * math.log2(q)

    def _log2_others(self) -> float:
        """The chance that a random system has a solution, and that this gives a low rank."""
        q, m, rank = self.field.order, self.rows, self.at_most
        rest, bits = self.tested_columns - self.guessed_columns, math.log2(q)
        # What the guess leaves of the last guessed column must lie in the span of the rest, or have room.
        spanned = np.logaddexp2(0, rank * bits + _log2_nonzero(q, rank) + self._log2_hidden())
        exactly = _log2_rank(q, m, rest, rank) + spanned - self._unused_rows * bits
        return float(np.logaddexp2(exactly, _log2_rank_at_most(q, m, rest, rank - 1))) - self.slack * bits

    def _log2_hidden(self) -> float:
        """The chance that a random column that is not zero is zero outside the unused rows."""
        q, unused = self.field.order, self._unused_rows
        return _log2_subspaces(q, unused, 1) - _log2_subspaces(q, self.rows, 1)


def _uneven_guesses(field: ge.Field, elements: int) -> tuple[Floats, Floats]:
    """In odd characteristic, a guess that succeeded is likelier than a uniform one by this factor.

    Its log2 is a sum over the coefficients. That is taken as normal, at the points of a Gauss-Hermite rule.
    """
    values, prime = 2 ** (blocks.element_choice_bits(field) // field.degree), field.prime
    rare, common = divmod(values, prime)
    if not common:
        return np.zeros(1), np.zeros(1)
    chance, count = common * (rare + 1) / values, elements * field.degree
    least, step = math.log2(rare * prime / values), math.log2(1 + 1 / rare)
    points, weights = np.polynomial.hermite_e.hermegauss(9)
    commons = count * chance + points * math.sqrt(count * chance * (1 - chance))
    return count * least + step * commons, np.log2(weights)


def _meetings(q: int, ambient: int, first: int, second: int) -> list[tuple[int, float]]:
    """Each likely dimension in which random subspaces of these dimensions meet, with its log2 chance."""
    least = max(0, first + second - ambient)
    return [
        (
            shared,
            (first - shared) * (second - shared) * math.log2(q)
            + _log2_subspaces(q, second, shared)
            + _log2_subspaces(q, ambient - second, first - shared)
            - _log2_subspaces(q, ambient, first),
        )
        for shared in range(least, min(first, second, least + _LIKELY_DIMENSIONS - 1) + 1)
    ]


def _log2_rank_at_most(q: int, rows: int, columns: int, most: int) -> float:
    return float(np.logaddexp2.reduce([_log2_rank(q, rows, columns, rank) for rank in range(most + 1)]))


def _log2_rank(q: int, rows: int, columns: int, rank: int) -> float:
    """The chance that a random matrix has this rank."""
    bases = _log2_independent(q, rows) - _log2_independent(q, rows - rank)
    return _log2_subspaces(q, columns, rank) + bases - rows * (columns - rank) * math.log2(q)


def _log2_subspaces(q: int, ambient: int, dimension: int) -> float:
    """The Gaussian binomial coefficient."""
    if dimension > ambient:
        return -math.inf
    whole, *parts = (_log2_independent(q, each) for each in (ambient, dimension, ambient - dimension))
    return dimension * (ambient - dimension) * math.log2(q) + whole - sum(parts)


@functools.cache
def _log2_independent(q: int, size: int) -> float:
    """The chance that a random square matrix is invertible. Factors past the 64th round to 1."""
    return sum(_log2_nonzero(q, length) for length in range(1, min(size, 64) + 1))


def _log2_nonzero(q: int, length: int) -> float:
    """The chance that a random vector is not zero."""
    return math.log1p(-(2 ** (-length * math.log2(q)))) / math.log(2)
