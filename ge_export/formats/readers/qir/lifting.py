"""Lifts the plain lines out of QIR text, because LLVM would need gigabytes for a long flat file.

A numbered marker call takes the place of each run of them. LLVM then tells us where the markers stand, so
a run in another function or a dead block is treated like any instruction there. A line is lifted only after
LLVM was given one with the same callee and the same types, so a missing declaration still shows.
"""

import re
from array import array
from collections.abc import Iterable, Sequence

import numpy as np

from ge_export.formats.readers import limits
from ge_export.formats.readers.faults import Fault, check_limit
from ge_export.formats.readers.qir.calls import MEASUREMENTS, PLAIN_GATES, QIS, RUNTIME
from ge_export.formats.readers.qir.instructions import Gates, Instruction, parse_instruction
from ge_export.formats.readers.scanner import LineReader, Scanner, Spelling, gate_templates
from ge_export.ir import GateKind
from ge_export.ir.gates import MAX_QUBITS, GateArray

MARKER = "ge_export.lifted"

_UNLIFTED_LINES = 1000
"""Other tools reuse the values and labels of a branch. LLVM sees all those near the start of a file."""

_NAME = r"[A-Za-z_][\w.]*"
_POINTER = "(?:{})".format(
    "|".join(
        rf"{kind}(?: writeonly)? (?:null|inttoptr \(i64 [0-9]{{1,9}} to {kind}\))"
        for kind in ("ptr", r"%Qubit\*", r"%Result\*")
    )
)
_ANGLE = r"double (?:0x[0-9A-F]{16}|-?[0-9]{1,20}\.[0-9]{1,40}(?:e[-+][0-9]{1,2})?), "
_LABEL_USE = (
    r"(?:ptr |i8\* getelementptr inbounds \((?P<array>\[\d{1,9} x i8\]), (?P=array)\* )"
    rf"(?P<label>@{_NAME})(?(array), i32 0, i32 0\))"
)
_CALL = re.compile(rf"call void @\w+\((?:{_ANGLE})?{_POINTER}(?:, {_POINTER}|, {_LABEL_USE})?\)", re.ASCII)
_END = r"(?:[ \t]*+(?:;[^\n]*+)?\n)++[ \t]*+"
_UNDOING = re.compile(
    (
        rf"[ \t]*call void @(?P<callee>{'|'.join(MEASUREMENTS)})\((?P<qubit>{_POINTER}), "
        rf"(?P<result>{_POINTER})\){_END}"
        rf"%(?P<value>\w+) = call (?:zeroext )?i1 @{RUNTIME}read_result\((?P<read>{_POINTER})\){_END}"
        rf"br i1 %(?P=value), label %(?P<then>\w+), label %(?P<next>\w+){_END}(?P=then):{_END}"
        rf"call void @{QIS}cz__body\((?P<a>{_POINTER}), (?P<b>{_POINTER})\){_END}"
        rf"br label %(?P=next){_END}(?P=next):[ \t]*+(?:;[^\n]*+)?\n(?![^\n]* phi )"
        rf"(?P<reset>[ \t]*call void @{QIS}reset__body\((?P=qubit)\)\n)?"
    ).encode()
)
_LABEL = re.compile(rf'(@{_NAME}) = internal constant \[(\d{{1,9}}) x i8\] c"(\w*)\\00"', re.ASCII)
_CALLEES_AND_TYPES = re.compile(r"@__quantum__\w+|%(?:Qubit|Result)\*")
_LOCAL_NAME = re.compile(r"%(\w+)\s*=|(\w+):", re.ASCII)
_STRING_OR_COMMENT = re.compile(r'"[^"]*+"|;.*')


class Lifted(LineReader):
    """`text` is what remains for LLVM, and `lines` gives the file's line for each of its lines."""

    def __init__(self, blocks: Iterable[bytes]) -> None:
        self.text: list[str] = []
        self.lines: list[int] = []
        self.runs: dict[int, list[Gates | Instruction]] = {}
        self.labels: dict[str, str] = {}
        """The text of each constant string that was lifted, by its name."""
        self._checked: set[str] = set()  # The callees and types of the calls that LLVM is given.
        self._scanner = Scanner({}, [], ";")
        self._local_names = array("q")  # As hashes. LLVM cannot check that those we lift are unique.
        self._characters = self._calls = self._functions = 0
        self._run: list[Gates | Instruction] = []
        self._last_block = ""  # The label that the lifted lines ended in, which a later phi may name.
        self._lifting = True
        self.read_lines(blocks)
        self._close()

    def scanner(self) -> Scanner | None:
        return self._scanner if self._lifting else None

    def take_gates(self, gates: GateArray, lines: Sequence[int]) -> None:
        row, column = divmod(int(gates[:, 1:].argmax()), 3)
        self._gates(int(lines[0]), (int(gates[row, 1 + column]), int(lines[row]))).rows.extend(gates)

    def take_undoing(self, block: bytes, at: int) -> int:
        found = _UNDOING.match(block, at) if self.line > _UNLIFTED_LINES else None
        if not found or not self._is_checked(found[0].decode(errors="replace")):
            return at
        pointers = found.group("qubit", "a", "b", "result", "read")
        qubit, a, b, result, read = (0 if b"null" in each else int(each.split()[-3]) for each in pointers)
        if result != read or len({qubit, a, b}) < 3:
            return at
        gates = self._gates(self.line + 1, (max(qubit, a, b), self.line + 1))
        gates.rows.add(GateKind.MEASURE, [qubit])
        gates.rows.add(GateKind.CZ_IF, [qubit, a, b])
        if found["reset"] or b"reset" in found["callee"]:
            gates.rows.add(GateKind.RESET, [qubit])
        gates.results.add(result)
        self._local_names.extend(hash((self._functions, found[name])) for name in ("value", "then", "next"))
        self._last_block = found["next"].decode()
        return found.end()

    def take_line(self, text: str) -> None:
        text = text.strip(" \t\n")
        if self._lifting and (text.startswith(";") or self._lift_call(text) or self._lift_label(text)):
            return
        if "\0" in text:
            raise Fault("found a NUL byte, so the file is damaged. Export it again.", self.line)
        bare = _STRING_OR_COMMENT.sub("", text)
        self._lifting &= '"' not in bare and "/*" not in bare  # We could not tell where either ends.
        self._functions += "{" in bare
        if self._functions and (local := _LOCAL_NAME.match(bare)):
            self._local_names.append(hash((self._functions, (local[1] or local[2]).encode())))
        if "call " in bare and not self._is_checked(bare):
            self._note_checked(bare)
        self._end_run()
        self._keep(text, self.line)

    def _is_checked(self, text: str) -> bool:
        return self._checked.issuperset(_CALLEES_AND_TYPES.findall(text))

    def _note_checked(self, text: str) -> None:
        self._checked.update(_CALLEES_AND_TYPES.findall(text))
        gates = {callee: kind for callee, kind in PLAIN_GATES.items() if f"@{callee}" in self._checked}
        spellings = [
            Spelling(f"{pointer} {value}", range(MAX_QUBITS))
            for pointer in {"ptr"} | ({"%Qubit*"} & self._checked)
            for value in (f"inttoptr (i64 # to {pointer})", "null")
        ]
        self._scanner = Scanner(gate_templates("call void @{}({})", gates), spellings, ";")

    def _lift_call(self, text: str) -> bool:
        found = _CALL.fullmatch(text)
        if not found or not text.startswith("call void @__quantum__") or not self._is_checked(text):
            return False
        if found["label"] and found["label"] not in self.labels:
            return False
        self._calls += 1
        check_limit(self._calls // 2, limits.MEASUREMENTS, "the number of measurements", self.line)
        self._run.append(parse_instruction(text, self.line))
        return True

    def _lift_label(self, text: str) -> bool:
        found = None if self._functions else _LABEL.fullmatch(text)
        if not found or found[1] in self.labels or int(found[2]) != len(found[3]) + 1:
            return False
        self.labels[found[1]] = found[3]
        check_limit(len(self.labels) - 1, limits.MEASUREMENTS, "the number of labels", self.line)
        return True

    def _gates(self, line: int, highest: tuple[int, int]) -> Gates:
        if not self._run or not isinstance(gates := self._run[-1], Gates):
            self._run.append(gates := Gates(line))
        gates.highest = max(gates.highest, highest, key=lambda pair: pair[0])
        return gates

    def _end_run(self) -> None:
        if self._run:
            self._keep(f"call void @{MARKER}(i64 {len(self.runs)})", self._run[0].line)
            self.runs[len(self.runs)], self._run = self._run, []
        if self._last_block:
            self._keep(f"br label %{self._last_block} {self._last_block}:", self.line)
            self._last_block = ""

    def _keep(self, text: str, line: int) -> None:
        self.text.append(text)
        self.lines.append(line)
        self._characters += len(text) + 1
        check_limit(
            self._characters, limits.LLVM_CHARACTERS, "the length of the lines that are not plain", line
        )

    def _close(self) -> None:
        """Give LLVM the labels that the remaining lines mention."""
        if (np.diff(np.sort(self._local_names)) == 0).any():
            raise Fault("two blocks or values have the same name, so the file is damaged. Export it again.")
        self._end_run()
        mentioned = (f"@{name}" for text in self.text for name in re.findall(rf'@"?({_NAME})', text))
        for name in self.labels.keys() & mentioned if self.labels else ():
            label = self.labels[name]
            self._keep(f'{name} = internal constant [{len(label) + 1} x i8] c"{label}\\00"', self.line)
        self._keep(f"declare void @{MARKER}(i64)", self.line)
