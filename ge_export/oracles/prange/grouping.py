"""The classical work around one search: a random systematic form, and reading the error from a choice."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

import ge_export as ge
from ge_export.oracles.blocks import Groups
from ge_export.oracles.prange.plan import Plan

Bits = NDArray[np.uint8]


@dataclass(frozen=True, eq=False)
class Grouping:
    """An instance as [I | L], under a random order of its columns. Groups are runs in that order."""

    positions: tuple[int, ...]
    """The original number of each column of L, and then of each column of I."""
    columns: Bits
    """L, transposed."""
    syndromes: Bits
    """One in each row. Row m is the instance's syndrome rotated by m places."""

    def further(self, plan: Plan) -> tuple[int, ...]:
        """The original numbers of the further columns."""
        return self.positions[plan.dimension - plan.further_columns : plan.dimension]

    def right_sides(self, plan: Plan) -> Bits:
        """One in each row: the syndromes, and then the first plus each further column, and so on."""
        further = self.columns[plan.dimension - plan.further_columns :]
        return np.vstack([self.syndromes, *(syndrome ^ further for syndrome in self.syndromes)])

    def members(self, plan: Plan) -> Iterator[tuple[range, tuple[int, ...]]]:
        """For each group, its bits of a choice and the original numbers of its columns."""
        grouped = self.positions[: plan.dimension - plan.further_columns] + self.positions[plan.dimension :]
        bit = member = 0
        for groups in plan.each_group():
            yield range(bit, bit + groups.choice_bits), grouped[member : member + groups.size]
            bit, member = bit + groups.choice_bits, member + groups.size

    def chosen(self, plan: Plan, choice: Sequence[int]) -> list[int]:
        """The original numbers of the columns that these choice bits pick, each group's lowest bit first."""
        return [
            columns[Groups(len(columns), 1).member(sum(int(choice[at]) << at - bits.start for at in bits))]
            for bits, columns in self.members(plan)
        ]


def random_grouping(instance: ge.DecodingInstance, syndromes: int, random: np.random.Generator) -> Grouping:
    """The instance with that many rotations of its syndrome. Rows that depend on others are dropped."""
    length = instance.parity_check.shape[1]
    order = random.permutation(length)
    reduced, pivots = _reduce(instance.parity_check.take(order, axis=1), _rotations(instance, syndromes))
    if reduced[len(pivots) :].any():
        raise ge.InputError("no error has this syndrome: it is no sum of columns of the parity-check matrix.")
    # The pivots came out in ascending order, and the other columns too. Shuffling again unties the two.
    rows = random.permutation(len(pivots))
    others = random.permutation(np.setdiff1d(np.arange(length), pivots))
    positions = order[np.concatenate([others, np.array(pivots, int)[rows]])]
    return Grouping(tuple(positions.tolist()), reduced[rows][:, others].T, reduced[rows][:, length:].T)


def error_within(instance: ge.DecodingInstance, positions: list[int], plan: Plan) -> list[int] | None:
    """The error of the plan's weight on these positions, for any of the plan's syndromes."""
    rows, length = instance.parity_check.shape
    reduced, pivots = _reduce(instance.parity_check[:, positions], _rotations(instance, plan.syndromes))
    for turn, values in enumerate(reduced[:, len(positions) :].T):
        if not values[len(pivots) :].any() and values.sum() == plan.weight:
            error = np.zeros(length, np.uint8)
            error[np.array(positions)[pivots]] = values[: len(pivots)]
            return (np.roll(error.reshape(-1, rows), -turn, axis=1).ravel() if turn else error).tolist()
    return None


def rank_of(matrix: Bits) -> int:
    """Its rank over GF(2)."""
    return len(_reduce(matrix, matrix[:, :0])[1])


def is_quasi_cyclic(parity_check: Bits) -> bool:
    """Whether it is a row of circulant squares. Then rotating s rotates each block of the error."""
    rows, length = parity_check.shape
    if length % rows:
        return False
    blocks = parity_check.reshape(rows, -1, rows)
    return bool((np.roll(blocks, (1, 1), axis=(0, 2)) == blocks).all())


def _rotations(instance: ge.DecodingInstance, count: int) -> Bits:
    assert instance.syndrome is not None
    return np.stack([np.roll(instance.syndrome, turn) for turn in range(count)], axis=1)


def _reduce(matrix: Bits, carried: Bits) -> tuple[Bits, list[int]]:
    """Gauss-Jordan elimination of [matrix | carried] on packed rows, and the columns of its pivots."""
    # Picking columns can leave a matrix stored column by column, on which adding rows is ten times slower.
    packed = np.ascontiguousarray(np.packbits(np.hstack([matrix, carried]), axis=1, bitorder="little"))
    pivots: list[int] = []
    for column in range(matrix.shape[1]):
        top = len(pivots)
        ones = np.flatnonzero(packed[:, column // 8] >> column % 8 & 1)
        if len(below := ones[ones >= top]):
            packed[ones[ones != below[0]], column // 8 :] ^= packed[below[0], column // 8 :]
            packed[[top, below[0]]] = packed[[below[0], top]]
            pivots.append(column)
    width = matrix.shape[1] + carried.shape[1]
    return np.unpackbits(packed, axis=1, count=width, bitorder="little"), pivots
