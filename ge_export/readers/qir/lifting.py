"""Lifts the plain lines out of QIR text, because LLVM's text parser is slow.

A numbered marker call takes the place of each run of them. LLVM then tells us where the markers stand, so
a run in another function or a dead block is treated like any instruction there.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ge_export.ir import GateKind
from ge_export.ir.gates import MAX_QUBITS
from ge_export.ir.tape import GateStore
from ge_export.readers import limits
from ge_export.readers.faults import Fault, check_limit
from ge_export.readers.scanner import Scanner, Spelling

MARKER = "ge_export.lifted"
GATES = {
    "__quantum__qis__x__body": GateKind.X,
    "__quantum__qis__cx__body": GateKind.CX,
    "__quantum__qis__ccx__body": GateKind.CCX,
    "__quantum__qis__swap__body": GateKind.SWAP,
}
MEASURE = "__quantum__qis__mz__body"
RECORD = "__quantum__rt__result_record_output"

_TEMPLATES = {f"call void @{name}({',~'.join(['{}'] * kind.arity)})": kind for name, kind in GATES.items()}
_SPELLINGS = [
    Spelling(before, after, range(MAX_QUBITS))
    for pointer in ("ptr", "%Qubit*")
    for before, after in ((f"{pointer} inttoptr (i64 ", f" to {pointer})"), (f"{pointer} null", ""))
]


def _pointer(group: str, typed: str) -> str:
    kind = rf"(?P<{group}_type>ptr|%{typed}\*)(?: writeonly)?"
    return rf"{kind} (?:null|inttoptr \(i64 (?P<{group}>[0-9]{{1,18}}) to (?P={group}_type)\))"


_NAME = r"[A-Za-z_][\w.]*"
_MEASURE = re.compile(
    rf"call void @{MEASURE}\({_pointer('qubit', 'Qubit')}, {_pointer('result', 'Result')}\)"
)
_LABEL_USE = r"ptr |i8\* getelementptr inbounds \((?P<array>\[\d{1,9} x i8\]), (?P=array)\* "
_RECORD = re.compile(
    rf"call void @{RECORD}\({_pointer('result', 'Result')}, (?:{_LABEL_USE})@(?P<label>{_NAME})"
    r"(?(array), i32 0, i32 0\))\)",
    re.ASCII,
)
_LABEL = re.compile(rf'@({_NAME}) = internal constant \[(\d{{1,9}}) x i8\] c"(\w*)\\00"', re.ASCII)
_TYPED_GATE = re.compile(rb"^[^;%\n]*+%", re.MULTILINE)
_STRING_OR_COMMENT = re.compile(r'"[^"]*+"|;.*')


class Step(NamedTuple):
    """An instruction, in the form that the child process lists it."""

    opcode: str
    callee: str
    operands: Sequence[Any]
    line: int


@dataclass
class Gates:
    line: int
    store: GateStore = field(default_factory=GateStore)
    highest: tuple[int, int] = (-1, 0)
    """The highest qubit, and its line."""


class Lifted:
    """`text` is what remains for LLVM, and `lines` gives the file's line for each of its lines."""

    def __init__(self, blocks: Iterable[bytes]) -> None:
        self.text: list[str] = []
        self.lines: list[int] = []
        self.runs: list[list[Gates | Step]] = []
        self._labels: dict[str, tuple[str, int]] = {}
        self._types: set[str] = set()
        self._line = self._characters = self._attributes = self._steps = 0
        self._in_run = self._in_function = False
        self._lifting = True
        scanner = Scanner(_TEMPLATES, _SPELLINGS, ";")
        for block in blocks:
            at = 0
            while at < len(block):
                at = self._take_gates(scanner, block, at) if self._lifting else at
                if end := block.find(b"\n", at) + 1:
                    self._line += 1
                    self._take_line(block[at:end].decode(errors="replace").strip(" \t\n"))
                    at = end
        self._close()

    def _take_gates(self, scanner: Scanner, block: bytes, at: int) -> int:
        while (scan := scanner.scan(block, at)).lines:
            if len(scan.gates):
                first = self._line + 1 + int(scan.gate_lines[0])
                # Gates after a measurement get a marker of their own, so that the limit on text counts them.
                self._in_run = self._in_run and isinstance(self.runs[-1][-1], Gates)
                run = self._run(first)
                if not run or not isinstance(gates := run[-1], Gates):
                    run.append(gates := Gates(first))
                gates.store.append(scan.gates)
                qubits = scan.gates[:, 1:]
                if (highest := int(qubits.max())) > gates.highest[0]:
                    gates.highest = highest, self._line + 1 + int(scan.gate_lines[qubits.argmax() // 3])
                if "%Qubit*" not in self._types and block.find(b"%", at, scan.end) >= 0:
                    self._types.update(["%Qubit*"] if _TYPED_GATE.search(block, at, scan.end) else [])
            at, self._line = scan.end, self._line + scan.lines
        return at

    def _take_line(self, text: str) -> None:
        if self._lifting and (text.startswith(";") or self._lift(text)):
            return
        if "\0" in text:
            raise Fault("found a NUL byte, so the file is damaged. Export it again.", self._line)
        bare = _STRING_OR_COMMENT.sub("", text)
        self._lifting &= '"' not in bare and "/*" not in bare  # We could not tell where either ends.
        self._in_function |= "{" in bare
        self._keep(text, self._line)

    def _lift(self, text: str) -> bool:
        if found := _MEASURE.fullmatch(text):
            callee, groups = MEASURE, ["qubit", "result"]
        elif (found := _RECORD.fullmatch(text)) and found["label"] in self._labels:
            callee, groups = RECORD, ["result"]
        elif not self._in_function and (found := _LABEL.fullmatch(text)):
            if found[1] in self._labels or int(found[2]) != len(found[3]) + 1:
                return False
            self._labels[found[1]] = text, self._line
            check_limit(len(self._labels) - 1, limits.MEASUREMENTS, "the number of labels", self._line)
            return True
        else:
            return False
        self._steps += 1
        check_limit(self._steps // 2, limits.MEASUREMENTS, "the number of measurements", self._line)
        self._types.update(found[f"{group}_type"] for group in groups)
        operands = [int(found[group] or 0) for group in groups] + ["label"] * (callee == RECORD)
        self._run(self._line).append(Step("call", callee, operands, self._line))
        return True

    def _run(self, line: int) -> list[Gates | Step]:
        if not self._in_run:
            self._keep(f"call void @{MARKER}(i64 {len(self.runs)})", line)
            self.runs.append([])
            self._in_run = True
        return self.runs[-1]

    def _keep(self, text: str, line: int) -> None:
        self._in_run = False
        self.text.append(text)
        self.lines.append(line)
        if len(text) > limits.STATEMENT_CHARACTERS and text.startswith("attributes "):  # A recorded input.
            self._attributes += len(text)
            check_limit(self._attributes, limits.LINE_BYTES, "the length of the attributes", line)
        else:
            self._characters += len(text) + 1
            check_limit(
                self._characters, limits.PYQIR_CHARACTERS, "the length of the lines that are not plain", line
            )

    def _close(self) -> None:
        """Add the labels that the remaining lines mention, and make LLVM check the types that we saw."""
        for name in dict.fromkeys(re.findall(rf'@"?({_NAME})', "\n".join(self.text))):
            if name in self._labels:
                self._keep(*self._labels[name])
        if self.runs:
            self._keep(f"declare void @{MARKER}(i64)", self._line)
            self._keep(f"declare void @{MARKER}.types({', '.join(sorted(self._types))})", self._line)
