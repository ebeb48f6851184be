"""OpenQASM: flat in versions 2 and 3, and compact, with loops and subroutines, in version 3."""

from collections.abc import Iterator

from ge_export.ir import Call, GateKind, Routine, Within, invert
from ge_export.spec.header import END_MARKER
from ge_export.writers.document import Document, flat_document, text_document
from ge_export.writers.flat import GatePrinter, through_cnots
from ge_export.writers.names import QASM_RESERVED, Names
from ge_export.writers.program import Program
from ge_export.writers.source import SourcePrinter

_GATES = {
    kind: f"{kind.name.lower()} {', '.join(f'{{{at}}}' for at in range(kind.arity))};" for kind in GateKind
}
_HELPERS = {
    "minimum": "def minimum(int[64] a, int[64] b) -> int[64] { return b + (a - b) * int[64](a < b); }\n",
    "maximum": "def maximum(int[64] a, int[64] b) -> int[64] { return a + (b - a) * int[64](a < b); }\n",
}


def flat_qasm(program: Program, version: int) -> Document:
    names, circuit = Names(QASM_RESERVED), program.circuit
    templates = {kind: text + "\n" for kind, text in _GATES.items()}
    if version == 2:  # Its standard library has no swaps.
        templates = through_cnots(templates, GateKind.SWAP, GateKind.CSWAP)
    registers = [(span.start, f"{names.register(name)}[", "]") for name, span in circuit.positions().items()]
    head = _opening(program, version) + _declarations(program, names, version)
    printer = GatePrinter(templates, registers, circuit.qubits)
    return flat_document(head, printer, program, _closing(program, names, version))


def compact_qasm(program: Program) -> Document:
    names = Names(QASM_RESERVED)
    printer = _QasmPrinter(program.circuit, names)
    body = "".join(line + "\n" for line in printer.block(program.circuit.body))
    subroutines = printer.subroutines()
    helpers = "".join(text for name, text in _HELPERS.items() if f"{name}(" in subroutines + body)
    definitions = "\n" + helpers + "\n" * bool(helpers) + subroutines
    declarations = _declarations(program, names, 3)
    return text_document(
        _opening(program, 3) + definitions + declarations + body + _closing(program, names, 3)
    )


def _opening(program: Program, version: int) -> str:
    library = "stdgates.inc" if version == 3 else "qelib1.inc"
    return f'OPENQASM {version}.0;\n{program.comments("//")}include "{library}";\n'


def _bits(names: Names, register: str) -> str:
    return names.get(("bits", register), f"{register}_bits")


def _declarations(program: Program, names: Names, version: int) -> str:
    """The registers, and the gates that load the input."""
    quantum, classical = (
        ("qubit[{1}] {0};", "bit[{1}] {0};") if version == 3 else ("qreg {}[{}];", "creg {}[{}];")
    )
    lines = [quantum.format(names.register(each.name), each.size) for each in program.circuit.registers]
    lines += [classical.format(_bits(names, each.name), each.size) for each in program.measured]
    lines += [f"x matrix[{qubit}];" for qubit in program.preparation()[:, 1].tolist()]
    return "".join(line + "\n" for line in lines)


def _closing(program: Program, names: Names, version: int) -> str:
    measure = "{1} = measure {0};\n" if version == 3 else "measure {0} -> {1};\n"
    lines = [measure.format(each.name, _bits(names, each.name)) for each in program.measured]
    return "".join(lines) + f"// {END_MARKER}\n"


class _QasmPrinter(SourcePrinter):
    """A subroutine has no inverse in OpenQASM, so each direction that is called gets a definition."""

    gates = _GATES
    functions = {  # noqa: RUF012
        "min": "minimum({}, {})",
        "max": "maximum({}, {})",
        "less": "int[64]({} < {})",
        "shift": "({} * 2 ** {})",
    }

    def subroutines(self) -> str:
        """Define whatever has been called so far, each before its callers."""
        definitions = [
            "\n".join(self._define(routine, inverse)) + "\n\n"
            for routine in reversed(self.routines)
            for inverse in (True, False)
            if (routine, inverse) in self.names
        ]
        return "".join(reversed(definitions))

    def _define(self, routine: Routine, inverse: bool) -> Iterator[str]:
        positions = self.circuit.positions()
        parameters = [
            f"qubit[{len(positions[name])}] {self.names.register(name)}"
            for name in self.registers_of(routine)
        ]
        parameters += [f"int[64] {self.variable(name)}" for name in routine.parameters]
        if routine.summary:
            yield f"// {'The inverse of: ' * inverse}{' '.join(routine.summary.split())}"
        head = f"def {self.callee(Call(routine, inverse=inverse))}({', '.join(parameters)})"
        yield from self.braces(head, invert(routine.body) if inverse else routine.body)

    def callee(self, call: Call) -> str:
        return self.names.get((call.routine, call.inverse), "undo_" * call.inverse + call.routine.name)

    def loop_head(self, name: str, first: str, step: str, last: str) -> str:
        return f"for int[64] {name} in [{':'.join(filter(None, (first, step, last)))}]"

    def if_head(self, condition: str) -> str:
        return f"if ({condition})"

    def within(self, node: Within) -> Iterator[str]:
        return self.block(node.compute + node.action + invert(node.compute))
