"""Counts and depths in the paper's terms, where a field operation is one gate on all its qubits."""

from dataclasses import replace

from ge_export.engine.depth.timing import Timing, TimingModel
from ge_export.ir import (
    Block,
    Call,
    Circuit,
    Gate,
    GateKind,
    Loop,
    Node,
    Operation,
    Routine,
    routines,
    variable,
)
from ge_export.ir.nodes import map_blocks

TICK = GateKind.X
"""In a skeleton, this gate stands for one operation of the chosen kind."""
TICKS_ONLY: TimingModel = tuple(Timing(int(kind is TICK)) for kind in GateKind)
"""The timing model in which a `TICK` takes one step, and every other gate none."""


def skeleton(circuit: Circuit, kind: str) -> Circuit:
    """The circuit with each field operation replaced by CNOTs that only tie its qubits together.

    NOT gates are dropped, and each operation of the given kind gets one `TICK`. For the kind "toffoli",
    tests for zero keep their gates, since the paper counts those among its Toffolis.
    """
    replaced: dict[Routine, Routine] = {}

    def strip(block: Block) -> Block:
        return tuple(strip_node(node) for node in block if not (isinstance(node, Gate) and node.kind == TICK))

    def strip_node(node: Node) -> Node:
        if isinstance(node, Call):
            return replace(node, routine=replaced[node.routine])
        return map_blocks(node, strip)

    for routine in routines(circuit.body):
        operation = routine.operation
        if operation is None or (kind, operation.kind) == ("toffoli", "is_nonzero"):
            replaced[routine] = replace(routine, body=strip(routine.body))
        else:
            replaced[routine] = replace(routine, body=_tie(operation, tick=operation.kind == kind))
    return Circuit(circuit.registers, strip(circuit.body))


def _tie(operation: Operation, *, tick: bool) -> Block:
    """Makes the operation's qubits wait for each other, by CNOTs from the first to each of the rest."""
    (hub, width), *others = operation.spans
    offset = "tied qubit"
    touches = tuple(
        Loop(offset, 0, size, (Gate(GateKind.CX, (hub, start + variable(offset))),))
        for start, size in ((hub + 1, width - 1), *others)
    )
    # The first round gathers the latest time at the hub, and the second hands it to the rest.
    return (*touches, Gate(TICK, (hub,)), *touches) if tick else touches + touches
