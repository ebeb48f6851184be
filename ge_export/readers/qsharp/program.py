"""A Q# file: the circuit's operation, the operations it calls, and its wrappers."""

from collections.abc import Iterable, Iterator
from itertools import takewhile

from ge_export.errors import shown
from ge_export.ir import Block, GateKind, Qubit, Register, maximum, minimum
from ge_export.readers import limits
from ge_export.readers.faults import Fault
from ge_export.readers.imported import Imported
from ge_export.readers.lowering import Lowering
from ge_export.readers.qsharp.statements import MEASUREMENTS, Export, Import, parse_statement
from ge_export.readers.qsharp.wrappers import CIRCUIT, WRAPPERS, Wrapper, declared_counts
from ge_export.readers.scanner import Scanner, register_scanner
from ge_export.readers.scope import Definition, Scope
from ge_export.readers.structure import SourceReader
from ge_export.readers.syntax import Declare, Define, Head, Invoke, Let, Statement, Term
from ge_export.readers.values import Evaluator

_GATES = {
    "X": GateKind.X,
    "CNOT": GateKind.CX,
    "CX": GateKind.CX,
    "CCNOT": GateKind.CCX,
    "SWAP": GateKind.SWAP,
}
_TEMPLATES = {f"{name}({',~'.join(['{}'] * kind.arity)});": kind for name, kind in _GATES.items()} | {
    "Controlled SWAP([{}],~({},~{}));": GateKind.CSWAP
}
_FUNCTIONS = {"MinI": minimum, "MaxI": maximum}
_STANDARD = {*_GATES, *_FUNCTIONS, *MEASUREMENTS, "Fact", "Length", "Qubit"}
_STANDARD |= {"AccountForEstimates", "AuxQubitCount", "CczCount", "PSSPCLayout"}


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
    reader.read(keeping())
    return reader.finish(b"".join(kept).decode(errors="replace") or None)


class _QSharpReader(SourceReader):
    has_block_comments = False

    def __init__(self) -> None:
        super().__init__()
        self._evaluator = Evaluator(lambda: self.characters, _FUNCTIONS)
        self._lowering = Lowering(self._evaluator, _GATES)
        self._scope = Scope(self._evaluator.globals)
        self._parameters: list[Qubit | Register] = []
        self._opening = 0  # How many statements of the circuit state sizes and wrap lone qubits.
        self._scanner: Scanner | None = None

    def parse(self, text: str, end: str) -> tuple[Head, ...]:
        heads = parse_statement(text, end)
        for head in heads:
            names = [head.name] if isinstance(head, Define | Let | Declare) else []
            for name in names + [each.name for each in getattr(head, "parameters", ())]:
                if name in _STANDARD or (name == CIRCUIT and not isinstance(head, Define)):
                    raise Fault(f"this redefines {shown(name)}. Choose another name.")
        return heads

    def scanner(self) -> Scanner | None:
        if len(self.blocks) != 2 or not self.blocks[1].statements:
            return None
        operation = self.blocks[0].statements[-1]
        if not isinstance(operation.head, Define) or operation.head.name != CIRCUIT:
            return None
        if self._scanner is None and not _is_opening(self.blocks[1].statements[-1].head):
            self._scanner = register_scanner(_TEMPLATES, self._open_circuit(operation))
        return self._scanner

    def finish(self, source: str | None) -> Imported:
        operations = self._operations()
        if CIRCUIT not in operations:
            raise Fault(f"the file has no operation {CIRCUIT}. That operation must hold the circuit.", 1)
        if self._scanner is None:
            self._open_circuit(operations[CIRCUIT])
        registers, header = self._lowering.registers, self.comments.header
        body = self._lowering.block(operations[CIRCUIT].body[self._opening :], self._scope, certain=True)
        loading: Block = ()
        measured: tuple[int, ...] = ()
        for name in ("Eliminate", "ApplyToZero", "Main"):
            if name in operations:
                wrapper = Wrapper(
                    operations[name], self._parameters, 1 + header.spec.flag if header else None
                )
                if name == "Main":
                    loading, measured = wrapper.loading(registers), wrapper.measured(registers)
                else:
                    wrapper.check_only_calls()
        declared = declared_counts(operations["Estimate"]) if "Estimate" in operations else None
        return Imported(registers.circuit(loading + body), header, "qsharp", measured, source, declared)

    def _operations(self) -> dict[str, Statement]:
        operations: dict[str, Statement] = {}
        routines = []
        for statement in self.blocks[0].statements:
            if isinstance(head := statement.head, Define):
                if operations.setdefault(head.name, statement) is not statement:
                    raise Fault(f"{shown(head.name)} is defined twice. Keep one.", statement.line)
                if head.name not in (CIRCUIT, *WRAPPERS):
                    self._evaluator.globals.bind(head.name, Definition(head, statement.body))
                    routines.append(statement)
            elif not isinstance(head, Import | Export):
                raise Fault("found a statement outside any operation. Move it into one.", statement.line)
        for statement in self.blocks[0].statements:
            for name in statement.head.names if isinstance(statement.head, Export) else ():
                if name not in operations:
                    raise Fault(f"{shown(name)} is exported but not defined. Define it.", statement.line)
        for routine in routines:
            self._lowering.check_definition(routine.body)
        return operations

    def _open_circuit(self, operation: Statement) -> dict[str, range]:
        """Declare the circuit's registers. Returns the qubits of every array that it can index."""
        assert isinstance(operation.head, Define)
        opening = list(takewhile(lambda statement: _is_opening(statement.head), operation.body))
        self._opening = len(opening)
        arrays = dict.fromkeys(name for name, kind, _ in operation.head.parameters if kind == "register")
        sizes: dict[str, int] = {}
        line = operation.line
        try:
            for statement in opening:
                line = statement.line
                match statement.head:
                    case Invoke(
                        _, (Term("==", (Term("call", ("Length", str(name))), size)), Term("text")), False, ()
                    ) if name in arrays and name not in sizes:
                        sizes[name] = self._evaluator.register_size(size, Scope())
                    case Invoke():
                        raise Fault(
                            'found another Fact. Supported, once an array: Fact(Length(name) == 3, "text").'
                        )
            line = operation.line
            for name, kind, _ in operation.head.parameters:
                if kind != "qubit" and name not in sizes:
                    raise Fault(
                        f"{shown(name)} has no known size. {CIRCUIT} takes qubits and arrays of them, "
                        'and opens with Fact(Length(name) == 3, "text") for each array.'
                    )
                self._parameters.append(self._lowering.registers.declare(name, sizes.get(name)))
                self._scope.bind(name, self._parameters[-1], may_hide=True)
            if not self._parameters:
                raise Fault(f"{CIRCUIT} takes no qubits. A circuit needs at least one.")
        except Fault as fault:
            raise fault.at(line) from None
        self._lowering.block([each for each in opening if isinstance(each.head, Let)], self._scope)
        names = [*arrays, *(each.head.name for each in opening if isinstance(each.head, Let))]
        return {
            name: self._lowering.registers.numbers(register)
            for name in names
            if isinstance(register := self._scope.find(name), Register)
        }


def _is_opening(head: Head) -> bool:
    return isinstance(head, Let) or (isinstance(head, Invoke) and head.name == "Fact")
