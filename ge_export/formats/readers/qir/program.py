"""Finds the entry point of a QIR module and runs it."""

import json
import re
from collections.abc import Iterable
from dataclasses import replace

from ge_export.errors import shown
from ge_export.formats.readers import limits, lines
from ge_export.formats.readers.faults import Fault, check_limit
from ge_export.formats.readers.imported import Imported, with_record
from ge_export.formats.readers.qir.control_flow import ControlFlow, Function, defined_functions
from ge_export.formats.readers.qir.execution import Execution
from ge_export.formats.readers.qir.lifting import Lifted
from ge_export.formats.readers.qir.llvm import run_llvm
from ge_export.formats.readers.qir.profile import violations
from ge_export.formats.readers.record import parse_record
from ge_export.spec.header import ATTRIBUTE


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
    without_lines = tuple(re.sub(r"^line \d+: ", "", each) for each in imported.violations)
    return replace(imported, format="qir-bc", violations=without_lines)


def read_qir(blocks: Iterable[bytes]) -> Imported:
    lifted = Lifted(blocks)
    with run_llvm("list", "\n".join(lifted.text).encode(), lifted.lines) as listing:
        module = json.load(listing)
    functions = defined_functions(module["functions"], lifted)
    entry = _entry_point(functions, lifted.lines[-1] if lifted.lines else 1)
    attributes, header = entry.listing["attributes"], None
    if ATTRIBUTE in attributes:
        places = (
            line for text, line in zip(lifted.text, lifted.lines, strict=True) if f'"{ATTRIBUTE}"' in text
        )
        header = parse_record(attributes[ATTRIBUTE], next(places, entry.line))
    qubits, results = (
        _count(attributes, f"required_num_{name}", entry.line) for name in ("qubits", "results")
    )
    if not qubits:
        raise Fault(
            "the entry point requires no qubits. State their number in required_num_qubits.", entry.line
        )
    declared = {each["name"]: each["parameters"] for each in module["functions"] if not each["blocks"]}
    execution = Execution(qubits, results, declared)
    ControlFlow(functions, lifted, execution).run(entry)
    imported = Imported(
        execution.registers.circuit(execution.finish()),
        None,
        "qir",
        tuple(measurement.qubit for measurement in execution.output),
        violations=tuple(violations(module, entry.listing, execution, has_record=header is not None)),
        labels=tuple(execution.labels),
        reset_first=tuple(execution.timeline.reset_first),
    )
    return with_record(imported, header)


def _entry_point(functions: dict[str, Function], last_line: int) -> Function:
    entries = [
        each
        for each in functions.values()
        if {"entry_point", "EntryPoint"} & each.listing["attributes"].keys()
    ]
    if not entries:
        raise Fault("the file has no entry point, and may be truncated. It needs exactly one.", last_line)
    if len(entries) > 1 or entries[0].listing["parameters"]:
        raise Fault(
            f"found the entry point {shown(entries[-1].listing['name'])}. Supported: one, no parameters.",
            entries[-1].line,
        )
    return entries[0]


def _count(attributes: dict[str, str], name: str, line: int) -> int | None:
    if name not in attributes:
        return None
    if not re.fullmatch(r"[0-9]{1,100}", attributes[name]):
        raise Fault(f"{name} is {shown(attributes[name])}. It must be a whole number.", line)
    check_limit(int(attributes[name]), limits.REGISTER_QUBITS, name, line)
    return int(attributes[name])
