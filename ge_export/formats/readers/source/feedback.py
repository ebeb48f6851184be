"""Measurements inside a block, and the conditions on their outcomes."""

from typing import NamedTuple

from ge_export.errors import shown
from ge_export.formats.readers.faults import Fault
from ge_export.formats.readers.gates.corrections import Corrections
from ge_export.formats.readers.source.scope import Bits, Scope
from ge_export.formats.readers.source.syntax import Expression, Measure, Reset, Term
from ge_export.formats.readers.source.values import Evaluator
from ge_export.ir import Block, Gate, GateKind, Loop, Node, Qubit, Register, variable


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
        bit, qubit = self.bit(head.bits, scope), self._operand(head.qubits, scope)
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
        return (
            Loop(name, 0, target.size, (Gate(GateKind.RESET, (Qubit(target.name, variable(name)),), line),)),
        )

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

    def insert(
        self, test: OutcomeTest, body: Block, otherwise: Block, nodes: list[Node], scope: Scope
    ) -> None:
        """Add the two branches to the nodes of their block, before any reset of the measured qubit."""
        measurement = scope.outcomes.get(test.bit)
        at = end = len(nodes)
        while measurement and at and (node := nodes[at - 1]) is not measurement:
            if not (
                isinstance(node, Gate)
                and node.kind in (GateKind.CZ_IF, GateKind.RESET)
                and node.qubits[0] == measurement.qubits[0]
            ):
                break
            at -= 1
            end = at if node.kind is GateKind.RESET else end
        if measurement is None or not at or nodes[at - 1] is not measurement:
            raise Fault("this condition does not directly follow its measurement. Inside a block, it must.")
        branches, corrections = {test.outcome: body, not test.outcome: otherwise}, Corrections()
        gates: list[Gate] = []
        for outcome in (False, True):  # The second may reset the measured qubit.
            gates += corrections.gates(measurement, measurement.qubits[0], outcome, branches[outcome])
        corrections.check_finished(corrections.unfinished)
        if end < len(nodes) and gates and gates[-1].kind is GateKind.RESET:
            raise Fault("this flips a qubit that was already reset. Keep either the reset or this.")
        nodes[end:end] = gates

    def _operand(self, expression: Expression, scope: Scope) -> Qubit | Register:
        if scope.controls:
            raise Fault("a measurement or reset cannot be controlled. Give the operation a controlled form.")
        value = self._evaluator.value(expression, scope)
        if not isinstance(value, Qubit | Register):
            raise Fault("found a number or a bit in place of qubits. Give a qubit or a register.")
        return value
