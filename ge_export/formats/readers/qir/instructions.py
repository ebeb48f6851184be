"""One instruction of LLVM's assembly language, in LLVM's own layout."""

import functools
import re
import struct
import sys
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ge_export.formats.readers.gates.rotations import unrounded
from ge_export.formats.readers.gates.rows import Rows

NAME = r'(?:"[^"]*"|[\w.$-]+)'
"""What follows the % of a local name or the @ of a global one."""

_INSTRUCTION = re.compile(
    rf"\s*(?:(%{NAME}) = )?(?:\w*tail )?(?:icmp (?:samesign )?)?(\w*)(.*?)(?:, align \d+)?(?:, ![\w.]+ !\d+)*"
)
_CALL = re.compile(rf"@({NAME})\((.*)\)")
# An operand is the last word of its item, after the type and attributes, or else a constant expression.
_EXPRESSION = r"(?:getelementptr[a-z ]*|[a-z]+) \((?:[^()]|\([^()]*\))*\)"
_OPERAND = re.compile(rf" ([%@]{NAME}|{_EXPRESSION}|[\w.+-]+)(?=,| \]| to |$)")
_CONSTANT = re.compile(
    rf"inttoptr \(i64 (-?\d+) to [^)]*\)|(-?\d+)|getelementptr[^@]*(@{NAME})(?:, i\d+ 0)*\)|"
    r"0x([0-9A-F]{16})|(-?\d+\.\d+(?:e[-+]\d+)?)"
)
_WIDTH = re.compile(r" i(\d+) ")
_WORDS = {"null": 0, "false": 0, "true": 1}


class Instruction(NamedTuple):
    """For a comparison, the opcode is its predicate, such as "slt".

    An operand is an integer, an angle, or text: a name, or a constant that we do not evaluate. A pointer to a
    qubit or result is its number. `detail` is a call's callee, and otherwise the text after the opcode.
    """

    result: str | None
    opcode: str
    detail: str
    operands: tuple[Any, ...]
    line: int

    @property
    def width(self) -> int:
        """The bits of the first integer operand."""
        found = _WIDTH.search(self.detail)
        return int(found[1]) if found else 64


@dataclass(slots=True)
class Gates:
    """Plain gates, and whole groups of lines that undo an AND by measuring it."""

    line: int
    rows: Rows = field(default_factory=Rows)
    highest: tuple[int, int] = (-1, 0)
    """The highest qubit, and its line."""
    results: set[int] = field(default_factory=set)
    """The results that those groups overwrite."""


def parse_instruction(text: str, line: int) -> Instruction:
    found = _INSTRUCTION.fullmatch(text)
    assert found
    result, opcode, rest = found.groups()
    if opcode == "call" and (call := _CALL.search(rest)):
        return Instruction(result, opcode, sys.intern(call[1].strip('"')), operands_in(call[2]), line)
    return Instruction(result, sys.intern(opcode), rest, operands_in(rest), line)


def operands_in(text: str) -> tuple[Any, ...]:
    return tuple([each if each[0] in "%@" else _constant(each) for each in _OPERAND.findall(text)])


@functools.lru_cache(maxsize=4096)
def _constant(text: str) -> int | float | str:
    if not (found := _CONSTANT.fullmatch(text)):
        return _WORDS.get(text, text)
    address, integer, name, bits, decimal = found.groups()
    if bits or decimal:  # LLVM writes a double as its bits in hexadecimal, unless the decimal form is exact.
        return unrounded(struct.unpack(">d", bytes.fromhex(bits))[0] if bits else float(decimal))
    return name or int(address or integer)
