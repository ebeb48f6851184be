"""Proves that the relative phases of a computation cancel against those of its undoing.

Let C map basis states to basis states. With relative-phase Toffolis it becomes D C, where D is a phase that
depends only on the qubits that C touches. An action A that leaves the values of those qubits as they are
commutes with D, so (D C)^-1 A (D C) = C^-1 A C.
"""

import functools
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from ge_export.ir import Block, Call, Gate, GateKind, If, Int, Loop, Qubit, Routine, Within, walk
from ge_export.ir.expr import Expr, free_variables, substitute

_MOST_SPANS = 64


class _Span(NamedTuple):
    """Qubits `first` to `last` of a register, or with no `ends` any of its qubits."""

    register: str
    ends: tuple[Int, Int] | None


class Cancellation:
    """Remembers what it has found about each routine."""

    def __init__(self) -> None:
        self._routine_permutes = functools.cache(self._routine_permutes)  # type: ignore[method-assign]
        self._routine_spans = functools.cache(self._routine_spans)  # type: ignore[method-assign]

    def holds(self, node: Within) -> bool:
        if not self._permutes(node.compute):
            return False
        changed = self._spans(node.action, changed_only=True)
        touched = self._spans(node.compute, changed_only=False) if changed else []
        return all(_apart(first, second) for first in changed for second in touched)

    def _permutes(self, block: Block) -> bool:
        """Whether the block maps each basis state to one basis state, times a phase."""
        return not any(
            (isinstance(node, Gate) and node.kind in (GateKind.H, GateKind.MEASURE))
            or (isinstance(node, Call) and not self._routine_permutes(node.routine))
            for node in walk(block)
        )

    def _routine_permutes(self, routine: Routine) -> bool:
        return routine.gadget or self._permutes(routine.body)

    def _spans(self, block: Block, changed_only: bool) -> list[_Span]:
        """Covers the qubits that the block touches, or those whose values it may change."""
        return _merged(self._each_span(block, changed_only))

    def _each_span(self, block: Block, changed_only: bool) -> Iterator[_Span]:
        for node in block:
            match node:
                case Gate():
                    for at in node.kind.info.changes if changed_only else range(len(node.qubits)):
                        yield _run(node.qubits[at], 1)
                case Call():
                    values = dict(zip(node.routine.parameters, node.arguments, strict=True))
                    for span in self._routine_spans(node.routine, changed_only):
                        yield _at_call(span, values)
                case Loop():
                    yield from (_over_loop(span, node) for span in self._spans(node.body, changed_only))
                case If():
                    yield from self._each_span(node.body + node.otherwise, changed_only)
                case Within():
                    restored = changed_only and self.holds(node)
                    yield from self._each_span(
                        node.action if restored else node.compute + node.action, changed_only
                    )

    def _routine_spans(self, routine: Routine, changed_only: bool) -> list[_Span]:
        spans = self._spans(routine.body + (routine.undo or ()), changed_only)
        if routine.places is None:
            return spans
        # A placed circuit stays inside its own registers, even where its indices are too involved to follow.
        unknown = {span.register for span in spans if span.ends is None}
        whole = [_run(each.start, each.size) for each in routine.signature if each.start.register in unknown]
        return whole + [span for span in spans if span.register not in unknown]


def _run(start: Qubit, size: Int) -> _Span:
    return _Span(start.register, (start.index, start.index + size - 1))


def _at_call(span: _Span, values: Mapping[str, Int]) -> _Span:
    try:
        return _Span(
            span.register, span.ends and (substitute(span.ends[0], values), substitute(span.ends[1], values))
        )
    except ArithmeticError:  # The index belongs to a branch that this call does not take.
        return _Span(span.register, None)


def _over_loop(span: _Span, loop: Loop) -> _Span:
    if span.ends is None:
        return span
    ends = []
    for end, if_rising, if_falling in (
        (span.ends[0], loop.start, loop.stop - 1),
        (span.ends[1], loop.stop - 1, loop.start),
    ):
        slope = dict(end.terms).get(loop.variable, 0) if isinstance(end, Expr) else 0
        rest = end - Expr(((loop.variable, slope),)) if slope else end
        if loop.variable in free_variables(rest):
            return _Span(span.register, None)
        ends.append(rest + slope * (if_rising if slope > 0 else if_falling))
    return _Span(span.register, (ends[0], ends[1]))


def _merged(spans: Iterable[_Span]) -> list[_Span]:
    """Keeps the list short. Spans that differ by constants become one, and failing that a whole register."""
    by_register: defaultdict[str, set[_Span]] = defaultdict(set)
    for span in spans:
        by_register[span.register].add(span)
    merged: list[_Span] = []
    for register, found in by_register.items():
        anywhere = _Span(register, None)
        if anywhere not in found and len(found) > _MOST_SPANS:
            found = _hulls(found)
        merged += [anywhere] if anywhere in found or len(found) > _MOST_SPANS else found
    return merged


def _hulls(spans: Iterable[_Span]) -> set[_Span]:
    hulls: dict[tuple[str, Int, Int], tuple[int, int]] = {}
    for register, ends in spans:
        assert ends is not None
        low, high = (end if isinstance(end, int) else end.constant for end in ends)
        key = register, ends[0] - low, ends[1] - high
        lowest, highest = hulls.get(key, (low, high))
        hulls[key] = min(lowest, low), max(highest, high)
    return {_Span(key[0], (key[1] + low, key[2] + high)) for key, (low, high) in hulls.items()}


def _apart(first: _Span, second: _Span) -> bool:
    if first.register != second.register:
        return True
    if first.ends is None or second.ends is None:
        return False
    gaps = first.ends[0] - second.ends[1], second.ends[0] - first.ends[1]
    return any(isinstance(gap, int) and gap > 0 for gap in gaps)
