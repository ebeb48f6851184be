"""Saying what is wrong with one case."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ge_export.engine.slicing import Bits
from ge_export.jobs.verification.binding import Binding
from ge_export.jobs.verification.values import Layout, data_qubits, decode
from ge_export.spec import Spec

_SHOWN_ENTRIES = 1000

State = list[list[int]] | dict[str, str]
"""A matrix or, if the circuit has none, the bits of each register with qubit 0 first."""


@dataclass(frozen=True)
class Counterexample:
    """An input on which a circuit is wrong.

    For an elimination or a rank oracle the states are matrices. For any other circuit they map each
    register to its bits, with qubit 0 first.

    >>> from ge_export.jobs.verification.counterexamples import Counterexample
    >>> print(Counterexample([[1]], [[1]], [[0]], ("entry (0, 0) is 0, not 1",)))
    entry (0, 0) is 0, not 1
    input:    [[1]]
    expected: [[1]]
    got:      [[0]]
    """

    input: State
    """The state before the circuit."""
    expected: State
    """What the reference or the other circuit makes of the input. Empty if that is a superposition."""
    got: State
    """What the file makes of the input. Empty if that is a superposition; -1 is no element of the field."""
    faults: tuple[str, ...]
    """A sentence for each difference."""
    start: dict[str, Any] = field(default_factory=dict)
    """The starting values of the registers besides the matrix."""

    def __str__(self) -> str:
        if _size(self.input) > _SHOWN_ENTRIES:
            return "\n".join([*self.faults, "the states are too large to show here; --json has them"])
        states = {"input:": self.input, "expected:": self.expected, "got:": self.got}
        return "\n".join(
            [*self.faults, *(f"{name:10}{_text(each)}" for name, each in states.items() if each)]
        )


def explain(
    layout: Layout, before: Bits, after: Bits | None, got: Bits | None, binding: Binding, *more_faults: str
) -> Counterexample:
    """`after` and `got` are the qubits at the end, or None where there is no such basis state."""
    values = [{} if bits is None else decode(layout, bits) for bits in (before, after, got)]
    states: list[Any] = [each.pop("matrix", []) if isinstance(layout, Spec) else each for each in values]
    (start, expected, end), faults = values, []
    if after is not None and got is not None:
        faults += _wrong_entries(*states[1:]) if isinstance(layout, Spec) else []
        faults += [
            f"{name} starts as {value} and should end as {expected[name]}, but ends as {end[name]}"
            if len(str(value)) <= _SHOWN_ENTRIES // 10 or isinstance(layout, Spec)
            else f"{name} ends with wrong bits"
            for name, value in start.items()
            if end[name] != expected[name]
        ]
        work = (got ^ np.pad(after, (0, len(got) - len(after))))[data_qubits(layout) :]
        if len(dirty := np.flatnonzero(work)):
            others = f", nor do {len(dirty) - 1:,} more" if len(dirty) > 1 else ""
            goal = "end as in the other circuit" if after[data_qubits(layout) :].any() else "return to zero"
            faults.append(f"{binding.work_qubit(int(dirty[0]))} does not {goal}{others}")
    others_at_start = start if isinstance(layout, Spec) else {}
    return Counterexample(states[0], states[1], states[2], (*faults, *more_faults), others_at_start)


def _wrong_entries(expected: list[list[int]], got: list[list[int]]) -> list[str]:
    places = np.argwhere(np.array(expected, object) != np.array(got, object))
    others = f", and {len(places) - 1:,} more entries differ" if len(places) > 1 else ""
    return [f"entry ({i}, {k}) is {got[i][k]}, not {expected[i][k]}{others}" for i, k in places[:1]]


def state_text(state: State, otherwise: str) -> str:
    """The state for use in a sentence, if it is short enough."""
    return _text(state) if _size(state) <= _SHOWN_ENTRIES // 10 else otherwise


def _size(state: State) -> int:
    return sum(map(len, state.values() if isinstance(state, dict) else state))


def _text(state: State) -> str:
    return (
        ", ".join(f"{name} = {bits}" for name, bits in state.items())
        if isinstance(state, dict)
        else str(state)
    )
