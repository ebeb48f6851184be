"""What an oracle's record claims of its circuit, and the cases that test the claim."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ge_export.engine.slicing import Bits
from ge_export.errors import InputError
from ge_export.formats.matrices import read_matrix
from ge_export.jobs.verification.cases import EXHAUSTIVE_UP_TO, BitCases, MatrixCases
from ge_export.jobs.verification.reference.searches import MinRankReference, PrangeReference, SearchReference
from ge_export.jobs.verification.samplers import RankTestSampler
from ge_export.jobs.verification.values import BitRegisters
from ge_export.spec import Spec
from ge_export.spec.header import OracleRecord, damaged_record
from ge_export.support.checks import one_of
from ge_export.support.progress import progress

_SEARCHED_ENTRIES = 2 * 10**8
"""The classical search for good choices ends after judging choices with this many entries in all."""
_GROUP_ENTRIES = 1 << 21
_GOOD_CHOICES = 16
_MOST_SINGLE_BITS = 8192


class RankClaim:
    """The circuit keeps `matrix`, and flips `ok` if the rank is at most R."""

    def __init__(self, problem: Mapping[str, Any]) -> None:
        shape, self._at_most = (problem["rows"], problem["columns"]), int(problem["at_most"])
        self.layout = Spec(problem["field"], shape, modulus=problem["modulus"], flag=True)
        if not 0 <= self._at_most <= min(shape):
            raise ValueError("no such rank")
        self.title = f"rank at most {self._at_most}, {shape[0]}x{shape[1]} over {self.layout.field}"

    def cases(self, qubits: int, steps: int, samples: int | None, seed: int, solution: object) -> MatrixCases:
        if solution is not None:
            raise InputError("a rank oracle is checked on matrices of every rank. Leave out the input.")
        return MatrixCases(
            self.layout, qubits, steps, samples, seed, RankTestSampler(self.layout, self._at_most)
        )


class SearchClaim:
    """The marking keeps `choice`, and gives the sign -1 to the values that the reference marks."""

    def __init__(self, reference: SearchReference) -> None:
        self.reference, self.title = reference, reference.title
        self.layout = BitRegisters({"choice": reference.choice_bits})
        self._group = max(1, _GROUP_ENTRIES // reference.entries)

    def cases(self, qubits: int, steps: int, samples: int | None, seed: int, solution: object) -> BitCases:
        if solution is not None and not self.reference.solution_length:
            raise InputError(
                "its oracle was built without an instance, so it has no solution. Leave out the input."
            )
        planted = (
            self._planted(solution, np.random.default_rng(seed)) if self.reference.solution_length else None
        )
        marked = self._marked if self.reference.knows_signs else None
        steps = max(steps, 100 * self.reference.entries)
        return BitCases(self.layout, qubits, steps, samples, seed, planted, marked)

    def _marked(self, choices: Bits) -> NDArray[np.bool_]:
        groups = np.split(choices, range(self._group, len(choices), self._group))
        with progress("Running the reference"), _from_record():
            return np.concatenate([self.reference.marked(group) for group in groups])

    def _planted(self, solution: object, random: np.random.Generator) -> Bits:
        """Good choices, and near misses that differ from them in one bit."""
        reference, size = self.reference, self.reference.choice_bits
        good = np.empty((0, size), np.uint8)
        if solution is not None:
            (row,) = read_matrix(solution, reference.system.field, (1, reference.solution_length))
            with _from_record():
                good = reference.choices_for(np.array(row), random)
            good = good[self._marked(good)]
        with progress("Searching for good choices"):
            for _ in range(
                0
                if len(good) or 1 << size <= EXHAUSTIVE_UP_TO
                else _SEARCHED_ENTRIES // reference.entries // self._group
            ):
                if len(good) < _GOOD_CHOICES:
                    choices = random.integers(0, 2, (self._group, size), np.uint8)
                    good = np.vstack([good, choices[self._marked(choices)]])
        return np.vstack([good[:_GOOD_CHOICES], _neighbours(good, 16 * _GOOD_CHOICES, random)])

    def reflection_cases(self, qubits: int, seed: int) -> BitCases:
        """Between its two layers of Hadamards, the reflection gives the sign -1 to zero alone."""
        zero = np.zeros((1, self.reference.choice_bits), np.uint8)
        single_bits = _neighbours(zero, _MOST_SINGLE_BITS, np.random.default_rng(seed))
        return BitCases(
            self.layout, qubits, 10**6, None, seed, single_bits, lambda bits: np.asarray(~bits.any(axis=1))
        )


def _neighbours(states: Bits, most: int, random: np.random.Generator) -> Bits:
    """Copies of the states in turn, each with another bit flipped."""
    flips = random.permutation(states.shape[1])[: most if len(states) else 0]
    near = states[np.arange(len(flips)) % max(1, len(states))]
    near[np.arange(len(flips)), flips] ^= 1
    return near


_CLAIMS: dict[str, Callable[[Mapping[str, Any]], RankClaim | SearchClaim]] = {
    "rank": RankClaim,
    "prange": lambda problem: SearchClaim(PrangeReference(problem)),
    "minrank": lambda problem: SearchClaim(MinRankReference(problem)),
}


def claim_of(record: OracleRecord) -> RankClaim | SearchClaim:
    one_of("the oracle", record.oracle, _CLAIMS)
    with _from_record():
        return _CLAIMS[record.oracle](record.problem)


@contextmanager
def _from_record() -> Iterator[None]:
    try:
        yield
    except (ValueError, LookupError, TypeError, ArithmeticError, MemoryError) as error:
        raise damaged_record(error) from error
