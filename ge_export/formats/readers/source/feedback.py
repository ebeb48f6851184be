"""Measurements inside a block, and the conditions on their outcomes."""

from typing import NamedTuple

from ge_export.errors import shown
from ge_export.formats.readers.faults import Fault
from ge_export.formats.readers.gates.registers import Slice, as_slice
from ge_export.formats.readers.source.scope import Bits, Scope
from ge_export.formats.readers.source.syntax import Expression, Measure, Reset, Term
from ge_export.formats.readers.source.values import Evaluator
from ge_export.ir import Block, Gate, GateKind, Loop, Qubit, variable


class Bit(NamedTuple):
    register: Bits
    position: int


class OutcomeTest(NamedTuple):
    bit: Bit
    outcome: bool


class Feedback:
    def __init__(self, evaluator: Evaluator) -> None:
        self.written: set[Bit] = set()
        """The bits that measurements in blocks have written."""
        self._evaluator = evaluator

    def measure(self, head: Measure, scope: Scope, line: int) -> Block:
        name = str(head.bits)
        if head.declares and not isinstance(scope.find(name), Bits):  # Q# may reuse the name of an outcome.
            scope.bind(name, Bits(name, 1))
        bit, qubit = self.bit(head.bits or 0, scope), self._operand(head.qubits, scope)
        if bit is None or not isinstance(qubit, Qubit):
            raise Fault("this measurement is not supported inside a block. Measure one qubit into one bit.")
        self.written.add(bit)
        scope.outcomes[bit] = gate = Gate(GateKind.MEASURE, (qubit,), line)
        return (gate, Gate(GateKind.RESET, (qubit,), line)) if head.resets else (gate,)

    def reset(self, head: Reset, scope: Scope, line: int) -> Block:
        target = self._operand(head.qubits, scope)
        if isinstance(target, Qubit):
            return (Gate(GateKind.RESET, (target,), line),)
        name = scope.fresh("each")
        return (Loop(name, 0, target.size, (Gate(GateKind.RESET, (target.qubit(variable(name)),), line),)),)

    def bit(self, expression: Expression, scope: Scope) -> Bit | None:
        """The bit that the expression names, or None if it names no bits."""
        indexed = isinstance(expression, Term) and expression.operator == "index"
        name, index = expression.operands if isinstance(expression, Term) and indexed else (expression, 0)
        if not isinstance(name, str) or not isinstance(bits := scope.find(name), Bits):
            return None
        if not indexed and bits.size > 1:
            raise Fault(f"{shown(name)} has {bits.size} bits. Supported here: one bit, such as {name}[0].")
        position = self._evaluator.constant(index, scope)
        if not 0 <= position < bits.size:
            raise Fault(f"index {position} lies outside {shown(name)}. Its indices are 0 to {bits.size - 1}.")
        return Bit(bits, position)

    def test(self, condition: Expression, scope: Scope) -> OutcomeTest | None:
        """None if the condition is not one on a bit."""
        match condition:
            case Term("==" | "!=" as symbol, (operand, 0 | 1 as value) | (0 | 1 as value, operand)):
                inner = self.test(operand, scope)
                return inner and OutcomeTest(inner.bit, inner.outcome == ((symbol == "==") == bool(value)))
            case Term("==" | "!=", (operand, _)) if self.bit(operand, scope):
                raise Fault(
                    "a bit is compared with something other than 0 or 1. Compare it with one of them."
                )
        bit = self.bit(condition, scope)
        return bit and OutcomeTest(bit, True)

    def _operand(self, expression: Expression, scope: Scope) -> Qubit | Slice:
        if scope.controls:
            raise Fault("a measurement or reset cannot be controlled. Give the operation a controlled form.")
        value = self._evaluator.value(expression, scope)
        if not isinstance(value := as_slice(value) or value, Qubit | Slice):
            raise Fault("found a number or a bit in place of qubits. Give a qubit or a register.")
        return value
