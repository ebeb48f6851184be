"""Opening a circuit file in order to run it, within limits on time and memory."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ge_export.constructions import build
from ge_export.engine import GateCounts, count_gates
from ge_export.engine.simulator import run
from ge_export.engine.slicing import Bits, slice_states, unslice_states
from ge_export.errors import InputError, LimitError, located
from ge_export.formats.readers import Imported, read_file
from ge_export.jobs.verification.binding import Binding, Qubits
from ge_export.jobs.verification.claims import claimed_spec
from ge_export.jobs.verification.oracles import RankClaim, SearchClaim, claim_of
from ge_export.jobs.verification.subject import Subject
from ge_export.jobs.verification.values import Layout, data_qubits, decode
from ge_export.spec import Spec
from ge_export.spec.header import Rows
from ge_export.spec.layout import to_bits
from ge_export.support.checks import whole_number
from ge_export.support.files import StrPath

DEFAULT_MAX_STEPS = 10**10
_STEPS_PER_QUBIT = 500
"""The limit on qubits is that on steps divided by this: 20 million by default."""
_STEPS_PER_EFFORT = 1000


@dataclass(frozen=True)
class Runnable:
    file: Imported
    layout: Layout
    counts: GateCounts
    oracle: RankClaim | SearchClaim | None = None

    @property
    def is_program(self) -> bool:
        """Whether it should load an input and measure. Without a record, any file that measures is one."""
        if self.oracle:
            return False
        return self.file.header.input is not None if self.file.header else bool(self.file.measured)

    def own_input(self, binding: Binding) -> Rows | None:
        """The matrix that a program loads. That of a program without a record is worked out."""
        file, spec = self.file, self.layout
        if file.header or not self.is_program or not isinstance(spec, Spec):
            return file.header.input if file.header else None
        if file.loaded is None:
            bits = self._input_from_output(spec, binding)
        else:
            bits = np.isin(binding.starts, file.loaded).astype(np.uint8)
        # Only a faulty program gives qubits that are no field element, and it fails with any other input.
        return tuple(tuple(max(entry, 0) for entry in row) for row in decode(spec, bits)["matrix"])

    def subject(self, binding: Binding, own_input: Rows | None) -> Subject:
        """The file's circuit, with the loading of its own input left out or undone."""
        if self.file.without_loading is not None:
            return Subject(self.layout, self.file.without_loading, binding)
        return Subject(self.layout, self.file.circuit, binding, loaded_qubits(self.layout, own_input))

    def _input_from_output(self, spec: Spec, binding: Binding) -> Bits:
        """Optimisers merge the loading with the circuit. So run the program, and then our inverse circuit.

        This is only a guess, which a faulty inverse cannot turn into a pass: the reference checks the file.
        """
        state = slice_states(np.zeros((1, 0), np.uint8), len(binding.starts))
        Subject(spec, self.file.circuit, binding).run(state, 1)
        inverse = build(spec.replace(inverse=not spec.inverse, gates="toffoli", uncompute="unitary"))
        bits: Bits = run(inverse, unslice_states(state, 1)[:, : data_qubits(spec)])[0]
        return bits


def loaded_qubits(spec: Layout, matrix: Rows | None) -> Qubits:
    if matrix is None or not isinstance(spec, Spec):
        return np.empty(0, np.intp)
    return np.flatnonzero(to_bits(spec.field, np.array([matrix], object)))


def load(path: StrPath, options: Mapping[str, Any], max_steps: int | None = None) -> Runnable:
    """Options beside an oracle's record take its place, as if another tool had dropped the record."""
    file = read_file(path)
    with located(path):
        oracle = claim_of(file.oracle) if file.oracle and not options else None
        layout = oracle.layout if oracle else claimed_spec(file.header, options)
        return Runnable(file, layout, checked_counts(file, layout, max_steps), oracle)


def checked_counts(file: Imported, layout: Layout, max_steps: int | None) -> GateCounts:
    """Refuses a file that would take too long or too much memory to run."""
    limit = DEFAULT_MAX_STEPS if max_steps is None else whole_number("max-steps", max_steps, 1)
    qubits = max(file.circuit.qubits, data_qubits(layout) if file.qubit_names else 0)
    _check(qubits, max(limit, DEFAULT_MAX_STEPS) // _STEPS_PER_QUBIT, "qubits")
    if qubits < data_qubits(layout):
        raise InputError(f"it has {qubits:,} qubits, but {layout} needs at least {data_qubits(layout):,}.")
    counts = count_gates(file.circuit, effort=max(limit, DEFAULT_MAX_STEPS) // _STEPS_PER_EFFORT)
    steps = counts.steps
    if isinstance(spec := layout, Spec):
        # However short the file, the reference has to do the elimination that its record names.
        updates = (spec.rows - spec.pivots // 2) * (spec.columns - spec.pivots // 2) * spec.pivots
        steps = max(steps, updates * spec.field.bits)
    _check(steps, limit, "steps (gates, calls and loop iterations)")
    return counts


def _check(size: int, limit: int, unit: str) -> None:
    if size > limit:
        amount = f"{size:,}" if size < 10**30 else "over 10^30"
        raise LimitError(
            f"running it takes {amount} {unit}, past the limit of {limit:,}. "
            "Check a smaller shape with the same options, or raise --max-steps."
        )
