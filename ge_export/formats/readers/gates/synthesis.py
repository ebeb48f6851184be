"""Turns the steps of a standard gate, under any controls, into gates of the IR."""

from collections.abc import Sequence

from ge_export.errors import shown
from ge_export.formats.readers.faults import Fault
from ge_export.formats.readers.gates.library import Phase, Rotation, Standard
from ge_export.formats.readers.gates.registers import Registers
from ge_export.formats.readers.gates.rotations import NotCliffordT, eighths_of, phase_gates, rotation_gates
from ge_export.ir import Block, Gate, GateKind, Qubit, invert

Qubits = tuple[Qubit, ...]

_NOTS = {kind.arity: kind for kind in GateKind if kind.base is GateKind.X}
_INTO_X_BASIS = (GateKind.S, GateKind.H, GateKind.T)  # H is X conjugated by these gates.


class Synthesis:
    """Controls that no gate of the IR can take are joined by ANDs, on a register added to the file's."""

    def __init__(self, registers: Registers) -> None:
        self._registers = registers
        self._line = 0

    def gates(
        self, name: str, gate: Standard, angles: Sequence[float], controls: Qubits, qubits: Qubits, line: int
    ) -> Block:
        self._line = line
        gates: list[Gate] = []
        for action, positions in gate.steps(*angles):
            if controls and isinstance(action, Rotation):
                raise Fault(
                    f"{shown(name)} is read only up to a global phase, so it cannot take controls. "
                    "Use x, z, h, s, t, p or swap."
                )
            try:
                gates += self._step(action, controls + tuple([qubits[at] for at in positions]))
            except NotCliffordT:
                shown_angles = ", ".join(f"{angle:.6g}" for angle in angles)
                raise NotCliffordT(shown(f"{name}({shown_angles})")) from None
        return tuple(gates)

    def _step(self, action: GateKind | Phase | Rotation, qubits: Qubits) -> list[Gate]:
        if isinstance(action, Rotation):
            return self._word(rotation_gates(action), qubits[0]) if qubits else []
        if isinstance(action, Phase):
            return self._phase(eighths_of(action), qubits)
        if len(qubits) == action.arity:
            return [self._gate(action, *qubits)]
        if action.base is GateKind.X:
            return self._not(qubits)
        if action.base is GateKind.SWAP:
            if len(qubits) == 3:
                return [self._gate(GateKind.CSWAP, *qubits)]
            back = self._gate(GateKind.CX, qubits[-1], qubits[-2])
            return [back, *self._not(qubits), back]
        if action is GateKind.H:
            return around(self._word(_INTO_X_BASIS, qubits[-1]), self._not(qubits))
        return self._phase(action.info.phase, qubits)

    def _not(self, qubits: Qubits) -> list[Gate]:
        ands, controls = self._join(qubits[:-1], 2)
        return around(ands, [self._gate(_NOTS[len(controls) + 1], *controls, qubits[-1])])

    def _phase(self, eighths: int, qubits: Qubits) -> list[Gate]:
        """Multiply by e^(i pi eighths / 4) where all the qubits are 1."""
        if len(qubits) == 1 or eighths == 0:
            return self._word(phase_gates(eighths), qubits[0])
        if eighths == 4 and len(qubits) == 2:
            return [self._gate(GateKind.CZ, *qubits)]
        if eighths == 4:
            return around([self._gate(GateKind.H, qubits[-1])], self._not(qubits))
        if eighths % 2 == 0 and len(qubits) == 2:  # 2ab = a + b - (a xor b)
            (a, b), half = qubits, eighths // 2
            on_xor = around([self._gate(GateKind.CX, a, b)], self._phase(-half, (b,)))
            return [*self._phase(half, (a,)), *self._phase(half, (b,)), *on_xor]
        ands, joined = self._join(qubits, 1)
        return around(ands, self._phase(eighths, joined))

    def _join(self, qubits: Qubits, left: int) -> tuple[list[Gate], Qubits]:
        """A tree of ANDs, and at most `left` qubits that are then all 1 if and only if the given ones are."""
        queue, ands = list(qubits), []
        for at in range(len(qubits) - left):
            queue.append(self._registers.ancilla(at))
            ands.append(Gate(GateKind.CCX, (*queue[2 * at : 2 * at + 2], queue[-1]), self._line, "before"))
        return ands, tuple(queue[2 * len(ands) :])

    def _word(self, kinds: Sequence[GateKind], qubit: Qubit) -> list[Gate]:
        return [self._gate(kind, qubit) for kind in kinds]

    def _gate(self, kind: GateKind, *qubits: Qubit) -> Gate:
        return Gate(kind, qubits, self._line)


def around(outer: list[Gate], inner: list[Gate]) -> list[Gate]:
    return [*outer, *inner, *(node for node in invert(tuple(outer)) if isinstance(node, Gate))]
