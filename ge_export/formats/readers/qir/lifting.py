"""Lifts the plain lines out of QIR text, because LLVM's text parser is slow.

A numbered marker call takes the place of each run of them. LLVM then tells us where the markers stand, so
a run in another function or a dead block is treated like any instruction there.
"""

import re
import struct
import sys
from array import array
from collections.abc import Iterable

import numpy as np

from ge_export.formats.readers import limits
from ge_export.formats.readers.faults import Fault, check_limit
from ge_export.formats.readers.qir import calls
from ge_export.formats.readers.qir.calls import Gates, Step
from ge_export.formats.readers.scanner import Scanner, Spelling, gate_templates
from ge_export.ir import GateKind
from ge_export.ir.gates import MAX_QUBITS

MARKER = "ge_export.lifted"

_TEMPLATES = gate_templates("call void @{}({})", calls.PLAIN_GATES)
_SPELLINGS = [
    Spelling(text, range(MAX_QUBITS))
    for pointer in ("ptr", "%Qubit*")
    for text in (f"{pointer} inttoptr (i64 # to {pointer})", f"{pointer} null")
]


def _pointer(group: str, typed: str) -> str:
    kind = rf"(?P<{group}_type>ptr|%{typed}\*)(?: writeonly)?"
    return rf"{kind} (?:null|inttoptr \(i64 (?P<{group}>[0-9]{{1,9}}) to (?P={group}_type)\))"


_NAME = r"[A-Za-z_][\w.]*"
_QUBIT, _A, _B = (_pointer(group, "Qubit") for group in ("qubit", "a", "b"))
_RESULT, _READ = (_pointer(group, "Result") for group in ("result", "read"))
_MEASURE = rf"call void @(?P<callee>{'|'.join(calls.MEASUREMENTS)})\((?P<target>{_QUBIT}), {_RESULT}\)"
_ANGLE = r"double (?P<angle>0x[0-9A-F]{16}|-?[0-9]{1,20}\.[0-9]{1,40}(?:e[-+][0-9]{1,2})?), "
_LABEL_USE = r"ptr |i8\* getelementptr inbounds \((?P<array>\[\d{1,9} x i8\]), (?P=array)\* "
_STEPS = [
    re.compile(pattern, re.ASCII)
    for pattern in (
        _MEASURE,
        rf"call void @(?P<callee>{calls.RECORD})\({_RESULT}, (?:{_LABEL_USE})@(?P<label>{_NAME})"
        r"(?(array), i32 0, i32 0\))\)",
        rf"call void @(?P<callee>__quantum__qis__\w+)\((?:{_ANGLE})?{_QUBIT}(?:, {_A})?\)",
    )
]
_END = r"(?:[ \t]*+(?:;[^\n]*+)?\n)++[ \t]*+"
_UNDOING = re.compile(
    (
        rf"[ \t]*{_MEASURE}{_END}"
        rf"%(?P<value>\w+) = call (?:zeroext )?i1 @{calls.READ_RESULT[0]}\({_READ}\){_END}"
        rf"br i1 %(?P=value), label %(?P<then>\w+), label %(?P<next>\w+){_END}(?P=then):{_END}"
        rf"call void @{calls.CZ}\({_A}, {_B}\){_END}"
        rf"br label %(?P=next){_END}(?P=next):[ \t]*+(?:;[^\n]*+)?\n"
        rf"(?P<reset>[ \t]*call void @{calls.RESET}\((?P=target)\)\n)?"
    ).encode()
)
_LABEL = re.compile(rf'@({_NAME}) = internal constant \[(\d{{1,9}}) x i8\] c"(\w*)\\00"', re.ASCII)
_LOCAL_NAME = re.compile(r"%(\w+)\s*=|(\w+):", re.ASCII)
_TYPED_GATE = re.compile(rb"^[^;%\n]*+%", re.MULTILINE)
_STRING_OR_COMMENT = re.compile(r'"[^"]*+"|;.*')


class Lifted:
    """`text` is what remains for LLVM, and `lines` gives the file's line for each of its lines."""

    def __init__(self, blocks: Iterable[bytes]) -> None:
        self.text: list[str] = []
        self.lines: list[int] = []
        self.runs: list[list[Gates | Step]] = []
        self._labels: dict[str, tuple[str, int]] = {}
        self._types: set[str] = set()
        self._local_names = array("q")  # As hashes. LLVM cannot check that those we lift are unique.
        self._line = self._characters = self._attributes = self._steps = self._functions = 0
        self._in_run = False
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
        while True:
            scan = scanner.scan(block, at)
            if len(scan.gates):
                gates, qubits = self._gates(self._line + 1 + int(scan.gate_lines[0])), scan.gates[:, 1:]
                gates.rows.extend(scan.gates)
                if (highest := int(qubits.max())) > gates.highest[0]:
                    gates.highest = highest, self._line + 1 + int(scan.gate_lines[qubits.argmax() // 3])
                if "%Qubit*" not in self._types and block.find(b"%", at, scan.end) >= 0:
                    self._types.update(["%Qubit*"] if _TYPED_GATE.search(block, at, scan.end) else [])
            self._line += scan.lines
            at = self._take_undoing(block, scan.end)
            if at == scan.end and not scan.has_more:
                return at

    def _take_undoing(self, block: bytes, at: int) -> int:
        """Lift a measurement with its conditional CZ and its reset, if they stand here."""
        if not (found := _UNDOING.match(block, at)):
            return at
        qubit, a, b, result, read = (
            int(each or 0) for each in found.group("qubit", "a", "b", "result", "read")
        )
        callee = found["callee"].decode()
        if result != read or len({qubit, a, b}) < 3:
            return at
        gates = self._gates(self._line + 1)
        gates.rows.add(GateKind.MEASURE, [qubit])
        gates.rows.add(GateKind.CZ_IF, [qubit, a, b])
        if found["reset"] or callee == calls.MRESETZ:
            gates.rows.add(GateKind.RESET, [qubit])
        gates.results[result] = qubit
        gates.callees.update([(callee, 2), (calls.READ_RESULT[0], 1), (calls.CZ, 2)])
        gates.callees.update([(calls.RESET, 1)] if found["reset"] else [])
        if (highest := max(qubit, a, b)) > gates.highest[0]:
            gates.highest = highest, self._line + 1
        self._types.update(each.decode() for each in found.group("qubit_type", "result_type"))
        self._local_names.extend(
            [hash((self._functions, name)) for name in found.group("value", "then", "next")]
        )
        self._line += block.count(b"\n", at, found.end())
        return found.end()

    def _take_line(self, text: str) -> None:
        if self._lifting and (text.startswith(";") or self._lift_step(text) or self._lift_label(text)):
            return
        if "\0" in text:
            raise Fault("found a NUL byte, so the file is damaged. Export it again.", self._line)
        bare = _STRING_OR_COMMENT.sub("", text)
        self._lifting &= '"' not in bare and "/*" not in bare  # We could not tell where either ends.
        self._functions += "{" in bare
        if self._functions and (local := _LOCAL_NAME.match(bare)):
            self._local_names.append(hash((self._functions, (local[1] or local[2]).encode())))
        self._keep(text, self._line)

    def _lift_step(self, text: str) -> bool:
        found = next(filter(None, (pattern.fullmatch(text) for pattern in _STEPS)), None)
        parts = found.groupdict() if found else {}
        if not parts or ("label" in parts and parts["label"] not in self._labels):
            return False
        pointers = [group for group in ("qubit", "a", "result") if parts.get(f"{group}_type")]
        operands: list[object] = [int(parts[group] or 0) for group in pointers]
        if parts.get("angle"):
            operands.insert(0, _double(parts["angle"]))
        if "label" in parts:
            operands.append("label " + self._labels[parts["label"]][0].split('"')[1].removesuffix("\\00"))
        self._steps += 1
        check_limit(
            self._steps // 2, limits.MEASUREMENTS, "the number of measurements and rotations", self._line
        )
        self._types.update(parts[f"{group}_type"] for group in pointers)
        self._run(self._line).append(Step("call", sys.intern(parts["callee"]), operands, self._line))
        return True

    def _lift_label(self, text: str) -> bool:
        found = None if self._functions else _LABEL.fullmatch(text)
        if not found or found[1] in self._labels or int(found[2]) != len(found[3]) + 1:
            return False
        self._labels[found[1]] = text, self._line
        check_limit(len(self._labels) - 1, limits.MEASUREMENTS, "the number of labels", self._line)
        return True

    def _gates(self, line: int) -> Gates:
        run = self._run(line)
        if not run or not isinstance(gates := run[-1], Gates):
            run.append(gates := Gates(line))
        return gates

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
        if (np.diff(np.sort(self._local_names)) == 0).any():
            raise Fault("two blocks or values have the same name, so the file is damaged. Export it again.")
        for name in dict.fromkeys(re.findall(rf'@"?({_NAME})', "\n".join(self.text))):
            if name in self._labels:
                self._keep(*self._labels[name])
        if self.runs:
            self._keep(f"declare void @{MARKER}(i64)", self._line)
            self._keep(f"declare void @{MARKER}.types({', '.join(sorted(self._types))})", self._line)


def _double(text: str) -> float:
    """LLVM writes a double as its bits in hexadecimal, unless the decimal form is exact."""
    return struct.unpack(">d", bytes.fromhex(text[2:]))[0] if text.startswith("0x") else float(text)
