"""The sizes of one search, and the probability that a random choice succeeds.

The parity-check matrix is [I | L], with r rows and k columns in L. A choice takes one column from each group
of L's columns, and one from each group of I's. Choosing column i of I just sets row i aside. Lee and
Brickell's further columns are the last of L. They are in no group, and one of them may hold an error.
"""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ge_export.oracles.blocks import Groups


def even_groups(members: int, number: int) -> tuple[Groups, ...]:
    """Groups whose sizes differ by at most 1."""
    size, larger = divmod(members, number)
    return tuple(each for each in (Groups(size + 1, larger), Groups(size, number - larger)) if each.number)


def power_of_two_groups(members: int, number: int) -> tuple[Groups, ...]:
    """These need the fewest choice bits. Even groups stand in where there are too few for that."""
    sizes = [1 << bit for bit in range(members.bit_length()) if members >> bit & 1]
    if len(sizes) > number:
        return even_groups(members, number)
    while len(sizes) < number:
        half = sizes.pop() // 2
        sizes = sorted([*sizes, half, half])
    return tuple(Groups(*each) for each in sorted(Counter(sizes).items(), reverse=True))


@dataclass(frozen=True)
class Plan:
    """The sizes that were picked for one circuit."""

    column_groups: tuple[Groups, ...]
    """The groups of L's columns."""
    row_groups: tuple[Groups, ...]
    """The groups of I's columns. A group of one member is a row that is always set aside."""
    weight: int
    """t, the weight of the error."""
    window: int
    """The rows in which the elimination looks for each pivot."""
    syndromes: int
    """M, the syndromes that are attacked at once."""
    further_columns: int = 0
    """K, the columns of L that are in no group, and are each added to every syndrome."""

    @cached_property
    def dimension(self) -> int:
        """k, the columns of L."""
        return sum(groups.size * groups.number for groups in self.column_groups) + self.further_columns

    @cached_property
    def rows(self) -> int:
        """r = n - k."""
        return sum(groups.size * groups.number for groups in self.row_groups)

    @property
    def length(self) -> int:
        """n, the length of the code."""
        return self.dimension + self.rows

    @cached_property
    def unknowns(self) -> int:
        """d, the columns of L in a choice."""
        return sum(groups.number for groups in self.column_groups)

    @cached_property
    def set_aside(self) -> int:
        """The columns of I in a choice."""
        return sum(groups.number for groups in self.row_groups)

    @property
    def equations(self) -> int:
        """The rows that are eliminated."""
        return self.rows - self.set_aside

    @property
    def slack(self) -> int:
        """How many more equations there are than unknowns."""
        return self.equations - self.unknowns

    @property
    def right_sides(self) -> int:
        """Each syndrome, alone and plus each further column."""
        return self.syndromes * (1 + self.further_columns)

    @property
    def width(self) -> int:
        """The columns of the matrix in the circuit: the chosen ones, then the right-hand sides."""
        return self.unknowns + self.right_sides

    @property
    def all_groups(self) -> tuple[Groups, ...]:
        """Those of L and then those of I, which is the order of their choice bits."""
        return self.column_groups + self.row_groups

    @property
    def choice_bits(self) -> int:
        """The size of the register `choice`."""
        return sum(groups.choice_bits * groups.number for groups in self.all_groups)

    def each_group(self) -> Iterator[Groups]:
        """One item for each group, in the order of their choice bits."""
        for groups in self.all_groups:
            yield from [groups] * groups.number

    def log2_covered(self) -> float:
        """The probability p that a given error lies on the chosen columns and at most one further column."""
        chosen = self.rows - self.slack
        further = self.further_columns * self.weight / (chosen - self.weight + 1)
        return log2_comb(chosen, self.weight) + math.log2(1 + further) - log2_comb(self.length, self.weight)

    def log2_other_solutions(self) -> float:
        """How many errors of weight t have a given syndrome by chance, in a random code."""
        return log2_comb(self.length, self.weight) - self.rows

    def log2_targets(self) -> float:
        """The errors that the search would accept: the one assumed and the others, for each syndrome."""
        others = self.log2_other_solutions() + math.log2(1 - 2 ** self.log2_covered())
        return math.log2(self.syndromes) + float(np.logaddexp2(0, others))

    def log2_success(self) -> float:
        """The probability P that a random choice under a random grouping is marked.

        Exactly one right-hand side may be solvable. Another is so if its error is covered too, or by chance.
        """
        covered = self.log2_covered()
        alone = (self.syndromes - 1) * math.log1p(-(2**covered))
        if self.right_sides > 1:
            alone += (self.right_sides - 1) * math.log1p(-(2.0**-self.slack))
        pivots = log2_all_pivots(self.equations, self.unknowns, self.window)
        return self.log2_targets() + covered + alone / math.log(2) + pivots

    def log2_good_grouping(self) -> float:
        """The probability that some solution has at most one position in each group, as marking it needs."""
        # ways[w] is log2 of the number of errors of weight w that do. The further columns act as a group.
        ways, further = np.append(0, np.full(self.weight, -np.inf)), Groups(self.further_columns, 1)
        for size, number in self.all_groups + ((further,) if further.size else ()):
            before = ways.copy()
            for hits in range(1, min(number, self.weight) + 1):
                own = log2_comb(number, hits) + hits * math.log2(size)
                ways[hits:] = np.logaddexp2(ways[hits:], before[:-hits] + own)
        return log2_any(ways[-1] - log2_comb(self.length, self.weight), self.log2_targets())


def log2_comb(things: int, taken: int) -> float:
    """log2 of the binomial coefficient, for 0 <= taken <= things."""
    return (math.lgamma(things + 1) - math.lgamma(taken + 1) - math.lgamma(things - taken + 1)) / math.log(2)


def log2_all_pivots(rows: int, pivots: int, window: int) -> float:
    """Step j of a uniformly random matrix looks at min(window, rows - j) fresh random bits."""
    whole_windows = max(0, min(pivots, rows - window + 1))
    cut_windows = sum(math.log2(1 - 2.0 ** (j - rows)) for j in range(whole_windows, pivots))
    return whole_windows * math.log1p(-(2.0**-window)) / math.log(2) + cut_windows


def log2_any(log2_chance: float, log2_trials: float) -> float:
    """log2 of 1 - (1 - chance)^trials, also where the chance is too small for a float."""
    expected = log2_chance + log2_trials
    if expected < -60:
        return float(expected)
    if expected > 60 or log2_chance > -1e-9:
        return 0.0
    chance = 2 ** max(log2_chance, -60)
    return math.log2(-math.expm1(2**expected * math.log1p(-chance) / chance))
