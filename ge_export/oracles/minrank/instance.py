"""The classical work around one run: mixing the matrices, guessing columns, and reading x from a choice."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

import ge_export as ge
from ge_export.oracles import blocks
from ge_export.oracles.minrank.plan import Plan
from ge_export.spec.polynomial import from_digits

Elements = Any
"""An array of galois."""

_DRAWS = 60
"""Random equations are independent with a chance above 0.28, so this many draws all fail below 10^-8."""


@dataclass(frozen=True, eq=False)
class Reduction:
    """What one run leaves to its circuit: a smaller problem, whose unknowns y are some of the x."""

    matrices: Elements
    """M_0 to M_k, mixed, and without the classical columns."""
    free: list[int]
    """y = x[free]."""
    lift: Elements
    """(1, x) = (1, y) lift."""

    def solution(self, plan: Plan, choice: Sequence[int]) -> list[int] | None:
        """x, if the equations of this choice give a matrix of low rank."""
        field, bits = type(self.matrices), blocks.element_choice_bits(plan.field)
        values = (from_digits(map(int, each), 2) for each in np.reshape(choice, (-1, bits)))
        guess = field([blocks.picked_element(plan.field, value) for value in values]).reshape(
            -1, plan.at_most
        )
        if (solved := _solve(_equations(self.matrices, guess)[: plan.equations])) is None:
            return None
        point = solved[1][:1]
        matrix = _combined(point, self.matrices)[0]
        return (
            _product(point, self.lift)[0, 1:].tolist()
            if np.linalg.matrix_rank(matrix) <= plan.at_most
            else None
        )


class Instance:
    """M_0 to M_K, transposed if they are wide. The unknowns of matrices that depend on others stay zero."""

    def __init__(self, matrices: Elements) -> None:
        self.matrices = matrices if matrices.shape[1] >= matrices.shape[2] else matrices.transpose(0, 2, 1)
        pivots = _pivots(np.roll(matrices, -1, axis=0).reshape(len(matrices), -1).T.row_reduce())
        self.independent = [at for at in pivots if at < len(matrices) - 1]
        self.reaches_zero = pivots == self.independent  # M_0 came last, and depends on the others.
        if not self.independent:
            raise ge.InputError("every matrix after M_0 is zero, so there is nothing to search.")

    def reduction(self, plan: Plan, random: np.random.Generator) -> Reduction | None:
        """A fresh run, or None if its classical equations are dependent or have no solution."""
        field, kept = type(self.matrices), [0, *(1 + random.permutation(self.independent))]
        mixed = self.matrices[kept]
        for _ in ("columns", "rows"):
            side = mixed.shape[2]
            while np.linalg.matrix_rank(mixer := _random(field, (side, side), random)) < side:
                pass
            mixed = _product(mixed.reshape(-1, side), mixer).reshape(mixed.shape).transpose(0, 2, 1)
        fixing = field.Identity(len(kept))[1 : 1 + plan.fixed]
        fixing[:, 0] = _random(field, (plan.fixed,), random)
        guess = _random(field, (plan.classical_columns, plan.at_most), random)
        solved = _solve(np.concatenate([fixing, _equations(mixed, guess)]))
        if solved is None or len(solved[0]) != plan.unknowns:
            return None
        free, basis = solved
        lift = field.Zeros((len(basis), len(self.matrices)))
        lift[:, kept] = basis
        rest = _combined(basis, mixed[:, :, plan.classical_columns :])
        return Reduction(rest, [int(kept[at]) - 1 for at in free], lift)

    def checked_reduction(self, plan: Plan, random: np.random.Generator) -> Reduction:
        """A fresh run. Refuses matrices for which no guess determines x, since the formulas fail there."""
        first = None
        for _ in range(_DRAWS):
            if run := self.reduction(plan, random):
                first = first or run
                guess = _random(type(run.matrices), (plan.guessed_columns, plan.at_most), random)
                system = _equations(run.matrices, guess)[: plan.equations, 1:]
                if np.linalg.matrix_rank(system) == plan.unknowns:
                    return first
        raise ge.InputError(
            f"in {_DRAWS} draws no guess determined x, so these matrices are far from random, and this "
            "search would mark nothing. Do they share a kernel, or zero rows? Then leave those out."
        )


def _random(field: Any, shape: tuple[int, ...], random: np.random.Generator) -> Elements:
    return field.Random(shape, seed=random)


def _product(left: Elements, right: Elements) -> Elements:
    """galois's own product takes many seconds to compile for each extension field."""
    if type(left).degree == 1:
        return left @ right
    return functools.reduce(np.add, (left[:, at, None] * row for at, row in enumerate(right)))


def _combined(coefficients: Elements, matrices: Elements) -> Elements:
    """A linear combination of the matrices for each row of coefficients."""
    return _product(coefficients, matrices.reshape(len(matrices), -1)).reshape(-1, *matrices.shape[1:])


def _equations(matrices: Elements, guess: Elements) -> Elements:
    """Rows that (1, x) must be orthogonal to, for the last columns to cancel the first ones as guessed."""
    columns = matrices.transpose(2, 1, 0)
    count, rank = guess.shape
    sums = columns[:count] + _combined(guess, columns[-rank:]) if count else columns[:0]
    return sums.reshape(-1, len(matrices))


def _pivots(echelon: Elements) -> list[int]:
    return [int(np.flatnonzero(row)[0]) for row in np.asarray(echelon) if row.any()]


def _solve(equations: Elements) -> tuple[list[int], Elements] | None:
    """The places of (1, x) that are free, and rows that span the solutions: one solution, then directions."""
    field, size = type(equations), equations.shape[1]
    # The constant goes last, where it becomes a pivot only if the equations contradict each other.
    echelon = np.roll(equations, -1, axis=1).row_reduce() if len(equations) else equations
    pivots = [at + 1 for at in _pivots(echelon)]
    if size in pivots:
        return None
    free = sorted(set(range(size)) - set(pivots))
    basis = field.Identity(size)[free]
    basis[:, pivots] = -np.roll(echelon, 1, axis=1)[: len(pivots), free].T
    return free[1:], basis
