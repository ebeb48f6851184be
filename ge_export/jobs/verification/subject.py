"""A circuit under test, seen in the documented order of qubits."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ge_export.engine import count_gates
from ge_export.engine.phases import Ending, PhasedState
from ge_export.engine.slicing import SlicedState
from ge_export.ir import Circuit
from ge_export.jobs.verification.binding import Binding, Qubits
from ge_export.jobs.verification.values import Layout


@dataclass(frozen=True)
class Subject:
    layout: Layout
    circuit: Circuit
    binding: Binding
    loaded: Qubits = field(default_factory=lambda: np.empty(0, np.intp))
    """The qubits that a program first flips to load its own input. Flipping them before undoes that."""

    @property
    def qubits(self) -> int:
        return len(self.binding.starts)

    @property
    def is_classical(self) -> bool:
        return count_gates(self.circuit).is_classical

    def run(self, state: SlicedState, count: int, **settings: Any) -> Ending:
        """Apply the circuit in place to `count` states. `settings` are those of `PhasedState`."""
        own, ending = self._applied(state, count, settings).finish()
        if own is not state:
            state[...] = own[self.binding.ends]
        return ending

    def fingerprints(self, state: SlicedState, count: int, **settings: Any) -> NDArray[np.complex128]:
        """For each of `count` states, one number that stands for the superposition that it ends in.

        It is the sum of amplitude * z^bits over the terms, for fixed random z on the unit circle. Other
        amplitudes make another polynomial in z, which has the same value there with probability zero.
        """
        terms = self._applied(state, count, settings).terms()
        angles = np.random.default_rng(0).uniform(0, 2 * np.pi, self.qubits)
        values = terms.amplitudes * np.exp(1j * np.einsum("tq,q", terms.bits[:, self.binding.ends], angles))
        return np.asarray(
            np.bincount(terms.inputs, values.real) + 1j * np.bincount(terms.inputs, values.imag)
        )

    def _applied(self, state: SlicedState, count: int, settings: dict[str, Any]) -> PhasedState:
        state[self.loaded] = ~state[self.loaded]
        own = state if self.binding.is_in_order else state[np.argsort(self.binding.starts)]
        phased = PhasedState(own, count, **settings)
        phased.apply(self.circuit)
        return phased
