"""Saying what is wrong with one case."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ge_export.engine.slicing import Bits
from ge_export.jobs.verification.binding import Binding
from ge_export.jobs.verification.values import data_qubits, decode
from ge_export.spec import Spec

_SHOWN_ENTRIES = 1000


@dataclass(frozen=True)
class Counterexample:
    """An input on which a circuit is wrong.

    In `got`, -1 stands for qubits that hold no field element. It is empty if the circuit ends in a
    superposition. `start` has the starting values of the registers besides the matrix.

    >>> from ge_export.jobs.verification.counterexamples import Counterexample
    >>> print(Counterexample([[1]], [[1]], [[0]], ("entry (0, 0) is 0, not 1",)))
    entry (0, 0) is 0, not 1
    input:    [[1]]
    expected: [[1]]
    got:      [[0]]
    """

    input: list[list[int]]
    expected: list[list[int]]
    got: list[list[int]]
    faults: tuple[str, ...]
    start: dict[str, Any] = field(default_factory=dict)

    def __str__(self) -> str:
        lines = list(self.faults)
        if len(self.input) * len(self.input[0]) > _SHOWN_ENTRIES:
            lines.append("the matrices are too large to show here; --json has them")
        else:
            lines += [f"input:    {self.input}", f"expected: {self.expected}"]
            if self.got:
                lines.append(f"got:      {self.got}")
        return "\n".join(lines)


def explain(
    spec: Spec, before: Bits, after: Bits, got: Bits | None, binding: Binding, *more_faults: str
) -> Counterexample:
    """`got` is all qubits at the end, or None if there is no such basis state."""
    start, expected = decode(spec, before), decode(spec, after)
    matrix, faults = start.pop("matrix"), []
    if got is None:
        return Counterexample(matrix, expected["matrix"], [], more_faults, start)
    end = decode(spec, got)
    if len(places := np.argwhere(np.array(expected["matrix"], object) != np.array(end["matrix"], object))):
        i, k = places[0]
        others = f", and {len(places) - 1:,} more entries differ" if len(places) > 1 else ""
        faults.append(f"entry ({i}, {k}) is {end['matrix'][i][k]}, not {expected['matrix'][i][k]}{others}")
    faults += [
        f"{name} starts as {value} and should end as {expected[name]}, but ends as {end[name]}"
        for name, value in start.items()
        if end[name] != expected[name]
    ]
    if len(dirty := np.flatnonzero(got[data_qubits(spec) :])):
        others = f", nor do {len(dirty) - 1:,} more" if len(dirty) > 1 else ""
        faults.append(f"{binding.work_qubit(int(dirty[0]))} does not return to zero{others}")
    return Counterexample(matrix, expected["matrix"], end["matrix"], (*faults, *more_faults), start)


def matrix_text(matrix: list[list[int]], otherwise: str) -> str:
    return str(matrix) if len(matrix) * len(matrix[0]) <= _SHOWN_ENTRIES // 10 else otherwise
