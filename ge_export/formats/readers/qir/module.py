"""The functions, blocks and constants of a QIR module, taken from the text that LLVM prints."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from ge_export.errors import shown
from ge_export.formats.readers.faults import Fault
from ge_export.formats.readers.qir.calls import SUPPORTED
from ge_export.formats.readers.qir.instructions import (
    NAME,
    Gates,
    Instruction,
    operands_in,
    parse_instruction,
)
from ge_export.formats.readers.qir.lifting import MARKER, Lifted
from ge_export.formats.readers.qir.llvm import run_llvm

EXIT = "the exit"
"""A block that we add to each function. A `ret` branches there, and its phi of this name gets the value."""

_FUNCTION = re.compile(
    rf"^(?:define|declare) [^@]*?(\S+) @({NAME})\((.*)\)(.*)((?:\n.+|\n(?=\n\S+:))*)", re.M
)
_DEFINITION = re.compile(r'define\b.*?@"?([^"(\s]+)')
_BLOCK = re.compile(rf"({NAME}):")
_NO_INSTRUCTION = re.compile(rf"(?:{NAME}:|\{{)?\s*(?:;.*)?")
_STRING = re.compile(rf'^(@{NAME}) = .*constant \[\d+ x i8\] c"([^"]*)\\00"', re.M)
_ARRAY = re.compile(rf"^(@{NAME}) = .*(?:constant|global) \[\d+ x (?:ptr|i\d+|double)\] \[(.*)\]", re.M)
_ATTRIBUTE = re.compile(r'"([^"]*)"(?:="([^"]*)")?')
_ESCAPE = re.compile(r"\\([0-9A-F]{2}|\\)")


@dataclass(eq=False)
class BasicBlock:
    name: str
    line: int = 0
    phis: dict[str, dict[str, Any]] = field(default_factory=dict)
    """For each phi, its operand by predecessor."""
    body: list[Gates | Instruction] = field(default_factory=list)
    targets: tuple[str, ...] = ()
    """Where it goes next: with two, to the first if `condition` holds. With none, the program fails."""
    condition: Any = None
    last_line: int = 0
    rank: int = -1
    """Its place in reverse postorder, in which only the edges that close a loop go backwards."""

    @property
    def size(self) -> int:
        return sum(len(each.rows) if isinstance(each, Gates) else 1 for each in self.body) or 1


@dataclass(eq=False)
class Function:
    name: str
    returns: str
    parameters: str
    """Their text, with types and attributes."""
    attributes: dict[str, str]
    line: int
    blocks: dict[str, BasicBlock] = field(default_factory=dict)
    """The entry block comes first. A function that is only declared has none."""

    def join(self, block: BasicBlock) -> str:
        """The block in which the paths from this one meet again, not counting those that close a loop."""
        front = {block}
        while block in front or len(front) > 1:
            first = min(front, key=lambda each: each.rank)
            following = (self.blocks[name] for name in first.targets)
            front = (front - {first}) | {each for each in following if each.rank > first.rank}
        return front.pop().name if front else EXIT

    def is_loop_header(self, block: BasicBlock) -> bool:
        """Whether the block has the form of a counted loop's test: one phi, with one edge back to it."""
        backwards = [self.blocks[name].rank >= block.rank for phi in block.phis.values() for name in phi]
        return sorted(backwards) == [False, True] and len(block.targets) == 2


class Module:
    def __init__(self, lifted: Lifted) -> None:
        with run_llvm("text", "\n".join(lifted.text).encode(), lifted.lines) as output:
            text = output.read().decode()
        self.labels = lifted.labels | dict(_STRING.findall(text))
        self.arrays = {name: operands_in(items) for name, items in _ARRAY.findall(text)}
        self.flags = dict(re.findall(r'^!\d+ = !\{i32 \d+, !"(\w+)", (.*)\}$', text, re.M))
        self.called: set[str] = set()
        self.functions: dict[str, Function] = {}
        self._lifted = lifted
        groups = dict(re.findall(r"^attributes (#\d+) = (.*)", text, re.M))
        starts = {found[1]: at for at, each in enumerate(lifted.text) if (found := _DEFINITION.match(each))}
        bodies = []
        for returns, quoted, parameters, rest, body in _FUNCTION.findall(text):
            name, own = quoted.strip('"'), " ".join(groups.get(word, "") for word in rest.split())
            attributes = {key: _ESCAPE.sub(_unescaped, value) for key, value in _ATTRIBUTE.findall(own)}
            start = starts.get(name, 0)
            self.functions[name] = Function(name, returns, parameters, attributes, lifted.lines[start])
            bodies += [(self.functions[name], body, start)] if body else []
        for function, body, start in bodies:
            self._read_blocks(function, body.splitlines(), self._lines_after(start))
            _rank(function)

    def _lines_after(self, start: int) -> Iterator[int]:
        """LLVM does not tell the lines, so we take it that each instruction has a line to itself."""
        text, lines = self._lifted.text, self._lifted.lines
        return (lines[at] for at in range(start + 1, len(text)) if not _NO_INSTRUCTION.fullmatch(text[at]))

    def _read_blocks(self, function: Function, texts: list[str], lines: Iterator[int]) -> None:
        last = BasicBlock(EXIT, function.line, {EXIT: {}})
        block = BasicBlock("%" + str(len(re.findall(r"%\d+(?:,|$)", function.parameters))))  # If unnamed.
        for text in texts:
            if label := _BLOCK.match(text):
                block = BasicBlock(f"%{label[1]}")
            elif text.startswith("  ") and not text.startswith("    #dbg"):
                step = parse_instruction(text, next(lines, function.line))
                function.blocks[block.name] = block
                block.line, block.last_line = block.line or step.line, step.line
                match step.opcode, step.operands:
                    case "phi", operands:
                        block.phis[str(step.result)] = dict(zip(operands[1::2], operands[::2], strict=False))
                    case "br", (*condition, if_true, if_false):
                        block.condition, block.targets = condition[0], (if_true, if_false)
                    case "br", targets:
                        block.targets = targets
                    case "ret", (*_, value):
                        block.targets, last.phis[EXIT][block.name] = (EXIT,), value
                    case "call", (number,) if step.detail == MARKER and number in self._lifted.runs:
                        block.body += self._lifted.runs[number]
                    case "call", _ if step.detail in self.functions:
                        self._check_call(step, text)
                        block.body.append(step)
                    case "switch" | "invoke" | "indirectbr" | "callbr" | "call", _:
                        raise Fault(f"found the instruction {shown(text.strip())}. {SUPPORTED}", step.line)
                    case _:
                        block.body.append(step)
        function.blocks[EXIT] = last

    def _check_call(self, step: Instruction, text: str) -> None:
        """With opaque pointers, LLVM lets a call disagree with its callee."""
        self.called.add(step.detail)
        declared = types_in(self.functions[step.detail].parameters)
        if "..." not in declared and declared != types_in(text.partition("@")[2].partition("(")[2]):
            raise Fault(
                f"{shown(step.detail)} is declared with other parameters. They must agree.", step.line
            )


def types_in(arguments: str) -> list[str]:
    return re.findall(r"(?:^|, )(\w+|\.\.\.)", re.sub(r'"[^"]*"|\([^()]*\)', "", arguments))


def _unescaped(escape: re.Match[str]) -> str:
    return "\\" if escape[1] == "\\" else chr(int(escape[1], 16))


def _rank(function: Function) -> None:
    """Depth-first search. It takes a branch's second target first, so a loop's body precedes its exit."""
    blocks = function.blocks
    entry = next(iter(blocks.values()))
    stack, seen, rank = [entry], {entry.name}, len(blocks)
    while stack:
        if unseen := [name for name in stack[-1].targets if name not in seen]:
            seen.add(unseen[-1])
            stack.append(blocks[unseen[-1]])
        else:
            stack.pop().rank = rank = rank - 1
    for block in blocks.values():
        if block.name not in seen:
            what = "this function never returns" if block.name == EXIT else "this block is never reached"
            raise Fault(f"{what}. {SUPPORTED}", block.line)
