"""Runs the calls of a QIR program, and collects its gates and its output."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ge_export.errors import shown
from ge_export.formats.readers.faults import Fault, at_line
from ge_export.formats.readers.gates.library import LIBRARY
from ge_export.formats.readers.gates.registers import NUMBERED, Registers
from ge_export.formats.readers.gates.synthesis import Synthesis
from ge_export.formats.readers.gates.timeline import Measurement, Timeline
from ge_export.formats.readers.qir import calls
from ge_export.formats.readers.qir.calls import SUPPORTED, Gates, Step
from ge_export.ir import Block

_ADDRESS = re.compile(r"ptr null|ptr inttoptr \(i64 (-?\d+) to ptr\)")


class Execution:
    """`results` is their declared number, if any. `declared` gives each function's number of parameters."""

    def __init__(self, qubits: int, results: int | None, declared: Mapping[str, int]) -> None:
        self.registers = Registers()
        self.registers.declare(NUMBERED, qubits)
        self.timeline = Timeline(self.registers)
        self.condition: tuple[Measurement, bool] | None = None
        """While it is set, gates run only on this outcome."""
        self.output: list[Measurement] = []
        self.labels: list[str] = []
        self.called: dict[str, int] = {}
        """The line in which each function is first called."""
        self.events: dict[str, int] = {}
        """The first line of each event that a profile may forbid."""
        self._synthesis = Synthesis(self.registers)
        self._qubits = qubits
        self._results = results
        self._declared = declared
        self._measurements: dict[int | str, Measurement] = {}  # By result, and by the value that read it.
        self._used_labels: set[str] = set()
        self._announced: int | None = None  # How many items the open arrays and tuples still expect.
        self._container_line = 0

    def run_gates(self, gates: Gates) -> None:
        with at_line(gates.highest[1]):
            self._qubit(gates.highest[0])
        self._note_gate(gates.line)
        for name, arguments in gates.callees:
            self._note_call(name, arguments, gates.line)
        for result, qubit in gates.results.items():
            self.events.setdefault("branch", gates.line)
            self._measurements[self._result(result)] = Measurement(qubit)
        for chunk in gates.rows.chunks():
            present = np.bincount(chunk[:, 0])
            for name, kind in calls.PLAIN_GATES.items():
                if kind < len(present) and present[kind]:
                    self._note_call(name, kind.arity, gates.line)
            if not self.condition:
                self.timeline.add_rows(chunk, measuring=bool(gates.results))
        if self.condition:
            self._add(self.registers.nodes(gates.rows))

    def call(self, step: Step, value: str) -> None:
        """`value` is how later instructions refer to what this one returns."""
        name, operands = step.callee, step.operands
        if name in calls.GATES:
            self._gate(step)
        elif self.condition:
            raise Fault(f"a call of {shown(name)} depends on a measurement. {SUPPORTED}")
        elif name in calls.MEASUREMENTS and (len(operands) == 2 or (name == calls.M and len(operands) == 1)):
            qubit, result = self._qubit(operands[0]), self._result(operands[1]) if operands[1:] else value
            self._measurements[result] = measurement = self.timeline.measure(qubit)
            if measurement.times > 1:
                self.events.setdefault("reuse", step.line)
            if name == calls.MRESETZ:
                self.timeline.reset(qubit)
            self._note_operation(step.line)
        elif name == calls.RESET and len(operands) == 1:
            self._note_gate(step.line)
            self.timeline.reset(self._qubit(operands[0]))
        elif name in calls.READ_RESULT and len(operands) == 1:
            self._measurements[value] = self._measurement(operands[0])
            self.events.setdefault("branch", step.line)
        elif name == calls.RECORD and len(operands) == 2:
            self._record(self._measurement(operands[0]), self._label(operands[1], step.line))
        elif name in calls.CONTAINERS and len(operands) == 2 and re.fullmatch(r"i64 \d+", str(operands[0])):
            self._announced = max((self._announced or 0) - 1, 0) + int(operands[0][4:])
            self._container_line = step.line
            self._label(operands[1], step.line)
        elif name == calls.INITIALIZE and len(operands) == 1:
            if "operation" in self.events:
                raise Fault("initialize is called after a gate, and would reset the qubits. Call it first.")
        else:
            raise _cannot_simulate(step)
        self._note_call(name, len(operands), step.line)

    def outcome(self, value: str) -> Measurement:
        if value not in self._measurements:
            raise Fault(f"found a branch on something other than a measurement. {SUPPORTED}")
        return self._measurements[value]

    def finish(self) -> Block:
        """All gates. Only final measurements stay in `output`."""
        if self._announced:
            raise Fault(
                "fewer results follow than this announces. The numbers must agree.", self._container_line
            )
        final = {at: each for at, each in enumerate(self.output) if self.timeline.is_waiting(each)}
        if len(final) < len(self.output):
            self.events["early output"] = self.called[calls.RECORD]
        self.output, self.labels = list(final.values()), [self.labels[at] for at in final]
        return self.timeline.finish(self.output)

    def _gate(self, step: Step) -> None:
        name = calls.GATES[step.callee]
        gate = LIBRARY[name]
        angles: Sequence[Any] = step.operands[: gate.angles]
        are_angles = all(isinstance(angle, float) and math.isfinite(angle) for angle in angles)
        if len(step.operands) != gate.angles + gate.qubits or not are_angles:
            raise _cannot_simulate(step)
        qubits = tuple(self.registers.qubit(self._qubit(each)) for each in step.operands[gate.angles :])
        self.registers.check(qubits)
        self._note_gate(step.line)
        self._add(self._synthesis.gates(name, gate, angles, (), qubits, step.line))

    def _add(self, block: Block) -> None:
        if self.condition:
            self.timeline.add_conditional(*self.condition, block)
        else:
            self.timeline.add_block(block, [range(self._qubits)])

    def _measurement(self, operand: Any) -> Measurement:
        result = (
            operand if isinstance(operand, str) and operand in self._measurements else self._result(operand)
        )
        if result not in self._measurements:
            raise Fault(f"result {result} is recorded or read, but not measured. Measure it first.")
        return self._measurements[result]

    def _record(self, measurement: Measurement, label: str) -> None:
        if self._announced == 0:
            raise Fault("more results follow than the array or tuple announces. The numbers must agree.")
        self._announced = self._announced and self._announced - 1
        self.output.append(measurement)
        self.labels.append(label)

    def _label(self, operand: Any, line: int) -> str:
        """Empty if the operand is no constant string."""
        label = operand.removeprefix("label ") if str(operand).startswith("label ") else ""
        if not label or label in self._used_labels:
            self.events.setdefault("repeated label" if label else "no label", line)
        self._used_labels.add(label)
        return label

    def _qubit(self, operand: Any) -> int:
        return _address(operand, self._qubits, "qubit")

    def _result(self, operand: Any) -> int:
        return _address(operand, self._results, "result")

    def _note_gate(self, line: int) -> None:
        if self._measurements:
            self.events.setdefault("gate after measurement", line)
        self._note_operation(line)

    def _note_operation(self, line: int) -> None:
        self.events.setdefault("operation", line)
        if self._used_labels:
            self.events.setdefault("operation after output", line)

    def _note_call(self, name: str, arguments: int, line: int) -> None:
        if self._declared.get(name) != arguments:
            raise Fault(
                f"{shown(name)} is called but not declared with {arguments} parameters. Declare it so."
            )
        self.called.setdefault(name, line)


def _cannot_simulate(step: Step) -> Fault:
    return Fault(
        f"cannot simulate a call of {shown(step.callee)} with {len(step.operands)} arguments. {SUPPORTED}"
    )


def _address(operand: object, count: int | None, what: str) -> int:
    if not isinstance(operand, int):
        if not (found := _ADDRESS.fullmatch(str(operand))):
            raise Fault(
                f"found {shown(operand)} as a {what}. Supported: null and inttoptr of an i64 constant."
            )
        operand = int(found[1] or 0)
    if operand < 0 or (count is not None and operand >= count):
        raise Fault(f"{what} {operand} does not exist. Use numbers from 0 and below required_num_{what}s.")
    return operand
