"""Sparse sums of terms, for the gates that `engine.phases` cannot apply to each term by itself.

With w = exp(i pi / 4), a term stands for its amplitude times the normalised sum, over all values of the
variables y, of w^(slopes . y) |bits + y>, where each qubit that holds a variable has that variable added.
All terms have the same variables on the same qubits.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ge_export.engine.slicing import Bits
from ge_export.errors import LimitError

ROOTS = np.exp(0.25j * np.pi * np.arange(8))
TOLERANCE = 1e-9
"""Smaller amplitudes are rounding errors."""

_MAX_TERM_BITS = 1 << 28


class TooManyTermsError(LimitError):
    """A superposition is past the simulator's limit."""

    failed_to_close = False
    """A second Hadamard had left its qubit in superposition, which never happens in a lowered Toffoli."""


@dataclass(frozen=True)
class Terms:
    """The states that several inputs have reached. The first four arrays have a row for each term."""

    inputs: NDArray[np.intp]
    """The number of the input whose state the term is part of, in rising order."""
    amplitudes: NDArray[np.complex128]
    bits: Bits
    slopes: NDArray[np.uint8]
    variable_of: NDArray[np.int32]
    """For each qubit, the variable that it holds, or 0."""
    measured: NDArray[np.bool_]
    """For each variable, whether it is the outcome of a measurement."""
    limit: int
    """The most terms that may be doubled."""

    def __len__(self) -> int:
        return len(self.inputs)

    def split(self, variable: int) -> Terms:
        """Replace each term by two, one for each value of a variable.

        The two values of a measured variable never interfere, so one more column of bits keeps them apart.
        """
        holders = self.variable_of == variable
        terms = self._doubled()
        terms.bits[1::2, : len(holders)] ^= holders
        terms.amplitudes[1::2] *= ROOTS[self.slopes[:, variable]]
        terms.slopes[:, variable] = 0
        bits = terms.bits
        if self.measured[variable]:
            bits = np.column_stack([bits, np.tile(np.array([0, 1], np.uint8), len(self))])
        return replace(terms, bits=bits, variable_of=np.where(holders, 0, self.variable_of))._merged()

    def hadamard(self, qubit: int) -> Terms:
        """Apply H to a qubit that holds no variable."""
        terms = self._doubled()
        terms.amplitudes[1::2] *= 1.0 - 2.0 * self.bits[:, qubit]
        terms.bits[0::2, qubit], terms.bits[1::2, qubit] = 0, 1
        return terms._merged()

    def collapse(self, column: int, outcome: int) -> tuple[Terms, NDArray[np.float64]]:
        """Measure a column of bits, with this outcome where it can occur. Also gives the chances of a 1."""
        apart = self._orthogonal()
        weights, is_one = np.abs(apart.amplitudes) ** 2, apart.bits[:, column] == 1
        zero, one = (np.bincount(apart.inputs, weights * (is_one == value)) for value in (False, True))
        taken = np.where((one if outcome else zero) > TOLERANCE**2, outcome, 1 - outcome)
        terms = self._rows(np.flatnonzero(self.bits[:, column] == taken[self.inputs]))
        terms.amplitudes[:] /= np.sqrt(np.where(taken, one, zero))[terms.inputs]
        return replace(terms, bits=terms.bits[:, : len(self.variable_of)]), one.astype(np.float64)

    def firsts(self) -> Terms:
        """One term for each input."""
        return self._rows(np.unique(self.inputs, return_index=True)[1])

    def _orthogonal(self) -> Terms:
        """The same states, in terms whose squared amplitudes are probabilities."""
        terms = self._merged()
        while True:
            # Merged terms are sorted, so those that differ only in their slopes are neighbours.
            alike = (np.diff(terms.inputs) == 0) & (terms.bits[1:] == terms.bits[:-1]).all(axis=1)
            if not alike.any():
                return terms
            first = alike.argmax()
            terms = terms.split(int((terms.slopes[first] != terms.slopes[first + 1]).argmax()))

    def _doubled(self) -> Terms:
        most = min(self.limit, _MAX_TERM_BITS // (self.bits.shape[1] + self.slopes.shape[1]))
        if len(self) > most:
            raise TooManyTermsError(
                f"the state spreads over more than {most:,} basis states, which is the simulator's limit "
                f"on {len(self.variable_of):,} qubits."
            )
        terms = self._rows(np.arange(len(self)).repeat(2))
        terms.amplitudes[:] *= np.sqrt(0.5)
        return terms

    def _rows(self, rows: NDArray[np.intp]) -> Terms:
        return replace(
            self,
            inputs=self.inputs[rows],
            amplitudes=self.amplitudes[rows],
            bits=self.bits[rows],
            slopes=self.slopes[rows],
        )

    def _merged(self) -> Terms:
        """Add up equal terms, and drop those that cancel."""
        terms = self._normalised()
        numbers = terms.inputs.astype(">u4").view(np.uint8).reshape(-1, 4)
        keys = np.ascontiguousarray(np.hstack([numbers, np.packbits(terms.bits, axis=1), terms.slopes]))
        _, firsts, groups = np.unique(
            keys.view(f"V{keys.shape[1]}").ravel(), return_index=True, return_inverse=True
        )
        sums = np.zeros(len(firsts), np.complex128)
        np.add.at(sums, groups, terms.amplitudes)
        kept = np.abs(sums) > TOLERANCE
        return replace(terms._rows(firsts[kept]), amplitudes=sums[kept])

    def _normalised(self) -> Terms:
        """Replacing y by 1 - y gives the same term. Take the form in which y's first holder has the bit 0."""
        terms = self._rows(np.arange(len(self)))
        for variable in np.unique(self.variable_of).tolist():
            if variable and not self.measured[variable]:
                holders = np.flatnonzero(self.variable_of == variable)
                rows = np.flatnonzero(terms.bits[:, holders[0]])
                terms.bits[np.ix_(rows, holders)] ^= 1
                terms.amplitudes[rows] *= ROOTS[terms.slopes[rows, variable]]
                terms.slopes[rows, variable] = -terms.slopes[rows, variable] & 7
        return terms
