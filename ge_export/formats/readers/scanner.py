"""The fast path: an automaton that reads lines of one plain gate, and stops at any other line.

The automaton reports no errors. A line with a bad index is left to the full parser, like any unknown line.
"""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ge_export.engine.kernel import Kernel
from ge_export.ir import GateKind
from ge_export.ir.gates import MAX_QUBITS, GateArray

MAX_REGISTERS = 16

_BATCH_GATES = 1 << 15
_BYTES_PER_UNIT_OF_WORK = 8
_INTERPRETED_BYTES = 1 << 16
_BLANKS, _DIGITS = b" \t", b"0123456789"
# The record and the end marker both hold "ge-export". Stopping at a hyphen leaves them to the full parser.
_IN_COMMENT = bytes(byte for byte in range(256) if byte not in b"-\n")
_DEAD, _START = 0, 1
# What entering a state does.
_NOTHING, _DIGIT, _OPEN_OPERAND, _CLOSE_OPERAND, _NAME_GATE, _END_LINE, _STOP = range(7)


class Spelling(NamedTuple):
    """One way to write an operand. A # in the text is an index into `qubits`; with none, the index is 0."""

    text: str
    qubits: range


class Scan(NamedTuple):
    end: int
    """The offset of the first line that was not read."""
    lines: int
    gates: GateArray
    gate_lines: Any
    """For each gate, the number of lines before it. The next scan overwrites both arrays."""
    has_more: bool = False
    """Whether the scan stopped only because a batch was full."""


class Scanner:
    """In a template, {} is an operand, a space is one blank or more, and ~ is any number of blanks.

    The character after an operand ends it, so there must be one.
    """

    def __init__(
        self, templates: Mapping[str, GateKind], spellings: Sequence[Spelling], comment: str
    ) -> None:
        self._edges: dict[tuple[int, int], int] = {}
        self._actions = [(_STOP, 0, 0), (_NOTHING, 0, 0)]
        line_ends = [self._template(template, kind, spellings) for template, kind in templates.items()]
        newline, in_comment, after_gate = self._state(_END_LINE), self._state(), self._state()
        for state in (_START, after_gate, *line_ends):
            self._link(state, _BLANKS, _START if state == _START else after_gate)
            self._link(state, b"\n", newline)
            self._link(self._text(state, comment[:-1]), comment[-1].encode(), in_comment)
        self._link(in_comment, _IN_COMMENT, in_comment)
        self._link(in_comment, b"\n", newline)
        moves = np.full(len(self._actions) << 8, _DEAD, np.uint16)
        usual = np.full(len(self._actions), -1, np.int16)
        for (state, byte), target in self._edges.items():
            moves[state << 8 | byte] = target
            if target == state + 1 and self._actions[target][0] == _NOTHING:
                usual[state] = byte
        self._rows = np.empty((_BATCH_GATES, 5), np.int32)
        self._arrays = usual, moves, np.array(self._actions, np.int64).ravel(), self._rows.ravel()
        self._views = [array.data for array in self._arrays]  # Python indexes these faster.
        self._scanned = 0

    def scan(self, block: bytes, start: int) -> Scan:
        kernel = _scan.pick(self._scanned // _BYTES_PER_UNIT_OF_WORK)  # A long file may hold few plain gates.
        if kernel is _scan.interpreted:
            stop = start + _INTERPRETED_BYTES
            end, lines, filled = kernel(start, memoryview(block)[:stop], *self._views)
            has_more = lines > 0 and block.find(b"\n", end, stop) < 0
        else:
            end, lines, filled = kernel(start, np.frombuffer(block, np.uint8), *self._arrays)
            has_more = False
        self._scanned += end - start
        rows = self._rows[:filled]
        return Scan(end, lines, rows[:, :4], rows[:, 4], has_more or filled == _BATCH_GATES)

    def _state(self, action: int = _NOTHING) -> int:
        self._actions.append((action, 0, 0))
        return len(self._actions) - 1

    def _link(self, state: int, symbols: bytes, target: int) -> int:
        self._edges.update({(state, byte): target for byte in symbols})
        return target

    def _text(self, state: int, text: str) -> int:
        for byte in text.encode():
            state = self._edges.get((state, byte)) or self._link(state, bytes([byte]), self._state())
        return state

    def _template(self, template: str, kind: GateKind, spellings: Sequence[Spelling]) -> int:
        state, named = _START, False
        without_blanks: dict[int, int] = {}  # For the state after each ~, the one before it.
        for part in re.split(r"(\{\}.| |~)", template):
            if part.startswith("{}"):
                if not named:  # The text so far belongs to this template alone.
                    self._actions[state], named = (_NAME_GATE, kind, 0), True
                state = self._operand(state, spellings, part[-1])
            elif part == " ":
                state = self._link(state, _BLANKS, self._text(state, " "))
            elif part == "~":
                before, state = state, self._link(state, _BLANKS, self._state())
                without_blanks[state] = before
            else:
                state = self._text(state, part)
            if part in (" ", "~"):
                self._link(state, _BLANKS, state)
        for (source, byte), target in list(self._edges.items()):
            if source in without_blanks:
                self._edges[without_blanks[source], byte] = target
        return state

    def _operand(self, start: int, spellings: Sequence[Spelling], closing: str) -> int:
        end = self._state(_CLOSE_OPERAND)
        for text, qubits in spellings:
            before, index, after = text.partition("#")
            state = self._text(start, before)
            self._actions[state] = (_OPEN_OPERAND, qubits.start, len(qubits))
            if index:
                state = self._link(state, _DIGITS, self._state(_DIGIT))
                state = self._text(self._link(state, _DIGITS, state), after)
            self._link(state, closing.encode(), end)
        return end


class LineReader(ABC):
    """Gives each line of a file to a scanner, or else to the full parser."""

    line = 0
    """The number of lines read so far."""

    @abstractmethod
    def scanner(self) -> Scanner | None:
        """The scanner for the lines that follow, or None if they all need the parser."""

    @abstractmethod
    def take_gates(self, gates: GateArray, lines: Any) -> None:
        """Take plain gates, with the line of each. The arrays are overwritten afterwards."""

    @abstractmethod
    def take_line(self, text: str) -> None:
        """Take a line that is not plain."""

    def take_undoing(self, block: bytes, at: int) -> int:
        """Take the lines that undo an AND by measuring, if they start at this offset. Returns their end."""
        del block
        return at

    def read_lines(self, blocks: Iterable[bytes]) -> None:
        for block in blocks:
            at = 0
            while at < len(block):
                if scanner := self.scanner():
                    scan = scanner.scan(block, at)
                    if len(scan.gates):
                        self.take_gates(scan.gates, self.line + 1 + scan.gate_lines)
                    self.line += scan.lines
                    at = self.take_undoing(block, scan.end)
                    self.line += block.count(b"\n", scan.end, at)
                    if at > scan.end or scan.has_more:
                        continue
                if end := block.find(b"\n", at) + 1:
                    self.line += 1
                    self.take_line(block[at:end].decode(errors="replace"))
                    at = end


def gate_templates(form: str, gates: Mapping[str, GateKind]) -> dict[str, GateKind]:
    """A template for each gate, from a form with places for its name and its operands."""
    return {form.format(name, ",~".join(["{}"] * kind.arity)): kind for name, kind in gates.items()}


def register_scanner(templates: Mapping[str, GateKind], registers: Mapping[str, range]) -> Scanner:
    """A scanner for operands like name[3]. Past `MAX_REGISTERS`, the parser takes the gates."""
    spellings = [
        Spelling(f"{name}[#]", qubits)
        for name, qubits in registers.items()
        if len(name) <= 64 and qubits.stop <= MAX_QUBITS
    ]
    return Scanner(templates, spellings[:MAX_REGISTERS], "//")


@Kernel
def _scan(start: int, text: Any, usual: Any, moves: Any, actions: Any, rows: Any) -> tuple[int, int, int]:
    """Returns the offset of the first line not read, and the numbers of lines and gates read.

    Most bytes lead from a state to the next one in the table. Testing for that `usual` byte before the
    look-up doubles the speed on QIR's long lines.
    """
    state, kind = _START, -1
    lines = filled = operands = first = size = index = a = b = c = 0
    for at in range(start, len(text)):
        byte = text[at]
        if byte == usual[state]:
            state += 1
            continue
        state = moves[256 * state + byte]
        entry = 3 * state
        action = actions[entry]
        if action == _NOTHING:
            continue
        if action == _DIGIT:
            index = 10 * index + byte - 48
            if index >= size:
                break
        elif action == _OPEN_OPERAND:
            first, size, index = actions[entry + 1], actions[entry + 2], 0
        elif action == _CLOSE_OPERAND:
            c = first + index
            if operands > 0 and (c == a or c == b):  # noqa: SIM109 - faster in numba
                break
            a, b = (c if operands == 0 else a), (c if operands < 2 else b)
            operands += 1
        elif action == _NAME_GATE:
            kind = actions[entry + 1]
        elif action == _END_LINE:
            if kind >= 0:
                row = 5 * filled
                rows[row], rows[row + 1], rows[row + 2], rows[row + 3], rows[row + 4] = kind, a, b, c, lines
                filled += 1
            start, lines, state, kind, operands = at + 1, lines + 1, _START, -1, 0
            if filled == _BATCH_GATES:
                break
        else:
            break
    return start, lines, filled
