"""A small structured language for quantum circuits. It knows no field and no file format."""

from ge_export.ir.ancillas import Lanes
from ge_export.ir.builder import Builder
from ge_export.ir.circuit import Circuit
from ge_export.ir.decorator import routine
from ge_export.ir.expr import (
    Expr,
    Int,
    ceil_divide,
    evaluate,
    less,
    maximum,
    minimum,
    power_of_two,
    same,
    variable,
)
from ge_export.ir.gates import GateKind
from ge_export.ir.nodes import (
    Block,
    Call,
    Gate,
    If,
    Loop,
    Node,
    Operation,
    Routine,
    Tape,
    Within,
    invert,
    routines,
    walk,
)
from ge_export.ir.qubits import Operand, Qubit, Register, Role, borrowed, kept, updated, zero

__all__ = [
    "Block",
    "Builder",
    "Call",
    "Circuit",
    "Expr",
    "Gate",
    "GateKind",
    "If",
    "Int",
    "Lanes",
    "Loop",
    "Node",
    "Operand",
    "Operation",
    "Qubit",
    "Register",
    "Role",
    "Routine",
    "Tape",
    "Within",
    "borrowed",
    "ceil_divide",
    "evaluate",
    "invert",
    "kept",
    "less",
    "maximum",
    "minimum",
    "power_of_two",
    "routine",
    "routines",
    "same",
    "updated",
    "variable",
    "walk",
    "zero",
]
