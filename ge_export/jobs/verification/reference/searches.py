"""Which choices the Prange and MinRank oracles must mark, worked out from the records in their files."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ge_export.engine.slicing import Bits
from ge_export.jobs.verification.reference import hermite
from ge_export.jobs.verification.reference.elimination import eliminate, pivots_found
from ge_export.spec import Field, Spec
from ge_export.spec.choices import SHALLOWEST_CONSTRUCTION
from ge_export.spec.layout import Matrices, from_bits

_MOST_ENTRIES = 10**9


class SearchReference(ABC):
    title: str
    choice_bits: int
    system: Spec
    """The elimination that solves the linear system of one choice."""
    entries: int
    """How many field elements it takes to judge one choice."""
    solution_length: int = 0
    """The elements in a solution of the instance. 0 if the circuit was built without an instance."""
    knows_signs = True

    @abstractmethod
    def marked(self, choices: Bits) -> NDArray[np.bool_]: ...

    @abstractmethod
    def choices_for(self, solution: Matrices, random: np.random.Generator) -> Bits:
        """Choices that lead to this solution, unless the run's classical choices rule it out."""

    def _set_system(self, field: Field, equations: int, unknowns: int, sides: int, window: int) -> None:
        shape = equations, unknowns + sides
        self.system = Spec(
            field, shape, construction=SHALLOWEST_CONSTRUCTION, pivots=unknowns, window=window, reduce=True
        )

    def _solved(self, systems: Matrices) -> tuple[Matrices, NDArray[np.bool_]]:
        """For each right-hand side: the solution, and whether it is one and was found within the window."""
        outputs, unknowns = eliminate(self.system, systems), self.system.pivots
        is_consistent = ~outputs[:, unknowns:, unknowns:].any(axis=1)
        return outputs[:, :unknowns, unknowns:], is_consistent & pivots_found(self.system, outputs)[:, None]


class PrangeReference(SearchReference):
    """The parity checks are [I | L]. A choice picks a column of L from each column group, and sets aside a
    row from each row group. It is marked if just one right-hand side solves the other rows, with weight t.
    """

    def __init__(self, problem: Mapping[str, Any]) -> None:
        self._weight, self._row_groups = int(problem["weight"]), problem["row_groups"]
        further, syndromes = problem["further_columns"], problem["syndromes"]
        runs = np.array([*problem["column_groups"], *self._row_groups], np.int64)
        if (
            not 0
            < runs.min()
            <= runs.astype(float).prod(axis=1).sum() * (further + 1) * syndromes
            < _MOST_ENTRIES**2
        ):
            raise ValueError("the groups have impossible sizes")
        self._sizes = np.repeat(runs[:, 0], runs[:, 1])
        self._unknowns = unknowns = sum(number for _, number in problem["column_groups"])
        self._widths = np.array([_choice_width(size) for size in self._sizes.tolist()])
        grouped, rows = int(self._sizes[:unknowns].sum()), int(self._sizes[unknowns:].sum())
        self._firsts = np.cumsum(self._sizes) - self._sizes
        self._firsts[unknowns:] -= grouped
        self.choice_bits, self.entries = (
            int(self._widths.sum()),
            rows * (unknowns + syndromes * (further + 1)),
        )
        equations = rows - (len(self._sizes) - unknowns)
        self._set_system(Field(2), equations, unknowns, syndromes * (further + 1), problem["window"])
        self.title = f"n = {grouped + further + rows}, k = {grouped + further}, t = {self._weight}"
        self._extra_weights = np.tile(np.arange(further + 1) > 0, syndromes)
        if problem["columns"] is None:  # Every loading gate is there, so every entry is 1.
            self._columns = np.broadcast_to(np.uint8(1), (grouped, rows))
            self._sides = np.broadcast_to(np.uint8(1), (len(self._extra_weights), rows))
            return
        self._columns = _bit_rows(problem["columns"], grouped + further, rows)
        added = np.vstack([np.zeros(rows, np.uint8), self._columns[grouped:]])
        self._sides = (_bit_rows(problem["syndrome_bits"], syndromes, rows)[:, None] ^ added).reshape(
            -1, rows
        )
        self.solution_length = len(problem["positions"])
        self._positions = np.delete(problem["positions"], np.s_[grouped : grouped + further])

    def marked(self, choices: Bits) -> NDArray[np.bool_]:
        members, unknowns = _numbers(choices, self._widths) * self._sizes >> self._widths, self._unknowns
        columns = self._columns[(self._firsts + members)[:, :unknowns]]
        sides = np.broadcast_to(self._sides, (len(choices), *self._sides.shape))
        matrices, each = np.hstack([columns, sides]).transpose(0, 2, 1), np.arange(len(choices))[:, None]
        solutions, is_solved = self._solved(matrices[each, self._equations(members[:, unknowns:])])
        side = is_solved.argmax(axis=1)
        x, aside = solutions[each[:, 0], :, side], matrices[each, (self._firsts + members)[:, unknowns:]]
        rest = (
            np.bitwise_xor.reduce(aside[:, :, :unknowns] & x[:, None], axis=2)
            ^ aside[each[:, 0], :, unknowns + side]
        )
        weights = x.sum(axis=1, dtype=int) + rest.sum(axis=1, dtype=int) + self._extra_weights[side]
        return np.asarray((is_solved.sum(axis=1) == 1) & (weights == self._weight))

    def _equations(self, members: NDArray[np.int64]) -> NDArray[np.int64]:
        """The rows that stay, in the circuit's order. A group's last row replaces the picked one."""
        rows, group = [], 0
        for size, number in self._row_groups:
            firsts, picked = (
                self._firsts[self._unknowns + group :][:number],
                members[:, group : group + number],
            )
            rows += [firsts + np.where(picked == member, size - 1, member) for member in range(size - 1)]
            group += number
        return np.hstack(rows)

    def choices_for(self, solution: Matrices, random: np.random.Generator) -> Bits:
        members = random.integers(0, self._sizes, (64, len(self._sizes)))
        starts = np.cumsum(self._sizes) - self._sizes
        errors = np.flatnonzero(solution[self._positions])
        groups = np.searchsorted(starts, errors, "right") - 1
        members[:, groups] = errors - starts[groups]
        return _bits(-(-(members << self._widths) // self._sizes), self._widths)


class MinRankReference(SearchReference):
    """A choice guesses how the first columns of M_0 + sum y_i M_i depend on its last R columns. That gives
    linear equations in y. It is marked if they have one solution, and the rank is then at most R.
    """

    def __init__(self, problem: Mapping[str, Any]) -> None:
        rows, columns, unknowns = problem["rows"], problem["columns"], problem["unknowns"]
        self._rank, self._guessed = int(problem["at_most"]), -(-problem["equations"] // rows)
        self._shape = Spec(problem["field"], (rows, columns), modulus=problem["modulus"])
        self._field = field = self._shape.field
        self._set_system(field, problem["equations"], unknowns, 1, problem["window"])
        self.entries = (unknowns + 1) * rows * columns * max(self._rank, 1)
        if not 0 <= self._rank < columns or self.entries * field.degree > _MOST_ENTRIES:
            raise ValueError("the matrices have impossible sizes")
        self._widths = np.full(self._guessed * self._rank * field.degree, _choice_width(field.prime))
        self.choice_bits = int(self._widths.sum())
        self.title = f"rank at most {self._rank}, {rows}x{columns} over {field}"
        # The gates that load "any matrix" stand for no matrix, so no sign follows from them.
        self.knows_signs = problem["matrices"] is not None
        if self.knows_signs:
            texts = [row for matrix in problem["matrices"] for row in matrix]
            bits = _bit_rows(texts, (unknowns + 1) * rows, columns * field.bits)
            self._matrices = field.galois()(from_bits(field, bits.reshape(unknowns + 1, -1), columns))
            self._free, self.solution_length = list(problem["free"]), problem["solution_length"]

    def marked(self, choices: Bits) -> NDArray[np.bool_]:
        field, count, last = self._field, len(choices), self._matrices[:, :, -self._rank :]
        digits = (_numbers(choices, self._widths) % field.prime).reshape(count, -1, field.degree)
        elements = digits.astype(object) @ [field.prime**power for power in range(field.degree)]
        guesses = field.galois()(elements).reshape(count, 1, self._guessed, 1, self._rank)
        sides = self._matrices[:, :, : self._guessed].transpose(0, 2, 1) + (guesses * last[:, None]).sum(
            axis=4
        )
        sides[:, 0] = -sides[:, 0]
        systems = np.roll(np.asarray(sides).reshape(count, len(last), -1), -1, axis=1).transpose(0, 2, 1)
        solutions, is_solved = self._solved(systems[:, : self.system.rows])
        ranks = hermite.pivot_columns(self._shape, self._combined(solutions[:, :, 0])).sum(axis=1)
        return np.asarray(is_solved[:, 0] & (ranks <= self._rank))

    def _combined(self, unknowns: Matrices) -> Matrices:
        terms = self._field.galois()(unknowns)[:, :, None, None] * self._matrices[1:]
        return np.asarray(self._matrices[0] + terms.sum(axis=1))

    def choices_for(self, solution: Matrices, random: np.random.Generator) -> Bits:
        field, low = self._field, self._field.galois()(self._combined(solution[None, self._free])[0])
        system = field.galois()(np.hstack([low[:, -self._rank :], -low[:, : self._guessed]])).row_reduce(
            self._rank
        )
        guesses = field.galois().Zeros((self._rank, self._guessed))
        for row in system:
            if row[: self._rank].any():
                guesses[np.flatnonzero(row)[0]] = row[self._rank :]
        powers = np.array([field.prime**power for power in range(field.degree)], object)
        digits = np.asarray(guesses).T.astype(object).reshape(-1, 1) // powers % field.prime
        return _bits(digits.reshape(1, -1), self._widths)


def _choice_width(members: int) -> int:
    """Two more bits make a pick nearly uniform where it cannot be exactly so."""
    width = (members - 1).bit_length()
    return width if members == 1 << width else width + 2


def _numbers(bits: Bits, widths: NDArray[np.int64]) -> NDArray[Any]:
    """Rows of bits, cut into numbers of these widths with their lowest bits first."""
    starts, kind = np.cumsum(widths) - widths, np.int64 if widths.max() < 32 else object
    numbers = np.zeros((len(bits), len(widths)), kind)
    for place in range(widths.max()):
        numbers[:, place < widths] += bits[:, (starts + place)[place < widths]].astype(kind) << place
    return numbers


def _bits(numbers: NDArray[Any], widths: NDArray[np.int64]) -> Bits:
    places = np.concatenate([np.arange(width) for width in widths])
    return (np.repeat(numbers, widths, axis=1) >> places & 1).astype(np.uint8)


def _bit_rows(texts: list[str], rows: int, columns: int) -> Bits:
    size = -(-columns // 8)
    packed = b"".join(int(text, 16).to_bytes(size, "little") for text in texts)
    return np.unpackbits(np.frombuffer(packed, np.uint8).reshape(rows, size), 1, columns, "little")
