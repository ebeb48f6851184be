"""Q#: an adjointable, controllable operation, with entry points for running and estimating it."""

import textwrap
from collections.abc import Iterator, Sequence

from ge_export.engine import count_gates
from ge_export.errors import LimitError
from ge_export.formats.writers.document import Document, flat_document, joined, text_document
from ge_export.formats.writers.measuring import Irreversible, unrolled_gates
from ge_export.formats.writers.program import Program
from ge_export.formats.writers.qsharp_estimate import EstimatePrinter
from ge_export.formats.writers.qsharp_source import QSharpPrinter, doc_comment, signature
from ge_export.formats.writers.source import indented
from ge_export.ir import Block, Register, Role
from ge_export.ir.placing import without_tapes
from ge_export.ir.unrolling import unrolled
from ge_export.spec.header import END_MARKER
from ge_export.support.progress import progress

_IMPORTS = [
    "import Std.Diagnostics.Fact;",
    "import Std.Math.MaxI, Std.Math.MinI;",
    "import Std.ResourceEstimation.*;",
]
_MAX_INT = 2**63 - 1
MAX_UNROLLED_GATES = 2_000_000
"""Flat Q# with calls of gadgets is printed in Python and in memory."""


def compact_qsharp(program: Program, library: bool) -> Document:
    """`library` adds the exports that a Q# project needs."""
    circuit = program.circuit
    printer = QSharpPrinter(circuit, program.name)
    frame = _Frame(program, printer, library, reversible=not printer.lacks_adjoint(circuit.body))
    definitions = [line for each in reversed(printer.routines) for line in (*printer.define(each), "")]
    nodes = without_tapes(circuit)
    body = joined(indented(printer.block(nodes)))
    return text_document(frame.head(compact=True) + body + frame.tail(definitions, frame.from_gates(nodes)))


def flat_qsharp(program: Program, library: bool) -> Document:
    circuit = program.circuit
    printer = QSharpPrinter(circuit, program.name)
    reversible = not Irreversible(circuit, skip_undo=printer.gadgets.__contains__)(circuit.body)
    frame = _Frame(program, printer, library, reversible)
    if reversible and any(each.undo is not None for each in printer.routines if each in printer.gadgets):
        return _flat_with_gadgets(program, printer, frame)
    # Flat gates index every register, so the flag is wrapped in an array.
    names, wrapping, registers = printer.names, [], []
    for name, span in circuit.positions().items():
        array = names.get("flag", "flag") if printer.is_single(name) else names.register(name)
        registers.append((span.start, f"{array}[", "]"))
        if printer.is_single(name):
            wrapping.append(f"let {array} = [{names.register(name)}];")
    gates = {kind: "    " + text for kind, text in printer.gates.items()}
    return flat_document(frame.head() + joined(indented(wrapping)), circuit, frame.tail([]), gates, registers)


def _flat_with_gadgets(program: Program, printer: QSharpPrinter, frame: "_Frame") -> Document:
    """An AND that is undone by measuring stays a call, since Q# cannot invert a measurement."""
    circuit = program.circuit
    total = count_gates(circuit).total
    if total > MAX_UNROLLED_GATES:
        raise LimitError(
            f"flat Q# that measures is limited to {MAX_UNROLLED_GATES:,} gates, and this has {total:,}. "
            "Use --style compact."
        )
    for _ in unrolled_gates(circuit, "Checking"):
        pass  # Unrolling refuses a bad index.
    kept = [each for each in printer.routines if each in printer.gadgets and each.undo is not None]
    with progress("Writing"):
        nodes = unrolled(without_tapes(circuit), lambda routine: printer.gadgets.printed(routine) in kept)
        body = joined(indented(line for node in nodes for line in printer.block((node,))))
    definitions = [line for each in kept for line in (*printer.define(each), "")]
    return text_document(frame.head() + body + frame.tail(definitions))


def _summary(*paragraphs: str) -> list[str]:
    return doc_comment("# Summary", *paragraphs)


class _Frame:
    """The operations that users call. `head` and `tail` enclose the circuit's statements."""

    def __init__(self, program: Program, printer: QSharpPrinter, library: bool, reversible: bool) -> None:
        self._program = program
        self._printer = printer
        self._name = printer.names.register
        self._library = library
        self._reversible = reversible
        counts = count_gates(program.circuit)
        self._counts = {"AuxQubitCount": counts.qubits, "CczCount": counts.toffoli}
        if counts.t_count:
            self._counts["TCount"] = counts.t_count
        if counts.measurements:
            self._counts["MeasurementCount"] = counts.measurements
        self._estimable = max(self._counts.values()) <= _MAX_INT

    def head(self, *, compact: bool = False) -> str:
        lines = [*_IMPORTS, "", *self._without_work(), "", *self._open_with_work()]
        return self._program.comments("//", compact=compact) + joined(lines)

    def tail(self, definitions: list[str], from_gates: Sequence[str] = ()) -> str:
        lines = ["}", "", *definitions, *self._apply_to_zero(), *self._estimate(), *self._main(), *from_gates]
        if self._library:
            exported = [self._printer.operation, self._printer.operation_with_work, "ApplyToZero"]
            if self._estimable:
                exported += ["Estimate", "EstimateFromGates"] if from_gates else ["Estimate"]
            lines += [f"export {', '.join(exported)};", ""]
        return joined([*lines, f"// {END_MARKER}"])

    def from_gates(self, nodes: Block) -> list[str]:
        """`EstimateFromGates` for the circuit's body, and the operations that only it calls."""
        if not self._estimable:
            return []
        printer = EstimatePrinter(self._printer)
        body = [*self._allocate(self._program.registers)]
        body += printer.block(nodes) if printer.differs(nodes) else [self._call()]
        summary = _summary(
            "For the resource estimator only: has it count the gates themselves, and declares no count.",
            "A loop whose iterations cost the same is taken once, so a simulator would give wrong results.",
        )
        lines = [*summary, "operation EstimateFromGates() : Unit {", *indented(body), "}", ""]
        return lines + [line for each in reversed(printer.copied) for line in (*printer.define(each), "")]

    def _without_work(self) -> list[str]:
        program = self._program
        title = (
            f"Gaussian elimination in place: {program.header.spec}."
            if program.header
            else "Applies the circuit."
        )
        work = [register for register in program.registers if register.role is Role.ZERO]
        return [
            *_summary(title, *program.layout()),
            self._open(self._printer.operation, program.visible),
            *indented([*self._allocate(work), self._call()]),
            "}",
        ]

    def _open_with_work(self) -> list[str]:
        printer, registers = self._printer, self._program.registers
        sizes = {self._name(each.name): each.size for each in registers if not printer.is_single(each.name)}
        checks = (
            f'Fact(Length({name}) == {size}, $"{name} must have {size} qubits, not {{Length({name})}}.");'
            for name, size in sizes.items()
        )
        summary = _summary(
            f"Like `{printer.operation}`, on your own work qubits if it needs any. "
            "They must be zero, and end as zero."
        )
        return [*summary, self._open(printer.operation_with_work, registers), *indented(checks)]

    def _apply_to_zero(self) -> list[str]:
        summary = _summary("Runs every gate on fresh qubits, for tools that trace a program.")
        body = [*self._allocate(self._program.registers), self._call(), *self._reset(self._program.visible)]
        return [*summary, "operation ApplyToZero() : Unit {", *indented(body), "}", ""]

    def _estimate(self) -> list[str]:
        if not self._estimable:
            return ["// There is no Estimate operation: the counts do not fit in an Int.", ""]
        counts = ", ".join(f"{name}({count})" for name, count in self._counts.items())
        return [
            *_summary("For the resource estimator only: declares the exact counts without running a gate."),
            "operation Estimate() : Unit {",
            f"    AccountForEstimates([{counts}], PSSPCLayout(), []);",
            "}",
            "",
        ]

    def _main(self) -> list[str]:
        program, measured = self._program, self._program.measured
        if not measured:
            return []
        body = [*self._allocate(program.registers), *self._load(), self._call()]
        readout = f"MResetEachZ({self._array(measured)})"
        if others := [register for register in program.visible if register not in measured]:
            results = self._printer.names.get("results", "results")
            body += [f"let {results} = {readout};", *self._reset(others), results]
        else:
            body.append(readout)
        action = "Eliminates the recorded input" if program.header else "Applies the circuit to fresh qubits"
        summary = _summary(
            f"{action}, and measures {', then '.join(self._name(each.name) for each in measured)}."
        )
        return [*summary, "operation Main() : Result[] {", *indented(body), "}", ""]

    def _load(self) -> Iterator[str]:
        if ones := ", ".join(map(str, self._program.preparation()[:, 1].tolist())):
            index = self._printer.variable("index")
            yield from [f"for {index} in [", *indented(textwrap.wrap(ones, 100)), "] {"]
            yield from [f"    X({self._name(self._program.registers[0].name)}[{index}]);", "}"]

    def _reset(self, registers: Sequence[Register]) -> list[str]:
        """Q# releases a qubit only if it is zero or has just been measured."""
        return [f"ResetAll({self._array(registers)});"] if registers else []

    def _array(self, registers: Sequence[Register]) -> str:
        forms = ("[{}]" if self._printer.is_single(each.name) else "{}" for each in registers)
        return " + ".join(
            form.format(self._name(each.name)) for form, each in zip(forms, registers, strict=True)
        )

    def _open(self, name: str, registers: Sequence[Register]) -> str:
        return (
            signature(name, [self._printer.parameter(each.name) for each in registers], self._reversible)
            + " {"
        )

    def _allocate(self, registers: Sequence[Register]) -> Iterator[str]:
        for register in registers:
            size = "()" if self._printer.is_single(register.name) else f"[{register.size}]"
            yield f"use {self._name(register.name)} = Qubit{size};"

    def _call(self) -> str:
        arguments = ", ".join(self._name(each.name) for each in self._program.registers)
        return f"{self._printer.operation_with_work}({arguments});"
