"""A circuit's call graph for Qualtran: its stages, the field operations in each, and their gates."""

import functools
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from qualtran import Bloq, Signature

from ge_export.engine import count_gates
from ge_export.formats.interop.bloq_gates import bloq_counts
from ge_export.ir import Call, Circuit, Loop, Node, Routine, routines
from ge_export.ir.nodes import Block, If, Within, map_blocks

Label = Callable[[Routine], str | None]


@dataclass(frozen=True)
class Part(Bloq):
    """A node of the call graph. It serves for counting only, so it has no registers."""

    name: str
    callees: tuple[tuple[Any, int], ...]

    @property
    def signature(self) -> Any:
        return Signature([])

    def build_call_graph(self, ssa: Any) -> dict[Any, int]:
        return dict(self.callees)

    def __str__(self) -> str:
        return self.name


def stage_callees(circuit: Circuit) -> dict[Any, int]:
    """A node for all the calls of each stage together, and the operations and gates outside the stages."""
    stages = _split(circuit, lambda routine: routine.stage)
    callees = _operation_callees(stages.pop(None))
    parts = (Part(str(name), tuple(_operation_callees(stage).items())) for name, stage in stages.items())
    return callees | {part: 1 for part in parts if part.callees}


def _operation_callees(circuit: Circuit) -> dict[Any, int]:
    operations = _split(circuit, lambda routine: routine.operation.kind if routine.operation else None)
    callees = bloq_counts(operations.pop(None))
    for kind, calls in count_gates(circuit).operations.items():
        gates, name = bloq_counts(operations[kind]), kind.replace("_", " ")
        if any(count % calls for count in gates.values()):  # As when only undoing an operation measures.
            calls, name = 1, f"{name}, all {calls:,} calls"
        callees[Part(name, tuple((gate, count // calls) for gate, count in gates.items()))] = calls
    return callees


def _split(circuit: Circuit, label: Label) -> dict[str | None, Circuit]:
    """For each label, the gates whose outermost labelled routine has that label. None has all the others."""
    names = dict.fromkeys([None, *map(label, routines(circuit.body))])
    if len(names) == 1:
        return {None: circuit}
    return {name: Circuit(circuit.registers, _only(circuit.body, label, name)) for name in names}


def _only(body: Block, label: Label, name: str | None) -> Block:
    @functools.cache
    def copy(routine: Routine) -> Routine:
        undo = routine.undo and kept(routine.undo)
        # An operation outside the stage that is wanted must not be counted in it.
        operation = routine.operation if name is None else None
        return replace(routine, body=kept(routine.body), undo=undo, operation=operation, gadget=False)

    def kept(block: Block) -> Block:
        nodes: list[Node] = []
        for node in block:
            if isinstance(node, Loop | If | Within):
                nodes.append(map_blocks(node, kept))
            elif isinstance(node, Call) and label(node.routine) is None:
                nodes.append(replace(node, routine=copy(node.routine)))
            elif (label(node.routine) if isinstance(node, Call) else None) == name:
                nodes.append(node)
        return tuple(nodes)

    return kept(body)
