"""Base-profile QIR, as text with opaque or typed pointers and as bitcode."""

from collections.abc import Iterator

from ge_export.engine import count_gates, gate_chunks
from ge_export.ir import GateKind
from ge_export.spec.header import ATTRIBUTE
from ge_export.writers.document import Document, flat_document
from ge_export.writers.flat import GatePrinter, through_cnots
from ge_export.writers.program import Program

# No consumer knows a controlled swap.
_NATIVE = (GateKind.X, GateKind.CX, GateKind.CCX, GateKind.SWAP)
_BITCODE_BYTES_PER_CALL = 16
_MEMORY_PER_CALL = 320


def _function(kind: GateKind) -> str:
    return f"__quantum__qis__{kind.name.lower()}__body"


def qir_text(program: Program, typed: bool) -> Document:
    module = _Module(program, typed)
    operands = [f"{module.qubit} inttoptr (i64 {{{at}}} to {module.qubit})" for at in range(3)]
    templates = {
        kind: f"  call void @{_function(kind)}({', '.join(operands[: kind.arity])})\n" for kind in _NATIVE
    }
    printer = GatePrinter(through_cnots(templates, GateKind.CSWAP), [(0, "", "")], program.circuit.qubits)
    loading = "".join(templates[GateKind.X].format(qubit) for qubit in program.preparation()[:, 1].tolist())
    return flat_document(module.head() + loading, printer, program, module.tail())


def qir_bitcode(program: Program) -> Document:
    counts = count_gates(program.circuit)
    calls = counts.total + 2 * counts.gates[GateKind.CSWAP]

    def blocks() -> Iterator[bytes]:
        import pyqir

        # LLVM's text parser is 60 times slower than its builder, so it reads only the frame.
        frame, context = _Module(program, typed=False), pyqir.Context()
        module = pyqir.Module.from_ir(context, frame.head() + frame.tail(), "ge_export")
        functions = {function.name: function for function in module.functions}
        callees = [functions[_function(kind)] for kind in _NATIVE]
        builder = pyqir.Builder(context)
        builder.insert_before(functions["main"].basic_blocks[1].instructions[-1])
        arities = [kind.arity for kind in GateKind]
        qubits: dict[int, pyqir.Value] = {}
        for gates in (program.preparation(), *gate_chunks(program.circuit, "Writing")):
            for kind, *numbers in gates.tolist():
                operands = [
                    qubits.get(at) or qubits.setdefault(at, pyqir.qubit(context, at)) for at in numbers
                ]
                if kind == GateKind.CSWAP:
                    builder.call(callees[GateKind.CX], operands[:0:-1])
                    builder.call(callees[GateKind.CCX], operands)
                    builder.call(callees[GateKind.CX], operands[:0:-1])
                else:
                    builder.call(callees[kind], operands[: arities[kind]])
        yield module.bitcode

    return Document(4096 + calls * _BITCODE_BYTES_PER_CALL, blocks, memory=calls * _MEMORY_PER_CALL)


class _Module:
    """Everything around the gates. The output is one array: `matrix`, then `ok`."""

    def __init__(self, program: Program, typed: bool) -> None:
        self._program = program
        self._typed = typed
        self.qubit, self._result, self._text = ("%Qubit*", "%Result*", "i8*") if typed else ("ptr",) * 3
        self._labels = [f"{each.name}_{at}" for each in program.measured for at in range(each.size)]

    def head(self) -> str:
        lines = ["%Qubit = type opaque", "%Result = type opaque"] * self._typed
        for label in ["output", *self._labels] if self._labels else []:
            lines.append(f'@{label} = internal constant [{len(label) + 1} x i8] c"{label}\\00"')
        lines += [
            "define i64 @main() #0 {",
            "entry:",
            f"  call void @__quantum__rt__initialize({self._text} null)",
            "  br label %gates",
            "gates:",
        ]
        return self._program.comments(";") + "".join(line + "\n" for line in lines)

    def tail(self) -> str:
        qubit, result, text = self.qubit, self._result, self._text
        lines = ["  br label %measurements", "measurements:"]
        results = [f"inttoptr (i64 {at} to {result})" for at in range(len(self._labels))]
        for at, stored in enumerate(results):
            measured = f"{qubit} inttoptr (i64 {at} to {qubit})"
            lines.append(f"  call void @__quantum__qis__mz__body({measured}, {result} writeonly {stored})")
        lines += ["  br label %report", "report:"]
        if results:
            label = self._label("output")
            lines.append(f"  call void @__quantum__rt__array_record_output(i64 {len(results)}, {label})")
        for stored, label in zip(results, self._labels, strict=True):
            lines.append(
                f"  call void @__quantum__rt__result_record_output({result} {stored}, {self._label(label)})"
            )
        lines += ["  ret i64 0", "}", f"declare void @__quantum__rt__initialize({text})"]
        lines += [f"declare void @{_function(kind)}({', '.join([qubit] * kind.arity)})" for kind in _NATIVE]
        if results:
            lines += [
                f"declare void @__quantum__qis__mz__body({qubit}, {result} writeonly) #1",
                f"declare void @__quantum__rt__array_record_output(i64, {text})",
                f"declare void @__quantum__rt__result_record_output({result}, {text})",
                'attributes #1 = { "irreversible" }',
            ]
        lines += [
            f"attributes #0 = {{ {self._attributes()} }}",
            "!llvm.module.flags = !{!0, !1, !2, !3}",
            f'!0 = !{{i32 1, !"qir_major_version", i32 {1 if self._typed else 2}}}',
            '!1 = !{i32 7, !"qir_minor_version", i32 0}',
            '!2 = !{i32 1, !"dynamic_qubit_management", i1 false}',
            '!3 = !{i32 1, !"dynamic_result_management", i1 false}',
        ]
        return "".join(line + "\n" for line in lines)

    def _label(self, label: str) -> str:
        if not self._typed:
            return f"ptr @{label}"
        array = f"[{len(label) + 1} x i8]"
        return f"i8* getelementptr inbounds ({array}, {array}* @{label}, i32 0, i32 0)"

    def _attributes(self) -> str:
        values = {
            "qir_profiles": "base_profile",
            "output_labeling_schema": "labeled",
            "required_num_qubits": str(self._program.circuit.qubits),
            "required_num_results": str(len(self._labels)),
        }
        if self._program.header:
            values[ATTRIBUTE] = self._program.header.to_attribute()
        return " ".join(['"entry_point"', *(f'"{key}"="{value}"' for key, value in values.items())])
