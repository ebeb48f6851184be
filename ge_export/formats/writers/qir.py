"""QIR as text, with opaque or typed pointers.

It is in the base profile, or in the adaptive one if it is compact, or measures or resets before its end.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np

from ge_export.engine import count_gates
from ge_export.errors import LimitError
from ge_export.formats.writers.document import Document, flat_document, joined
from ge_export.formats.writers.measuring import unrolled_gates
from ge_export.formats.writers.names import Names
from ge_export.formats.writers.program import Program
from ge_export.formats.writers.spelling import templates
from ge_export.ir import Circuit, GateKind
from ge_export.ir.gates import MAX_QUBITS, GateArray
from ge_export.spec.header import ATTRIBUTE, as_attribute

MEASURE = "__quantum__qis__mz__body"
READ_RESULT = "__quantum__rt__read_result"
MAX_READOUT = 4_000_000
"""For `measure`. Each qubit takes three lines, which are made in memory."""
_COMPACT_FLAGS = (
    'i32 5, !"int_computations", !{!"i64"}',
    'i32 1, !"ir_functions", i1 true',
    'i32 7, !"backwards_branching", i2 1',  # 1 stands for loops whose length depends on no measurement.
)


def function_of(kind: GateKind) -> str | None:
    return kind.info.qir and f"__quantum__qis__{kind.info.qir}"


def flat_qir(program: Program, typed: bool) -> Document:
    module = Module(program, typed)
    conditions = count_gates(program.circuit).gates[GateKind.CZ_IF]
    if conditions >= MAX_QUBITS:
        raise LimitError(f"QIR can hold {MAX_QUBITS:,} branches, not {conditions:,}. Use qasm3 or qsharp.")
    head, tail, gates = module.head() + module.loading(), module.tail(), module.gates(module.constant_qubit)
    return flat_document(head, program.circuit, tail, gates, [(0, "", "")], _number_conditions, conditions)


def _number_conditions(circuit: Circuit) -> Iterator[GateArray]:
    """Each branch needs labels of its own, so a serial number replaces the first qubit of each CZ_IF."""
    done = 0
    for gates in unrolled_gates(circuit):
        conditions = np.flatnonzero(gates[:, 0] == GateKind.CZ_IF)
        if len(conditions):
            gates = gates.copy()
            gates[conditions, 1] = done + np.arange(len(conditions))
            done += len(conditions)
        yield gates


class Module:
    """Everything around the gates. The output is one array, of the measured registers in order."""

    def __init__(self, program: Program, typed: bool, compact: bool = False) -> None:
        if program.measure and (wanted := sum(each.size for each in program.measured)) > MAX_READOUT:
            raise LimitError(
                f"QIR is limited to reading out {MAX_READOUT:,} qubits, not {wanted:,}. "
                "Measure fewer registers, or use qasm3 or qsharp."
            )
        self._program = program
        self._typed, self._compact = typed, compact
        self.qubit_type, self._result, self._text = ("%Qubit*", "%Result*", "i8*") if typed else ("ptr",) * 3
        names, positions = Names(()), program.circuit.positions()
        self._readout = {
            f"{names.get(register.name, register.name)}_{at}": qubit
            for register in program.measured
            for at, qubit in enumerate(positions[register.name])
        }
        """The qubit behind each label. Their results are numbered in this order."""
        self.outcome = len(self._readout)
        """The number of the result that every measurement in the middle of the circuit overwrites."""
        self.kinds = {kind for kind, count in count_gates(program.circuit).gates.items() if count}
        """The gates that the text holds. Compact text may hold some that never run."""
        if len(program.preparation()):
            self.kinds.add(GateKind.X)

    def constant_qubit(self, number: int | str) -> str:
        return _pointer(self.qubit_type, number)

    def gates(self, argument: Callable[[str], str]) -> dict[GateKind, str]:
        """Templates. `argument` spells a qubit. For CZ_IF, {0} is a number that makes labels unique."""

        def native(kind: GateKind, operands: Sequence[str]) -> str | None:
            arguments = ", ".join(map(argument, operands))
            return function_of(kind) and f"  call void @{function_of(kind)}({arguments})"

        branch = [
            f"  %outcome{{0}} = call i1 @{READ_RESULT}({_pointer(self._result, self.outcome)})",
            "  br i1 %outcome{0}, label %fix{0}, label %next{0}",
            "fix{0}:",
            str(native(GateKind.CZ, ["{1}", "{2}"])),
            "  br label %next{0}",
            "next{0}:",
        ]
        measurement = self._measurement(argument("{0}"), self.outcome)
        return templates(native, {GateKind.MEASURE: measurement, GateKind.CZ_IF: "\n".join(branch)})

    def head(self) -> str:
        lines = ["%Qubit = type opaque", "%Result = type opaque"] if self._typed else []
        for label in ["output", *self._readout] if self._readout else []:
            lines.append(f'@{label} = internal constant [{len(label) + 1} x i8] c"{label}\\00"')
        lines += [
            "define i64 @main() #0 {",
            "entry:",
            f"  call void @__quantum__rt__initialize({self._text} null)",
            "  br label %gates",
            "gates:",
        ]
        return self._program.comments(";", compact=self._compact) + joined(lines)

    def loading(self) -> str:
        flip = self.gates(self.constant_qubit)[GateKind.X]
        return joined(map(flip.format, self._program.preparation()[:, 1].tolist()))

    def tail(self, functions: Iterable[str] = ()) -> str:
        lines = ["  br label %measurements", "measurements:"]
        qubits = map(self.constant_qubit, self._readout.values())
        lines += [self._measurement(qubit, at) for at, qubit in enumerate(qubits)]
        lines += ["  br label %report", "report:"]
        if self._readout:
            array = f"i64 {len(self._readout)}, {self._label('output')}"
            lines.append(f"  call void @__quantum__rt__array_record_output({array})")
        for at, label in enumerate(self._readout):
            result = f"{_pointer(self._result, at)}, {self._label(label)}"
            lines.append(f"  call void @__quantum__rt__result_record_output({result})")
        # Branching forwards on an outcome is the adaptive profile's core, and needs no flag of its own.
        flags = [
            f'i32 1, !"qir_major_version", i32 {1 if self._typed else 2}',
            'i32 7, !"qir_minor_version", i32 0',
            'i32 1, !"dynamic_qubit_management", i1 false',
            'i32 1, !"dynamic_result_management", i1 false',
            *(_COMPACT_FLAGS if self._compact else ()),
        ]
        lines += [
            "  ret i64 0",
            "}",
            *functions,
            *self._declarations(),
            f"attributes #0 = {{ {self._attributes()} }}",
            f"!llvm.module.flags = !{{{', '.join(f'!{at}' for at in range(len(flags)))}}}",
            *(f"!{at} = !{{{flag}}}" for at, flag in enumerate(flags)),
        ]
        return joined(lines)

    def _declarations(self) -> Iterator[str]:
        """Only what is called, since a consumer may refuse a gate that is merely declared."""
        qubit, result, text = self.qubit_type, self._result, self._text
        called = {kind for kind in self.kinds if kind.info.qir}
        called.update(part for kind in self.kinds - called for part, _ in kind.info.made_of)
        yield f"declare void @__quantum__rt__initialize({text})"
        if GateKind.CZ_IF in self.kinds:
            called.add(GateKind.CZ)
            yield f"declare i1 @{READ_RESULT}({result} readonly)"
        for kind in sorted(called):
            irreversible = " #1" if kind.info.inverse is None else ""
            yield f"declare void @{function_of(kind)}({', '.join([qubit] * kind.arity)}){irreversible}"
        if self._readout or GateKind.MEASURE in self.kinds:
            yield f"declare void @{MEASURE}({qubit}, {result} writeonly) #1"
        if self._readout:
            yield f"declare void @__quantum__rt__array_record_output(i64, {text})"
            yield f"declare void @__quantum__rt__result_record_output({result}, {text})"
        if self._readout or self._irreversible:
            yield 'attributes #1 = { "irreversible" }'

    @property
    def _irreversible(self) -> bool:
        return any(kind.info.inverse is None for kind in self.kinds)

    def _measurement(self, qubit: str, result: int) -> str:
        stored = f"{self._result} writeonly inttoptr (i64 {result} to {self._result})"
        return f"  call void @{MEASURE}({qubit}, {stored})"

    def _label(self, label: str) -> str:
        if not self._typed:
            return f"ptr @{label}"
        array = f"[{len(label) + 1} x i8]"
        return f"i8* getelementptr inbounds ({array}, {array}* @{label}, i32 0, i32 0)"

    def _attributes(self) -> str:
        values = {
            "qir_profiles": "adaptive_profile" if self._compact or self._irreversible else "base_profile",
            "output_labeling_schema": "labeled",
            "required_num_qubits": self._program.circuit.qubits,
            "required_num_results": self.outcome + 1 if GateKind.MEASURE in self.kinds else self.outcome,
        }
        if self._program.record:
            values[ATTRIBUTE] = as_attribute(self._program.record)
        return " ".join(['"entry_point"', *(f'"{key}"="{value}"' for key, value in values.items())])


def _pointer(type_name: str, number: int | str) -> str:
    return f"{type_name} inttoptr (i64 {number} to {type_name})"
