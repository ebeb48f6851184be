"""What the classical instructions of a QIR program compute.

A value is an integer, an expression in loop counters and parameters, an angle, a `Cell` or an `Outcome`.
Anything else is text, which is refused only where a gate or a loop depends on it.
"""

import operator
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ge_export.formats.readers.faults import Fault
from ge_export.formats.readers.qir.calls import SUPPORTED
from ge_export.formats.readers.qir.instructions import Instruction
from ge_export.formats.readers.source.integers import OPERATORS, operate
from ge_export.ir import Int

UNKNOWN = "a value that is known only when the program runs"

_SIGNED = {"add": "+", "sub": "-", "mul": "*", "sdiv": "/", "srem": "%", "shl": "<<", "select": "?"}
_SIGNED |= {"eq": "==", "ne": "!=", "slt": "<", "sle": "<=", "sgt": ">", "sge": ">="}
_ON_BITS: dict[str, Callable[[int, int], int]] = {
    **{"and": operator.and_, "or": operator.or_, "xor": operator.xor, "lshr": operator.rshift},
    **{"udiv": operator.floordiv, "urem": operator.mod},
    **{"ult": operator.lt, "ule": operator.le, "ugt": operator.gt, "uge": operator.ge},
}
"""These take their operands as unsigned. The IR has no such operators, so they need plain integers."""
_CASTS = ("inttoptr", "bitcast", "zext")
_OTHERS = ("ashr", "sext", "trunc", "ptrtoint", "sitofp", "fptosi", "fadd", "fsub", "fmul", "fdiv", "fcmp")


class Cell(NamedTuple):
    """A place in memory: an element of a global array, of an array of qubits, or a local variable."""

    base: object
    offset: int = 0


class Outcome(NamedTuple):
    """An integer that depends on one measurement and on nothing else."""

    measurement: object
    cases: tuple[int, int]
    """Its value for the outcomes 0 and 1."""


def compute(step: Instruction, operands: Sequence[Any]) -> Any:
    opcode = step.opcode
    if opcode not in _SIGNED and opcode not in _ON_BITS and opcode not in _CASTS and opcode not in _OTHERS:
        raise Fault(f"found the instruction {opcode}. {SUPPORTED}")
    if measurement := next((each.measurement for each in operands if isinstance(each, Outcome)), None):
        cases = [[_given(measurement, outcome, each) for each in operands] for outcome in (0, 1)]
        if any(isinstance(each, Outcome) for each in cases[0]):
            return UNKNOWN
        return merged(measurement, *(compute(step, each) for each in cases))
    if opcode == "select" and isinstance(operands[0], int):
        return operands[1 if operands[0] else 2]
    width = step.width
    if opcode in _CASTS:
        return operands[0] if width in (1, 64) else UNKNOWN
    if all(isinstance(each, int) for each in operands):
        return _on_integers(opcode, operands, width)
    if opcode in _SIGNED and all(isinstance(each, Int) for each in operands):
        # A narrower integer may wrap around, which an expression cannot.
        return operate(OPERATORS[_SIGNED[opcode]], *operands) if "i64 " in step.detail else UNKNOWN
    return UNKNOWN


def merged(measurement: object, on_zero: Any, on_one: Any) -> Any:
    """The value after a branch. `measurement` is None if the branch was on something else."""
    on_zero, on_one = _given(measurement, 0, on_zero), _given(measurement, 1, on_one)
    if on_zero is on_one or (isinstance(on_zero, int | float) and repr(on_zero) == repr(on_one)):
        return on_zero
    are_integers = isinstance(on_zero, int) and isinstance(on_one, int)
    return Outcome(measurement, (on_zero, on_one)) if measurement and are_integers else UNKNOWN


def _given(measurement: object, outcome: int, value: Any) -> Any:
    return value.cases[outcome] if isinstance(value, Outcome) and value.measurement is measurement else value


def _on_integers(opcode: str, operands: Sequence[int], width: int) -> int | str:
    """An i1 is 0 or 1, and wider integers are signed."""
    size = 1 << width
    try:
        if opcode in _SIGNED:
            result = int(OPERATORS[_SIGNED[opcode]](*operands))  # type: ignore[arg-type]
        elif opcode in _ON_BITS:
            result = int(_ON_BITS[opcode](operands[0] % size, operands[1] % size))
        else:
            return operands[0] >> operands[1] if opcode == "ashr" else UNKNOWN
    except (ArithmeticError, ValueError):
        return UNKNOWN
    return result % 2 if width == 1 else (result + size // 2) % size - size // 2
