"""Gates that depend on a measurement, as gates of the IR that the measured qubit controls."""

from collections.abc import Hashable, Iterable
from typing import NamedTuple

from ge_export.formats.readers.faults import Fault
from ge_export.formats.readers.gates.rotations import simplified
from ge_export.formats.readers.gates.synthesis import around
from ge_export.ir import Block, Gate, GateKind, Node, Qubit

_CONTROLLED = {GateKind.X: GateKind.CX, GateKind.Z: GateKind.CZ, GateKind.CZ: GateKind.CZ_IF}


class _Basis(NamedTuple):
    """Gates on one qubit, under one condition, that a later gate under that condition must cancel."""

    condition: Hashable
    word: tuple[GateKind, ...]
    line: int


class Corrections:
    """The IR has conditions only on X, Z and CZ. A transpiler writes a conditional CZ as H, CX, H.

    Those Hadamards cancel, so they need no condition. `unfinished` holds the ones still to be cancelled.
    """

    def __init__(self) -> None:
        self.unfinished: dict[Qubit, _Basis] = {}

    def gates(self, measurement: Hashable, measured: Qubit, outcome: bool, block: Block) -> list[Gate]:
        """Gates that run the block only on this outcome, which the measured qubit still holds."""
        gates: list[Gate] = []
        resets: list[Gate] = []
        for node in block:
            if not isinstance(node, Gate):
                raise _unsupported()
            if outcome and node.kind is GateKind.X and node.qubits == (measured,) and not resets:
                resets.append(Gate(GateKind.RESET, node.qubits, node.line))
            elif measured in node.qubits or node.kind.info.inverse is None:
                raise _unsupported()
            else:
                basis, corrections = self._split(node, (measurement, outcome))
                for gate in corrections:
                    on_one = Gate(_CONTROLLED[gate.kind], (measured, *gate.qubits), gate.line)
                    # For outcome 0, apply the gate always and again on outcome 1: it is its own inverse.
                    gates += around(basis, [on_one] if outcome else [gate, on_one])
        return gates + resets

    def check_finished(self, qubits: Iterable[Qubit]) -> None:
        for qubit in qubits:
            if qubit in self.unfinished:
                raise _unsupported(self.unfinished[qubit].line)

    def _split(self, gate: Gate, condition: Hashable) -> tuple[list[Gate], list[Gate]]:
        """A change of basis, and the X, Z and CZ gates that are due now in that basis."""
        held = {qubit: self.unfinished[qubit] for qubit in gate.qubits if qubit in self.unfinished}
        self.check_finished(qubit for qubit, basis in held.items() if basis.condition != condition)
        if len(gate.qubits) == 1:
            [qubit] = gate.qubits
            word = simplified((*(self.unfinished.pop(qubit).word if held else ()), gate.kind))
            if {*word} <= {GateKind.X, GateKind.Z}:
                return [], [Gate(kind, gate.qubits, gate.line) for kind in word]
            self.unfinished[qubit] = _Basis(condition, word, gate.line)
            return [], []
        if gate.kind not in (GateKind.CX, GateKind.CZ):
            raise _unsupported()
        basis = [Gate(kind, (qubit,), gate.line) for qubit, each in held.items() for kind in each.word]
        if gate.kind is GateKind.CX:
            hadamard = Gate(GateKind.H, gate.qubits[1:], gate.line)
            basis = [] if basis == [hadamard] else [*basis, hadamard]
        return basis, [Gate(GateKind.CZ, gate.qubits, gate.line)]


def insert_corrections(nodes: list[Node], measurement: Gate | None, on_zero: Block, on_one: Block) -> None:
    """Add the two sides of a branch to the nodes of a block, before any reset of the measured qubit."""
    at = end = len(nodes)
    while measurement and at and isinstance(node := nodes[at - 1], Gate) and node is not measurement:
        if node.kind not in (GateKind.CZ_IF, GateKind.RESET) or node.qubits[0] != measurement.qubits[0]:
            break
        at -= 1
        end = at if node.kind is GateKind.RESET else end
    if measurement is None or not at or nodes[at - 1] is not measurement:
        raise Fault("this condition does not directly follow its measurement. Inside a block, it must.")
    corrections, [measured] = Corrections(), measurement.qubits
    gates = corrections.gates(measurement, measured, False, on_zero)
    gates += corrections.gates(measurement, measured, True, on_one)  # Last, since it may reset the qubit.
    corrections.check_finished(corrections.unfinished)
    if end < len(nodes) and gates and gates[-1].kind is GateKind.RESET:
        raise Fault("this flips a qubit that was already reset. Keep either the reset or this.")
    nodes[end:end] = gates


def _unsupported(line: int = 0) -> Fault:
    return Fault(
        "this may not depend on a measurement. Supported there: x, y, z, cx and cz on other qubits, "
        "changes of basis that are undone again, and an x that resets the measured qubit.",
        line,
    )
