"""What to draw: a Qiskit circuit of gates, or of one box for each stage."""

import re
from collections.abc import Iterator
from itertools import groupby, islice
from typing import Any

import numpy as np

from ge_export.engine import count_gates, gate_chunks
from ge_export.engine.stages import Stage, stages
from ge_export.errors import LimitError
from ge_export.formats.drawing import MAX_LISTED_GATES, MAX_LOOSE_GATES, MAX_WIRES
from ge_export.formats.interop.arguments import Source
from ge_export.formats.interop.qiskit import qiskit_circuit
from ge_export.formats.writers.names import Names
from ge_export.formats.writers.program import one_line
from ge_export.ir import Call, Circuit, Gate, Role
from ge_export.support.packages import import_extra

_SMALLER = "Draw a smaller circuit."


def title_of(source: Source) -> str:
    return source.name or str(source.spec or "circuit")


def gate_diagram(source: Source, max_gates: int) -> Any:
    """One wire for each qubit."""
    advice = "Draw a smaller circuit, or use --level stage."
    _check(source, source.circuit.qubits, MAX_WIRES, "wires", advice)
    _check(source, count_gates(source.circuit).total, max_gates, "gates in this format", advice)
    return qiskit_circuit(source.circuit, source.title, Names(()).register)


def stage_diagram(source: Source, max_boxes: int) -> Any:
    """One box for each stage, on the wires that it touches."""
    qiskit = import_extra("qiskit", "qiskit")
    wires = list(islice(_wires(source), MAX_WIRES + 1))
    _check(source, len(wires), MAX_WIRES, "wires", _SMALLER)
    _check(source, count_gates(source.circuit).total, MAX_LISTED_GATES, "gates", _SMALLER)
    boxes = list(islice(_boxes(source), max_boxes + 1))
    _check(source, len(boxes), max_boxes, "boxes in this format", _SMALLER)
    ends = np.cumsum([width for _, width in wires])
    diagram = qiskit.QuantumCircuit(*(qiskit.QuantumRegister(1, name) for name, _ in wires))
    for label, piece in boxes:
        touched = np.zeros(len(wires), bool)
        for gates in gate_chunks(piece):
            touched[np.searchsorted(ends, gates[:, 1:], side="right")] = True
        numbers = np.flatnonzero(touched).tolist()
        text = re.sub(r"[$\\]", " ", one_line(label))  # Qiskit would read these as LaTeX.
        diagram.append(qiskit.circuit.Gate("stage", len(numbers), [], label=f" {text} "), numbers)
    return diagram


def _wires(source: Source) -> Iterator[tuple[str, int]]:
    """The name and number of qubits of each wire.

    An entry of a `Spec`'s matrix has its own. So has each qubit of a user's circuit, outside its work
    registers, if they all fit. Any other register is one wire.
    """
    spec, names = source.spec, Names(())
    registers = [register for register in source.circuit.registers if register.size]
    if spec is not None:
        yield from ((f"a[{i},{k}]", spec.field.bits) for i in range(spec.rows) for k in range(spec.columns))
        registers = registers[1:]
    split = (
        spec is None and sum(1 if each.role is Role.ZERO else each.size for each in registers) <= MAX_WIRES
    )
    for register in registers:
        name = names.register(register.name)
        if split and register.role is not Role.ZERO and register.size > 1:
            yield from ((f"{name}[{at}]", 1) for at in range(register.size))
        else:
            yield name, register.size


def _boxes(source: Source) -> Iterator[tuple[str, Circuit]]:
    """Neighbouring stages with the same name and column share a box, and so do gates outside any stage."""
    for label, group in groupby(_filled_stages(source), _label):
        piece = Circuit(source.circuit.registers, tuple(node for each in group for node in each.circuit.body))
        if label is None:
            first, total = piece.body[0], count_gates(piece).total
            label = first.kind.name if total == 1 and isinstance(first, Gate) else f"{total:,} gates"
        yield label, piece


def _label(stage: Stage) -> str | None:
    return str(stage) if isinstance(stage.circuit.body[0], Call) else None


def _filled_stages(source: Source) -> Iterator[Stage]:
    loose = 0
    for stage in stages(source.circuit):
        if isinstance(stage.circuit.body[0], Gate):
            loose += 1
            _check(source, loose, MAX_LOOSE_GATES, "gates outside stages", "Mark routines with stage=.")
            yield stage
        elif count_gates(stage.circuit).total:
            yield stage


def _check(source: Source, needed: int, limit: int, what: str, advice: str) -> None:
    if needed > limit:
        raise LimitError(
            f"a drawing of {title_of(source)} would pass the limit of {limit:,} {what}. {advice}"
        )
