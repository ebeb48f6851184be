"""The top level of an OpenQASM file: declarations, definitions, gates and measurements."""

import re
from collections.abc import Iterable, Iterator

from ge_export.errors import shown
from ge_export.formats.readers import limits
from ge_export.formats.readers.faults import Fault, at_line, check_limit
from ge_export.formats.readers.gates.library import PLAIN
from ge_export.formats.readers.gates.registers import NUMBERED
from ge_export.formats.readers.gates.timeline import Measurement, Timeline
from ge_export.formats.readers.imported import Imported, with_record
from ge_export.formats.readers.qasm.dialect import Dialect
from ge_export.formats.readers.qasm.grammar import Grammar
from ge_export.formats.readers.qasm.output import Output, cirq_name
from ge_export.formats.readers.qasm.statements import PHYSICAL, Include, Version, parse_statement
from ge_export.formats.readers.scanner import (
    MAX_REGISTERS,
    Scanner,
    Spelling,
    gate_templates,
    register_scanner,
)
from ge_export.formats.readers.source.definitions import check_definition
from ge_export.formats.readers.source.feedback import OutcomeTest
from ge_export.formats.readers.source.scope import Angle, Bits, Definition, Scope
from ge_export.formats.readers.source.structure import SourceReader
from ge_export.formats.readers.source.syntax import (
    Declare,
    Define,
    Head,
    Invoke,
    Let,
    Measure,
    Reset,
    Statement,
    Term,
    When,
)
from ge_export.formats.readers.source.translator import Translator
from ge_export.formats.readers.source.values import Evaluator, is_built_in
from ge_export.ir import Block, GateKind, Int, Register, variable
from ge_export.ir.gates import MAX_QUBITS, GateArray
from ge_export.ir.nodes import registers_in

_VERSIONS = {"2": 2, "2.0": 2, "3": 3, "3.0": 3, "3.1": 3}
_VERSION_2_NAME = re.compile(r"[a-z][A-Za-z0-9_]*")


def _undoing_pattern(measurement: str) -> re.Pattern[bytes]:
    """The three lines that undo an AND. Over a prime field they are an eighth of a flat file."""
    qubit = r"(?P<{0}>\w+)\[(?P<{0}_index>[0-9]{{1,9}})\]".format
    lines = [
        measurement.format(qubit=qubit("target"), bit=r"(?P<bit>\w+)\[0\]"),
        rf"if ?\((?P=bit) ?== ?1\) cz {qubit('a')}, ?{qubit('b')};",
        r"reset (?P=target)\[(?P=target_index)\];",
    ]
    return re.compile("".join(line + r"\n" for line in lines).encode())


_UNDOING = {2: _undoing_pattern("measure {qubit} -> {bit};"), 3: _undoing_pattern("{bit} = measure {qubit};")}


def read_qasm(blocks: Iterable[bytes]) -> Imported:
    reader = _QasmReader()
    reader.read(blocks)
    return with_record(reader.finish(), reader.comments.record)


class _QasmReader(SourceReader):
    has_block_comments = True

    def __init__(self) -> None:
        super().__init__()
        self._grammar = Grammar()
        self._dialect = Dialect()
        self._evaluator = Evaluator(lambda: self.characters, {})
        self._translator = Translator(self._evaluator, self._dialect.find, may_alias=False)
        self._registers = self._translator.registers
        self._timeline = Timeline(self._registers)
        self._scope = Scope(self._evaluator.globals)  # Definitions cannot see the registers in here.
        self._output = Output()
        self._violations: list[str] = []
        self._taken = 0
        self._physical_qubits = 0  # One more than the highest $n so far.
        self._scanner: Scanner | None = None
        self._scanner_state: object = None

    def parse(self, text: str, end: str) -> tuple[Head, ...]:
        heads = parse_statement(self._grammar, text, end, self._dialect.version)
        match heads[-1]:
            case Invoke(name, as_gate=False) if name in PLAIN or name == "CX":
                if self._scope.find(name) is None:
                    raise Fault(f"the gate {name} is called like a subroutine. Leave out the parentheses.")
            case Version(number):  # The version decides how the next statement is parsed.
                if self.blocks[0].statements or number not in _VERSIONS:
                    raise _bad_version(number)
                self._set_version(_VERSIONS[number])
            case Include("qelib1.inc") if not self.blocks[0].statements:
                self._set_version(2)
                self._violations.append(f"line {self.line}: 'OPENQASM 2.0;' must come before this")
        if "$" in text and (numbers := re.findall(r"\$([0-9]+)", text)):
            self._use_physical(max(map(int, numbers)))
        return heads

    def unconditional_scanner(self) -> Scanner | None:
        if len(self.blocks) > 1:
            return None
        self._catch_up()
        positions = self._registers.positions
        state = self._dialect.changes, min(len(positions), MAX_REGISTERS)
        if positions and state != self._scanner_state:
            templates = gate_templates("{} {};", self._dialect.plain_gates())
            self._scanner_state = state
            if self._physical_qubits:
                self._scanner = Scanner(templates, [Spelling("$#", positions[NUMBERED])], "//")
            else:
                self._scanner = register_scanner(templates, self._arrays())
        return self._scanner

    def take_gates(self, gates: GateArray, lines: object) -> None:
        if self._physical_qubits:
            self._use_physical(int(gates[:, 1:].max()))
        self._timeline.add_rows(gates)

    def take_undoing(self, block: bytes, at: int) -> int:
        found = _UNDOING[self._dialect.version].match(block, at)
        if not found or len(bits := self._output.registers.get(found["bit"].decode(), [])) != 1:
            return at
        qubits = []
        for group in ("target", "a", "b"):
            register, index = self._scope.find(found[group].decode()), int(found[f"{group}_index"])
            if not isinstance(register, Register) or index >= register.size:
                return at
            qubits.append(self._registers.positions[register.name][index])
        if len(set(qubits)) < 3 or not self._dialect.is_included:
            return at
        bits[0] = self._timeline.measure(qubits[0])
        self._timeline.add_gate(GateKind.CZ_IF, qubits)
        self._timeline.add_gate(GateKind.RESET, qubits[:1])
        return found.end()

    def finish(self) -> Imported:
        self._catch_up()
        if not self._registers.positions:
            raise Fault("the file declares no qubits. A circuit needs at least one.", 1)
        if self._physical_qubits:
            self._registers.shorten_last(self._physical_qubits)
        cirq = self.comments.cirq_qubits
        readout = dict(self._output.readout(self._timeline, from_cirq=bool(cirq)))
        circuit = self._registers.circuit(self._timeline.finish(readout.values()))
        names = tuple(filter(None, map(cirq_name, cirq.split(","))))
        own_qubits = circuit.qubits - self._registers.ancillas
        return Imported(
            circuit,
            None,
            f"qasm{self._dialect.version}",
            tuple(measurement.qubit for measurement in readout.values()),
            violations=(*self._violations, *self._dialect.violations(self.comments.record is not None)),
            labels=tuple(readout),
            qubit_names=names if len(set(names)) == len(names) == own_qubits else (),
            reset_first=tuple(self._timeline.reset_first),
            added_qubits=self._registers.ancillas,
        )

    def _set_version(self, version: int) -> None:
        self._dialect.version = version
        self.has_block_comments = version == 3

    def _arrays(self) -> dict[str, range]:
        """The registers that take an index, which a lone qubit does not."""
        positions = self._registers.positions.items()
        return {name: span for name, span in positions if isinstance(self._scope.find(name), Register)}

    def _use_physical(self, number: int) -> None:
        """A transpiled circuit declares no register. Its size is known only at the end."""
        check_limit(number, MAX_QUBITS - 1, "the number of this qubit")
        if not self._physical_qubits:
            if self._registers.positions:
                raise _mixed_qubits()
            self._scope.bind(PHYSICAL, self._registers.declare(NUMBERED, MAX_QUBITS))
        self._physical_qubits = max(self._physical_qubits, number + 1)

    def _catch_up(self) -> None:
        statements = self.blocks[0].statements
        while self._taken < len(statements):
            statement = statements[self._taken]
            self._dialect.line = statement.line
            with at_line(statement.line):
                self._take(statement)
            self._taken += 1

    def _take(self, statement: Statement) -> None:
        match head := statement.head:
            case Version(number):
                if self._taken:
                    raise _bad_version(number)
            case Include(name):
                self._dialect.include(name)
            case Declare(name, expression, quantum):
                self._claim(name)
                size = None if expression is None else self._evaluator.register_size(expression, self._scope)
                if quantum and self._physical_qubits:
                    raise _mixed_qubits()
                if not quantum:
                    self._output.declare(name, size or 1)
                self._scope.bind(
                    name, self._registers.declare(name, size) if quantum else Bits(name, size or 1)
                )
                for measurement in statement.body:
                    self._take(measurement)
            case Let(name, _, constant):
                self._claim(name)
                self._translator.block([statement], self._evaluator.globals if constant else self._scope)
            case Define():
                self._define(Definition(head, statement.body))
            case Measure():
                self._measure(head)
            case Reset(qubits):
                span = self._registers.numbers(self._evaluator.value(qubits, self._scope))
                check_limit(len(span), limits.MEASUREMENTS, "the number of qubits to reset")
                for qubit in span:
                    self._timeline.reset(qubit)
            case When(condition) if test := self._translator.feedback.test(condition, self._scope):
                self._add_conditional(test, statement)
            case _:
                self._add_gates(statement)

    def _add_gates(self, statement: Statement) -> None:
        block = self._translator.block([statement], self._scope, certain=True)
        self._timeline.add_block(block, self._qubits_used(statement.head, block))
        while overwritten := self._translator.feedback.written:
            bits, position = overwritten.pop()
            if self._scope.find(bits.name) is bits:
                self._output.registers[bits.name][position] = None

    def _qubits_used(self, head: Head, block: Block) -> Iterator[range]:
        """A call uses its arguments. A loop or branch counts as using all of each register in it."""
        positions = self._registers.positions
        if isinstance(head, Invoke):
            values = (self._evaluator.value(argument, self._scope) for argument in head.arguments)
            yield from (self._registers.numbers(each) for each in values if not isinstance(each, Int | Angle))
        else:
            yield from (positions[name] for name in registers_in(block) if name in positions)

    def _measure(self, head: Measure) -> None:
        qubits = self._registers.numbers(self._evaluator.value(head.qubits, self._scope))
        bits: list[Measurement | None] = [None] * len(qubits) if len(qubits) <= limits.MEASUREMENTS else []
        positions = range(len(bits))
        if head.bits is not None:
            name, *ends = head.bits.operands if isinstance(head.bits, Term) else [head.bits]
            if name not in self._output.registers:
                raise Fault(f"{shown(name)} is no bit register. Declare one to measure into.")
            bits = self._output.registers[str(name)]
            named = [self._translator.feedback.bit(Term("index", (name, end)), self._scope) for end in ends]
            span = [bit.position for bit in named if bit] or [0, len(bits) - 1]
            positions = range(span[0], span[-1] + 1)
        if len(positions) != len(qubits):
            raise Fault(
                f"{len(qubits)} qubits are measured into {len(positions)} bits. The numbers must agree."
            )
        bits[positions.start : positions.stop] = map(self._timeline.measure, qubits)

    def _add_conditional(self, test: OutcomeTest, statement: Statement) -> None:
        register, position = test.bit
        if (measurement := self._output.registers[register.name][position]) is None:
            raise Fault(
                f"this tests {register.name}[{position}], which holds no measurement here. Measure first."
            )
        branches = {test.outcome: statement.body, not test.outcome: statement.second}
        for outcome in (False, True):  # The second may reset the measured qubit.
            block = self._translator.block(branches[outcome], self._scope.inner(), certain=True)
            self._timeline.add_conditional(measurement, outcome, block)

    def _define(self, definition: Definition) -> None:
        """The name is bound last, so a definition cannot call itself."""
        self._claim(definition.head.name)
        if definition.head.returns:
            self._evaluator.inline(definition, [variable(each.name) for each in definition.head.parameters])
        else:
            check_definition(definition, self._evaluator, self._translator.callee)
        self._evaluator.globals.bind(definition.head.name, definition)

    def _claim(self, name: str) -> None:
        if self._scope.find(name) is not None or is_built_in(name):
            raise Fault(f"{shown(name)} is defined twice. Give each thing a name of its own.")
        self._dialect.declare(name)
        if self._dialect.version == 2 and not _VERSION_2_NAME.fullmatch(name):
            self._violations.append(
                f"line {self._dialect.line}: {shown(name)} must start with a small letter in OpenQASM 2"
            )


def _bad_version(number: str) -> Fault:
    return Fault(f"found version {shown(number)}. Supported: 2.0, 3.0 or 3.1, stated first.")


def _mixed_qubits() -> Fault:
    return Fault("the file has both registers and physical qubits such as $0. Use one kind.")
