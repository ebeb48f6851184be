"""A loop that does the same thing on other qubits in each pass is as deep as one pass."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ge_export.engine.depth.nests import Choice, Nest, OutOfReachError, Program, Span, Step, counter, steps_in
from ge_export.engine.depth.sparse import SparseSchedule
from ge_export.ir import Int, variable
from ge_export.ir.expr import free_variables

_OWN = counter(0)


def one_of_equal_passes(program: Program) -> SparseSchedule:
    """The first pass of a program that is one such loop.

    From pass to pass each qubit must move by a fixed stride. The qubits of one stride must never land on each
    other, and those of different strides must stay in different ranges.
    """
    loop = program[0] if len(program) == 1 else None
    if not isinstance(loop, Nest) or not isinstance(loop.start, int) or not isinstance(loop.stop, int):
        raise OutOfReachError("the part is not a single loop")
    spans = [span for step in steps_in(loop.body) for span in step.spans]
    unmoved = (span.base - _stride(span) * variable(_OWN) for span in spans)
    if any(_OWN in free_variables(value) for value in (*unmoved, *_steering(loop.body))):
        raise OutOfReachError("the passes differ")
    first, passes, ranges = SparseSchedule((replace(loop, stop=loop.start + 1),)), loop.stop - loop.start, []
    for stride in set(map(_stride, spans)):
        qubits = first.qubits_of(lambda span, stride=stride: _stride(span) == stride)  # type: ignore[misc]
        if not len(qubits):
            continue
        if stride == 0:
            raise OutOfReachError("the passes share qubits")
        # Qubit q of one pass is qubit r of another if r - q is fewer than `passes` whole strides.
        steps, rests = np.divmod(qubits, abs(stride))
        order = np.lexsort((steps, rests))
        if ((np.diff(rests[order]) == 0) & (np.diff(steps[order]) < passes)).any():
            raise OutOfReachError("the passes share qubits")
        moved = stride * (passes - 1)
        ranges.append((int(qubits[0]) + min(moved, 0), int(qubits[-1]) + max(moved, 0)))
    if any(before[1] >= after[0] for before, after in pairwise(sorted(ranges))):
        raise OutOfReachError("the passes may share qubits")
    return first


def _stride(span: Span) -> int:
    return 0 if isinstance(span.base, int) else dict(span.base.terms).get(_OWN, 0)


def _steering(program: Program) -> Iterator[Int]:
    """The bounds of all loops and the conditions of all choices."""
    for part in program:
        if isinstance(part, Nest):
            yield from (part.start, part.stop)
        elif isinstance(part, Choice):
            yield part.condition
            yield from _steering(part.otherwise)
        if not isinstance(part, Step):
            yield from _steering(part.body)
