"""The sizes of one search, and the probability that a random choice succeeds.

The parity-check matrix is [I | L], with r rows and k columns in L. A choice takes one column from each group
of L's columns, and one from each group of I's. Choosing column i of I just sets row i aside.
"""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple


class Groups(NamedTuple):
    """`number` groups of `size` members each."""

    size: int
    number: int

    @property
    def choice_bits(self) -> int:
        """Two bits more than needed make the members nearly equally likely, where they cannot be exactly."""
        bits = (self.size - 1).bit_length()
        return bits if self.size == 1 << bits else bits + 2

    def member(self, value: int) -> int:
        """The member that a value of a group's choice bits picks."""
        return value * self.size >> self.choice_bits


def even_groups(members: int, number: int) -> tuple[Groups, ...]:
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
    column_groups: tuple[Groups, ...]
    row_groups: tuple[Groups, ...]
    weight: int
    window: int
    syndromes: int

    @property
    def dimension(self) -> int:
        return sum(groups.size * groups.number for groups in self.column_groups)

    @property
    def rows(self) -> int:
        return sum(groups.size * groups.number for groups in self.row_groups)

    @property
    def length(self) -> int:
        return self.dimension + self.rows

    @property
    def unknowns(self) -> int:
        """The columns of L in a choice."""
        return sum(groups.number for groups in self.column_groups)

    @property
    def set_aside(self) -> int:
        """The columns of I in a choice."""
        return sum(groups.number for groups in self.row_groups)

    @property
    def equations(self) -> int:
        return self.rows - self.set_aside

    @property
    def slack(self) -> int:
        return self.equations - self.unknowns

    @property
    def width(self) -> int:
        """The columns of the matrix in the circuit: the chosen ones, then the syndromes."""
        return self.unknowns + self.syndromes

    @property
    def choice_bits(self) -> int:
        return sum(groups.choice_bits * groups.number for groups in self.column_groups + self.row_groups)

    def each_group(self) -> Iterator[Groups]:
        """One item for each group, in the order of their choice bits."""
        for groups in self.column_groups + self.row_groups:
            yield from [groups] * groups.number

    def log2_success(self) -> float:
        """The probability that a random choice under a random grouping is marked, for one error."""
        covers = Fraction(math.comb(self.rows - self.slack, self.weight), math.comb(self.length, self.weight))
        return log2_all_pivots(self.equations, self.unknowns, self.window) + log2_any(covers, self.syndromes)

    def log2_good_grouping(self) -> float:
        """The probability that no group holds two errors. If one does, no choice is marked."""
        # ways[w] counts the errors of weight w with at most one position in each group.
        ways = [1] + [0] * self.weight
        for size, number in self.column_groups + self.row_groups:
            own = [math.comb(number, hit) * size**hit for hit in range(min(number, self.weight) + 1)]
            ways = [
                sum(own[hit] * ways[total - hit] for hit in range(min(total + 1, len(own))))
                for total in range(self.weight + 1)
            ]
        return log2_any(Fraction(ways[-1], math.comb(self.length, self.weight)), self.syndromes)


def log2_all_pivots(rows: int, pivots: int, window: int) -> float:
    """Step j of a uniformly random matrix looks at min(window, rows - j) fresh random bits."""
    whole_windows = max(0, min(pivots, rows - window + 1))
    cut_windows = sum(math.log2(1 - 2.0 ** (j - rows)) for j in range(whole_windows, pivots))
    return whole_windows * math.log1p(-(2.0**-window)) / math.log(2) + cut_windows


def log2_any(probability: Fraction, trials: int) -> float:
    """log2 of 1 - (1 - p)^trials, also where p is too small for a float."""
    log2_one = math.log2(probability.numerator) - math.log2(probability.denominator)
    if log2_one < -100:
        return log2_one + math.log2(trials)
    if float(probability) == 1:
        return 0.0
    return math.log2(-math.expm1(trials * math.log1p(-float(probability))))
