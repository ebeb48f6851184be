"""A Q# file: the circuit's operation, the operations it calls, and its wrappers."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, takewhile

from ge_export.errors import shown
from ge_export.formats.readers import limits
from ge_export.formats.readers.faults import Fault, at_line
from ge_export.formats.readers.gates.rows import Rows
from ge_export.formats.readers.imported import Imported, Interface, with_record
from ge_export.formats.readers.qsharp import standard
from ge_export.formats.readers.qsharp.functors import functors_of, missing_functors
from ge_export.formats.readers.qsharp.statements import Export, Import, parse_statement
from ge_export.formats.readers.qsharp.wrappers import Wrapper, declared_counts
from ge_export.formats.readers.scanner import Scanner, register_scanner
from ge_export.formats.readers.source.definitions import check_definition
from ge_export.formats.readers.source.scope import Definition, Scope
from ge_export.formats.readers.source.structure import SourceReader
from ge_export.formats.readers.source.syntax import (
    Declare,
    Define,
    Head,
    Invoke,
    Let,
    Measure,
    Run,
    Statement,
    Term,
)
from ge_export.formats.readers.source.translator import Translator
from ge_export.formats.readers.source.values import Evaluator
from ge_export.ir import Block, GateKind, Qubit, Register, Role
from ge_export.ir.gates import GateArray
from ge_export.spec.header import Header

_SUFFIX = "WithWork"
"""The gates of the public operation Name are in NameWithWork."""
_ENTRY_POINTS = ("ApplyToZero", "Main", "Estimate")
_FOR_ESTIMATOR = ("EstimateFromGates", "ForEstimate")
"""The estimator's entry point, and how the names of its helpers end. Only qdk runs these operations."""
_NEEDS_IMPORT = re.compile(rf'"[^"]*"|\b({"|".join(standard.NAMESPACES)})\s*\(')
_VIOLATIONS_SHOWN = 10
_OTHER_PROGRAM = (
    f"Q# is read only in the layout of our exports, and this file has no operation Eliminate{_SUFFIX}, "
    f"nor another whose name ends in {_SUFFIX}. Compile it to QIR with qdk, and give that file: "
    "qsharp.init(target_profile=qsharp.TargetProfile.Adaptive_RIF); qsharp.eval(source); "
    'str(qsharp.compile("Main()")).'
)


def read_qsharp(blocks: Iterable[bytes]) -> Imported:
    kept: list[bytes] = []
    size = 0

    def keeping() -> Iterator[bytes]:
        nonlocal size
        for block in blocks:
            size += len(block)
            kept.append(block)
            if size > limits.KEPT_SOURCE_BYTES:
                kept.clear()
            yield block

    reader = _QSharpReader()
    try:
        reader.read(keeping())
        imported = reader.finish(b"".join(kept).decode(errors="replace") or None)
    except Fault:
        if reader.comments.record or size > limits.KEPT_SOURCE_BYTES:
            raise
        if any(_SUFFIX.encode() in block for block in chain(kept, blocks)):
            raise
        raise Fault(_OTHER_PROGRAM, 1) from None
    return with_record(imported, reader.comments.record)


class _QSharpReader(SourceReader):
    has_block_comments = False

    def __init__(self) -> None:
        super().__init__()
        self._evaluator = Evaluator(lambda: self.characters, standard.FUNCTIONS)
        self._evaluator.globals.bind("AND", standard.AND)
        self._translator = Translator(self._evaluator, standard.find_gate, may_alias=True)
        self._registers = self._translator.registers
        self._scope = Scope(self._evaluator.globals)
        self._circuit: Statement | None = None  # The operation with the gates, once its registers are known.
        self._parameters: list[Qubit | Register] = []
        self._opening = 0  # How many statements of the circuit state sizes and wrap lone qubits.
        self._needs_import: dict[str, int] = {}
        self._scanner: Scanner | None = None

    def parse(self, text: str, end: str) -> tuple[Head, ...]:
        heads = parse_statement(text, end)
        for name in filter(None, _NEEDS_IMPORT.findall(text)):
            self._needs_import.setdefault(name, self.line)
        for name in _declared_names(heads[-1]):
            if name in standard.NAMES or (name.endswith(_SUFFIX) and not isinstance(heads[-1], Define)):
                raise Fault(f"this redefines {shown(name)}. Choose another name.")
        return heads

    def unconditional_scanner(self) -> Scanner | None:
        if len(self.blocks) != 2 or not (body := self.blocks[1].statements):
            return None
        operation = self.blocks[0].statements[-1]
        # A wrapper's name may end in the suffix too, but it does not open with a Fact.
        is_circuit = isinstance(operation.head, Define) and operation.head.name.endswith(_SUFFIX)
        if not self._circuit and is_circuit and _is_opening(body[0].head) and not _is_opening(body[-1].head):
            self._scanner = register_scanner(standard.TEMPLATES, self._open_circuit(operation))
        return self._scanner if operation is self._circuit else None

    def take_gates(self, gates: GateArray, lines: Sequence[int]) -> None:
        statements = self.blocks[-1].statements
        if not isinstance(run := statements[-1].head, Run):
            statements.append(Statement(int(lines[0]), run := Run()))
        run.rows.extend(gates)

    def finish(self, source: str | None) -> Imported:
        operations = self._operations()
        circuit = self._circuit or self._find_circuit(operations)
        assert isinstance(circuit.head, Define)
        name, public = circuit.head.name, circuit.head.name.removesuffix(_SUFFIX)
        others = {name, public, *_ENTRY_POINTS}
        if _FOR_ESTIMATOR[0] in operations:
            others.update(key for key in operations if key.endswith(_FOR_ESTIMATOR))
        self._define_routines([each for key, each in operations.items() if key not in others])
        body = self._translator.block(circuit.body[self._opening :], self._scope, certain=True)
        wrappers = {
            key: Wrapper(operations[key], name, self._parameters)
            for key in (public, "ApplyToZero", "Main")
            if key in operations
        }
        main = wrappers.pop("Main", None)
        for wrapper in wrappers.values():
            wrapper.check_only_calls()
        work = self._work_registers(wrappers.get(public))
        loaded = main.loaded(self._registers) if main else None
        counts = declared_counts(operations["Estimate"]) if "Estimate" in operations else None
        interface = self._interface(public, operations)
        return Imported(
            self._registers.circuit(self._nots(loaded or []) + body, work),
            None,
            "qsharp",
            main.measured(self._registers, work) if main else (),
            source,
            None if counts is None else (counts.get("AuxQubitCount", 0), counts.get("CczCount", 0)),
            counts,
            violations=tuple(islice(self._violations(operations, interface), _VIOLATIONS_SHOWN)),
            added_qubits=self._registers.ancillas,
            without_loading=self._registers.circuit(body, work),
            loaded=None if loaded is None else tuple(loaded),
            interface=interface,
        )

    def _operations(self) -> dict[str, Statement]:
        operations: dict[str, Statement] = {}
        for statement in self.blocks[0].statements:
            if isinstance(head := statement.head, Define):
                if operations.setdefault(head.name, statement) is not statement:
                    raise Fault(f"{shown(head.name)} is defined twice. Keep one.", statement.line)
            elif not isinstance(head, Import | Export):
                raise Fault("found a statement outside any operation. Move it into one.", statement.line)
        return operations

    def _find_circuit(self, operations: dict[str, Statement]) -> Statement:
        for name, operation in operations.items():
            if name.endswith(_SUFFIX) and name + _SUFFIX not in operations:
                self._open_circuit(operation)
                return operation
        raise Fault(_OTHER_PROGRAM, 1)

    def _define_routines(self, routines: list[Statement]) -> None:
        definitions = [Definition(each.head, each.body) for each in routines if isinstance(each.head, Define)]
        for definition in definitions:
            self._evaluator.globals.bind(definition.head.name, definition)
        for definition in definitions:
            check_definition(definition, self._evaluator, self._translator.callee)

    def _work_registers(self, public: Wrapper | None) -> list[str]:
        names, header = list(self._registers.positions), self.comments.record
        if isinstance(header, Header):
            work = names[len(header.spec.registers()) :]
            if public:
                public.check_allocates(work)
            return work
        return public.allocated if public else [name for name in names if Register(name, 1).role is Role.ZERO]

    def _nots(self, qubits: list[int]) -> Block:
        rows = Rows()
        for qubit in qubits:
            rows.add(GateKind.X, [qubit])
        return self._registers.nodes(rows)

    def _interface(self, public: str, operations: dict[str, Statement]) -> Interface:
        exports: set[str] = set()
        for statement in self.blocks[0].statements:
            for name in statement.head.names if isinstance(statement.head, Export) else ():
                if name not in operations:
                    raise Fault(f"{shown(name)} is exported but not defined. Define it.", statement.line)
                exports.add(name)
        functors = {name: functors_of(operation) for name, operation in operations.items()}
        lone = frozenset(each.register for each in self._parameters if isinstance(each, Qubit))
        return Interface(public, functors, lone, frozenset(exports))

    def _violations(self, operations: dict[str, Statement], interface: Interface) -> Iterator[str]:
        heads = (statement.head for statement in self.blocks[0].statements)
        imported = {item for head in heads if isinstance(head, Import) for item in head.items}
        for name, line in self._needs_import.items():
            namespace = standard.NAMESPACES[name]
            if imported.isdisjoint([f"{namespace}.{name}", f"{namespace}.*"]):
                yield f"line {line}: {name} is used, but not imported from {namespace}"
        functors = {**interface.operations, "AND": standard.AND.head.functors}
        for operation in operations.values():
            yield from missing_functors(operation, functors)

    def _open_circuit(self, operation: Statement) -> dict[str, range]:
        """Declare the circuit's registers. Returns the qubits of every array that it can index."""
        assert isinstance(operation.head, Define)
        self._circuit, circuit = operation, operation.head.name
        opening = list(takewhile(lambda statement: _is_opening(statement.head), operation.body))
        self._opening = len(opening)
        arrays = dict.fromkeys(name for name, kind, _ in operation.head.parameters if kind == "register")
        sizes: dict[str, int] = {}
        for statement in opening:
            with at_line(statement.line):
                match statement.head:
                    case Invoke(
                        _,
                        (Term("==", (Term("call", ("Length", str(name))), size)), Term("text")),
                        False,
                        control_arrays=(),
                    ) if name in arrays and name not in sizes:
                        sizes[name] = self._evaluator.register_size(size, Scope())
                    case Invoke():
                        raise Fault(
                            'found another Fact. Supported, once an array: Fact(Length(name) == 3, "text").'
                        )
        with at_line(operation.line):
            for name, kind, _ in operation.head.parameters:
                if kind != "qubit" and name not in sizes:
                    raise Fault(
                        f"{shown(name)} has no known size. {circuit} takes qubits and arrays of them, "
                        'and opens with Fact(Length(name) == 3, "text") for each array.'
                    )
                self._parameters.append(self._registers.declare(name, sizes.get(name)))
                self._scope.bind(name, self._parameters[-1], may_hide=True)
            if not self._parameters:
                raise Fault(f"{circuit} takes no qubits. A circuit needs at least one.")
        self._translator.block([each for each in opening if isinstance(each.head, Let)], self._scope)
        names = [*arrays, *(each.head.name for each in opening if isinstance(each.head, Let))]
        return {
            name: self._registers.numbers(register)
            for name in names
            if isinstance(register := self._scope.find(name), Register)
        }


def _declared_names(head: Head) -> list[str]:
    match head:
        case Define(name, parameters):
            return [name, *(parameter.name for parameter in parameters)]
        case Let(name) | Declare(name) | Measure(bits=str(name)):
            return [name]
    return []


def _is_opening(head: Head) -> bool:
    return isinstance(head, Let) or (isinstance(head, Invoke) and head.name == "Fact")
