"""A loop whose iterations apply the same gates to disjoint qubits is as deep as its first iteration."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ge_export.engine.depth.nests import Branch, Nest, OutOfReachError, Program, Span, counter, segments_in
from ge_export.engine.depth.sparse import SparseSchedule
from ge_export.ir import Int, variable
from ge_export.ir.expr import free_variables

_OUTERMOST = counter(0)


def first_iteration(program: Program) -> SparseSchedule:
    """The first iteration of a program that is one such loop. Raises `OutOfReachError` for any other.

    From one iteration to the next, each qubit must move by a fixed stride. Qubits of equal stride must never
    land on each other, and those of different strides must stay in different ranges.
    """
    loop = program[0] if len(program) == 1 else None
    if not isinstance(loop, Nest) or not isinstance(loop.start, int) or not isinstance(loop.stop, int):
        raise OutOfReachError("the part is not a single loop")
    spans = [span for segment in segments_in(loop.body) for span in segment.spans]
    unmoved = (span.base - _stride(span) * variable(_OUTERMOST) for span in spans)
    if any(_OUTERMOST in free_variables(value) for value in (*unmoved, *_control_expressions(loop.body))):
        raise OutOfReachError("the iterations differ")
    first, count, ranges = SparseSchedule((replace(loop, stop=loop.start + 1),)), loop.stop - loop.start, []
    for stride in set(map(_stride, spans)):
        qubits = first.qubits_of(lambda span, stride=stride: _stride(span) == stride)  # type: ignore[misc]
        if not len(qubits):
            continue
        # Qubit q of one iteration is qubit r of another if r - q is fewer than `count` whole strides.
        strides, rests = np.divmod(qubits, abs(stride) or 1)
        order = np.lexsort((strides, rests))
        if stride == 0 or ((np.diff(rests[order]) == 0) & (np.diff(strides[order]) < count)).any():
            raise OutOfReachError("the iterations share qubits")
        moved = stride * (count - 1)
        ranges.append((int(qubits[0]) + min(moved, 0), int(qubits[-1]) + max(moved, 0)))
    if any(before[1] >= after[0] for before, after in pairwise(sorted(ranges))):
        raise OutOfReachError("the iterations may share qubits")
    return first


def _stride(span: Span) -> int:
    return 0 if isinstance(span.base, int) else dict(span.base.terms).get(_OUTERMOST, 0)


def _control_expressions(program: Program) -> Iterator[Int]:
    """The bounds of all loops and the conditions of all branches."""
    for part in program:
        if isinstance(part, Nest):
            yield from (part.start, part.stop, *_control_expressions(part.body))
        elif isinstance(part, Branch):
            yield from (part.condition, *_control_expressions(part.body + part.otherwise))
