"""Runs any circuit on many basis states, with phases, superpositions and measurements."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ge_export.engine.counting import count_gates
from ge_export.engine.expander import gate_chunks
from ge_export.engine.phase_kernel import HADAMARD, KINDS, MEASURE, OTHER, RESET, action_of, apply_with_phases
from ge_export.engine.slicing import SlicedState, slice_states, unslice_states
from ge_export.engine.superposition import ROOTS, TOLERANCE, Terms, TooManyTermsError
from ge_export.errors import InputError
from ge_export.ir import Circuit, GateKind
from ge_export.ir.gates import GateArray

MAX_TERMS = 1 << 20
"""The default limit on the terms of all states together."""
_PHASE_SLOWNESS = 5
"""A gate with phases takes about as long as this many classical ones."""


@dataclass(frozen=True)
class Ending:
    """The result of a simulation, besides the bits. The arrays have an entry for each input."""

    amplitudes: NDArray[np.complex128]
    """The factor of the basis state that the input ends in."""
    superposed: NDArray[np.bool_]
    """The final state is no basis state. Its bits and amplitude then mean nothing."""
    revealed: NDArray[np.bool_]
    """A measurement or reset tells this input from the first one, so a superposition of the two is lost."""
    chose_outcome: bool = False
    """Of some measurement, only one of two possible outcomes was followed."""


class PhasedState:
    """The states of `count` inputs, as bit-sliced terms. `engine.superposition` says what a term is.

    A measurement that could go either way gives `outcome`. `TooManyTermsError` is raised past `max_terms`,
    or when the kernel would hand over to the sparse form more than `max_rearrangements` times.
    """

    def __init__(
        self,
        bits: SlicedState,
        count: int,
        *,
        outcome: int = 0,
        max_terms: int = MAX_TERMS,
        max_rearrangements: int | None = None,
    ) -> None:
        self._count, self._outcome, self._max_terms = count, outcome, max_terms
        self._rearrangements_left = max_rearrangements
        self._inputs = np.arange(count)
        self._amplitudes = np.ones(count, np.complex128)
        self._bits = _padded(bits, count)
        self._phases = np.zeros((2, 3, bits.shape[1]), np.uint64)
        self._variable_of = np.zeros(len(bits), np.int32)
        self._holders = np.zeros(2, np.int32)
        self._measured = np.zeros(2, bool)
        self._may_interfere = np.zeros(len(bits), bool)
        self._revealed = np.zeros(-(-count // 64), np.uint64)
        self._chose_outcome = False
        self._failed_to_close = np.zeros(1, bool)

    def apply(self, circuit: Circuit) -> None:
        """Apply the circuit. If it is classical, the array of bits that was given is changed in place."""
        counts = count_gates(circuit)
        for gates in gate_chunks(circuit, "Simulating"):
            self.apply_gates(gates, counts.total * (1 if counts.is_classical else _PHASE_SLOWNESS))

    def apply_gates(self, gates: GateArray, total: int) -> None:
        """Apply gates whose qubits have been checked. The job's `total` decides whether to compile."""
        row = 0
        while (row := self._run_kernel(gates, row, total)) < len(gates):
            kind, *qubits = gates[row].tolist()
            with self._noting_the_cause():
                row += self._make_way(GateKind(kind), qubits, total)

    def terms(self) -> Terms:
        """The states as plain sums of basis states."""
        with self._noting_the_cause():
            for variable in np.flatnonzero(self._holders).tolist():
                self._write_out(variable)
        return self._unpacked()

    def finish(self) -> tuple[SlicedState, Ending]:
        """The basis state that each input ends in, and its amplitude."""
        superposed = np.zeros(self._count, bool)
        if self._one_term_each and ((self._holders > 0) & ~self._measured).any():
            superposed[:] = True
        elif not self._one_term_each or self._holders.any():
            terms = self.terms()
            superposed = np.bincount(terms.inputs) > 1
            self._pack(terms.firsts())
        amplitudes = self._amplitudes * ROOTS[_numbers(self._phases[:1], self._count)[:, 0]]
        revealed = unslice_states(self._revealed[None], self._count)[:, 0] == 1
        return self._bits, Ending(amplitudes, superposed, revealed, self._chose_outcome)

    @property
    def _one_term_each(self) -> bool:
        return len(self._inputs) == self._count

    @contextmanager
    def _noting_the_cause(self) -> Iterator[None]:
        try:
            yield
        except TooManyTermsError as error:
            error.failed_to_close = bool(self._failed_to_close[0])
            raise

    def _run_kernel(self, gates: GateArray, start: int, total: int) -> int:
        variables = self._variable_of, self._holders, self._measured
        stop: int = apply_with_phases.pick(total * self._bits.shape[1])(
            KINDS,
            gates,
            start,
            self._bits,
            self._phases,
            *variables,
            self._may_interfere,
            self._revealed,
            self._failed_to_close,
            self._one_term_each,
            self._outcome,
        )
        return stop

    def _make_way(self, kind: GateKind, qubits: list[int], total: int) -> bool:
        """Remove one obstacle to a gate that stopped the kernel. Returns whether the gate is applied."""
        first, action = qubits[0], action_of(kind)
        variable = int(self._variable_of[first])
        if action == OTHER:
            if not kind.info.made_of:
                raise InputError(f"cannot simulate the gate {kind.name}: the gate table does not define it.")
            rows = [(part, *(qubits[at] for at in (*on, on[-1], on[-1])[:3])) for part, on in kind.parts]
            self.apply_gates(np.array(rows, np.int32), total)
            return True
        if action not in (HADAMARD, MEASURE, RESET):
            variables = [each for each in self._variable_of[qubits].tolist() if each]
            self._write_out(min(variables, key=lambda each: bool(self._measured[each])))
        elif variable:
            self._write_out(variable)
        elif action != HADAMARD:
            self._pack(self._collapsed(self._unpacked(), first))
            if action == RESET:
                self._bits[first] = 0
            return True
        elif self._may_interfere[first]:
            return self._interfere(first)
        else:
            self._phases, self._holders, self._measured = (
                _doubled(self._phases),
                _doubled(self._holders),
                _doubled(self._measured),
            )
        return False

    def _write_out(self, variable: int) -> None:
        """Eliminate a variable, by summing over its two values."""
        terms = self._unpacked().split(variable)
        if self._measured[variable]:
            terms = self._collapsed(terms, len(self._bits))
        self._may_interfere |= self._variable_of == variable
        self._pack(terms)

    def _interfere(self, qubit: int) -> bool:
        """Apply H term by term, and return True, if some terms then merge. If not, a variable is shorter."""
        terms = self._unpacked().hadamard(qubit)
        if len(terms) == 2 * len(self._inputs):
            self._may_interfere[qubit] = False
            return False
        self._pack(terms)
        return True

    def _collapsed(self, terms: Terms, column: int) -> Terms:
        """Measure a column. An input whose chance of a 1 differs from the first input's is revealed."""
        terms, chances = terms.collapse(column, self._outcome)
        self._chose_outcome |= bool((np.minimum(chances, 1 - chances) > TOLERANCE).any())
        differs = np.abs(chances - chances[0]) > TOLERANCE
        self._revealed |= slice_states(differs[:, None].astype(np.uint8), 1)[0]
        return terms

    def _unpacked(self) -> Terms:
        if self._rearrangements_left is not None:
            self._rearrangements_left -= 1
            if self._rearrangements_left < 0:
                raise TooManyTermsError("the circuit opens too many superpositions.")
        slopes = _numbers(self._phases, len(self._inputs))
        amplitudes = self._amplitudes * ROOTS[slopes[:, 0]]
        slopes[:, self._holders == 0] = 0
        bits = unslice_states(self._bits, len(self._inputs))
        return Terms(
            self._inputs, amplitudes, bits, slopes, self._variable_of, self._measured, self._max_terms
        )

    def _pack(self, terms: Terms) -> None:
        self._inputs, self._amplitudes, self._variable_of = terms.inputs, terms.amplitudes, terms.variable_of
        self._bits = _padded(slice_states(terms.bits, len(self._bits)), len(terms))
        planes = ((terms.slopes[:, :, None] >> np.arange(3, dtype=np.uint8)) & 1).reshape(len(terms), -1)
        sliced = _padded(slice_states(planes.astype(np.uint8), planes.shape[1]), len(terms))
        self._phases = sliced.reshape(len(self._holders), 3, -1)
        self._holders[1:] = np.bincount(self._variable_of, minlength=len(self._holders))[1:]
        if self._one_term_each:
            self._may_interfere[:] = False


def _doubled(array: NDArray[Any]) -> NDArray[Any]:
    """Room for as many variables again."""
    return np.concatenate([array, np.zeros_like(array)])


def _padded(planes: SlicedState, count: int) -> SlicedState:
    """Fill up the last word with copies of term 0, so that the kernel can compare whole words with it."""
    if count % 64:
        padding = ~np.uint64((1 << count % 64) - 1)
        planes[:, -1] = (planes[:, -1] & ~padding) | ((planes[:, 0] & np.uint64(1)) * padding)
    return planes


def _numbers(phases: NDArray[np.uint64], count: int) -> NDArray[np.uint8]:
    """For each term, the number that each three bit planes hold."""
    bits = unslice_states(phases.reshape(-1, phases.shape[2]), count).reshape(count, -1, 3)
    return np.asarray(bits[:, :, 0] | bits[:, :, 1] << 1 | bits[:, :, 2] << 2, np.uint8)
