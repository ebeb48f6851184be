"""Applies classical gates to a narrow sliced state, with each qubit's words as one vector."""

import functools
from collections.abc import Sequence

import numpy as np

from ge_export.engine.native.machine import MachineCode
from ge_export.engine.slicing import SlicedState
from ge_export.ir import GateKind
from ge_export.ir.gates import GateArray

MAX_WORDS = 8
"""On a wider state, a loop over the words is as quick."""

# What each kind computes from its qubits a, b and c, and which of them it replaces by `%new.a` and so on.
_ACTIONS: dict[GateKind, tuple[Sequence[str], str]] = {
    GateKind.X: (["%new.a = xor ROW %a, splat (i64 -1)"], "a"),
    GateKind.CX: (["%new.b = xor ROW %b, %a"], "b"),
    GateKind.CCX: (["%both = and ROW %a, %b", "%new.c = xor ROW %c, %both"], "c"),
    GateKind.SWAP: (["%new.a = or ROW %b, %b", "%new.b = or ROW %a, %a"], "ab"),
    GateKind.CSWAP: (
        [
            "%unequal = xor ROW %b, %c",
            "%change = and ROW %a, %unequal",
            "%new.b = xor ROW %b, %change",
            "%new.c = xor ROW %c, %change",
        ],
        "bc",
    ),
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
            f"%{qubit} = load ROW, ptr %{qubit}.at, align 8",
        ]
    cases = " ".join(f"i32 {int(kind)}, label %{kind.name}" for kind in _ACTIONS)
    lines.append(f"switch i32 %kind, label %end [{cases}]")
    for kind, (steps, changed) in _ACTIONS.items():
        stores = [f"store ROW %new.{qubit}, ptr %{qubit}.at, align 8" for qubit in changed]
        block = "\n".join([f"{kind.name}:", *steps, *stores, "br label %next"])
        lines.append(block.replace("%new.", f"%{kind.name}."))  # A name may be assigned only once.
    return MachineCode("\n".join([*lines, "}"]).replace("ROW", f"<{words} x i64>"))
