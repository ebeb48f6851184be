"""Counts and depths in the paper's terms, where a field operation is one gate on all its qubits."""

from dataclasses import replace

from ge_export.ir import (
    Block,
    Builder,
    Call,
    Circuit,
    Gate,
    GateKind,
    If,
    Loop,
    Node,
    Operation,
    Routine,
    Within,
    routines,
)

TICK = GateKind.X
"""In a skeleton, this gate stands for one operation of the chosen kind."""


def skeleton(circuit: Circuit, kind: str) -> Circuit:
    """The circuit with each field operation replaced by CNOTs that only tie its qubits together.

    NOT gates are dropped, and each operation of the given kind gets one `TICK`. For the kind "toffoli",
    tests for zero keep their gates, since the paper counts those among its Toffolis.
    """
    replaced: dict[Routine, Routine] = {}

    def strip(block: Block) -> Block:
        return tuple(strip_node(node) for node in block if not (isinstance(node, Gate) and node.kind == TICK))

    def strip_node(node: Node) -> Node:
        match node:
            case Call():
                return replace(node, routine=replaced[node.routine])
            case Loop():
                return replace(node, body=strip(node.body))
            case If():
                return If(node.condition, strip(node.body), strip(node.otherwise))
            case Within():
                return Within(strip(node.compute), strip(node.action))
            case _:
                return node

    for routine in routines(circuit.body):
        operation = routine.operation
        if operation is None or (kind, operation.kind) == ("toffoli", "is_nonzero"):
            replaced[routine] = replace(routine, body=strip(routine.body))
        else:
            replaced[routine] = replace(routine, body=_tie(operation, tick=operation.kind == kind))
    return Circuit(circuit.registers, strip(circuit.body))


def _tie(operation: Operation, *, tick: bool) -> Block:
    (hub, width), *others = operation.spans
    b = Builder()

    def touch_all() -> None:
        for start, size in ((hub + 1, width - 1), *others):
            with b.loop("tied qubit", 0, size) as offset:
                b.cx(hub, start + offset)

    touch_all()
    if tick:
        b.add(Gate(TICK, (hub,)))
    touch_all()
    return b.block()
