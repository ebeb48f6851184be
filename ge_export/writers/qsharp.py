"""Q#: an adjointable, controllable operation, with entry points for running and estimating it."""

import textwrap
from collections.abc import Iterator

from ge_export.engine import count_gates
from ge_export.ir import Call, GateKind, Loop, Qubit, Register, Routine, Within
from ge_export.spec.header import END_MARKER
from ge_export.writers.document import Document, flat_document, text_document
from ge_export.writers.flat import GatePrinter
from ge_export.writers.names import QSHARP_RESERVED, Names
from ge_export.writers.program import Program
from ge_export.writers.source import SourcePrinter, indented

_GATES = {
    GateKind.X: "X({0});",
    GateKind.CX: "CNOT({0}, {1});",
    GateKind.CCX: "CCNOT({0}, {1}, {2});",
    GateKind.SWAP: "SWAP({0}, {1});",
    GateKind.CSWAP: "Controlled SWAP([{0}], ({1}, {2}));",
}
_IMPORTS = [
    "import Std.Diagnostics.Fact;",
    "import Std.Math.MaxI, Std.Math.MinI;",
    "import Std.ResourceEstimation.*;",
]
_MAX_INT = 2**63 - 1


def qsharp(program: Program, *, flat: bool, library: bool = False) -> Document:
    """`library` adds the exports that a Q# project needs."""
    circuit = program.circuit
    printer = _QSharpPrinter(circuit, Names(QSHARP_RESERVED))
    frame = _Frame(program, printer, flat)
    head = program.comments("//") + _lines(
        [*_IMPORTS, "", *frame.eliminate(), "", *frame.open_eliminate_with_work()]
    )
    after = ["}", ""]
    for routine in [] if flat else reversed(printer.routines):
        after += [*printer.define(routine), ""]
    after += [*frame.apply_to_zero(), *frame.estimate(), *frame.main()]
    if library:
        after += [f"export Eliminate, EliminateWithWork, ApplyToZero{', Estimate' * frame.estimable};", ""]
    tail = _lines([*after, f"// {END_MARKER}"])
    if not flat:
        return text_document(head + _lines(list(indented(printer.block(circuit.body)))) + tail)
    registers = [(span.start, f"{frame.array(name)}[", "]") for name, span in circuit.positions().items()]
    gates = GatePrinter({kind: f"    {text}\n" for kind, text in _GATES.items()}, registers, circuit.qubits)
    return flat_document(head, gates, program, tail)


def _lines(lines: list[str]) -> str:
    return "".join(line + "\n" for line in lines)


def _doc(*paragraphs: str) -> list[str]:
    return [f"/// {line}" for text in ("# Summary", *paragraphs) for line in textwrap.wrap(text, 100)]


class _QSharpPrinter(SourcePrinter):
    gates = _GATES
    functions = {  # noqa: RUF012
        "min": "MinI({}, {})",
        "max": "MaxI({}, {})",
        "less": "({} < {} ? 1 | 0)",
        "shift": "({} <<< {})",
    }

    def is_single(self, name: str) -> bool:
        """The flag is passed as a qubit, not as an array."""
        return Register(name, 1) in self.circuit.registers and name == "ok"

    def parameter(self, name: str) -> str:
        return f"{self.names.register(name)} : Qubit{'' if self.is_single(name) else '[]'}"

    def define(self, routine: Routine) -> Iterator[str]:
        parameters = [*map(self.parameter, self.registers_of(routine))]
        parameters += [f"{self.variable(name)} : Int" for name in routine.parameters]
        yield from (f"/// {line}" for line in textwrap.wrap(routine.summary, 110))
        head = f"operation {self.callee(Call(routine))}({', '.join(parameters)}) : Unit is Adj + Ctl"
        yield from self.braces(head, routine.body)

    def qubit(self, qubit: Qubit) -> str:
        return qubit.register if self.is_single(qubit.register) else super().qubit(qubit)

    def variable(self, name: str) -> str:
        title = _pascal(name)
        return self.names.get(("variable", name), title[:1].lower() + title[1:])

    def callee(self, call: Call) -> str:
        return "Adjoint " * call.inverse + self.names.get(call.routine, _pascal(call.routine.name))

    def loop_head(self, name: str, first: str, step: str, last: str) -> str:
        return f"for {name} in {'..'.join(filter(None, (first, step, last)))}"

    def loop(self, head: str, loop: Loop) -> Iterator[str]:
        """A loop over the levels of a tree names its power of two once."""
        power, name = f"(1 <<< {self.variable(loop.variable)})", self.variable(f"two_to_the_{loop.variable}")
        opening, *rest = self.braces(head, loop.body)
        yield opening
        if any(power in line for line in rest):
            yield f"    let {name} = {power[1:-1]};"
        yield from (line.replace(power, name) for line in rest)

    def if_head(self, condition: str) -> str:
        return f"if {condition}"

    def within(self, node: Within) -> Iterator[str]:
        yield from list(self.braces("within", node.compute))[:-1]
        yield from self.braces("} apply", node.action)


def _pascal(name: str) -> str:
    return "".join(word[:1].upper() + word[1:] for word in name.split("_"))


class _Frame:
    """The operations that users call."""

    def __init__(self, program: Program, printer: _QSharpPrinter, flat: bool) -> None:
        self._program = program
        self._printer = printer
        self._flat = flat
        self._registers = program.circuit.registers
        self._visible = [register for register in self._registers if register.name != "work"]
        self._counts = count_gates(program.circuit)
        self.estimable = self._counts.toffoli <= _MAX_INT

    def array(self, name: str) -> str:
        """Flat gates index every register, so there the flag is wrapped in an array."""
        return "flag" if self._printer.is_single(name) else self._printer.names.register(name)

    def eliminate(self) -> list[str]:
        header = self._program.header
        title = f"Gaussian elimination in place: {header.spec}." if header else "Applies the circuit."
        body = [*self._allocate(self._work()), self._call()]
        return [
            *_doc(title, *self._program.layout()),
            self._open("Eliminate", self._visible),
            *indented(body),
            "}",
        ]

    def _work(self) -> tuple[Register, ...]:
        return tuple(register for register in self._registers if register.name == "work")

    def open_eliminate_with_work(self) -> list[str]:
        checks = []
        for register in self._registers:
            name, size = self._printer.names.register(register.name), register.size
            if not self._printer.is_single(register.name):
                checks.append(
                    f"Fact(Length({name}) == {size}, "
                    f'$"{name} must have {size} qubits, not {{Length({name})}}.");'
                )
            elif self._flat:
                checks.append(f"let {self.array(name)} = [{name}];")
        summary = _doc(
            "Like `Eliminate`, on your own work qubits if it needs any. They must be zero, and end as zero."
        )
        return [*summary, self._open("EliminateWithWork", list(self._registers)), *indented(checks)]

    def apply_to_zero(self) -> list[str]:
        summary = _doc("Runs every gate on fresh qubits, for tools that trace a program.")
        body = [*self._allocate(self._registers), self._call()]
        return [*summary, "operation ApplyToZero() : Unit {", *indented(body), "}", ""]

    def estimate(self) -> list[str]:
        if not self.estimable:
            return ["// There is no Estimate operation: the Toffoli count does not fit in an Int.", ""]
        summary = _doc("For the resource estimator only: declares the exact counts without running a gate.")
        counts = f"[AuxQubitCount({self._counts.qubits}), CczCount({self._counts.toffoli})]"
        return [
            *summary,
            "operation Estimate() : Unit {",
            f"    AccountForEstimates({counts}, PSSPCLayout(), []);",
            "}",
            "",
        ]

    def main(self) -> list[str]:
        measured = self._program.measured
        if not measured:
            return []
        ones = ", ".join(map(str, self._program.preparation()[:, 1].tolist()))
        loading = ["for index in [", *indented(textwrap.wrap(ones, 100)), "] {", "    X(matrix[index]);", "}"]
        result = f"MResetEachZ(matrix{' + [ok]' * (len(measured) > 1)})"
        body = [*self._allocate(self._registers), *(loading if ones else []), self._call(), result]
        summary = _doc("Eliminates the recorded input, and measures the matrix and then any flag.")
        return [*summary, "operation Main() : Result[] {", *indented(body), "}", ""]

    def _open(self, name: str, registers: list[Register]) -> str:
        parameters = ", ".join(self._printer.parameter(register.name) for register in registers)
        return f"operation {name}({parameters}) : Unit is Adj + Ctl {{"

    def _allocate(self, registers: tuple[Register, ...]) -> list[str]:
        printer = self._printer
        sizes = ["()" if printer.is_single(each.name) else f"[{each.size}]" for each in registers]
        return [
            f"use {printer.names.register(each.name)} = Qubit{size};"
            for each, size in zip(registers, sizes, strict=True)
        ]

    def _call(self) -> str:
        arguments = ", ".join(self._printer.names.register(each.name) for each in self._registers)
        return f"EliminateWithWork({arguments});"
