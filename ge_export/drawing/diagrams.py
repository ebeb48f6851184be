"""What to draw: a Qiskit circuit of gates, or of one box for each stage."""

from collections.abc import Iterator
from itertools import groupby, islice
from typing import Any

import numpy as np

from ge_export.constructions import build
from ge_export.drawing import MAX_WIRES
from ge_export.engine import count_gates, gate_chunks
from ge_export.engine.stages import Stage, stages
from ge_export.errors import LimitError
from ge_export.interop import to_qiskit
from ge_export.ir import Circuit
from ge_export.spec import Spec
from ge_export.support.packages import import_extra


def gate_diagram(spec: Spec, max_gates: int) -> Any:
    """One wire for each qubit, named as in exported files."""
    advice = "Draw a smaller circuit, or use --level stage."
    _check(spec, build(spec).qubits, MAX_WIRES, "wires", advice)
    _check(spec, count_gates(build(spec)).total, max_gates, "gates in this format", advice)
    return to_qiskit(spec)


def stage_diagram(spec: Spec, max_boxes: int) -> Any:
    """One wire for each entry, one for the flag and one for all work qubits."""
    qiskit = import_extra("qiskit", "qiskit")
    advice = "Draw a smaller circuit."
    circuit = build(spec)
    others = [register.name for register in circuit.registers[1:]]
    entries = spec.rows * spec.columns
    _check(spec, entries + len(others), MAX_WIRES, "wires", advice)
    names = [f"a[{row},{column}]" for row in range(spec.rows) for column in range(spec.columns)] + others
    widths = [spec.field.bits] * entries + [register.size for register in circuit.registers[1:]]
    wire_of = np.repeat(np.arange(len(names)), widths)
    boxes = list(islice(_boxes(circuit), max_boxes + 1))
    _check(spec, len(boxes), max_boxes, "boxes in this format", advice)
    diagram = qiskit.QuantumCircuit(*(qiskit.QuantumRegister(1, name) for name in names))
    for label, piece in boxes:
        touched = np.zeros(len(names), bool)
        for gates in gate_chunks(piece):
            touched[wire_of[gates[:, 1:]]] = True
        wires = np.flatnonzero(touched).tolist()
        diagram.append(qiskit.circuit.Gate("stage", len(wires), [], label=f" {label} "), wires)
    return diagram


def _boxes(circuit: Circuit) -> Iterator[tuple[str, Circuit]]:
    """Stages that hold a gate. Neighbours with the same name and column share a box."""
    filled: Iterator[Stage] = (stage for stage in stages(circuit) if count_gates(stage.circuit).total)
    for label, group in groupby(filled, str):
        yield label, Circuit(circuit.registers, tuple(node for stage in group for node in stage.circuit.body))


def _check(spec: Spec, needed: int, limit: int, what: str, advice: str) -> None:
    if needed > limit:
        raise LimitError(f"a drawing of {spec} would pass the limit of {limit:,} {what}. {advice}")
