"""Tells whether a gate that a file defines from rotations is a NOT or a Z with many controls.

Qiskit defines `mcx` with angles of pi/8 and less. We run the definition, and never trust its name.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from ge_export.formats.readers import limits
from ge_export.formats.readers.faults import check_limit
from ge_export.formats.readers.gates.library import GateStep, Phase, Rotation, Standard
from ge_export.formats.readers.gates.rotations import matrix_of
from ge_export.formats.readers.source.definitions import Callee
from ge_export.formats.readers.source.scope import Angle, Definition, Scope
from ge_export.formats.readers.source.syntax import Invoke
from ge_export.formats.readers.source.values import Evaluator
from ge_export.ir import GateKind

_TOLERANCE = 1e-8


class _NotPlain(Exception):
    """The definition holds more than gates without modifiers."""


class Recogniser:
    def __init__(self, evaluator: Evaluator, callee: Callee) -> None:
        self._evaluator = evaluator
        self._callee = callee
        self._work = 0

    def step(self, gate: Definition, angles: Sequence[float]) -> GateStep | None:
        """The one step that equals the gate up to a global phase, if there is one."""
        qubits = tuple(range(len(gate.head.parameters) - len(angles)))
        if len(qubits) > limits.RECOGNISED_QUBITS:
            return None
        try:
            steps = list(self._steps(gate, angles, qubits))
        except _NotPlain:
            return None
        self._work += len(steps) << len(qubits)
        check_limit(self._work, limits.RECOGNITION_WORK, "the work of running definitions with rotations")
        # Two unitaries that agree on a random state are equal, with probability 1.
        state = np.exp(2j * np.pi * np.random.default_rng(0).random((2,) * len(qubits)))
        actual = _run(steps, state)
        for kind in (GateKind.X, GateKind.Z):
            ratio = actual / _run([(kind, qubits)], state)
            if np.abs(ratio - ratio.flat[0]).max() < _TOLERANCE:
                return kind, qubits
        return None

    def _steps(
        self, gate: Standard | Definition, angles: Sequence[float], qubits: Sequence[int]
    ) -> Iterator[GateStep]:
        if isinstance(gate, Standard):
            yield from ((action, tuple(qubits[at] for at in where)) for action, where in gate.steps(*angles))
            return
        self._evaluator.spend(len(gate.body))
        scope = Scope(self._evaluator.globals)
        names = [parameter.name for parameter in gate.head.parameters]
        positions = dict(zip(names[len(angles) :], qubits, strict=True))
        for name, angle in zip(names, angles, strict=False):
            scope.bind(name, Angle(angle), may_hide=True)
        for head in (statement.head for statement in gate.body):
            if not isinstance(head, Invoke) or head.inverse or head.controls:
                raise _NotPlain
            operands = [positions[str(name)] for name in head.arguments if name in positions]
            if len(set(operands)) != len(head.arguments):
                raise _NotPlain
            inner = [self._evaluator.angle(angle, scope) for angle in head.angles]
            yield from self._steps(self._callee(head, scope), inner, operands)


def _run(steps: Sequence[GateStep], start: np.ndarray) -> np.ndarray:
    """A state has one axis for each qubit."""
    state = start.copy()
    for action, qubits in steps:
        target = action if isinstance(action, Phase | Rotation) else action.base
        if not qubits:
            continue
        # The gate mixes two parts of the state: its last qubit is 0 or 1, and its controls are 1.
        low, high = ([slice(None)] * state.ndim for _ in range(2))
        for qubit in qubits:
            low[qubit] = high[qubit] = slice(1, 2)
        low[qubits[-1]] = slice(0, 1)
        if target is GateKind.SWAP:
            high[qubits[-2]], target = slice(0, 1), GateKind.X
        zero, one = state[tuple(low)], state[tuple(high)]
        a, b, c, d = matrix_of(target)
        if (a, b, c) == (1, 0, 0):
            one *= d
        else:
            zero[...], one[...] = a * zero + b * one, c * zero + d * one
    return state
