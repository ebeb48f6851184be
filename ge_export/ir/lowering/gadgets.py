"""The gates that stand for one Toffoli with controls a and b and target c."""

import functools
from typing import Literal

from ge_export.ir import Block, Gate, GateKind, Qubit, Routine, variable
from ge_export.ir.gates import Part

GadgetName = Literal["toffoli", "relative_phase_toffoli", "logical_and"]
FULL_TOFFOLI: GadgetName = "toffoli"
"""The gadget of 7 T gates."""


def _parts(text: str) -> tuple[Part, ...]:
    gates = (gate.split() for gate in text.split(","))
    return tuple((GateKind[name], tuple(map("abc".index, operands))) for name, *operands in gates)


# Between Hadamards on c, a Toffoli is the sign (-1)^(abc), and with ^ for XOR
# 4abc = a + b + c - (a^b) - (a^c) - (b^c) + (a^b^c). Each term is a T or its inverse on that parity.
# The order, at T-depth 3, is that of Amy, Maslov, Mosca and Roetteler (2013).
TOFFOLI = _parts(
    "H c, T a, T b, T c, CX b a, CX c b, CX a c, TDG b, CX a b, "
    "TDG a, TDG b, T c, CX c b, CX a c, CX b a, H c"
)

# Only the four terms that hold c, at T-depth 2. What is left out is a phase that depends on the bits.
_RELATIVE_PHASE = _parts("H c, T c, CX a c, CX b c, CX c a, CX c b, TDG a, TDG b, T c, CX c a, CX c b, H c")

# If c starts at zero, that phase is (-i)^(ab), and c ends as ab, so one S removes it (Gidney, 2018).
_AND = (*_RELATIVE_PHASE, *_parts("S c"))

# Measuring c = ab after a Hadamard leaves the sign (-1)^(ab) if the outcome is 1 (Jones, 2013).
_MEASURED_UNDOING = _parts("H c, MEASURE c, CZ_IF c a b, RESET c")

_GADGETS = {
    "toffoli": (TOFFOLI, "A Toffoli in 7 T gates."),
    "relative_phase_toffoli": (_RELATIVE_PHASE, "A Toffoli in 4 T gates, up to a phase that cancels later."),
    "logical_and": (_AND, "Writes the AND of a and b into c, which starts at zero."),
}


@functools.lru_cache(maxsize=1024)
def gadget(name: GadgetName, registers: tuple[str, ...], *, clifford_t: bool, measured: bool) -> Routine:
    """A routine whose parameters are the indices of a, b and c in these registers."""
    qubits = tuple(Qubit(register, variable(index)) for register, index in zip(registers, "abc", strict=True))

    def block(parts: tuple[Part, ...]) -> Block:
        return tuple(Gate(kind, tuple(qubits[at] for at in operands)) for kind, operands in parts)

    parts, summary = _GADGETS[name]
    body = block(parts) if clifford_t else (Gate(GateKind.CCX, qubits, zero="before"),)
    undo = block(_MEASURED_UNDOING) if measured and name == "logical_and" else None
    return Routine(name, ("a", "b", "c"), body, summary, undo=undo, gadget=True)
