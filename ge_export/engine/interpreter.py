"""Runs bytecode to unroll a block into gates, and checks the qubits of each gate.

Most gates are not interpreted. Once two iterations of an affine loop stand in the output, the following rows
are their linear extrapolation. The last iteration that fits into the output is interpreted again: if its
qubits lie inside their registers, so do those of the iterations before it.
"""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ge_export.engine.bytecode import (
    CALL,
    DIV,
    EXTRAPOLATE,
    GATE_WIDTH,
    GATES,
    HALT,
    JUMP,
    JUMP_UNLESS,
    LESS,
    MARK,
    MAX,
    MAX_VALUE,
    MIN,
    MOD,
    MUL,
    NEXT,
    RETURN,
    SUM,
    Bytecode,
)
from ge_export.engine.faults import bad_arithmetic, bad_gate
from ge_export.engine.kernel import INDEX, Kernel
from ge_export.ir import Block, GateKind
from ge_export.ir.expr import MAX_SHIFT
from ge_export.ir.gates import GateArray

CHUNK_GATES = 1 << 16
"""The most gates in one array."""

# The kernel hands control back after this many instructions, so that Ctrl-C is noticed.
_TIME_SLICE = 1 << 24
# A row repeats the last qubit of a gate that has fewer than three. Here are two bits for each kind of gate:
# how many of the three pairs of qubits in its row are equal on purpose.
_EQUAL_PAIRS = sum({1: 3, 2: 1, 3: 0}[kind.arity] << 2 * kind for kind in GateKind)
# Extrapolating this many rows at a time makes full use of vector instructions.
_LONG_PERIOD = 256
_PAUSED, _FULL, _FINISHED, _BAD_GATE, _BAD_ARITHMETIC = range(5)


def interpret(block: Block, registers: Mapping[str, range], steps: int) -> Iterator[GateArray]:
    """The block's gates, at most `CHUNK_GATES` at a time. `steps` decides whether numba is loaded."""
    program = Bytecode(block, registers)
    kernel = _expand.pick(steps)
    compiled = kernel is not _expand.interpreted
    tables: list[Any] = [program.code, program.terms, program.gates, program.slots]
    *tables, slots = [np.asarray(table, np.int64) for table in tables] if compiled else tables
    status, address, position = _FULL, 0, 0

    def fill(out: GateArray, address: int, extrapolate: bool) -> tuple[int, int, int]:
        cells, status, filled = out.reshape(-1), _PAUSED, 0
        while status == _PAUSED:
            place = address, position, filled, cells if compiled else cells.data
            status, address, filled = kernel(*tables, slots, _EQUAL_PAIRS, extrapolate, *place)
        return status, address, filled

    while status == _FULL:
        out, start, slots_at_start = np.empty((CHUNK_GATES, 4), np.int32), address, slots.copy()
        status, address, filled = fill(out, start, extrapolate=True)
        if status not in (_FULL, _FINISHED):
            # The fault may lie in an earlier iteration that was skipped, so repeat this chunk gate by gate.
            slots[:] = slots_at_start
            status, address, _ = fill(out, start, extrapolate=False)
            explain = bad_gate if status == _BAD_GATE else bad_arithmetic
            raise explain(program, list(map(int, slots)), address - 4)
        position += filled
        if filled:
            yield out[:filled]


@Kernel
def _expand(
    code: Any,
    terms: Any,
    gates: Any,
    slots: Any,
    repeats: int,
    extrapolate: bool,
    at: int,
    position: int,
    filled: int,
    out: Any,
) -> tuple[int, int, int]:
    """Run from the address `at` until `out` is full. Returns the status, `at` and `filled`.

    `position` gates came before `out`, and `filled` gates are in it already. `repeats` is `_EQUAL_PAIRS`.
    """

    def equal_pairs(start: int, end: int) -> int:
        """A gate that is given one qubit twice raises this count above that of gates of the same kinds."""
        pairs, first = np.int32(0), 4 * (start & INDEX)
        for gate in range((end - start) & INDEX):
            a, b, c = out[first + 4 * gate + 1], out[first + 4 * gate + 2], out[first + 4 * gate + 3]
            pairs = np.int32(pairs + (a == b) + (a == c) + (b == c))
        return int(pairs)

    def extend(start: int, end: int, size: int) -> None:
        """Fill these rows by x[n] = 2 x[n - period] - x[n - 2 period], where `size` divides the period."""
        row, period = start, size
        while row < end:
            if period < _LONG_PERIOD and row - start + 2 * size >= 4 * period:
                period *= 2
            new, last, older = row & INDEX, (row - period) & INDEX, (row - 2 * period) & INDEX
            for cell in range(4 * (min(period, end - row) & INDEX)):
                out[4 * new + cell] = (2 * out[4 * last + cell] - out[4 * older + cell]) & INDEX
            row += period

    for _ in range(_TIME_SLICE):
        at &= INDEX
        op, p, q, r = code[at], code[at + 1] & INDEX, code[at + 2] & INDEX, code[at + 3] & INDEX
        at += 4
        if op == SUM:
            total, size = 0, 0.0
            for term in range(q, r):
                value, weight = slots[terms[2 * (term & INDEX)] & INDEX], terms[2 * (term & INDEX) + 1]
                total += value * weight
                size += abs(float(value) * weight)
            if size > MAX_VALUE:
                return _BAD_ARITHMETIC, at, filled
            slots[p] = total
        elif op == GATES:
            if filled + q > CHUNK_GATES:
                return _FULL, at - 4, filled
            for gate in range(p, p + q):
                row, cell = (gate & INDEX) * GATE_WIDTH, 4 * (filled & INDEX)
                a = slots[gates[row + 1] & INDEX] + gates[row + 2]
                b = slots[gates[row + 5] & INDEX] + gates[row + 6]
                c = slots[gates[row + 9] & INDEX] + gates[row + 10]
                if (a | b | c) < 0 or a >= gates[row + 4] or b >= gates[row + 8] or c >= gates[row + 12]:
                    return _BAD_GATE, at, filled
                kind, a, b, c = gates[row], a + gates[row + 3], b + gates[row + 7], c + gates[row + 11]
                if int(a == b) + int(a == c) + int(b == c) != (repeats >> 2 * (kind & 31)) & 3:
                    return _BAD_GATE, at, filled
                out[cell], out[cell + 1], out[cell + 2], out[cell + 3] = kind, a, b, c
                filled += 1
        elif op == NEXT:
            if slots[q] != slots[r]:
                slots[q] += 1 if slots[q] < slots[r] else -1
                at = p
        elif op == MARK:
            slots[p], slots[p + 1] = position + filled, 0
        elif op == EXTRAPOLATE:
            # The two slots hold the position at which this iteration began, and the size of the one before.
            size = position + filled - slots[p]
            skipped = abs(slots[r] - slots[q]) - 1
            if skipped > 0 and size == slots[p + 1] and filled >= 2 * size and (extrapolate or not size):
                skipped = min(skipped, max((CHUNK_GATES - filled) // size - 1, 0)) if size else skipped
                slots[q] += skipped if slots[q] < slots[r] else -skipped
                start, filled = filled, filled + skipped * size
                extend(start, filled, size)
                if equal_pairs(start, filled) != skipped * equal_pairs(start - size, start):
                    return _BAD_GATE, at, filled
            slots[p], slots[p + 1] = position + filled, size
        elif op == CALL:
            slots[q] = at
            at = p
        elif op == RETURN:
            at = slots[q]
        elif op == JUMP_UNLESS:
            if slots[q] == 0 or (r and slots[q] < 0):
                at = p
        elif op == JUMP:
            at = p
        elif op == HALT:
            return _FINISHED, at, filled
        elif op == LESS:
            slots[p] = 1 if slots[q] < slots[r] else 0
        elif op == MIN:
            slots[p] = min(slots[q], slots[r])
        elif op == MAX:
            slots[p] = max(slots[q], slots[r])
        elif op in (DIV, MOD):
            if slots[r] == 0:
                return _BAD_ARITHMETIC, at, filled
            quotient = abs(slots[q]) // abs(slots[r])
            if (slots[q] < 0) != (slots[r] < 0):
                quotient = -quotient
            slots[p] = quotient if op == DIV else slots[q] - quotient * slots[r]
        else:
            if op != MUL and not 0 <= slots[r] <= MAX_SHIFT:
                return _BAD_ARITHMETIC, at, filled
            factor = slots[r] if op == MUL else 1 << slots[r]
            if abs(float(slots[q]) * factor) > MAX_VALUE:
                return _BAD_ARITHMETIC, at, filled
            slots[p] = slots[q] * factor
    return _PAUSED, at, filled
