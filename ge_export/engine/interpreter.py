"""Runs bytecode to list a block's gates, and checks the qubits of each."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ge_export.engine.bytecode import (
    CALL,
    DIV,
    GATE_WIDTH,
    HALT,
    JUMP,
    JUMP_UNLESS,
    LESS,
    MAX,
    MAX_VALUE,
    MIN,
    MOD,
    MUL,
    NEXT,
    ONCE,
    PREVIOUS,
    RETURN,
    SUM,
    SWEEP,
    Bytecode,
)
from ge_export.engine.faults import bad_arithmetic, bad_gate
from ge_export.engine.kernel import INDEX, Kernel
from ge_export.ir import Block, GateKind
from ge_export.ir.expr import MAX_SHIFT
from ge_export.ir.gates import MAX_QUBITS, GateArray

CHUNK_GATES = 1 << 15

# The kernel hands control back after this many instructions, so that Ctrl-C is noticed.
_TIME_SLICE = 1 << 24
# A gate on fewer than three qubits repeats its last one. These sets of kinds, one bit for each, do not.
_HAVE_TWO_QUBITS = sum(1 << kind for kind in GateKind if kind.arity >= 2)
_HAVE_THREE_QUBITS = sum(1 << kind for kind in GateKind if kind.arity == 3)
_PAUSED, _FINISHED, _BAD_GATE, _BAD_ARITHMETIC = range(4)


def interpret(block: Block, registers: Mapping[str, range], steps: int) -> Iterator[GateArray]:
    """The block's gates, at most `CHUNK_GATES` at a time. `steps` decides whether numba is loaded."""
    program = Bytecode(block, registers)
    kernel = _expand.pick(steps)
    tables: list[Any] = [program.code, program.terms, program.gates, program.slots]
    if kernel is not _expand.interpreted:
        tables = [np.asarray(table, np.int64) for table in tables]
    status, address, done = _PAUSED, 0, 0
    while status == _PAUSED:
        out = np.empty((CHUNK_GATES, 4), np.int32)
        status, address, done, filled = kernel(*tables, address, done, out.reshape(-1))
        if status in (_BAD_GATE, _BAD_ARITHMETIC):
            slots, at = [int(slot) for slot in tables[-1]], address - 4
            raise (
                bad_gate(program, slots, at, done, CHUNK_GATES)
                if status == _BAD_GATE
                else bad_arithmetic(program, slots, at)
            )
        if filled:
            yield out[:filled]


@Kernel
def _expand(
    code: Any, terms: Any, gates: Any, slots: Any, at: int, done: int, out: Any
) -> tuple[int, int, int, int]:
    """Run until `out` is full. `done` counts the finished passes of an interrupted SWEEP.

    Returns the status, `at`, `done` and the number of gates written.
    """
    filled = 0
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
                return _BAD_ARITHMETIC, at, 0, filled
            slots[p] = total
        elif op == ONCE:
            if filled + q > CHUNK_GATES:
                return _PAUSED, at - 4, 0, filled
            for gate in range(p, p + q):
                row = (gate & INDEX) * GATE_WIDTH
                kind = gates[row]
                a = slots[gates[row + 1] & INDEX] + gates[row + 2]
                b = slots[gates[row + 6] & INDEX] + gates[row + 7]
                c = slots[gates[row + 11] & INDEX] + gates[row + 12]
                # An OR of integers is negative if any of them is.
                if (a | b | c | (gates[row + 5] - a) | (gates[row + 10] - b) | (gates[row + 15] - c)) < 0:
                    return _BAD_GATE, at, done, filled
                a, b, c = a + gates[row + 4], b + gates[row + 9], c + gates[row + 14]
                if (((a == b) | (a == c)) & (_HAVE_TWO_QUBITS >> kind)) | (
                    (b == c) & (_HAVE_THREE_QUBITS >> kind)
                ):
                    return _BAD_GATE, at, done, filled
                cell = 4 * (filled & INDEX)
                out[cell], out[cell + 1], out[cell + 2], out[cell + 3] = kind, a, b, c
                filled += 1
        elif op == SWEEP:
            passes = slots[r] - done
            if passes > CHUNK_GATES or filled + passes * q > CHUNK_GATES:
                passes = (CHUNK_GATES - filled) // q
                if passes == 0:
                    return _PAUSED, at - 4, done, filled
            for gate in range(p, p + q):
                row = (gate & INDEX) * GATE_WIDTH
                kind = gates[row]
                da = slots[gates[row + 3] & INDEX]
                db = slots[gates[row + 8] & INDEX]
                dc = slots[gates[row + 13] & INDEX]
                a = slots[gates[row + 1] & INDEX] + gates[row + 2] + done * da
                b = slots[gates[row + 6] & INDEX] + gates[row + 7] + done * db
                c = slots[gates[row + 11] & INDEX] + gates[row + 12] + done * dc
                # Operands move in equal steps, so the first and last pass bound all the others.
                ea, eb, ec = a + (passes - 1) * da, b + (passes - 1) * db, c + (passes - 1) * dc
                if (
                    (a | b | c | ea | eb | ec) < 0
                    or max(a, ea) > gates[row + 5]
                    or max(b, eb) > gates[row + 10]
                    or max(c, ec) > gates[row + 15]
                    or (passes > 1 and (abs(da) | abs(db) | abs(dc)) > MAX_QUBITS)
                ):
                    return _BAD_GATE, at, done, filled
                a, b, c = a + gates[row + 4], b + gates[row + 9], c + gates[row + 14]
                first_repeats = last_repeats = False
                position = filled + gate - p
                for _ in range(passes):
                    first_repeats |= (a == b) | (a == c)
                    last_repeats |= b == c
                    cell = 4 * (position & INDEX)
                    out[cell], out[cell + 1], out[cell + 2], out[cell + 3] = kind, a, b, c
                    a, b, c, position = a + da, b + db, c + dc, position + q
                if (first_repeats & (_HAVE_TWO_QUBITS >> kind)) | (
                    last_repeats & (_HAVE_THREE_QUBITS >> kind)
                ):
                    return _BAD_GATE, at, done, filled
            filled += passes * q
            done += passes
            if done < slots[r]:
                return _PAUSED, at - 4, done, filled
            done = 0
        elif op in (NEXT, PREVIOUS):
            if slots[q] != slots[r]:
                slots[q] += 1 if op == NEXT else -1
                at = p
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
            return _FINISHED, at, 0, filled
        elif op == LESS:
            slots[p] = 1 if slots[q] < slots[r] else 0
        elif op == MIN:
            slots[p] = min(slots[q], slots[r])
        elif op == MAX:
            slots[p] = max(slots[q], slots[r])
        elif op in (DIV, MOD):
            if slots[r] == 0:
                return _BAD_ARITHMETIC, at, 0, filled
            quotient = abs(slots[q]) // abs(slots[r])
            if (slots[q] < 0) != (slots[r] < 0):
                quotient = -quotient
            slots[p] = quotient if op == DIV else slots[q] - quotient * slots[r]
        else:
            if op != MUL and not 0 <= slots[r] <= MAX_SHIFT:
                return _BAD_ARITHMETIC, at, 0, filled
            factor = slots[r] if op == MUL else 1 << slots[r]
            if abs(float(slots[q]) * factor) > MAX_VALUE:
                return _BAD_ARITHMETIC, at, 0, filled
            slots[p] = slots[q] * factor
    return _PAUSED, at, done, filled
