"""Matrices to test on, with what the reference makes of them, and a record of what they have covered."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ge_export.jobs.verification import rank_samples
from ge_export.jobs.verification.elements import random_elements
from ge_export.jobs.verification.reference import eliminate, gains, hermite, uneliminate
from ge_export.jobs.verification.values import Values
from ge_export.spec import Spec
from ge_export.spec.layout import Matrices, element_type


@dataclass(frozen=True)
class Solved:
    """Inputs and outputs of the forward circuit, and what it adds to each register besides the matrix."""

    inputs: Matrices
    outputs: Matrices
    gains: Values


class Sampler(ABC):
    needed: int
    """How many matrices it takes to cover all that this sampler sets out to."""

    def __init__(self, spec: Spec) -> None:
        self._spec = spec

    @abstractmethod
    def draw(self, numbers: NDArray[np.int64], random: np.random.Generator) -> Solved: ...

    @abstractmethod
    def coverage(self) -> str: ...

    def solve(self, inputs: Matrices) -> Solved:
        outputs = eliminate(self._spec, inputs)
        return Solved(inputs, outputs, gains(self._spec, inputs, outputs))


def numbered_matrices(spec: Spec, numbers: NDArray[np.int64]) -> Matrices:
    """The matrices whose entries are the digits of these numbers."""
    places = spec.field.order ** np.arange(spec.rows * spec.columns)
    entries = numbers[:, None] // places % spec.field.order
    return entries.astype(element_type(spec.field)).reshape(-1, spec.rows, spec.columns)


class PivotSampler(Sampler):
    """Puts every step's pivot in every row.

    Uniformly random matrices nearly always have their pivots in the first few rows, so most swaps would
    never fire. Samples are therefore chosen as outputs, whose column j shows where step j's pivot was, and
    the reference is run backwards to get the inputs.

    Seven samples in eight have all pivots, in rows that move on from each to the next. The eighth lacks one
    pivot or, in turn, about half of them. Sample 7 is the zero matrix. In a quarter of the columns the pivot
    is the only entry of its window that is not zero.
    """

    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        self.needed = spec.search_rows * 8 // 7 + 8
        self._singular = 0
        self._steps = np.arange(spec.pivots)
        self._heights = np.minimum(spec.search_rows, spec.rows - self._steps)
        self._seen = np.zeros((spec.pivots, spec.search_rows), bool)

    def draw(self, numbers: NDArray[np.int64], random: np.random.Generator) -> Solved:
        spec, steps, heights = self._spec, self._steps, self._heights
        # These arrays have a row for each sample and a column for each step.
        shape, number, turn = (len(numbers), spec.pivots), numbers[:, None], numbers[:, None] // 8
        is_eighth = number % 8 == 7
        depths = np.where(is_eighth, random.integers(0, heights, shape), (number - turn + steps**2) % heights)
        lacking = is_eighth & np.where(turn % 2, turn // 2 % spec.pivots == steps, random.random(shape) < 0.5)
        lacking |= number == 7
        zeros_until = steps + np.where(lacking | (random.random(shape) < 0.25), heights, depths)

        outputs = random_elements(spec.field, (len(numbers), spec.rows, spec.columns), random)
        sample, step = np.nonzero(~lacking)
        places = sample, step + depths[sample, step], step
        pivots = outputs[places]
        rows = np.arange(spec.rows, dtype=np.min_scalar_type(spec.rows))[:, None]
        outputs[:, :, : spec.pivots] *= (rows < steps) | (rows >= zeros_until.astype(rows.dtype)[:, None])
        outputs[places] = np.where(pivots == 0, 1, pivots)
        outputs[numbers == 7] = 0

        self._singular += int(lacking.any(axis=1).sum())
        self._seen[step, depths[sample, step]] = True
        inputs = uneliminate(spec, outputs)
        return Solved(inputs, outputs, gains(spec, inputs, outputs))

    def coverage(self) -> str:
        seen, places = int(self._seen.sum()), int(self._heights.sum())
        pivots = (
            "every step's pivot in every row" if seen == places else f"{seen:,} of {places:,} pivot positions"
        )
        return f"{self._singular:,} lack a pivot; {pivots}"


class RankSampler(Sampler):
    """For pivots that skip columns: inputs of every rank, and with each column lacking its pivot."""

    def __init__(self, spec: Spec, usual_ranks: tuple[int, ...] = ()) -> None:
        super().__init__(spec)
        self._usual_ranks = usual_ranks
        self.needed = rank_samples.needed(spec)
        self._ranks = np.zeros(min(spec.rows, spec.columns) + 1, bool)
        # The first column without a pivot can be any up to the one after a full set of pivots.
        self._first_missing = np.zeros(min(spec.rows + 1, spec.columns), bool)

    def draw(self, numbers: NDArray[np.int64], random: np.random.Generator) -> Solved:
        inputs = rank_samples.sample_inputs(self._spec, numbers, random, self._usual_ranks)
        has_pivot = hermite.pivot_columns(self._spec, inputs)
        self._ranks[has_pivot.sum(axis=1)] = True
        self._first_missing[has_pivot.argmin(axis=1)[~has_pivot.all(axis=1)]] = True
        return self.solve(inputs)

    def coverage(self) -> str:
        ranks, missing = self._ranks, self._first_missing
        return "; ".join(
            [
                f"every rank from 0 to {len(ranks) - 1}"
                if ranks.all()
                else f"{ranks.sum()} of {len(ranks)} ranks",
                "the first missing pivot in every position"
                if missing.all()
                else f"the first missing pivot in {missing.sum()} of {len(missing)} positions",
            ]
        )


class RankTestSampler(RankSampler):
    """For the rank oracle, which keeps the matrix and flips `ok` if its rank is at most `at_most`."""

    def __init__(self, spec: Spec, at_most: int) -> None:
        super().__init__(spec, (at_most, min(at_most + 1, spec.rows, spec.columns)))
        self._at_most = at_most

    def solve(self, inputs: Matrices) -> Solved:
        ranks = hermite.pivot_columns(self._spec, inputs).sum(axis=1)
        return Solved(inputs, inputs, {"ok": ranks <= self._at_most})
