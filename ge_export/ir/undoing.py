"""Joins a `within` block to its `apply` block, so that the undoing relies on no AND that the action broke.

An AND is undone in 4 T gates or by measuring only if its target still equals the product of its controls.
"""

import functools
from collections.abc import Hashable
from dataclasses import replace
from typing import NamedTuple

from ge_export.ir.circuit import transformed
from ge_export.ir.effects import Span, apart, at_least, inside, merged, over_loop, span_from
from ge_export.ir.expr import Int, free_variables
from ge_export.ir.nodes import Block, Call, Gate, Node, Routine, Within, map_blocks
from ge_export.ir.placing import placed_instead
from ge_export.ir.qubits import WORK, Role
from ge_export.ir.scope import Library, Scope


def joined(compute: Block, action: Block, first_scratch: Int, scope: Scope, library: Library) -> Within:
    """`first_scratch` is the first of the ancillas that `compute` took for itself and gave back."""
    effects = library.effects

    def locate(spans: list[Span], scratch: Int | None = None) -> list[_Located]:
        located = [_locate(span, scope) for span in spans]
        if scratch is None or library.named_work:  # Then `work` may hold data, and not ancillas.
            return located
        return [each for each in located if not each.lies_from(scratch)]

    def disturbed(block: Block) -> bool:
        touched = locate(effects.spans(block, "touched")) if changed else []
        return not (
            effects.permutes(block) and all(one.avoids(other) for one in changed for other in touched)
        )

    def has_ands(block: Block) -> bool:
        return bool(locate(effects.spans(block, "and_target"), first_scratch))

    changed = locate(effects.spans(action, "changed"), scope.ancillas.first_free)
    if not disturbed(compute):
        return Within(compute, action, restores=True)
    if not has_ands(compute):
        return Within(compute, action)
    # Follow the undoing: a node that meets a changed qubit passes the change on to its own targets.
    undone: list[Node] = []
    plain = PlainToffolis()
    for node in reversed(compute):
        if disturbed((node,)):
            changed = locate(merged([*(each.span for each in changed), *effects.spans((node,), "changed")]))
            node = plain.node(node) if has_ands((node,)) else node
        undone.append(node)
    return Within(tuple(reversed(undone)), action)


class _Located(NamedTuple):
    """A span, with what the builder knows of it at this point."""

    span: Span
    in_any_iteration: Span
    """Covers it in all iterations of the loops that are open."""
    is_own_ancilla: bool | None
    """Whether it lies among the ancillas of the routine being built. None if that is unknown."""
    operand: Hashable
    """The declared operand that holds it, or None. Kept operands may overlap, so all are `Role.KEPT`."""

    def lies_from(self, first_ancilla: Int) -> bool:
        register, ends, _ = self.in_any_iteration
        return register == WORK and ends is not None and at_least(ends[0], first_ancilla)

    def avoids(self, other: "_Located") -> bool:
        labels = (self.is_own_ancilla, other.is_own_ancilla), (self.operand, other.operand)
        return (
            any(None not in pair and pair[0] != pair[1] for pair in labels)
            or apart(self.span, other.span)
            or apart(self.in_any_iteration, other.in_any_iteration)
        )


def _locate(span: Span, scope: Scope) -> _Located:
    wide = functools.reduce(over_loop, reversed(scope.loops), span)
    is_own = span.ends and bool(free_variables(span.ends[0]) & free_variables(scope.ancillas.base))
    operands = (
        Role.KEPT if operand.role is Role.KEPT else operand
        for operand in scope.signature
        if inside(wide, span_from(operand.start, operand.size))
    )
    return _Located(span, wide, is_own, next(operands, None))


class PlainToffolis:
    """Turns ANDs into plain Toffolis, also in routines, and drops undoings that measure."""

    def __init__(self) -> None:
        self._plain_routine = functools.cache(self._routine)

    def block(self, block: Block) -> Block:
        return tuple(map(self.node, block))

    def node(self, node: Node) -> Node:
        if isinstance(node, Gate):
            return replace(node, zero=None) if node.zero else node
        if isinstance(node, Call):
            return replace(node, routine=self._plain_routine(node.routine))
        return map_blocks(node, self.block)

    def _routine(self, routine: Routine) -> Routine:
        if routine.places:
            return placed_instead(routine, transformed(routine.places, self.block))
        body = self.block(routine.body)
        if body == routine.body and routine.undo is None:
            return routine
        return replace(routine, body=body, undo=None, gadget=routine.gadget and body == routine.body)
