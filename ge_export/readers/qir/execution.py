"""Follows the calls of a QIR entry point, and collects its gates and its output."""

import re
from collections.abc import Container
from typing import Any

from ge_export.errors import shown
from ge_export.ir import Gate, GateKind, Node, Qubit
from ge_export.readers.faults import Fault
from ge_export.readers.qir.lifting import GATES, MEASURE, RECORD, Gates, Step
from ge_export.readers.registers import Registers

_REGISTER = "qubits"
_GATES = {**GATES, "__quantum__qis__cnot__body": GateKind.CX}
_MEASURE_TO_VALUE = "__quantum__qis__m__body"
_INITIALIZE = "__quantum__rt__initialize"
_CONTAINERS = ("__quantum__rt__array_record_output", "__quantum__rt__tuple_record_output")
_ADDRESS = re.compile(r"ptr null|ptr inttoptr \(i64 (-?\d+) to ptr\)")
SUPPORTED = (
    "Supported: a straight line of calls of x, cx, cnot, ccx, swap, mz, m, initialize and output recording."
)


class Execution:
    """`results` is the declared number of results, if any."""

    def __init__(self, qubits: int, results: int | None, declared: Container[str]) -> None:
        self.registers = Registers()
        self.registers.declare(_REGISTER, qubits)
        self.nodes: list[Node] = []
        self._qubits = qubits
        self._results = results
        self._declared = declared
        self._measured: dict[int | str, int] = {}
        self._unrecorded: dict[int | str, int] = {}  # The line of each such measurement.
        self._output: list[int] = []
        self._announced: int | None = None  # How many items the open arrays and tuples still expect.
        self._container_line = 0

    def run_gates(self, gates: Gates) -> None:
        for name, kind in GATES.items():
            if gates.store.counts[kind]:
                self._check_declared(name)
        self._check_unmeasured()
        try:
            self._qubit(gates.highest[0])
        except Fault as fault:
            raise fault.at(gates.highest[1]) from None
        self.nodes += self.registers.nodes(gates.store)

    def call(self, step: Step, value: str) -> None:
        """`value` is how later calls refer to what this one returns."""
        name, operands = step.callee, step.operands
        if name in _GATES and len(operands) == _GATES[name].arity:
            self._check_unmeasured()
            qubits = tuple(Qubit(_REGISTER, self._qubit(operand)) for operand in operands)
            self.registers.check(qubits)
            self.nodes.append(Gate(_GATES[name], qubits, step.line))
        elif name in (MEASURE, _MEASURE_TO_VALUE) and len(operands) == 2:
            self._measure(self._qubit(operands[0]), self._result(operands[1]), step.line)
        elif name == _MEASURE_TO_VALUE and len(operands) == 1:
            self._measure(self._qubit(operands[0]), value, step.line)
        elif name == RECORD and len(operands) == 2:
            self._record(operands[0] if operands[0] in self._measured else self._result(operands[0]))
        elif name in _CONTAINERS and len(operands) == 2 and re.fullmatch(r"i64 \d+", operands[0]):
            self._announced = max((self._announced or 0) - 1, 0) + int(operands[0][4:])
            self._container_line = step.line
        elif name == _INITIALIZE and len(operands) == 1:
            if self.nodes or self._measured:
                raise Fault("initialize is called after a gate, and would reset the qubits. Call it first.")
        else:
            raise Fault(
                f"cannot simulate a call of {shown(name)} with {len(operands)} arguments. {SUPPORTED}"
            )
        self._check_declared(name)

    def output(self) -> tuple[int, ...]:
        for line in self._unrecorded.values():
            raise Fault("this measurement is never recorded. Record every result as output.", line)
        if self._announced:
            raise Fault(
                "fewer results follow than this announces. The numbers must agree.", self._container_line
            )
        return tuple(self._output)

    def _measure(self, qubit: int, result: int | str, line: int) -> None:
        if result in self._unrecorded:
            raise Fault("this overwrites a result before it is recorded. Give each measurement its own.")
        self._measured[result], self._unrecorded[result] = qubit, line

    def _record(self, result: int | str) -> None:
        if result not in self._measured:
            raise Fault(f"result {result} is recorded but not measured. Measure it first.")
        if self._announced == 0:
            raise Fault("more results follow than the array or tuple announces. The numbers must agree.")
        self._announced = self._announced and self._announced - 1
        self._unrecorded.pop(result, None)
        self._output.append(self._measured[result])

    def _qubit(self, operand: Any) -> int:
        return _address(operand, self._qubits, "qubit")

    def _result(self, operand: Any) -> int:
        return _address(operand, self._results, "result")

    def _check_declared(self, name: str) -> None:
        if name not in self._declared:
            raise Fault(f"{shown(name)} is called but not declared as a function. Declare it.")

    def _check_unmeasured(self) -> None:
        if self._measured:
            raise Fault("found a gate after a measurement. Only final measurements are supported.")


def _address(operand: int | str, count: int | None, what: str) -> int:
    if isinstance(operand, str):
        if not (found := _ADDRESS.fullmatch(operand)):
            raise Fault(
                f"found {shown(operand)} as a {what}. Supported: null and inttoptr of an i64 constant."
            )
        operand = int(found[1] or 0)
    if operand < 0 or (count is not None and operand >= count):
        raise Fault(f"{what} {operand} does not exist. Use numbers from 0 and below required_num_{what}s.")
    return operand
