"""The top level of an OpenQASM file: declarations, definitions, gates and final measurements."""

from collections.abc import Iterable

from ge_export.errors import shown
from ge_export.ir import GateKind, Node
from ge_export.readers.faults import Fault
from ge_export.readers.imported import Imported
from ge_export.readers.lowering import Lowering
from ge_export.readers.qasm.grammar import Grammar
from ge_export.readers.qasm.output import Output
from ge_export.readers.qasm.statements import Include, Measure, Version, parse_statement
from ge_export.readers.scanner import MAX_REGISTERS, Scanner, register_scanner
from ge_export.readers.scope import Definition, Scope
from ge_export.readers.structure import SourceReader
from ge_export.readers.syntax import Declare, Define, For, Head, Invoke, Let, Run, Statement, Term, When
from ge_export.readers.values import Evaluator

_LIBRARY_GATES = {
    "x": GateKind.X,
    "cx": GateKind.CX,
    "CX": GateKind.CX,
    "ccx": GateKind.CCX,
    "swap": GateKind.SWAP,
    "cswap": GateKind.CSWAP,
}
_TEMPLATES = {f"{name} {',~'.join(['{}'] * kind.arity)};": kind for name, kind in _LIBRARY_GATES.items()}
_GATES = {**_LIBRARY_GATES, "id": None, "barrier": None}
_OTHER_STANDARD_GATES = frozenset(
    "U p y z h s sdg t tdg sx rx ry rz cy cz cp crx cry crz ch cu phase cphase u1 u2 u3 cu1 cu3".split()  # noqa: SIM905
)
_LIBRARIES = {2: "qelib1.inc", 3: "stdgates.inc"}
_VERSIONS = {"2": 2, "2.0": 2, "3": 3, "3.0": 3, "3.1": 3}


def read_qasm(blocks: Iterable[bytes]) -> Imported:
    reader = _QasmReader()
    reader.read(blocks)
    return reader.finish()


class _QasmReader(SourceReader):
    has_block_comments = True

    def __init__(self) -> None:
        super().__init__()
        self._grammar = Grammar()
        self._evaluator = Evaluator(lambda: self.characters, {})
        self._lowering = Lowering(self._evaluator, _GATES)
        self._scope = Scope(self._evaluator.globals)  # Definitions cannot see the registers in here.
        self._output = Output()
        self._nodes: list[Node] = []
        self._taken = 0
        self._version = 3
        self._included = False
        self._scanner: Scanner | None = None

    def parse(self, text: str, end: str) -> tuple[Head, ...]:
        heads = parse_statement(self._grammar, text, end)
        if isinstance(last := heads[-1], Invoke) and last.name in _GATES and not last.as_gate:
            raise Fault(f"the gate {last.name} is called like a subroutine. Leave out the parentheses.")
        return heads

    def scanner(self) -> Scanner | None:
        if len(self.blocks) > 1:
            return None
        self._catch_up(finished=False)
        if not self._included or self._output.started or not self._lowering.registers.positions:
            return None
        self._scanner = self._scanner or register_scanner(_TEMPLATES, self._lowering.registers.positions)
        return self._scanner

    def finish(self) -> Imported:
        self._catch_up(finished=True)
        if not self._lowering.registers.positions:
            raise Fault("the file declares no qubits. A circuit needs at least one.", 1)
        circuit = self._lowering.registers.circuit(self._nodes)
        return Imported(circuit, self.comments.header, f"qasm{self._version}", self._output.measured())

    def _catch_up(self, *, finished: bool) -> None:
        statements = self.blocks[0].statements
        while self._taken < len(statements):
            statement = statements[self._taken]
            if isinstance(statement.head, Run) and statement is statements[-1] and not finished:
                return  # It may still grow.
            try:
                self._take(statement)
            except Fault as fault:
                raise fault.at(statement.line) from None
            self._taken += 1

    def _take(self, statement: Statement) -> None:
        head = statement.head
        if self._version == 2 and _needs_version_3(head):
            raise Fault("this statement is not supported in OpenQASM 2. Supported: gates and measurements.")
        match head:
            case Version(number):
                if self._taken or number not in _VERSIONS:
                    raise Fault(f"found version {shown(number)}. Supported: 2.0, 3.0 or 3.1, stated first.")
                self._version = _VERSIONS[number]
            case Include(name):
                if name != _LIBRARIES[self._version]:
                    raise Fault(f"cannot include {shown(name)}. Supported: {_LIBRARIES[self._version]}.")
                self._included = True
            case Declare(name, expression, quantum):
                self._claim(name)
                size = None if expression is None else self._evaluator.register_size(expression, self._scope)
                if not quantum:
                    self._output.declare(name, size or 1, statement.line)
                    return
                self._scope.bind(name, self._lowering.registers.declare(name, size))
                if len(self._lowering.registers.positions) <= MAX_REGISTERS:
                    self._scanner = None
            case Let(name):
                self._claim(name)
                self._lowering.block([statement], self._evaluator.globals)
            case Define():
                self._define(Definition(head, statement.body))
            case Measure(qubits, bits):
                target, index = bits.operands if isinstance(bits, Term) else (bits, None)
                numbers = self._lowering.registers.numbers(self._evaluator.value(qubits, self._scope))
                position = None if index is None else self._evaluator.constant(index, self._scope)
                self._output.measure(numbers, target, position)
            case _:
                nodes = self._lowering.block([statement], self._scope, certain=True)
                if nodes and self._output.started:
                    raise Fault("found a gate after a measurement. Only final measurements are supported.")
                if nodes and not self._included:
                    raise Fault(f'the gates are not defined. First include "{_LIBRARIES[self._version]}".')
                self._nodes += nodes

    def _define(self, definition: Definition) -> None:
        """The name is bound last, so a definition cannot call itself."""
        name = definition.head.name
        self._claim(name, _OTHER_STANDARD_GATES)
        if definition.head.returns:
            self._evaluator.recognise(definition)
        else:
            self._lowering.check_definition(definition.body)
        self._evaluator.globals.bind(name, definition)

    def _claim(self, name: str, reserved: frozenset[str] = frozenset()) -> None:
        if name in _GATES or name in reserved:
            raise Fault(f"this redefines the standard gate {shown(name)}. Choose another name.")
        if name in self._output.sizes or self._scope.find(name) is not None:
            raise Fault(f"{shown(name)} is defined twice. Give each thing a name of its own.")


def _needs_version_3(head: Head) -> bool:
    if isinstance(head, Invoke):
        return head.inverse or bool(head.controls)
    return isinstance(head, For | When | Let) or (isinstance(head, Define) and not head.is_gate)
