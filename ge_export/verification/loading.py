"""Opening an exported file in order to run it, within limits on time and memory."""

from dataclasses import dataclass

import numpy as np

from ge_export.engine import GateCounts, count_gates
from ge_export.engine.simulator import SlicedState, run_sliced
from ge_export.errors import InputError, LimitError, located, shown
from ge_export.readers import Imported, read_file
from ge_export.spec import Spec
from ge_export.spec.header import MARKER, Header
from ge_export.spec.layout import to_bits
from ge_export.support.files import StrPath

DEFAULT_MAX_STEPS = 10**10
_STEPS_PER_QUBIT = 500
"""The limit on qubits is that on steps divided by this: 20 million by default."""
_STEPS_PER_EFFORT = 1000


@dataclass(frozen=True)
class Runnable:
    file: Imported
    header: Header
    counts: GateCounts

    @property
    def spec(self) -> Spec:
        return self.header.spec

    def cancel_loading(self, state: SlicedState) -> None:
        """A runnable program first flips the qubits of its own input. Flipping them before undoes that."""
        if self.header.input is not None:
            loaded = np.flatnonzero(to_bits(self.spec.field, np.array([self.header.input], object)))
            state[loaded] = ~state[loaded]

    def run(self, state: SlicedState) -> None:
        self.cancel_loading(state)
        run_sliced(self.file.circuit, state)


def load(path: StrPath, max_steps: int | None = None) -> Runnable:
    limit = DEFAULT_MAX_STEPS if max_steps is None else max_steps
    if not isinstance(limit, int) or limit < 1:
        raise InputError(f"max-steps is {shown(limit)}, but must be a whole number of at least 1.")
    file = read_file(path)
    with located(path):
        if file.header is None:
            raise InputError(f'it has no "{MARKER}" record of its options. Give a file that ge-export wrote.')
        spec, qubits = file.header.spec, file.circuit.qubits
        if qubits < spec.matrix_qubits + spec.flag:
            raise InputError(
                f"it has {qubits:,} qubits, but {spec} needs at least {spec.matrix_qubits + spec.flag:,}."
            )
        _check(qubits, max(limit, DEFAULT_MAX_STEPS) // _STEPS_PER_QUBIT, "qubits")
        counts = count_gates(file.circuit, effort=max(limit, DEFAULT_MAX_STEPS) // _STEPS_PER_EFFORT)
        # However short the file, the reference has to do the elimination that its record names.
        reference_steps = (spec.rows - spec.pivots // 2) * (spec.columns - spec.pivots // 2) * spec.pivots
        _check(
            max(counts.steps, reference_steps * spec.field.bits),
            limit,
            "steps (gates, calls and loop passes)",
        )
    return Runnable(file, file.header, counts)


def _check(size: int, limit: int, unit: str) -> None:
    if size > limit:
        amount = f"{size:,}" if size < 10**30 else "over 10^30"
        raise LimitError(
            f"running it takes {amount} {unit}, past the limit of {limit:,}. "
            "Check a smaller shape with the same options, or raise --max-steps."
        )
