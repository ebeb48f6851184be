"""OpenQASM: flat in versions 2 and 3, and compact, with loops and subroutines, in version 3."""

from collections.abc import Iterator, Sequence

import numpy as np

from ge_export.engine import count_gates
from ge_export.errors import LimitError
from ge_export.formats.writers.document import Document, flat_document, joined, text_document
from ge_export.formats.writers.measuring import unrolled_gates
from ge_export.formats.writers.names import COMPACT_QASM_RESERVED, QASM_RESERVED, Names
from ge_export.formats.writers.program import Program, one_line
from ge_export.formats.writers.source import SourcePrinter, indented
from ge_export.formats.writers.spelling import templates
from ge_export.ir import Block, Circuit, Gate, GateKind, Routine, walk
from ge_export.ir.gates import MAX_QUBITS, GateArray
from ge_export.ir.placing import without_tapes
from ge_export.spec.header import END_MARKER

_QUBITS = {2: "qreg {0}[{1}];", 3: "qubit[{1}] {0};"}
_BITS = {2: "creg {0}[{1}];", 3: "bit[{1}] {0};"}
# The width of a plain int is the target's choice, and our indices pass 2^31.
_INT = "int[64]"
_HELPERS = {
    "minimum": f"def minimum({_INT} a, {_INT} b) -> {_INT} {{ return b + (a - b) * {_INT}(a < b); }}",
    "maximum": f"def maximum({_INT} a, {_INT} b) -> {_INT} {{ return a + (b - a) * {_INT}(a < b); }}",
}


def flat_qasm(program: Program, version: int) -> Document:
    names, circuit = Names(QASM_RESERVED), program.circuit
    registers = [(span.start, f"{names.register(name)}[", "]") for name, span in circuit.positions().items()]
    head, tail = (
        _opening(program, version) + _declarations(program, names, version),
        _closing(program, names, version),
    )
    if not (measurements := count_gates(circuit).measurements):
        return flat_document(head, circuit, tail, _gates(version), registers)

    # With one bit for all outcomes, a scheduler would put every measurement after the one before.
    if 2 * circuit.qubits > MAX_QUBITS:
        raise LimitError(
            f"flat OpenQASM that measures takes {MAX_QUBITS // 2:,} qubits. Use --style compact."
        )
    prefix = "outcome_"
    while any(names.register(each.name).startswith(prefix) for each in circuit.registers):
        prefix += "_"
    registers.append((circuit.qubits, prefix, ""))
    gates = flat_document("", circuit, tail, _gates(version), registers, _with_bits, 2 * circuit.qubits)

    def declaration(qubit: int) -> str:
        return _BITS[version].format(f"{prefix}{qubit}", 1) + "\n"

    def blocks() -> Iterator[bytes | memoryview]:
        is_measured = np.zeros(circuit.qubits, bool)
        for chunk in unrolled_gates(circuit, "Finding the measured qubits"):
            is_measured[chunk[chunk[:, 0] == GateKind.MEASURE, 1]] = True
        yield (head + "".join(map(declaration, np.flatnonzero(is_measured).tolist()))).encode()
        yield from gates.blocks()

    declared = min(measurements, circuit.qubits) * len(declaration(circuit.qubits))
    return Document(len(head.encode()) + declared + gates.size, blocks)


def _with_bits(circuit: Circuit) -> Iterator[GateArray]:
    """Puts the number of a qubit's bit, which follows those of all qubits, where `_gates` expects the bit."""
    for gates in map(np.copy, unrolled_gates(circuit)):
        gates[gates[:, 0] == GateKind.MEASURE, 2] += circuit.qubits
        gates[gates[:, 0] == GateKind.CZ_IF, 1] += circuit.qubits
        yield gates


def compact_qasm(program: Program) -> Document:
    names, nodes = Names(COMPACT_QASM_RESERVED), without_tapes(program.circuit)
    printer = _QasmPrinter(program.circuit, names)
    declarations = _declarations(program, names, 3, _has_measurement(nodes))
    body = joined(printer.block(nodes))
    subroutines = printer.both_directions(printer.define)
    helpers = joined(text for name, text in _HELPERS.items() if f"{name}(" in subroutines + body)
    definitions = f"\n{helpers}\n{subroutines}" if helpers else f"\n{subroutines}"
    opening = _opening(program, 3, compact=True)
    return text_document(opening + definitions + declarations + body + _closing(program, names, 3))


def _gates(version: int, bit: str | None = None) -> dict[GateKind, str]:
    """Without one `bit` for all outcomes, it is the second operand of MEASURE and the first of CZ_IF."""

    def native(kind: GateKind, operands: Sequence[str]) -> str | None:
        # The standard library of version 2 has no swaps.
        missing = kind.info.qasm is None or (version == 2 and kind.info.made_of)
        return None if missing else f"{kind.info.qasm} {', '.join(operands)};"

    special = {
        GateKind.MEASURE: _measurement("{0}", (bit or "{1}") + "[0]", version),
        GateKind.CZ_IF: "if (" + (bit or "{0}") + " == 1) cz {1}, {2};",
    }
    return templates(native, special)


def _measurement(qubits: str, bits: str, version: int) -> str:
    return f"{bits} = measure {qubits};" if version == 3 else f"measure {qubits} -> {bits};"


def _has_measurement(block: Block) -> bool:
    """Whether the block itself measures, and so needs a bit. The routines that it calls have their own."""
    return any(isinstance(node, Gate) and node.kind is GateKind.MEASURE for node in walk(block))


def _opening(program: Program, version: int, *, compact: bool = False) -> str:
    library = "stdgates.inc" if version == 3 else "qelib1.inc"
    return f'OPENQASM {version}.0;\n{program.comments("//", compact=compact)}include "{library}";\n'


def _bits(names: Names, register: str) -> str:
    return names.get(("bits", register), f"{names.register(register)}_bits")


def _declarations(program: Program, names: Names, version: int, needs_outcome: bool = False) -> str:
    """The registers, and the gates that load the input."""
    quantum, classical = _QUBITS[version], _BITS[version]
    lines = [quantum.format(names.register(each.name), each.size) for each in program.registers]
    lines += [classical.format(_bits(names, each.name), each.size) for each in program.measured]
    if needs_outcome:
        lines.append(classical.format(names.outcome(), 1))
    for qubit in program.preparation()[:, 1].tolist():
        lines.append(f"x {names.register(program.registers[0].name)}[{qubit}];")
    return joined(lines)


def _closing(program: Program, names: Names, version: int) -> str:
    lines = [
        _measurement(names.register(each.name), _bits(names, each.name), version) for each in program.measured
    ]
    return joined([*lines, f"// {END_MARKER}"])


class _QasmPrinter(SourcePrinter):
    if_head = "if ({})"
    functions = {  # noqa: RUF012
        "min": "minimum({}, {})",
        "max": "maximum({}, {})",
        "less": _INT + "({} < {})",
        "shift": "({} * 2 ** {})",
    }

    def __init__(self, circuit: Circuit, names: Names) -> None:
        super().__init__(circuit, names)
        self.gates = _gates(3, names.outcome())

    def define(self, routine: Routine, inverse: bool) -> Iterator[str]:
        if routine in self.gadgets:
            parameters = [f"qubit {self.variable(name)}" for name in routine.parameters]
        else:
            positions = self.circuit.positions()
            parameters = [
                f"qubit[{len(positions[name])}] {self.names.register(name)}"
                for name in self.registers_of(routine)
            ]
            parameters += [f"{_INT} {self.variable(name)}" for name in routine.parameters]
        if summary := one_line(routine.summary):
            yield f"// The inverse of: {summary}" if inverse else f"// {summary}"
        body = routine.inverse_body if inverse else routine.body
        yield f"def {self.callee(routine, inverse)}({', '.join(parameters)}) {{"
        if _has_measurement(body):
            yield f"    bit[1] {self.names.outcome()};"
        yield from indented(self.block(body))
        yield "}"

    def callee(self, routine: Routine, inverse: bool) -> str:
        return self.names.get((routine, inverse), f"undo_{routine.name}" if inverse else routine.name)

    def loop_head(self, name: str, bounds: Sequence[str]) -> str:
        return f"for {_INT} {name} in [{':'.join(bounds)}]"
