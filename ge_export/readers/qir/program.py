"""Finds the entry point of a QIR module and walks through it."""

import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import accumulate
from typing import Any

from ge_export.errors import shown
from ge_export.readers import limits, lines
from ge_export.readers.faults import Fault, check_limit
from ge_export.readers.imported import Imported
from ge_export.readers.qir.execution import SUPPORTED, Execution
from ge_export.readers.qir.lifting import MARKER, Gates, Lifted, Step
from ge_export.readers.qir.llvm import run_llvm
from ge_export.readers.record import parse_record
from ge_export.spec.header import ATTRIBUTE

_NO_INSTRUCTION = re.compile(r'(?:(?:[\w.$-]+|"[^"]*"):|\{)?\s*(?:;.*)?')


def read_bitcode(chunks: Iterable[bytes]) -> Imported:
    data = bytearray()
    for chunk in chunks:
        data += chunk
        check_limit(len(data), limits.BITCODE_BYTES, "the number of bytes of bitcode")
    with run_llvm("disassemble", bytes(data)) as text:
        try:
            imported = read_qir(lines.line_blocks(iter(lambda: text.read(lines.BLOCK_BYTES), b"")))
        except Fault as fault:
            fault.line = 0  # The user has no text to look it up in.
            raise
    return replace(imported, format="qir-bc")


def read_qir(blocks: Iterable[bytes]) -> Imported:
    lifted = Lifted(blocks)
    with run_llvm("list", "\n".join(lifted.text).encode(), lifted.lines) as listing:
        functions = json.load(listing)
    entry, start = _entry_point(functions, lifted)
    attributes, line = entry["attributes"], lifted.lines[start]
    header = None
    if ATTRIBUTE in attributes:
        header = parse_record(attributes[ATTRIBUTE], lifted.lines[_find(lifted, f'"{ATTRIBUTE}"')])
    qubits, results = (_count(attributes, f"required_num_{name}", line) for name in ("qubits", "results"))
    if not qubits:
        raise Fault("the entry point requires no qubits. State their number in required_num_qubits.", line)
    execution = Execution(qubits, results, {each["name"] for each in functions if not each["blocks"]})
    for value, step in _with_lifted(
        _straight_line(entry["blocks"], _instruction_lines(lifted, start)), lifted
    ):
        try:
            execution.run_gates(step) if isinstance(step, Gates) else execution.call(step, value)
        except Fault as fault:
            raise fault.at(step.line) from None
    return Imported(execution.registers.circuit(execution.nodes), header, "qir", execution.output())


def _find(lifted: Lifted, pattern: str) -> int:
    """The first remaining line that matches. LLVM's objects do not know their lines."""
    return next((at for at, text in enumerate(lifted.text) if re.search(pattern, text)), 0)


def _entry_point(functions: list[Any], lifted: Lifted) -> tuple[Any, int]:
    defined = [
        (function, rf'define\b.*@"?{re.escape(function["name"])}"?\s*\(')
        for function in functions
        if function["blocks"]
    ]
    entries = [each for each in defined if {"entry_point", "EntryPoint"} & each[0]["attributes"].keys()]
    if not entries:
        line = lifted.lines[-1] if lifted.lines else 1
        raise Fault("the file has no entry point, and may be truncated. It needs exactly one.", line)
    for function, pattern in defined:
        if function is not entries[0][0] or function["parameters"]:
            raise Fault(
                f"found the function {shown(function['name'])}. Supported: one entry point, no parameters.",
                lifted.lines[_find(lifted, pattern)],
            )
    return entries[0][0], _find(lifted, entries[0][1])


def _count(attributes: dict[str, str], name: str, line: int) -> int | None:
    if name not in attributes:
        return None
    if not re.fullmatch(r"[0-9]{1,100}", attributes[name]):
        raise Fault(f"{name} is {shown(attributes[name])}. It must be a whole number.", line)
    check_limit(int(attributes[name]), limits.REGISTER_QUBITS, name, line)
    return int(attributes[name])


def _instruction_lines(lifted: Lifted, start: int) -> list[int]:
    """The line of each instruction, if each has a line to itself. The list is never empty."""
    rest = zip(lifted.text[start + 1 :], lifted.lines[start + 1 :], strict=True)
    return [line for text, line in rest if not _NO_INSTRUCTION.fullmatch(text)] or [lifted.lines[start]]


def _straight_line(blocks: list[list[Any]], places: list[int]) -> Iterator[tuple[str, Step]]:
    """Yield the calls in the order they run, each with the name of its value."""
    starts = [0, *accumulate(map(len, blocks))]
    unvisited = dict.fromkeys(range(len(blocks)))
    following: int | None = 0
    while following is not None:
        current, following = following, None
        del unvisited[current]
        for number, (opcode, callee, operands) in enumerate(blocks[current], starts[current]):
            step = Step(opcode, callee, operands, places[min(number, len(places) - 1)])
            if opcode == "call":
                yield f"%{number}", step
            elif opcode == "br" and operands and operands[0] in unvisited:
                following = operands[0]
            elif opcode != "ret" or operands not in ([], ["i64 0"]):
                found = {"br": "a loop or a conditional branch", "ret": "an exit code that is not 0"}
                raise Fault(f"found {found.get(opcode, f'the instruction {opcode}')}. {SUPPORTED}", step.line)
    for block in unvisited:
        raise Fault(f"this block is never reached. {SUPPORTED}", places[min(starts[block], len(places) - 1)])


def _with_lifted(steps: Iterable[tuple[str, Step]], lifted: Lifted) -> Iterator[tuple[str, Step | Gates]]:
    waiting = {f"i64 {number}": run for number, run in enumerate(lifted.runs)}
    for value, step in steps:
        if step.callee == MARKER and len(step.operands) == 1 and step.operands[0] in waiting:
            yield from (("", item) for item in waiting.pop(step.operands[0]))
        else:
            yield value, step
    for run in waiting.values():
        raise Fault(f"this line is not part of the entry point. {SUPPORTED}", run[0].line)
