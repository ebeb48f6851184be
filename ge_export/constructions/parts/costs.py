"""Toffoli counts of small pieces, taken from their gates. Parts use them to choose a method."""

from collections.abc import Callable
from typing import Literal

from ge_export.constructions.parts.matrix import Matrix
from ge_export.engine import count_gates
from ge_export.ir import Builder, Circuit
from ge_export.ir.lowering import lower


def toffolis(b: Builder, emit: Callable[[Builder], None], uncompute: str = "unitary") -> int:
    """The Toffolis of a piece of fixed size. Adds no gate to `b`."""
    trial = b.fork()
    emit(trial)
    return count_gates(lower(Circuit((), trial.block()), uncompute=uncompute)).toffoli


def operation_toffolis(
    b: Builder, matrix: Matrix, kind: Literal["add", "multiply_add"], uncompute: str = "unitary"
) -> int:
    """The Toffolis of one field operation on entries."""

    def emit(trial: Builder) -> None:
        operands = [matrix.entry(0, column) for column in range(2 if kind == "add" else 3)]
        with matrix.scratch(trial, kind) as scratch:
            getattr(matrix.arithmetic, kind)(trial, *operands, scratch)

    return toffolis(b, emit, uncompute)
