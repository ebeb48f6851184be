"""Applies classical gates to a narrow sliced state, with each qubit's words as a few vectors."""

import functools
from collections.abc import Iterator, Sequence

import numpy as np

from ge_export.engine.native.machine import MachineCode
from ge_export.engine.slicing import SlicedState
from ge_export.ir import GateKind
from ge_export.ir.gates import GateArray

MAX_WORDS = 8
"""On a wider state, a loop over the words is as quick."""

# What each action computes from the qubits a, b and c, and which of them it replaces by `$new.a` and so on.
# The steps are repeated for each vector: `$` starts a name of its own, and `ROW` is its type.
_ACTIONS: dict[str, tuple[Sequence[str], str]] = {
    # X, CX and CCX share an action, since field arithmetic mixes them in an order that the processor cannot
    # predict. A row repeats its last qubit, so c is the target. A control that is not there counts as ones.
    "flip": (
        [
            "$first = or ROW $a, $lacks.first",
            "$second = or ROW $b, $lacks.second",
            "$change = and ROW $first, $second",
            "$new.c = xor ROW $c, $change",
        ],
        "c",
    ),
    "swap": (["$new.a = or ROW $b, $b", "$new.b = or ROW $a, $a"], "ab"),
    "cswap": (
        [
            "$unequal = xor ROW $b, $c",
            "$change = and ROW $a, $unequal",
            "$new.b = xor ROW $b, $change",
            "$new.c = xor ROW $c, $change",
        ],
        "bc",
    ),
}
_ACTION_OF = {
    GateKind.X: "flip",
    GateKind.CX: "flip",
    GateKind.CCX: "flip",
    GateKind.SWAP: "swap",
    GateKind.CSWAP: "cswap",
}

# `%arguments` holds the gates' address, their number and the state's address.
_LOOP = """
define i64 @main(ptr %arguments) nounwind {
entry:
  %gates = load ptr, ptr %arguments
  %count.at = getelementptr i64, ptr %arguments, i64 1
  %count = load i64, ptr %count.at
  %state.at = getelementptr i64, ptr %arguments, i64 2
  %state = load ptr, ptr %state.at
  br label %test
next:
  %after = add i64 %i, 1
  br label %test
test:
  %i = phi i64 [0, %entry], [%after, %next]
  %done = icmp eq i64 %i, %count
  br i1 %done, label %end, label %gate
end:
  ret i64 %i
gate:
  %kind.at = getelementptr [4 x i32], ptr %gates, i64 %i
  %kind = load i32, ptr %kind.at
  ; The kind of X, CX or CCX is its number of controls. `lacks` is all ones for a control that is not there.
  %controls = zext i32 %kind to i64
  %past.first = sub i64 %controls, 1
  %lacks.first = ashr i64 %past.first, 63
  %past.second = sub i64 %controls, 2
  %lacks.second = ashr i64 %past.second, 63
"""


def permute(gates: GateArray, state: SlicedState) -> int:
    """Returns the number of gates that it applied: it stops at one that is not classical."""
    assert state.flags.c_contiguous and state.dtype == np.uint64
    gates = np.ascontiguousarray(gates, np.int32)
    arguments = np.array([gates.ctypes.data, len(gates), state.ctypes.data], np.uint64)
    return _compiled(state.shape[1])(arguments.ctypes.data)


@functools.cache
def _compiled(words: int) -> MachineCode:
    lines = [_LOOP]
    for column, qubit in enumerate("abc", 1):
        lines += [
            f"%{qubit}.cell = getelementptr i32, ptr %kind.at, i64 {column}",
            f"%{qubit}.number = load i32, ptr %{qubit}.cell",
            f"%{qubit}.at = getelementptr [{words} x i64], ptr %state, i32 %{qubit}.number",
        ]
    cases = " ".join(f"i32 {int(kind)}, label %{action}" for kind, action in _ACTION_OF.items())
    lines.append(f"switch i32 %kind, label %end [{cases}]")
    for action in _ACTIONS:
        lines += [
            f"{action}:",
            *(_on_vector(action, *vector) for vector in _vectors(words)),
            "br label %next",
        ]
    return MachineCode("\n".join([*lines, "}"]))


def _vectors(words: int) -> Iterator[tuple[int, int]]:
    """The first word and the length of each. LLVM makes slow code for a length that is no power of two."""
    start = 0
    for length in (1 << bit for bit in reversed(range(words.bit_length()))):
        if words & length:
            yield start, length
            start += length


def _on_vector(action: str, start: int, length: int) -> str:
    steps, changed = _ACTIONS[action]
    lines = []
    for qubit in "abc":
        lines += [
            f"${qubit}.at = getelementptr i64, ptr %{qubit}.at, i64 {start}",
            f"${qubit} = load ROW, ptr ${qubit}.at, align 8",
        ]
    for mask in ("lacks.first", "lacks.second"):
        lines += [
            f"${mask}.word = insertelement ROW poison, i64 %{mask}, i32 0",
            f"${mask} = shufflevector ROW ${mask}.word, ROW poison, <{length} x i32> zeroinitializer",
        ]
    lines += [*steps, *(f"store ROW $new.{qubit}, ptr ${qubit}.at, align 8" for qubit in changed)]
    return "\n".join(lines).replace("$", f"%{action}{start}.").replace("ROW", f"<{length} x i64>")
