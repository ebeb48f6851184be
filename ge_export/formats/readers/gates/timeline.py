"""The top level of an OpenQASM or QIR program: its gates in order, and which measurements are final."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ge_export.formats.readers.faults import Fault
from ge_export.formats.readers.gates.corrections import Corrections
from ge_export.formats.readers.gates.registers import Registers
from ge_export.formats.readers.gates.rows import RECENT_GATES, Rows
from ge_export.ir import Block, Gate, GateKind, Node
from ge_export.ir.gates import MAX_QUBITS, GateArray


@dataclass(slots=True, eq=False)
class Measurement:
    qubit: int
    times: int = 1
    then_reset: bool = False


class Timeline:
    """A measurement waits until its qubit or its outcome is used, and only then becomes a gate.

    Those that still wait at the end can be the final readout.
    """

    def __init__(self, registers: Registers) -> None:
        self.reset_first: dict[int, None] = {}
        self._registers = registers
        self._nodes: list[Node] = []
        self._rows = Rows()
        self._corrections = Corrections()
        self._waiting: dict[int, Measurement] = {}
        self._written: dict[int, Measurement] = {}  # The last MEASURE gate on each qubit among the rows.

    def add_rows(self, gates: GateArray, *, measuring: bool = False) -> None:
        """Set `measuring` if the gates may hold measurements of their own."""
        if self._waiting or self._corrections.unfinished:
            self._use(gates[:, 1:].ravel().tolist())
        if measuring:
            self._written.clear()
        self._rows.extend(gates)

    def add_gate(self, kind: GateKind, qubits: Sequence[int]) -> None:
        self._use(qubits)
        self._append(kind, qubits)

    def add_block(self, block: Block, used: Iterable[range]) -> None:
        """`used` covers the qubits that the block's loops and calls may act on."""
        if (gates := self._numbered(block)) is not None:
            for kind, qubits in gates:
                self.add_gate(kind, qubits)
            return
        self._corrections.check_finished(self._corrections.unfinished)
        for span in used if self._waiting else ():
            few = len(span) < len(self._waiting)
            self._use(span if few else [qubit for qubit in self._waiting if qubit in span])
        self._add_nodes(block)

    def measure(self, qubit: int) -> Measurement:
        waiting = self._waiting.get(qubit)
        if waiting and not waiting.then_reset:
            waiting.times += 1
            return waiting
        self._use([qubit])
        self._waiting[qubit] = Measurement(qubit)
        return self._waiting[qubit]

    def reset(self, qubit: int) -> None:
        if qubit in self._waiting:
            self._waiting[qubit].then_reset = True
        elif self._is_untouched(qubit):
            self.reset_first[qubit] = None
        else:
            self.add_gate(GateKind.RESET, [qubit])

    def add_conditional(self, measurement: Measurement, outcome: bool, block: Block) -> None:
        qubit = measurement.qubit
        gates = self._numbered(
            self._corrections.gates(measurement, self._registers.qubit(qubit), outcome, block)
        )
        if self.is_waiting(measurement):
            self._use([qubit])
        if gates is None or self._written.get(qubit) is not measurement:
            raise _outcome_is_gone()
        operands = {each for _, qubits in gates for each in qubits} - {qubit}
        self._write_measurements(operands)
        postponed, blocked = self._withdraw_changes_to(qubit)
        resets = any(kind is GateKind.RESET for kind, _ in gates)
        if operands & blocked or (postponed and resets):
            raise _outcome_is_gone()
        for kind, qubits in (*gates, *postponed):
            self._rows.add(kind, qubits)

    def is_waiting(self, measurement: Measurement) -> bool:
        return self._waiting.get(measurement.qubit) is measurement

    def finish(self, readout: Iterable[Measurement]) -> Block:
        """All gates. A waiting measurement that is not part of the readout becomes a gate too."""
        for measurement in readout:
            if self.is_waiting(measurement):
                del self._waiting[measurement.qubit]
        self._corrections.check_finished(self._corrections.unfinished)
        self._use(list(self._waiting))
        self._add_nodes(())
        return tuple(self._nodes)

    def _use(self, qubits: Collection[int]) -> None:
        if self._corrections.unfinished:
            self._corrections.check_finished(map(self._registers.qubit, qubits))
        self._write_measurements(qubits)

    def _append(self, kind: GateKind, qubits: Sequence[int]) -> None:
        if max(qubits) <= MAX_QUBITS:
            self._rows.add(kind, qubits)
        else:
            self._add_nodes((Gate(kind, tuple(map(self._registers.qubit, qubits))),))

    def _write_measurements(self, qubits: Iterable[int]) -> None:
        for qubit in qubits:
            if measurement := self._waiting.pop(qubit, None):
                for _ in range(measurement.times):
                    self._append(GateKind.MEASURE, [qubit])
                self._written[qubit] = measurement
                if measurement.then_reset:
                    self._append(GateKind.RESET, [qubit])

    def _withdraw_changes_to(self, measured: int) -> tuple[list[tuple[int, Sequence[int]]], set[int]]:
        """Remove the gates that changed a qubit since it was measured, and all gates that depend on those.

        A file's condition reads a bit, so tools may move it past the reset and reuse of the measured qubit.
        Ours reads the qubit, so it must come first. Returns the removed gates and their qubits.
        """
        recent = self._rows.recent
        starts = range(len(recent) - 4, -4, -4)
        start = next(
            (at for at in starts if (recent[at], recent[at + 1]) == (GateKind.MEASURE, measured)), None
        )
        if start is None:
            raise _outcome_is_gone()
        later = recent[start + 4 :]
        del recent[start + 4 :]
        postponed: list[tuple[int, Sequence[int]]] = []
        blocked: set[int] = set()
        for at in range(0, len(later), 4):
            kind, qubits = GateKind(later[at]), later[at + 1 : at + 4]
            if blocked.isdisjoint(qubits) and all(qubits[each] != measured for each in kind.info.changes):
                recent.extend(later[at : at + 4])
            else:
                blocked.update(qubits)
                postponed.append((kind, qubits))
        return postponed, blocked

    def _is_untouched(self, qubit: int) -> bool:
        """False if that is not known, because earlier gates are in loops, calls or a file."""
        recent = self._rows.recent
        if self._nodes or len(self._rows) > RECENT_GATES:
            return False
        return not recent or qubit not in np.array(recent).reshape(-1, 4)[:, 1:]

    def _numbered(self, block: Sequence[Node]) -> list[tuple[GateKind, list[int]]] | None:
        """None unless the block is only gates on the file's own qubits."""
        registers, gates = self._registers, []
        for node in block:
            if not isinstance(node, Gate) or any(q.register not in registers.positions for q in node.qubits):
                return None
            gates.append((node.kind, [registers.numbers(qubit).start for qubit in node.qubits]))
        return gates

    def _add_nodes(self, block: Block) -> None:
        self._nodes += self._registers.nodes(self._rows) + block
        self._rows = Rows()
        self._written.clear()


def _outcome_is_gone() -> Fault:
    return Fault(
        "this condition comes too long after its measurement. "
        "Move it before the measured qubit is used again, and before any loop or call."
    )
