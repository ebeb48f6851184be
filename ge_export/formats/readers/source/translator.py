"""Turns parsed statements into IR nodes."""

from collections.abc import Callable, Sequence

from ge_export.errors import shown
from ge_export.formats.readers.faults import Fault, at_line
from ge_export.formats.readers.gates.corrections import insert_corrections
from ge_export.formats.readers.gates.library import BARRIER, Standard
from ge_export.formats.readers.gates.registers import Registers, as_slice, same_qubit_twice
from ge_export.formats.readers.gates.synthesis import Synthesis
from ge_export.formats.readers.source.definitions import misplaced
from ge_export.formats.readers.source.feedback import Feedback
from ge_export.formats.readers.source.integers import OPERATORS, condition_of, operate
from ge_export.formats.readers.source.recognition import Recogniser
from ge_export.formats.readers.source.routines import Routines
from ge_export.formats.readers.source.scope import Angle, Bits, Controls, Definition, Scope, Value
from ge_export.formats.readers.source.syntax import (
    Conjugate,
    Declare,
    For,
    Invoke,
    Let,
    Measure,
    Reset,
    Run,
    Statement,
    Term,
    When,
)
from ge_export.formats.readers.source.values import Evaluator
from ge_export.ir import Block, Gate, GateKind, If, Int, Loop, Node, Qubit, Register, Within, invert, variable


class Translator:
    """`find_gate` gives the language's own gate of a name, or raises a fault that lists them."""

    def __init__(
        self, evaluator: Evaluator, find_gate: Callable[[str], Standard], *, may_alias: bool
    ) -> None:
        self.registers = Registers()
        self.feedback = Feedback(evaluator)
        self._evaluator = evaluator
        self._find_gate = find_gate
        self._may_alias = may_alias  # Whether the language lets two arguments of a call share a qubit.
        self._synthesis = Synthesis(self.registers)
        self._routines = Routines(evaluator, self._synthesis, Recogniser(evaluator, self.callee), self.block)

    def block(self, statements: Sequence[Statement], scope: Scope, *, certain: bool = False) -> Block:
        """If the block is `certain` to run, its indices are checked now. The expander checks all others."""
        nodes: list[Node] = []
        self._evaluator.spend(len(statements))
        for statement in statements:
            with at_line(statement.line):
                self._add(statement, nodes, scope, certain)
        return tuple(nodes)

    def _add(self, statement: Statement, nodes: list[Node], scope: Scope, certain: bool) -> None:
        head, line = statement.head, statement.line
        match head:
            case Invoke():
                nodes += self._invoke(head, scope, line, certain)
            case Run(rows):
                nodes += self.registers.nodes(rows)
            case For():
                nodes += self._loop(head, statement.body, scope)
            case When():
                self._branch(statement, head, nodes, scope, certain)
            case Conjugate():
                nodes.append(self._conjugation(statement, scope))
            case Measure():
                nodes += self.feedback.measure(head, scope, line)
            case Reset():
                nodes += self.feedback.reset(head, scope, line)
            case Declare(name, size, quantum=False):
                scope.bind(
                    name, Bits(name, self._evaluator.register_size(1 if size is None else size, scope))
                )
                nodes += self.block(statement.body, scope)
            case Let():
                scope.bind(head.name, self._value_of(head, scope))
            case _:
                raise misplaced()

    def _value_of(self, head: Let, scope: Scope) -> Value:
        match head.value:
            case Term("array", (element,)):
                qubit = self._evaluator.value(element, scope)
                if not isinstance(qubit, Qubit) or not self.registers.is_lone(qubit):
                    raise Fault("found an array of parts of registers. Supported: [qubit] for a lone qubit.")
                return Register(qubit.register, 1)
        value = self._evaluator.value(head.value, scope)
        if isinstance(value, Bits | Controls):
            raise Fault("found a second name for bits or controls. Supported: numbers and qubits.")
        if head.constant and not isinstance(value, int | Angle):
            raise Fault(f"the constant {shown(head.name)} depends on a variable, which OpenQASM forbids.")
        return value

    def _loop(self, head: For, statements: Sequence[Statement], scope: Scope) -> Block:
        step = self._evaluator.constant(head.step, scope)
        if step == 0:
            raise Fault("found a loop with step 0, which never ends. Correct it.")
        first, last = (self._evaluator.integer(bound, scope) for bound in (head.first, head.last))
        name = scope.fresh(head.variable)
        counter: Int = variable(name)
        start, stop = (last, first + 1) if step == -1 else (first, last + 1)
        if abs(step) > 1:  # The IR's loops count by 1.
            counter, start, stop = (
                first + step * counter,
                0,
                operate(OPERATORS["/"], last - first + step, step),
            )
        inner = scope.inner(name)
        inner.bind(head.variable, counter, may_hide=True)
        body = self.block(statements, inner)
        return (Loop(name, start, stop, body, reverse=step == -1),) if body else ()

    def _branch(
        self, statement: Statement, head: When, nodes: list[Node], scope: Scope, certain: bool
    ) -> None:
        if head.measurement:
            nodes += self.feedback.measure(head.measurement, scope, statement.line)
        test = self.feedback.test(head.condition, scope)
        body, otherwise = (
            self.block(part, scope.inner(), certain=certain and test is not None)
            for part in (statement.body, statement.second)
        )
        if test:
            on_zero, on_one = (otherwise, body) if test.outcome else (body, otherwise)
            insert_corrections(nodes, scope.outcomes.get(test.bit), on_zero, on_one)
            return
        value = condition_of(self._evaluator.integer(head.condition, scope))
        if body or otherwise:
            nodes.append(If(value, body, otherwise))

    def _conjugation(self, statement: Statement, scope: Scope) -> Within:
        if statement.second == ():
            raise Fault("found 'within' without 'apply'. Add the second block.")
        before = self._evaluator.spent
        compute = self.block(statement.body, Scope(scope, scope.variables))  # Q# never controls this.
        self._evaluator.spend(
            self._evaluator.spent - before
        )  # The block runs twice, and nesting doubles that.
        if self._routines.measures(compute):
            raise Fault("this 'within' block measures, so it cannot be undone. Move the measurement out.")
        return Within(compute, self.block(statement.second, scope.inner()))

    def callee(self, head: Invoke, scope: Scope) -> Standard | Definition:
        """What the statement calls. The numbers of its angles and arguments are checked."""
        name, callee = shown(head.name), scope.find(head.name)
        if callee is None:
            gate = self._find_gate(head.name)
            angles, others = gate.angles, len(head.arguments) if gate is BARRIER else gate.qubits
        elif not isinstance(callee, Definition) or callee.head.returns:
            raise Fault(f"{name} is called, but is no gate or subroutine here. Rename one of them.")
        elif callee.head.is_gate != head.as_gate:
            raise Fault(f"{name} is called wrongly. Write 'name a, b;' for a gate, else 'name(a, b);'.")
        else:
            angles = sum(parameter.kind == "angle" for parameter in callee.head.parameters)
            others = len(callee.head.parameters) - angles
        if len(head.angles) != angles:
            raise Fault(f"{name} is given {len(head.angles)} angles. It takes {angles}.")
        if len(head.arguments) != (wanted := len(head.controls) + others):
            raise Fault(f"{name} is given {len(head.arguments)} arguments. It takes {wanted}.")
        return callee if isinstance(callee, Definition) else gate

    def _invoke(self, head: Invoke, scope: Scope, line: int, certain: bool) -> Block:
        callee = self.callee(head, scope)
        controls = [qubit for each in head.control_arrays for qubit in self._evaluator.qubits(each, scope)]
        values = [*controls, *(self._evaluator.value(argument, scope) for argument in head.arguments)]
        self._evaluator.spend(len(values))
        if certain:
            self.registers.check(values)
        elif isinstance(callee, Definition) and not self._may_alias:
            _check_distinct(values)
        if callee is BARRIER:
            return ()
        active_at = (True,) * len(controls) + head.controls
        sizes = {part.size for value in values if (part := as_slice(value))} if head.as_gate else None
        if not sizes:
            return self._apply(head, callee, active_at, values, scope, line)
        if len(sizes) > 1:
            raise Fault("a gate is given registers of different sizes. They must be equally long.")
        name = scope.fresh("each")
        values = [part.qubit(variable(name)) if (part := as_slice(value)) else value for value in values]
        body = self._apply(head, callee, active_at, values, scope, line)
        return (Loop(name, 0, sizes.pop(), body),) if body else ()

    def _apply(
        self,
        head: Invoke,
        callee: Standard | Definition,
        active_at: tuple[bool, ...],
        values: list[Value],
        scope: Scope,
        line: int,
    ) -> Block:
        """The first values are controls, each active at its value in `active_at`."""
        count = len(active_at)
        operands = values if isinstance(callee, Standard) else values[:count]
        qubits = tuple([value for value in operands if isinstance(value, Qubit)])
        if len(qubits) != len(operands):
            raise Fault(f"{shown(head.name)} is given a register or an integer. It takes single qubits.")
        angles = [self._evaluator.angle(angle, scope) for angle in head.angles]
        controls = scope.controls + qubits[:count]
        if isinstance(callee, Standard):
            block = self._synthesis.gates(head.name, callee, angles, controls, qubits[count:], line)
            block = invert(block) if head.inverse else block
        else:
            block = (
                self._routines.call(callee, controls, [*map(Angle, angles), *values[count:]], head.inverse),
            )
        flips = [Gate(GateKind.X, (qubits[at],), line) for at in range(count) if not active_at[at]]
        return (*flips, *block, *flips)


def _check_distinct(values: Sequence[Value]) -> None:
    """Refuse arguments that overlap whatever the values of the variables in their indices."""
    whole = [value.name for value in values if isinstance(value, Register)]
    qubits = [value for value in values if isinstance(value, Qubit)]
    repeated = len(set(whole)) < len(whole) or len(set(qubits)) < len(qubits)
    if repeated or any(qubit.register in whole for qubit in qubits):
        raise same_qubit_twice()
