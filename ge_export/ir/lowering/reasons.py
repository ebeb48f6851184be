"""Why Toffolis of a lowered circuit took 7 T gates."""

import functools

from ge_export.ir import Block, Call, Circuit, Gate, Routine, Within
from ge_export.ir.effects import Effects
from ge_export.ir.lowering.gadgets import FULL_TOFFOLI
from ge_export.ir.nodes import map_blocks

_OUTSIDE = "outside every within block"
_SUPERPOSES = "in a within block that has a Hadamard"
_CHANGED = "in a within block whose apply block is not proved to keep its qubits"
_LOWERED_EARLY = "in a circuit that was lowered before it was placed in a within block"
_MOST_PLACES = 3


def why_seven_t(circuit: Circuit) -> str:
    """Where such Toffolis lie. Of nested `within` blocks it names the outermost, which decides for all."""
    effects, found = Effects(), dict[str, dict[str, None]]()

    def visit(block: Block, place: str, reason: str, culprit: str | None) -> Block:
        """`culprit` is the routine of the outermost `within` block around this block, if there is one."""
        for node in block:
            if isinstance(node, Call):
                enter(node.routine, reason, culprit)
            elif isinstance(node, Within) and not culprit:
                own = _LOWERED_EARLY if node.restores else _CHANGED
                visit(node.compute, place, own if effects.permutes(node.compute) else _SUPERPOSES, place)
                visit(node.action, place, reason, None)
            elif not isinstance(node, Gate):
                map_blocks(node, lambda inner: visit(inner, place, reason, culprit))
        return block

    @functools.cache
    def enter(routine: Routine, reason: str, culprit: str | None) -> None:
        if routine.gadget and routine.name == FULL_TOFFOLI:
            found.setdefault(reason, {}).update({culprit: None} if culprit else {})
        visit(routine.body, routine.name, reason, culprit)

    visit(circuit.body, "the circuit", _OUTSIDE, None)
    parts = [reason + _listed(list(places)) for reason, places in found.items()] or [_OUTSIDE]
    return f"they are no ANDs, and lie {', or '.join(parts)}"


def _listed(places: list[str]) -> str:
    more = f" and {len(places) - _MOST_PLACES} more" if len(places) > _MOST_PLACES else ""
    return f" (in {', '.join(places[:_MOST_PLACES])}{more})" if places else ""
