"""The cases on which a circuit is tested, each with what the circuit should make of it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ge_export.engine.slicing import (
    Bits,
    SlicedState,
    pack_states,
    pick_states,
    put_packed,
    slice_states,
    unslice_states,
)
from ge_export.jobs.verification.elements import random_elements
from ge_export.jobs.verification.samplers import PivotSampler, RankSampler, Sampler, numbered_matrices
from ge_export.jobs.verification.values import COUNTERS, Layout, data_qubits, encode
from ge_export.spec import Spec
from ge_export.support.progress import progress

EXHAUSTIVE_UP_TO = 1 << 16
_BATCH_BITS = 600_000_000
_BATCH_CASES = 1 << 17
_PIECE_BITS = 1 << 23
"""Cases are made a piece at a time, since until they are sliced they take a byte for each qubit."""
_MOST_SAMPLES = 4096
_SPARE_WORK = 3 * 10**9
"""Samples past the needed ones are taken while samples times gates stays below this."""
_MOST_WORK = 2 * 10**12


@dataclass(frozen=True)
class Batch:
    """All qubits but the work qubits, before the circuit and as they should be after it.

    Case 0 is the same in every batch: the phases of all others are compared with its phase.
    """

    before: SlicedState
    after: SlicedState
    count: int
    signs: NDArray[np.int64]
    """The factor 1 or -1 that each case should gain."""

    def pick(self, numbers: NDArray[np.intp]) -> "Batch":
        before, after = (
            slice_states(pick_states(side, numbers), len(side)) for side in (self.before, self.after)
        )
        return Batch(before, after, len(numbers), self.signs[numbers])

    def reversed(self) -> "Batch":
        """The cases of the inverse circuit."""
        return Batch(self.after, self.before, self.count, self.signs)


class Cases(ABC):
    """Makes `count` cases in batches, for a circuit of `qubits` qubits."""

    def __init__(self, layout: Layout, qubits: int, count: int, seed: int) -> None:
        self.layout, self.count, self._seed = layout, count, seed
        self.made = 0
        self._first_cases: list[Bits] = []
        self._batch_size = max(64, min(_BATCH_CASES, _BATCH_BITS // qubits) // 64 * 64)

    @abstractmethod
    def describe(self) -> str:
        """What the batches have covered."""

    @abstractmethod
    def _piece(self, numbers: NDArray[np.int64], random: np.random.Generator) -> tuple[Bits, Bits]:
        """The cases with these numbers, before and after the circuit."""

    def batches(self) -> Iterator[Batch]:
        random = np.random.default_rng(self._seed)
        self.made, self._first_cases = 0, []
        while self.made < self.count:
            yield self._batch(random)

    def _batch(self, random: np.random.Generator) -> Batch:
        qubits = data_qubits(self.layout)
        piece_size = max(8, _PIECE_BITS // qubits // 8 * 8)
        filled = 8 if self._first_cases else 0  # Case 0 is repeated with the rest of its byte.
        size = min(self._batch_size, filled + self.count - self.made)
        sides = [np.zeros((-(-size // 8), qubits), np.uint8) for _ in ("before", "after")]
        for side, bits in zip(sides, self._first_cases, strict=False):
            side[:1] = pack_states(bits)
        with progress("Running the reference", size - filled, "case") as advance:
            for start in range(filled, size, piece_size):
                numbers = self.made + np.arange(min(piece_size, size - start))
                piece = self._piece(numbers, random)
                self._first_cases = self._first_cases or [bits[:8].copy() for bits in piece]
                for side, bits in zip(sides, piece, strict=True):
                    side[start // 8 : -(-(start + len(bits)) // 8)] = pack_states(bits)
                self.made += len(numbers)
                advance(len(numbers))
        before, after = (np.zeros((qubits, -(-size // 64)), np.uint64) for _ in sides)
        put_packed(after, 0, sides.pop())
        put_packed(before, 0, sides.pop())
        return Batch(before, after, size, np.ones(size, np.int64))


class BitCases(Cases):
    """Values of plain bits, which the circuit should keep: all if few, or else `planted` ones and samples.

    `marked` tells which of them should gain the sign -1.
    """

    def __init__(
        self,
        layout: Layout,
        qubits: int,
        steps: int,
        samples: int | None,
        seed: int,
        planted: Bits | None = None,
        marked: Callable[[Bits], NDArray[np.bool_]] | None = None,
        always_up_to: int = EXHAUSTIVE_UP_TO,
    ) -> None:
        size, affordable = data_qubits(layout), _SPARE_WORK // max(steps, 1000)
        self._marked, self.marked_count = marked, 0
        extremes = np.array([[0] * size, [1] * size], np.uint8)
        self._planted = extremes if planted is None else np.vstack([extremes, planted])
        self.exhaustive = 1 << size <= max(always_up_to, samples or affordable)
        drawn = samples or max(62, min(affordable, _MOST_SAMPLES))
        super().__init__(layout, qubits, 1 << size if self.exhaustive else len(self._planted) + drawn, seed)

    def batches(self) -> Iterator[Batch]:
        self.marked_count = repeated = 0
        for batch in super().batches():
            if self._marked is not None:
                is_marked = self._marked(unslice_states(batch.before, batch.count))
                self.marked_count += int(is_marked[repeated:].sum())
                batch, repeated = replace(batch, signs=np.where(is_marked, -1, 1)), 8
            yield batch

    def describe(self) -> str:
        values = f"values of {', '.join(self.layout.registers())}"
        return (
            f"all {self.count:,} {values}"
            if self.exhaustive
            else f"{self.count:,} sampled {values} (seed {self._seed})"
        )

    def _piece(self, numbers: NDArray[np.int64], random: np.random.Generator) -> tuple[Bits, Bits]:
        size = data_qubits(self.layout)
        if self.exhaustive:
            bits = (numbers[:, None] >> np.arange(size) & 1).astype(np.uint8)
        else:
            # A gate with many controls fires only where nearly all bits are equal.
            densities = random.choice(
                [0.5, 0.5, 0.5, 0.5, 0.1, 0.9, 2 / size, 1 - 2 / size], (len(numbers), 1)
            )
            bits = (random.random((len(numbers), size), np.float32) < densities).astype(np.uint8)
            planted = self._planted[numbers[0] : numbers[-1] + 1]
            bits[: len(planted)] = planted
        return bits, bits


class MatrixCases(Cases):
    """All matrices if there are few, and otherwise seeded samples. By default, those of the elimination."""

    def __init__(
        self,
        spec: Spec,
        qubits: int,
        steps: int,
        samples: int | None = None,
        seed: int = 0,
        sampler: Sampler | None = None,
    ) -> None:
        self._spec = spec
        self._sampler = sampler or (RankSampler(spec) if spec.info.skips_columns else PivotSampler(spec))
        self._gaining = [name for name in spec.registers() if name != "matrix"]
        entries = spec.rows * spec.columns
        self.exhaustive = entries <= 16 and spec.field.order**entries <= EXHAUSTIVE_UP_TO
        self.total: int = (
            spec.field.order**entries
            if self.exhaustive
            else samples or _sample_count(spec, steps, self._sampler.needed)
        )
        """The number of matrices."""
        super().__init__(spec, qubits, self.total * self._rounds(), seed)

    def batches(self) -> Iterator[Batch]:
        return (batch.reversed() if self._spec.inverse else batch for batch in super().batches())

    def describe(self) -> str:
        if self.exhaustive:
            return f"all {self.total:,} matrices"
        return f"{self.total:,} sampled matrices (seed {self._seed}; {self._sampler.coverage()})"

    def _rounds(self) -> int:
        """How often each matrix is tried, with other starting values."""
        if not self.exhaustive or not self._gaining:
            return 1
        return 2 if self._gaining == ["ok"] else max(2, _MOST_SAMPLES // self.total)

    def _piece(self, numbers: NDArray[np.int64], random: np.random.Generator) -> tuple[Bits, Bits]:
        spec = self._spec
        if self.exhaustive:
            solved = self._sampler.solve(numbered_matrices(spec, numbers % self.total))
            rounds = numbers // self.total
        else:
            solved = self._sampler.draw(numbers, random)
            rounds = random.integers(0, 4, len(numbers))
        before, after = {"matrix": solved.inputs}, {"matrix": solved.outputs}
        for name in self._gaining:
            before[name], after[name] = _start_and_sum(spec, name, solved.gains[name], rounds, random)
        return encode(spec, before), encode(spec, after)


def _start_and_sum(
    spec: Spec, name: str, gain: NDArray[Any], rounds: NDArray[np.int64], random: np.random.Generator
) -> tuple[NDArray[Any], NDArray[Any]]:
    """A register starts at zero in round 0. After that `ok` alternates, and the others are random."""
    if name in COUNTERS:
        modulus = 1 << spec.registers()[name]
        start = rounds % 2 if name == "ok" else random.integers(0, modulus, len(gain)) * (rounds > 0)
        return start, (start + gain) % modulus
    start, field = random_elements(spec.field, gain.shape, random), spec.field.galois()
    start[rounds == 0] = 0
    return start, np.asarray(field(start) + field(gain))


def _sample_count(spec: Spec, steps: int, needed: int) -> int:
    """The needed number where that can be afforded, and more where that is cheap, in whole machine words."""
    # The reference is slow on elements that do not fit a machine word.
    slowness = 50 * spec.field.bits * spec.field.degree if spec.field.bits > 20 else 40
    entries = spec.rows * spec.columns
    work = max(steps, 500 * entries)
    spare = _SPARE_WORK // max(work, entries * spec.pivots * slowness * 10)
    return -(-max(min(needed, _MOST_WORK // work), min(spare, _MOST_SAMPLES), 1) // 64) * 64
