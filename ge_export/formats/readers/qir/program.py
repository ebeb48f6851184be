"""Finds the entry point of a QIR module and runs it."""

import re
from collections.abc import Iterable
from dataclasses import replace

from ge_export.errors import shown
from ge_export.formats.readers import limits, lines
from ge_export.formats.readers.faults import Fault, at_line, check_limit
from ge_export.formats.readers.imported import Imported, with_record
from ge_export.formats.readers.qir.control_flow import ControlFlow
from ge_export.formats.readers.qir.execution import Execution
from ge_export.formats.readers.qir.lifting import Lifted
from ge_export.formats.readers.qir.llvm import run_llvm
from ge_export.formats.readers.qir.module import Function, Module
from ge_export.formats.readers.qir.profile import violations
from ge_export.formats.readers.record import parse_record
from ge_export.spec.header import ATTRIBUTE


def read_bitcode(chunks: Iterable[bytes]) -> Imported:
    data = bytearray()
    for chunk in chunks:
        data += chunk
        check_limit(len(data), limits.BITCODE_BYTES, "the number of bytes of bitcode")
    with run_llvm("bitcode", bytes(data)) as text:
        try:
            imported = read_qir(lines.line_blocks(iter(lambda: text.read(lines.BLOCK_BYTES), b"")))
        except Fault as fault:
            fault.line = 0  # The user has no text to look it up in.
            raise
    without_lines = tuple(re.sub(r"^line \d+: ", "", each) for each in imported.violations)
    return replace(imported, format="qir-bc", violations=without_lines)


def read_qir(blocks: Iterable[bytes]) -> Imported:
    lifted = Lifted(blocks)
    module = Module(lifted)
    entry, record = _entry_point(module, lifted.lines[-1]), None
    if ATTRIBUTE in entry.attributes:
        places = (lifted.lines[at] for at, text in enumerate(lifted.text) if f'"{ATTRIBUTE}"' in text)
        record = parse_record(entry.attributes[ATTRIBUTE], next(places, entry.line))
    with at_line(entry.line):
        execution = Execution(_count(entry, "qubits") or 0, _count(entry, "results"), module.labels)
        value = ControlFlow(module, execution).run(entry, ())
        if entry.returns != "void" and not isinstance(value, int):  # A CUDA-Q kernel returns its result.
            execution.events.setdefault("computed output", entry.line)
        elif entry.returns == "i64" and value:
            raise Fault(f"the entry point returns the exit code {value}. Supported: 0, for success.")
        circuit = execution.finish()
    imported = Imported(
        circuit,
        None,
        "qir",
        tuple(measurement.qubit for measurement, _ in execution.output.recorded),
        violations=tuple(violations(module, entry, execution.events, has_record=record is not None)),
        labels=tuple(label for _, label in execution.output.recorded),
        reset_first=tuple(execution.timeline.reset_first),
        added_qubits=execution.registers.ancillas,
    )
    return with_record(imported, record)


def _entry_point(module: Module, last_line: int) -> Function:
    """CUDA-Q's full QIR marks none, so there it is the function that nothing calls."""
    defined = [each for each in module.functions.values() if each.blocks]
    uncalled = [each for each in defined if each.name not in module.called]
    entries = [each for each in defined if {"entry_point", "EntryPoint"} & each.attributes.keys()]
    entries = entries or [each for each in uncalled if each.name.startswith("__nvqpp__")]
    if not entries:
        raise Fault("the file has no entry point, and may be truncated. It needs exactly one.", last_line)
    entry = entries[-1]
    if len(entries) > 1 or entry.parameters:
        raise Fault(f"found the entry point {shown(entry.name)}. Supported: one, no parameters.", entry.line)
    for other in uncalled:
        if other is not entry:
            raise Fault(
                f"found the function {shown(other.name)}, which is never called. Remove it.", other.line
            )
    return entry


def _count(entry: Function, what: str) -> int | None:
    """The attribute's name in the specification, or else those of its drafts."""
    for name in (f"required_num_{what}", f"required{what.title()}", f"num_required_{what}"):
        if (text := entry.attributes.get(name)) is not None:
            if not re.fullmatch(r"[0-9]{1,100}", text):
                raise Fault(f"{name} is {shown(text)}. It must be a whole number.")
            check_limit(int(text), limits.REGISTER_QUBITS, name)
            return int(text)
    return None
