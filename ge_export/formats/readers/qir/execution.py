"""Runs the calls that a QIR program makes to its runtime, and collects its gates and its output."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from ge_export.errors import shown
from ge_export.formats.readers import limits
from ge_export.formats.readers.faults import Fault, at_line
from ge_export.formats.readers.gates.corrections import insert_corrections
from ge_export.formats.readers.gates.library import LIBRARY
from ge_export.formats.readers.gates.registers import NUMBERED, Registers
from ge_export.formats.readers.gates.synthesis import Synthesis
from ge_export.formats.readers.gates.timeline import Measurement, Timeline
from ge_export.formats.readers.qir.calls import GATES, QIS, RUNTIME, SUPPORTED
from ge_export.formats.readers.qir.instructions import Gates, Instruction
from ge_export.formats.readers.qir.output import Output
from ge_export.formats.readers.qir.values import Outcome
from ge_export.ir import Block, Circuit, Gate, GateKind, Int, Node, Qubit


class Execution:
    """`qubits` and `results` are their declared numbers, and `labels` the module's constant strings."""

    def __init__(self, qubits: int, results: int | None, labels: Mapping[str, str]) -> None:
        self.registers = Registers()
        self.registers.declare(NUMBERED, limits.REGISTER_QUBITS)  # Allocation may add to the declared ones.
        self.timeline = Timeline(self.registers)
        self.events: dict[str, int] = {}
        """The first line of each event that a profile may forbid."""
        self.output = Output(labels, self.events)
        self.nodes: list[Node] | None = None
        """Takes the gates in place of the timeline, inside a branch, a loop or a routine."""
        self.symbolic = False
        """Whether the instructions are being translated once for all values of some variables."""
        self._synthesis = Synthesis(self.registers)
        self._qubits, self._results, self._allocated = qubits, results, 0
        self._measurements: dict[int, Measurement] = {}  # The latest into each result.
        self._inner: dict[int, Gate] = {}  # The same for those in loops and routines.
        self._conditional: dict[Measurement, int] = {}  # Those inside a branch, with their lines.

    @contextmanager
    def collecting(self, *, symbolic: bool) -> Iterator[list[Node]]:
        outer = self.nodes, self.symbolic
        self.nodes, self.symbolic = [], symbolic or self.symbolic
        try:
            yield self.nodes
        finally:
            self.nodes, self.symbolic = outer

    def add(self, node: Node, line: int) -> None:
        """Add a loop, a call or a choice, which may act on any qubit and overwrite results."""
        self._add((node,), line, [range(self._qubits)])
        self._measurements |= dict.fromkeys(self._inner, Measurement(0))

    def add_gates(self, gates: Gates) -> None:
        with at_line(gates.highest[1]):
            self._qubit(gates.highest[0])
        self._note_gate(gates.line)
        for result in gates.results:  # A measurement that is in no list of gates marks a lost outcome.
            self._measurements[self._result(result)] = Measurement(0)
            self._inner[result] = Gate(GateKind.MEASURE, (Qubit(NUMBERED),))
        for chunk in gates.rows.chunks():
            if self.nodes is None:
                self.timeline.add_rows(chunk, measuring=bool(gates.results))
            else:
                self.nodes += self.registers.gates(chunk)

    def add_branches(self, measurement: object, on_zero: Block, on_one: Block) -> None:
        """Add the gates of a branch on a measurement. That is None for any other condition."""
        if not on_zero and not on_one:
            return
        if self.nodes is not None and isinstance(measurement, Gate):
            insert_corrections(self.nodes, measurement, on_zero, on_one)
        elif self.nodes is None and isinstance(measurement, Measurement):
            for outcome, block in ((False, on_zero), (True, on_one)):
                self.timeline.add_conditional(measurement, outcome, block)
        else:
            raise Fault(f"gates depend here on something other than one measurement. {SUPPORTED}")

    def allocate(self, count: int) -> range:
        """A released qubit is not used again, since it need not be zero."""
        self._allocated += count
        self._qubits = max(self._qubits, self._allocated)
        return range(self._allocated - count, self._allocated)

    def call(self, step: Instruction, arguments: Sequence[Any]) -> Any:
        """Returns the call's value."""
        if step.detail in GATES:
            return self._gate(step, GATES[step.detail], arguments, 0)
        name = step.detail.removeprefix(QIS).removeprefix(RUNTIME).removesuffix("__body")
        match name if step.detail.startswith(("__quantum__", "generalizedInvoke")) else "", arguments:
            case "generalizedInvokeWithRotationsControlsTargets", (
                int(),
                0,
                int(controls),
                _,
                str(gate),
                *rest,
            ):
                name = gate.removeprefix(f"@{QIS}").removesuffix("__ctl")
                return self._gate(step, GATES.get(QIS + name, name), rest, controls)
            case "m" | "mz" | "mresetz", (qubit, *result) if len(result) < 2:
                return self._measure(qubit, result, step.line, then_reset=name == "mresetz")
            case "mz__to__register" | "mz_handle__to__register", (qubit, _):
                # CUDA-Q's runtime reports these outcomes by itself.
                self.events.setdefault("computed output", step.line)
                return self.outcome(
                    self._measure(qubit, (), step.line, then_reset=False), step.line
                ).measurement
            case "reset", (qubit,):
                self._note_gate(step.line)
                self._reset(self._qubit(qubit), step.line)
            case "read_result", (result,):
                return self.outcome(result, step.line)
            case "barrier" | "qubit_release" | "qubit_release_array", _:
                pass
            case "qubit_allocate", () if self.nodes is None:
                return self.allocate(1)[0]
            case "initialize", (_,) if self.nodes is None:
                if "operation" in self.events:
                    raise Fault(
                        "initialize is called after a gate, and would reset the qubits. Call it first."
                    )
            case "result_record_output", (result, label) if self.nodes is None:
                self.output.record(self._measurement(result), label, step.line)
            case "bool_record_output" | "int_record_output" | "double_record_output", (_, label) if (
                self.nodes is None
            ):
                self.output.record(None, label, step.line)
            case "array_record_output" | "tuple_record_output", (int(size), label) if self.nodes is None:
                self.output.announce(size, label, step.line)
            case _:
                raise self._cannot_simulate(step)
        return None

    def outcome(self, result: Any, line: int) -> Outcome:
        self.events.setdefault("branch", line)
        if isinstance(measurement := self._measurement(result), Measurement):
            self.output.read[measurement] = None
        return Outcome(measurement, (0, 1))

    def finish(self) -> Circuit:
        if not self._qubits:
            raise Fault("the entry point requires no qubits. State their number in required_num_qubits.")
        for measurement, line in self._conditional.items():
            if not self.timeline.is_waiting(measurement):
                raise Fault("this measurement depends on another, and its qubit is used again later.", line)
        body = self.timeline.finish(self.output.finish(self.timeline))
        self.registers.shorten_last(self._qubits)
        return self.registers.circuit(body)

    def _gate(self, step: Instruction, name: str, arguments: Sequence[Any], controls: int) -> None:
        if controls == 1 and f"c{name}" in LIBRARY:  # The rotations can be controlled only in that form.
            name, controls = f"c{name}", 0
        if (gate := LIBRARY.get(name)) is None or len(arguments) != gate.angles + controls + gate.qubits:
            raise self._cannot_simulate(step)
        angles = arguments[: gate.angles]
        if controls < 0 or not all(isinstance(angle, float) and math.isfinite(angle) for angle in angles):
            raise self._cannot_simulate(step)
        qubits = tuple([self._qubit(each) for each in arguments[gate.angles :]])
        if not self.symbolic:
            self.registers.check(qubits)
        block = self._synthesis.gates(name, gate, angles, qubits[:controls], qubits[controls:], step.line)
        self._add(block, step.line, map(self.registers.numbers, qubits))

    def _add(self, block: Block, line: int, used: Any) -> None:
        self._note_gate(line)
        if self.nodes is None:
            self.timeline.add_block(block, used)
        else:
            self.nodes += block

    def _measure(self, operand: Any, results: Sequence[Any], line: int, *, then_reset: bool) -> object:
        """With no result to write to, the measurement itself stands for one."""
        qubit, numbers = self._qubit(operand), map(self._result, results)
        self._note_operation(line)
        if self.symbolic:
            gate = Gate(GateKind.MEASURE, (qubit,), line)
            self._inner |= dict.fromkeys(numbers, gate)
            self._add((gate, Gate(GateKind.RESET, (qubit,), line)) if then_reset else (gate,), line, ())
            return gate
        measurement = self.timeline.measure(self.registers.numbers(qubit).start)
        self._measurements |= dict.fromkeys(numbers, measurement)
        self.events.setdefault("reuse" if measurement.times > 1 else "measurement", line)
        measurement.then_reset = then_reset
        if self.nodes is not None:  # As in `M(a) == One and M(b) == One`. If it is final, it does no harm.
            self._conditional[measurement] = line
        return measurement

    def _reset(self, qubit: Qubit, line: int) -> None:
        if self.nodes is None:
            self.timeline.reset(self.registers.numbers(qubit).start)
        else:
            self.nodes.append(Gate(GateKind.RESET, (qubit,), line))

    def _measurement(self, result: Any) -> Any:
        if isinstance(result, Measurement | Gate):
            return result
        if (
            found := (self._inner if self.symbolic else self._measurements).get(self._result(result))
        ) is None:
            raise Fault(f"result {result} is recorded or read, but not measured. Measure it first.")
        return found

    def _qubit(self, operand: Any) -> Qubit:
        if self.symbolic and isinstance(operand, Int):  # The gate may never run, so it is checked only then.
            return Qubit(NUMBERED, operand)
        return self.registers.qubit(_address(operand, self._qubits, "qubit"))

    def _result(self, operand: Any) -> int:
        return _address(operand, self._results, "result")

    def _note_gate(self, line: int) -> None:
        if "measurement" in self.events:
            self.events.setdefault("gate after measurement", line)
        self._note_operation(line)

    def _note_operation(self, line: int) -> None:
        self.events.setdefault("operation", line)
        if "output" in self.events:
            self.events.setdefault("operation after output", line)

    def _cannot_simulate(self, step: Instruction) -> Fault:
        where = "" if self.nodes is None else " inside a branch or loop"
        return Fault(
            f"cannot simulate a call of {shown(step.detail)} with these arguments{where}. {SUPPORTED}"
        )


def _address(operand: object, count: int | None, what: str) -> int:
    if not isinstance(operand, int):
        raise Fault(f"found {shown(str(operand))} as a {what}. Supported: null and inttoptr of a known i64.")
    if operand < 0 or (count is not None and operand >= count):
        raise Fault(f"{what} {operand} does not exist. Use numbers from 0 and below required_num_{what}s.")
    return operand
