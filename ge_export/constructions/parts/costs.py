"""Toffoli counts of small pieces, taken from their gates. Parts use them to choose a method."""

from collections.abc import Callable
from typing import Literal

from ge_export.arithmetic import Arithmetic
from ge_export.constructions.parts.matrix import Matrix
from ge_export.engine import count_gates
from ge_export.ir import Builder, Circuit
from ge_export.ir.lowering import lower

_Kind = Literal["add", "multiply_add"]
_counted: dict[tuple[Arithmetic, _Kind, str], int] = {}


def toffolis(b: Builder, emit: Callable[[Builder], None], uncompute: str = "unitary") -> int:
    """The Toffolis of a piece of fixed size. Adds no gate to `b`."""
    trial = b.fork()
    emit(trial)
    return count_gates(lower(Circuit((), trial.block()), uncompute=uncompute)).toffoli


def operation_toffolis(b: Builder, matrix: Matrix, kind: _Kind, uncompute: str = "unitary") -> int:
    """The Toffolis of one field operation on entries."""

    def emit(trial: Builder) -> None:
        operands = [matrix.entry(0, column) for column in range(2 if kind == "add" else 3)]
        with matrix.scratch(trial, kind) as scratch:
            getattr(matrix.arithmetic, kind)(trial, *operands, scratch)

    key = matrix.arithmetic, kind, uncompute
    if key not in _counted:
        _counted[key] = toffolis(b, emit, uncompute)
    return _counted[key]
