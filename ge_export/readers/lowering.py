"""Turns parsed statements into IR nodes. A definition becomes one routine for each choice of registers."""

from collections.abc import Hashable, Mapping, Sequence

from ge_export.errors import shown
from ge_export.ir import Block, Call, Gate, GateKind, If, Int, Loop, Node, Qubit, Register, Routine, Within
from ge_export.ir.expr import variable
from ge_export.readers import limits
from ge_export.readers.faults import Fault, check_limit
from ge_export.readers.registers import Registers
from ge_export.readers.scope import Definition, Number, Scope, Value
from ge_export.readers.syntax import Conjugate, For, Invoke, Let, Run, Statement, Term, When
from ge_export.readers.values import Evaluator

_CONTROLLED = {GateKind.X: GateKind.CX, GateKind.CX: GateKind.CCX, GateKind.SWAP: GateKind.CSWAP}


class Lowering:
    """`gates` names the language's own gates. None stands for one that does nothing."""

    def __init__(self, evaluator: Evaluator, gates: Mapping[str, GateKind | None]) -> None:
        self.registers = Registers()
        self._evaluator = evaluator
        self._gates = gates
        self._routines: dict[Hashable, Routine] = {}
        self._heights: dict[Routine, int] = {}
        self._open: dict[str, int] = {}  # The definitions being lowered, each with its deepest call so far.

    def block(self, statements: Sequence[Statement], scope: Scope, *, certain: bool = False) -> Block:
        """If the block is `certain` to run, its indices are checked now. The expander checks all others."""
        nodes: list[Node] = []
        self._evaluator.spend(len(statements))
        for statement in statements:
            try:
                nodes += self._statement(statement, scope, certain)
            except Fault as fault:
                raise fault.at(statement.line) from None
        return tuple(nodes)

    def check_definition(self, statements: Sequence[Statement]) -> None:
        """Refuse unsupported statements even in a definition that is never called."""
        for statement in statements:
            try:
                if isinstance(statement.head, Invoke):
                    self._callee(statement.head, self._evaluator.globals)
                elif not isinstance(statement.head, For | When | Conjugate | Let):
                    raise _misplaced()
            except Fault as fault:
                raise fault.at(statement.line) from None
            if statement.body or statement.second:
                self.check_definition([*statement.body, *statement.second])

    def _statement(self, statement: Statement, scope: Scope, certain: bool) -> Block:
        head = statement.head
        if gate := scope.gates.get(id(head)):
            return (Gate(gate.kind, gate.qubits, statement.line),)
        match head:
            case Invoke():
                nodes = self._invoke(head, scope, statement.line, certain)
                if len(nodes) == 1 and isinstance(nodes[0], Gate):
                    scope.gates[id(head)] = nodes[0]
                return nodes
            case Run():
                return self.registers.nodes(head.store)
            case For():
                return self._loop(head, statement.body, scope)
            case When(condition):
                if isinstance(condition, Term) and condition.operator == "!=" and condition.operands[1] == 0:
                    condition = condition.operands[0]
                value = self._evaluator.integer(condition, scope)
                body, otherwise = (
                    self.block(part, scope.inner()) for part in (statement.body, statement.second)
                )
                return (If(value, body, otherwise),) if body or otherwise else ()
            case Conjugate():
                if statement.second == ():
                    raise Fault("found 'within' without 'apply'. Add the second block.")
                before = self._evaluator.spent
                compute = self.block(statement.body, scope.inner())
                self._evaluator.spend(self._evaluator.spent - before)  # It runs twice, at every level.
                return (Within(compute, self.block(statement.second, scope.inner())),)
            case Let(name, Term("array", (element,))):
                qubit = self._evaluator.value(element, scope)
                if not isinstance(qubit, Qubit) or qubit.index != 0 or self.registers.size(qubit) != 1:
                    raise Fault("found an array of parts of registers. Supported: [qubit] for a lone qubit.")
                scope.bind(name, Register(qubit.register, 1))
                return ()
            case Let(name, expression):
                value = self._evaluator.integer(expression, scope)
                scope.bind(
                    name,
                    Number(value) if isinstance(value, int) else self._evaluator.value(expression, scope),
                )
                return ()
        raise _misplaced()

    def _loop(self, head: For, statements: Sequence[Statement], scope: Scope) -> Block:
        step = self._evaluator.constant(head.step, scope)
        if step not in (1, -1):
            raise Fault(f"found a loop with step {step}. Supported steps: 1 and -1.")
        low, high = (self._evaluator.integer(bound, scope) for bound in (head.first, head.last)[::step])
        name = scope.fresh(head.variable)
        inner = scope.inner(name)
        inner.bind(head.variable, Number(variable(name)), may_hide=True)
        body = self.block(statements, inner)
        return (Loop(name, low, high + 1, body, reverse=step < 0),) if body else ()

    def _callee(self, head: Invoke, scope: Scope) -> GateKind | Definition | None:
        meaning = scope.find(head.name)
        if meaning is None and head.name in self._gates:
            return self._gates[head.name]
        if isinstance(meaning, Definition) and not meaning.head.returns:
            if meaning.head.is_gate == head.as_gate:
                return meaning
            raise Fault(
                f"{shown(head.name)} is called wrongly. Write 'name a, b;' for a gate, else 'name(a, b);'."
            )
        raise Fault(
            f"cannot simulate {shown(head.name)}. Supported: {', '.join(self._gates)}, "
            "and what the file defines from them without recursion."
        )

    def _invoke(self, head: Invoke, scope: Scope, line: int, certain: bool) -> Block:
        callee = self._callee(head, scope)
        values = [self._evaluator.value(argument, scope) for argument in head.arguments]
        self._evaluator.spend(len(values))
        if certain:
            self.registers.check(values)
        sizes = {value.size for value in values if isinstance(value, Register)} if head.as_gate else None
        if not sizes or head.name == "barrier":
            return self._apply(head, callee, values, scope, line)
        if len(sizes) > 1:
            raise Fault("a gate is given registers of different sizes. They must be equally long.")
        name = scope.fresh("each")
        values = [
            Qubit(value.name, variable(name)) if isinstance(value, Register) else value for value in values
        ]
        body = self._apply(head, callee, values, scope, line)
        return (Loop(name, 0, sizes.pop(), body),) if body else ()

    def _apply(
        self, head: Invoke, callee: GateKind | Definition | None, values: list[Value], scope: Scope, line: int
    ) -> Block:
        if callee is None:
            return ()
        count = len(head.controls)
        wanted = count + (callee.arity if isinstance(callee, GateKind) else len(callee.head.parameters))
        if len(values) != wanted:
            raise Fault(f"{shown(head.name)} is given {len(values)} arguments. It takes {wanted}.")
        operands = values if isinstance(callee, GateKind) else values[:count]
        qubits = tuple([value for value in operands if isinstance(value, Qubit)])
        if len(qubits) != len(operands):
            raise Fault(f"{shown(head.name)} is given a register or an integer. It takes single qubits.")
        node: Node
        if isinstance(callee, GateKind):
            node = Gate(_controlled(callee, len(scope.controls) + count), scope.controls + qubits, line)
        else:
            node = self._call(callee, scope.controls + qubits, values[count:], head.inverse)
        if all(head.controls):
            return (node,)
        flips = [Gate(GateKind.X, (qubits[at],), line) for at in range(count) if not head.controls[at]]
        return (*flips, node, *flips)

    def _call(
        self, callee: Definition, controls: tuple[Qubit, ...], values: list[Value], inverse: bool
    ) -> Call:
        name = callee.head.name
        if name in self._open:
            raise Fault(f"{shown(name)} calls itself. Recursion is not supported.")
        arguments: list[Int] = []
        symbols: list[Value] = []
        for value in (*controls, *values):
            symbol = variable(f"p{len(arguments)}")
            if isinstance(value, Register):
                symbols.append(value)
            else:
                symbols.append(Qubit(value.register, symbol) if isinstance(value, Qubit) else Number(symbol))
                arguments.append(value.index if isinstance(value, Qubit) else value.value)
        key = (name, *symbols)
        if key not in self._routines:
            self._routines[key] = self._specialise(callee, symbols, len(controls), len(arguments))
        routine = self._routines[key]
        check_limit(len(self._open) + self._heights[routine], limits.CALL_DEPTH, "the depth of nested calls")
        if caller := next(reversed(self._open), None):
            self._open[caller] = max(self._open[caller], self._heights[routine])
        return Call(routine, tuple(arguments), inverse)

    def _specialise(self, callee: Definition, symbols: list[Value], controls: int, integers: int) -> Routine:
        check_limit(len(self._open) + 1, limits.CALL_DEPTH, "the depth of nested calls")
        name, outer = callee.head.name, self._evaluator.globals
        parameters = tuple(f"p{at}" for at in range(integers))
        scope = Scope(
            outer, parameters, tuple(each for each in symbols[:controls] if isinstance(each, Qubit))
        )
        for parameter, symbol in zip(callee.head.parameters, symbols[controls:], strict=True):
            size = None if parameter.size is None else self._evaluator.constant(parameter.size, outer)
            fits = isinstance(
                symbol, {"integer": Number, "qubit": Qubit, "register": Register}[parameter.kind]
            )
            if not fits or (isinstance(symbol, Register) and size not in (None, symbol.size)):
                raise Fault(
                    f"{shown(name)} is given the wrong kind of argument for {shown(parameter.name)}. "
                    f"It takes one {parameter.kind}{f' of {size} qubits' if size else ''}."
                )
            scope.bind(parameter.name, symbol, may_hide=True)
        self._open[name] = 0
        routine = Routine(name, parameters, self.block(callee.body, scope))
        self._heights[routine] = self._open.pop(name) + 1
        return routine


def _controlled(kind: GateKind, controls: int) -> GateKind:
    for _ in range(controls):
        if kind not in _CONTROLLED:
            raise Fault("a gate has too many controls. Supported: two on a NOT, and one on a swap.")
        kind = _CONTROLLED[kind]
    return kind


def _misplaced() -> Fault:
    return Fault(
        "this statement is not supported inside a block. Supported: gates, calls, for, if and constants."
    )
