"""Comparing what a circuit does with what it should: every qubit, and the phase."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ge_export.engine import count_gates
from ge_export.engine.phases import Ending
from ge_export.engine.slicing import SlicedState, pick_states, unslice_states
from ge_export.engine.superposition import TooManyTermsError
from ge_export.ir import Circuit
from ge_export.jobs.verification.binding import Binding
from ge_export.jobs.verification.cases import Batch, MatrixCases
from ge_export.jobs.verification.counterexamples import Counterexample, explain, state_text
from ge_export.jobs.verification.subject import Subject
from ge_export.spec import Spec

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
    cases = MatrixCases(spec, circuit.qubits, count_gates(circuit).steps, samples)
    return next(filter(None, map(comparison.check, cases.batches())), None)


@dataclass
class Comparison:
    """Runs batches through a subject, and compares with what they expect, or with what `other` makes of them.

    With `closes_hadamards`, the subject claims to be a circuit of ours, in which each Hadamard that opens a
    qubit is followed by one that closes it. `part` names the subject in faults, if it is not the whole file.
    With `is_inverse`, the subject should take each case backwards.
    """

    subject: Subject
    phases: Phases
    other: Subject | None = None
    closes_hadamards: bool = False
    part: str = ""
    is_inverse: bool = False

    shared_eighths: float = field(default=0.0, init=False)
    """The phase, in multiples of pi/4, by which all cases differ from what was expected."""
    phases_differ: bool = field(default=False, init=False)
    """Only with `Phases.ANY` is that no mismatch."""
    chose_outcomes: bool = field(default=False, init=False)
    """Some measurement was followed with outcome 0 in one run and 1 in another, not with both at once."""

    def check(self, batch: Batch) -> Counterexample | None:
        wrong = self._check(batch.reversed() if self.is_inverse else batch)
        if wrong and self.part:
            return replace(wrong, faults=tuple(f"in the {self.part}, {fault}" for fault in wrong.faults))
        return wrong

    def _check(self, batch: Batch) -> Counterexample | None:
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
            if not (self.closes_hadamards and error.failed_to_close):
                raise
            fault = f"a pair of Hadamards leaves its qubit in superposition, and {str(error).rstrip('.')}"
            return _explained(self.subject, part.count - 1, (part.before, part.after, None), fault)

    def _run(self, batch: Batch, max_terms: int, max_rearrangements: int | None) -> Counterexample | None:
        for outcome in (0, 1):
            settings = {"outcome": outcome, "max_terms": max_terms, "max_rearrangements": max_rearrangements}
            state = _starting_state(batch, self.subject.qubits)
            ending = self.subject.run(state, batch.count, **settings)
            if self.other is None:
                none = np.zeros(batch.count, bool)
                wanted = Ending(np.ones(batch.count, np.complex128) * batch.signs, none, none)
            else:
                batch = replace(batch, after=_starting_state(batch, self.other.qubits))
                wanted = self.other.run(batch.after, batch.count, **settings)
                if wanted.superposed.any() and np.array_equal(ending.superposed, wanted.superposed):
                    ending = _fingerprinted(self.subject, batch, ending, settings)
                    wanted = _fingerprinted(self.other, batch, wanted, settings)
            notes = [f"this is where measurements give {outcome}"] if ending.chose_outcome else []
            if found := self._fault(batch, state, ending, wanted):
                case, *faults = found
                got = None if ending.superposed[case] else state
                after = None if wanted.superposed[case] else batch.after
                return _explained(self.subject, case, (batch.before, after, got), *faults, *notes)
            if not (ending.chose_outcome or wanted.chose_outcome):
                break
            self.chose_outcomes = True
        return None

    def _fault(
        self, batch: Batch, state: SlicedState, ending: Ending, wanted: Ending
    ) -> tuple[Any, ...] | None:
        """The number of a wrong case, and then a sentence for any fault that its bits do not show."""
        if (wrong := ending.superposed != wanted.superposed).any():
            who = "it" if ending.superposed[wrong.argmax()] else "only the other circuit"
            return wrong.argmax(), f"{who} ends in a superposition of basis states"
        if (wrong := _wrong_bits(batch, state) & ~wanted.superposed).any():
            return (wrong.argmax(),)
        for who, end in (("", ending), ("in the other circuit, ", wanted)):
            if end.revealed.any():
                fault = "a measurement or reset gives another outcome or leaves another phase"
                return end.revealed.argmax(), f"{who}{fault} than for {self._first_input(batch)}"
        shared = ending.amplitudes[0] / wanted.amplitudes[0]
        shared /= abs(shared)
        if (wrong := np.abs(ending.amplitudes - shared * wanted.amplitudes) > _SAME_PHASE).any():
            self.phases_differ, case = True, wrong.argmax()
            if self.phases is Phases.ANY:
                return None
            if wanted.superposed[[0, case]].any():
                return case, "it ends in another superposition than the other circuit, or with another phase"
            got, due = (_eighths(end.amplitudes[case] / end.amplitudes[0]) for end in (ending, wanted))
            fault = f"its phase differs by {got:.3g} pi/4 from that of {self._first_input(batch)}"
            return case, fault + (f", and should differ by {due:.3g} pi/4" if due else "")
        if self.phases is Phases.ONE and _eighths(shared):
            return 0, f"every input gains a phase of {_eighths(shared):.3g} pi/4, which shows under a control"
        self.shared_eighths = _eighths(shared)
        return None

    def _first_input(self, batch: Batch) -> str:
        first = _explained(self.subject, 0, (batch.before, None, None))
        others = "".join(f", {name} = {value}" for name, value in first.start.items())
        return f"the input {state_text(first.input, 'that was tried first')}{others}"


def _eighths(factor: complex) -> float:
    """The phase in multiples of pi/4, from 0 up to 8."""
    return round(float(np.angle(factor)) * 4 / np.pi, 5) % 8


def _fingerprinted(subject: Subject, batch: Batch, ending: Ending, settings: dict[str, Any]) -> Ending:
    prints = subject.fingerprints(_starting_state(batch, subject.qubits), batch.count, **settings)
    return replace(ending, amplitudes=np.where(ending.superposed, prints, ending.amplitudes))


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
    subject: Subject, case: int, states: Sequence[SlicedState | None], *faults: str
) -> Counterexample:
    """`states` are those before the circuit, expected after it, and found after it."""
    before, after, got = (None if each is None else pick_states(each, np.array([case]))[0] for each in states)
    assert before is not None
    return explain(subject.layout, before, after, got, subject.binding, *faults)
