"""A circuit under test, seen in the documented order of qubits."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ge_export.engine import count_gates
from ge_export.engine.phases import Ending, PhasedState
from ge_export.engine.simulator import run_sliced
from ge_export.engine.slicing import SlicedState
from ge_export.ir import Circuit
from ge_export.jobs.verification.binding import Binding, Qubits
from ge_export.spec import Spec


@dataclass(frozen=True)
class Subject:
    spec: Spec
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

    def run(self, state: SlicedState, count: int, **settings: Any) -> Ending | None:
        """Apply the circuit in place to `count` states. Gives None if it has only classical gates.

        `settings` are those of `PhasedState`.
        """
        state[self.loaded] = ~state[self.loaded]
        in_order, ending = self.binding.is_in_order, None
        own = state if in_order else state[np.argsort(self.binding.starts)]
        if self.is_classical:
            run_sliced(self.circuit, own)
        else:
            phased = PhasedState(own, count, **settings)
            phased.apply(self.circuit)
            own, ending = phased.finish()
        if own is not state:
            state[...] = own[self.binding.ends]
        return ending
