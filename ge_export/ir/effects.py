"""Which qubits a block touches or changes, and so whether the action of a `Within` disturbs its undoing.

Let C map basis states to basis states. With relative-phase Toffolis it becomes D C, where D is a phase that
depends only on the qubits that C touches. An action A that leaves the values of those qubits as they are
commutes with D, so (D C)^-1 A (D C) = C^-1 A C. The undoing then also meets each AND as C left it.
"""

import functools
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from typing import Literal, NamedTuple

from ge_export.ir.checking.ranges import Region
from ge_export.ir.circuit import Circuit
from ge_export.ir.expr import Expr, Int, free_variables, substitute
from ge_export.ir.nodes import Block, Call, Gate, If, Loop, Routine, Within, walk
from ge_export.ir.placing import register_starts
from ge_export.ir.qubits import Operand, Qubit, Role

Use = Literal["touched", "changed", "and_target"]
"""What a block does to a qubit: any gate on it, a value that may end different, or an AND onto it."""

_ROLES_WITHOUT: dict[Use, set[Role]] = {
    "touched": set(),
    "changed": {Role.KEPT, Role.ZERO, Role.BORROWED},
    "and_target": {Role.ZERO},  # A routine clears its scratch for every input, and so when it is undone.
}
_MOST_SPANS = 64


class Span(NamedTuple):
    """The qubits of a register from `ends[0]` to `ends[1]`, or with no `ends` any of its qubits."""

    register: str
    ends: tuple[Int, Int] | None
    anchors: frozenset[str] = frozenset()
    """With no `ends`: the variables that its indices are built on, such as a routine's qubit parameter."""


class Effects:
    """Remembers what it has found about each routine.

    If `thorough`, as in the builder, it also uses what routines declare, and bounds non-linear indices.
    """

    def __init__(self, thorough: bool = False) -> None:
        self._thorough = thorough
        self._routine_permutes = functools.cache(self._routine_permutes)  # type: ignore[method-assign]
        self._routine_spans = functools.cache(self._routine_spans)  # type: ignore[method-assign]

    def restores(self, node: Within) -> bool:
        """Whether the qubits that `compute` touches provably end with the values that they began with."""
        if not self.permutes(node.compute):
            return False
        changed = [] if node.restores else self.spans(node.action, "changed")
        touched = self.spans(node.compute, "touched") if changed else []
        return all(apart(first, second) for first in changed for second in touched)

    def permutes(self, block: Block) -> bool:
        """Whether the block maps each basis state to one basis state, times a phase."""
        nodes = list(walk(block))
        kinds = {node.kind for node in nodes if isinstance(node, Gate)}
        return all(kind.keeps_basis_states for kind in kinds) and all(
            self._routine_permutes(node.routine) for node in nodes if isinstance(node, Call)
        )

    def spans(self, block: Block, use: Use, loops: tuple[Loop, ...] = ()) -> list[Span]:
        """Spans that cover all qubits that the block uses in this way. `loops` are those around it."""
        found = merged(self._each_span(block, use, loops))
        return [_linear(span, loops) for span in found] if loops and self._thorough else found

    def _routine_permutes(self, routine: Routine) -> bool:
        return routine.gadget or self.permutes(routine.body)

    def _each_span(self, block: Block, use: Use, loops: tuple[Loop, ...]) -> Iterator[Span]:
        for node in block:
            match node:
                case Gate() if use == "touched":
                    yield from map(span_from, node.qubits)
                case Gate() if use == "changed" or node.zero:
                    yield from (span_from(node.qubits[at]) for at in node.kind.info.changes)
                case Call():
                    values = dict(zip(node.routine.parameters, node.arguments, strict=True))
                    yield from (_at_call(span, values) for span in self._routine_spans(node.routine, use))
                case Loop():
                    yield from (over_loop(span, node) for span in self.spans(node.body, use, (*loops, node)))
                case If():
                    yield from self._each_span(node.body + node.otherwise, use, loops)
                case Within():
                    restored = use == "changed" and self.restores(node)
                    yield from self._each_span(
                        node.action if restored else node.compute + node.action, use, loops
                    )

    def _routine_spans(self, routine: Routine, use: Use) -> list[Span]:
        if use == "and_target" and routine.undo is not None:  # A measured undoing relies on an AND.
            use = "changed"
        if routine.places is not None:
            return self._placed_spans(routine, routine.places, use)
        spans = self.spans(routine.body + (routine.undo or ()), use)
        if not self._thorough:
            return spans
        spans = [each for span in spans for each in _confined(span, routine.signature)]
        exempt = [span_from(op.start, op.size) for op in routine.signature if op.role in _ROLES_WITHOUT[use]]
        return [span for span in spans if not any(inside(span, operand) for operand in exempt)]

    def _placed_spans(self, routine: Routine, circuit: Circuit, use: Use) -> list[Span]:
        """Found in the circuit's own registers. An unknown span is a whole one of those."""
        starts = register_starts(routine, circuit)
        registers = {each.name: each for each in circuit.registers}
        fills_registers = circuit.origin is not None and use != "and_target"  # As ours do.
        spans = []
        for span in map(_unknown, starts) if fills_registers else self.spans(circuit.body, use):
            size, role = registers[span.register].size, registers[span.register].role
            known = span.ends if inside(span, span_from(Qubit(span.register), size)) else None
            first, last = known or (0, size - 1)
            if role not in _ROLES_WITHOUT[use]:
                spans.append(span_from(starts[span.register] + first, last - first + 1))
        return spans


def span_from(start: Qubit, size: Int = 1) -> Span:
    return Span(start.register, (start.index, start.index + (size - 1)))


def _confined(span: Span, signature: tuple[Operand, ...]) -> list[Span]:
    """Indices that are too involved to follow stay in the operands declared for their qubit parameter."""
    anchors = span.anchors if _is_linear(span) else _unknown(span.register, *span.ends or ()).anchors
    return [
        span_from(each.start, each.size)
        for each in signature
        if each.start.loan and free_variables(each.start.loan.start) & anchors
    ] or [span]


def _at_call(span: Span, values: Mapping[str, Int]) -> Span:
    if span.ends is None:
        return _unknown(span.register, *(values.get(name, 0) for name in span.anchors))
    try:
        return Span(span.register, (substitute(span.ends[0], values), substitute(span.ends[1], values)))
    except ArithmeticError:  # The index belongs to a branch that this call does not take.
        return _unknown(span.register)


def _unknown(register: str, *indices: Int) -> Span:
    return Span(register, None, frozenset().union(*map(free_variables, indices)))


def _is_linear(span: Span) -> bool:
    ends = (end for end in span.ends or () if isinstance(end, Expr))
    return all(isinstance(atom, str) for end in ends for atom, _ in end.terms)


def _linear(span: Span, loops: tuple[Loop, ...]) -> Span:
    """Covers the span, if it has a term like (i + j) % n, by bounding all that the loops' ranges fix."""
    if _is_linear(span):
        return span
    ends = list(span.ends or ())
    region, values = Region(lambda: None), dict[str, Int]()
    with suppress(ArithmeticError):
        for loop in loops:
            if free_variables(loop.start) | free_variables(loop.stop) <= values.keys():
                first, last = substitute(loop.start, values), substitute(loop.stop - 1, values)
                region, values[loop.variable] = region.with_loop(first, last)
            else:
                values.pop(loop.variable, None)
        for at, (end, bound) in enumerate(zip(ends, (region.lower, region.upper), strict=True)):
            if isinstance(end, Expr):
                known = tuple(term for term in end.terms if free_variables(Expr((term,))) <= values.keys())
                if known:
                    ends[at] += bound(substitute(Expr(known), values)) - Expr(known)
    return Span(span.register, (ends[0], ends[1]))


def over_loop(span: Span, loop: Loop) -> Span:
    """Covers the span in every iteration of the loop."""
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
            return _unknown(span.register, end)
        ends.append(rest + slope * (if_rising if slope > 0 else if_falling))
    return Span(span.register, (ends[0], ends[1]))


def merged(spans: Iterable[Span]) -> list[Span]:
    """Keeps the list short: joins spans across ever wider gaps, and failing that takes a whole register."""
    by_register: defaultdict[str, set[Span]] = defaultdict(set)
    for span in spans:
        by_register[span.register].add(span)
    merged: list[Span] = []
    for register, found in by_register.items():
        for gap in (0, 2**4, 2**8, 2**16, 2**64):
            if len(found) > _MOST_SPANS:
                found = _joined(found, gap)
        merged += [_unknown(register)] if len(found) > _MOST_SPANS else found
    return merged


def _joined(spans: set[Span], gap: int) -> set[Span]:
    """Joins the spans whose ends differ by constants, and that lie at most `gap` qubits apart."""
    groups: defaultdict[tuple[str, Int, Int], list[tuple[int, int]]] = defaultdict(list)
    for register, ends, _ in spans:
        if ends:
            low, high = (end if isinstance(end, int) else end.constant for end in ends)
            groups[register, ends[0] - low, ends[1] - high].append((low, high))
    joined = {span for span in spans if not span.ends}
    for (register, first, last), constants in groups.items():
        runs: list[tuple[int, int]] = []
        for low, high in sorted(constants):
            if runs and low <= runs[-1][1] + 1 + gap:
                low, high = runs[-1][0], max(runs.pop()[1], high)
            runs.append((low, high))
        joined |= {Span(register, (first + low, last + high)) for low, high in runs}
    return joined


def apart(first: Span, second: Span) -> bool:
    """Whether the spans provably share no qubit."""
    if first.register != second.register:
        return True
    if first.ends is None or second.ends is None:
        return False
    return at_least(first.ends[0], second.ends[1] + 1) or at_least(second.ends[0], first.ends[1] + 1)


def inside(inner: Span, outer: Span) -> bool:
    """Whether every qubit of `inner` provably lies in `outer`."""
    if inner.register != outer.register or inner.ends is None or outer.ends is None:
        return False
    return at_least(inner.ends[0], outer.ends[0]) and at_least(outer.ends[1], inner.ends[1])


def at_least(left: Int, right: Int) -> bool:
    """Whether left - right is a constant that is not negative."""
    return isinstance(gap := left - right, int) and gap >= 0
