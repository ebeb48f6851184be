"""Comparing what a circuit does with what it should: every qubit, and the phase."""

from collections.abc import Callable
from enum import Enum, auto

import numpy as np
from numpy.typing import NDArray

from ge_export.engine import count_gates
from ge_export.engine.phases import Ending
from ge_export.engine.slicing import SlicedState, pick_states, unslice_states
from ge_export.engine.superposition import TooManyTermsError
from ge_export.ir import Circuit
from ge_export.jobs.verification.binding import Binding
from ge_export.jobs.verification.cases import Batch, Cases
from ge_export.jobs.verification.counterexamples import Counterexample, explain, matrix_text
from ge_export.jobs.verification.subject import Subject
from ge_export.jobs.verification.values import decode
from ge_export.spec import Spec

__all__ = ["Comparison", "Counterexample", "Phases", "check_circuit", "find_counterexample"]

MAX_TERMS_OF_A_CASE = 1 << 15
_QUICK_REARRANGEMENTS = 12
_SAME_PHASE = 1e-6


class Phases(Enum):
    """What is asked of the phases at the end."""

    ANY = auto()
    """Measurements on the way must still leave no trace of the input."""
    EQUAL = auto()
    ONE = auto()
    """Under a control, even a phase that all inputs share would show."""


def check_circuit(spec: Spec, circuit: Circuit, samples: int | None = None) -> Counterexample | None:
    """Compare a circuit in the documented layout with the reference. Every phase must be exactly 1."""
    comparison = Comparison(Subject(spec, circuit, Binding.in_order(circuit.qubits)), Phases.ONE)
    cases = Cases(spec, circuit.qubits, count_gates(circuit).steps, samples)
    return next(filter(None, map(comparison.check, cases.batches())), None)


def find_counterexample(
    spec: Spec, batch: Batch, qubits: int, run: Callable[[SlicedState], object]
) -> Counterexample | None:
    """Compare the bits that `run` leaves. Work qubits must be zero."""
    state = _starting_state(batch, qubits)
    run(state)
    wrong = _wrong_bits(batch, state)
    return (
        _explained(spec, batch, int(wrong.argmax()), state, Binding.in_order(qubits)) if wrong.any() else None
    )


class Comparison:
    """Runs batches through a subject.

    With `closes_hadamards`, the subject claims to be a circuit of ours, in which each Hadamard that opens a
    qubit is followed by one that closes it.
    """

    def __init__(self, subject: Subject, phases: Phases, *, closes_hadamards: bool = False) -> None:
        self._subject, self._phases, self._closes_hadamards = subject, phases, closes_hadamards
        self.phases_differ = False
        """Only with `Phases.ANY` is that no mismatch."""
        self.chose_outcomes = False
        """Some measurement was followed with outcome 0 in one run and 1 in another, not with both at once."""

    def check(self, batch: Batch) -> Counterexample | None:
        try:
            return self._run(batch, 4 * batch.count, _QUICK_REARRANGEMENTS)
        except TooManyTermsError:
            # Superpositions are slow for many cases at once, and a faulty circuit usually fails on the first.
            numbers = np.arange(batch.count)
            parts = (numbers[:1], numbers[1:8], numbers[8:64], numbers[64:])
            return next(filter(None, (self._check_part(batch, part) for part in parts if len(part))), None)

    def _check_part(self, batch: Batch, numbers: NDArray[np.intp]) -> Counterexample | None:
        part = batch.pick(np.union1d(numbers, [0]))
        try:
            return self._run(part, MAX_TERMS_OF_A_CASE * min(part.count, 8), None)
        except TooManyTermsError as error:
            if len(numbers) > 1:
                cuts = np.split(numbers, [1, len(numbers) // 2 + 1])
                return next(filter(None, (self._check_part(batch, cut) for cut in cuts if len(cut))), None)
            if not (self._closes_hadamards and error.failed_to_close):
                raise
            fault = f"a pair of Hadamards leaves its qubit in superposition, and {str(error).rstrip('.')}"
            return _explained(self._subject.spec, part, part.count - 1, None, self._subject.binding, fault)

    def _run(self, batch: Batch, max_terms: int, max_rearrangements: int | None) -> Counterexample | None:
        for outcome in (0, 1):
            state = _starting_state(batch, self._subject.qubits)
            ending = self._subject.run(
                state,
                batch.count,
                outcome=outcome,
                max_terms=max_terms,
                max_rearrangements=max_rearrangements,
            )
            wrong = self._judge(batch, state, ending, outcome)
            if wrong or ending is None or not ending.chose_outcome:
                return wrong
            self.chose_outcomes = True
        return None

    def _judge(
        self, batch: Batch, state: SlicedState, ending: Ending | None, outcome: int
    ) -> Counterexample | None:
        spec, binding = self._subject.spec, self._subject.binding
        if ending is not None and ending.superposed.any():
            case = int(ending.superposed.argmax())
            return _explained(spec, batch, case, None, binding, "it ends in a superposition of basis states")
        notes = [f"this is where measurements give {outcome}"] if ending and ending.chose_outcome else []
        if (wrong := _wrong_bits(batch, state)).any():
            return _explained(spec, batch, int(wrong.argmax()), state, binding, *notes)
        if ending is None or not (found := self._phase_fault(batch, ending)):
            return None
        self.phases_differ = True
        case, fault = found
        is_allowed = self._phases is Phases.ANY and not ending.revealed.any()
        return None if is_allowed else _explained(spec, batch, case, state, binding, fault)

    def _phase_fault(self, batch: Batch, ending: Ending) -> tuple[int, str] | None:
        eighths = np.angle(ending.amplitudes / ending.amplitudes[0]) * 4 / np.pi
        differs = np.abs(eighths) > _SAME_PHASE
        if ending.revealed.any() or differs.any():
            first = decode(self._subject.spec, pick_states(batch.before, np.array([0]))[0])
            other = f"the input {matrix_text(first.pop('matrix'), 'that was tried first')}"
            other += "".join(f", {name} = {value}" for name, value in first.items())
            if ending.revealed.any():
                return int(ending.revealed.argmax()), (
                    f"a measurement or reset gives another outcome or leaves another phase than for {other}"
                )
            case = int(differs.argmax())
            return case, f"its phase differs by {eighths[case] % 8:.3g} pi/4 from that of {other}"
        shared = np.angle(ending.amplitudes[0]) * 4 / np.pi
        if self._phases is Phases.ONE and abs(shared) > _SAME_PHASE:
            return 0, f"every input gains a phase of {shared % 8:.3g} pi/4, which shows under a control"
        return None


def _starting_state(batch: Batch, qubits: int) -> SlicedState:
    state = np.zeros((qubits, batch.before.shape[1]), np.uint64)
    state[: len(batch.before)] = batch.before
    return state


def _wrong_bits(batch: Batch, state: SlicedState) -> NDArray[np.bool_]:
    data = state[: len(batch.after)]
    data ^= batch.after  # In place, since a copy could take hundreds of megabytes.
    wrong = np.bitwise_or.reduce(state, keepdims=True)
    data ^= batch.after
    return np.asarray(unslice_states(wrong, batch.count)[:, 0] == 1)


def _explained(
    spec: Spec, batch: Batch, case: int, state: SlicedState | None, binding: Binding, *faults: str
) -> Counterexample:
    number = np.array([case])
    before, after = (pick_states(side, number)[0] for side in (batch.before, batch.after))
    got = None if state is None else pick_states(state, number)[0]
    return explain(spec, before, after, got, binding, *faults)
