"""The matrices on which a circuit is tested.

Uniformly random matrices nearly always have their pivots in the first few rows, so most swaps would never
fire. Samples are therefore chosen as outputs, whose column j shows where step j's pivot was, and the
reference is run backwards to get the inputs.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ge_export.reference import eliminate, pivots_found, uneliminate
from ge_export.spec import Field, Spec
from ge_export.spec.layout import Matrices, element_type

EXHAUSTIVE_UP_TO = 1 << 16
_BATCH_QUBITS = 1 << 28
_MOST_SAMPLES = 4096
_SPARE_WORK = 3 * 10**9
"""Samples past the needed ones are taken while samples times gates stays below this."""
_MOST_WORK = 2 * 10**12


@dataclass(frozen=True)
class Batch:
    """Inputs and expected outputs of the circuit, with the state of `ok` before and after."""

    inputs: Matrices
    outputs: Matrices
    ok_before: NDArray[np.uint8]
    ok_after: NDArray[np.uint8]


class Cases:
    """All matrices if there are few, and otherwise seeded samples. Records what has been covered."""

    def __init__(
        self, spec: Spec, qubits: int, steps: int, samples: int | None = None, seed: int = 0
    ) -> None:
        self._spec, self._seed = spec, seed
        entries = spec.rows * spec.columns
        self.exhaustive = entries <= 16 and spec.field.order**entries <= EXHAUSTIVE_UP_TO
        self.total: int = (
            spec.field.order**entries if self.exhaustive else samples or _sample_count(spec, steps)
        )
        self._batch_size = max(64, _BATCH_QUBITS // qubits // 64 * 64)
        self.singular = 0
        self._pivot_seen = np.zeros((spec.pivots, spec.search_rows), bool)

    def batches(self) -> Iterator[Batch]:
        spec, random = self._spec, np.random.default_rng(self._seed)
        for start in range(0, self.total, self._batch_size):
            numbers = np.arange(start, min(self.total, start + self._batch_size))
            if self.exhaustive:
                before = _numbered_matrices(spec, numbers)
                after = eliminate(spec, before)
            else:
                after = _sample_outputs(spec, numbers, random)
                before = uneliminate(spec, after)
            found = pivots_found(spec, after).astype(np.uint8)
            self._record(after, found)
            ok = random.integers(0, 2, len(numbers), np.uint8)
            pair = (after, before) if spec.inverse else (before, after)
            yield Batch(*pair, ok, ok ^ found)
            if self.exhaustive and spec.flag:
                yield Batch(*pair, ok ^ 1, ok ^ 1 ^ found)

    def _record(self, outputs: Matrices, found: NDArray[np.uint8]) -> None:
        self.singular += int((found == 0).sum())
        for j, seen in enumerate(self._pivot_seen):
            nonzero = outputs[:, j : j + len(seen), j] != 0
            seen[nonzero.argmax(axis=1)[nonzero.any(axis=1)]] = True

    def describe(self) -> str:
        spec = self._spec
        if self.exhaustive:
            return f"all {self.total:,} matrices"
        places = sum(min(spec.search_rows, spec.rows - j) for j in range(spec.pivots))
        seen = int(self._pivot_seen.sum())
        pivots = (
            "every step's pivot in every row" if seen == places else f"{seen:,} of {places:,} pivot positions"
        )
        return (
            f"{self.total:,} sampled matrices (seed {self._seed}; {self.singular:,} lack a pivot; {pivots})"
        )


def _sample_count(spec: Spec, steps: int) -> int:
    """Enough for every pivot position, in whole machine words, and more where that is cheap."""
    # The reference is slow on elements that do not fit a machine word.
    slowness = 50 * spec.field.bits * spec.field.degree if spec.field.bits > 20 else 40
    entries = spec.rows * spec.columns
    work = max(steps, 500 * entries)
    spare = _SPARE_WORK // max(work, entries * spec.pivots * slowness * 10)
    needed = min(spec.search_rows * 8 // 7 + 8, _MOST_WORK // work)
    return -(-max(needed, min(spare, _MOST_SAMPLES), 1) // 64) * 64


def _numbered_matrices(spec: Spec, numbers: NDArray[np.int64]) -> Matrices:
    places = spec.field.order ** np.arange(spec.rows * spec.columns)
    entries = numbers[:, None] // places % spec.field.order
    return entries.astype(element_type(spec.field)).reshape(-1, spec.rows, spec.columns)


def _sample_outputs(spec: Spec, numbers: NDArray[np.int64], random: np.random.Generator) -> Matrices:
    """Seven samples in eight have all pivots, in rows that move on from each to the next.

    The eighth lacks one pivot or, in turn, about half of them. Sample 7 is the zero matrix. In a quarter of
    the columns the pivot is the only entry of its window that is not zero.
    """
    outputs = _elements(spec.field, (len(numbers), spec.rows, spec.columns), random)
    each, singular, turn = np.arange(len(numbers)), numbers % 8 == 7, numbers // 8
    for j in range(spec.pivots):
        window = outputs[:, j : j + spec.search_rows, j]
        rows = np.arange(window.shape[1])
        pivot = (numbers - turn + j * j) % len(rows)
        pivot[singular] = random.integers(0, len(rows), singular.sum())
        lone = random.random(len(numbers)) < 0.25
        window[(rows < pivot[:, None]) | (lone[:, None] & (rows > pivot[:, None]))] = 0
        window[each, pivot] = np.where(window[each, pivot] == 0, 1, window[each, pivot])
        lacks = np.where(turn % 2, turn // 2 % spec.pivots == j, random.random(len(numbers)) < 0.5)
        window[singular & lacks] = 0
    outputs[numbers == 7] = 0
    return outputs


def _elements(field: Field, shape: tuple[int, ...], random: np.random.Generator) -> Matrices:
    """Random elements. In large fields a share are extremes, on which carries run and tests for zero fire."""
    kind, order = element_type(field), field.order
    if kind is object:
        values = [
            int.from_bytes(random.bytes(field.bits // 8 + 8)) % order for _ in range(int(np.prod(shape)))
        ]
        elements = np.array(values, object).reshape(shape)
    else:
        elements = random.integers(0, order, shape, kind)
    if order > 16:
        powers = [1 << bit for bit in range((order - 1).bit_length())]
        extremes = np.array(
            [*powers, *(order - power for power in powers), *[0, 1, order - 1] * len(powers)], kind
        )
        chosen = random.integers(0, 8, shape, np.uint8) == 0
        elements[chosen] = random.choice(extremes, chosen.sum())
    return elements
