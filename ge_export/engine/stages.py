"""Cuts a circuit into its stages, for traces and drawings."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import cast

from ge_export.ir import Call, Circuit, Gate
from ge_export.ir.unrolling import unrolled


@dataclass(frozen=True)
class Stage:
    """A piece of a circuit, on the same registers."""

    name: str
    """The routine's `stage`, after "undo" if it runs backwards."""
    column: int | None
    """The routine's parameter j, if it has one."""
    circuit: Circuit
    """The one call or gate."""

    def __str__(self) -> str:
        return self.name if self.column is None else f"{self.name}, column {self.column}"


def stages(circuit: Circuit) -> Iterator[Stage]:
    """The calls of stage routines, in order. A gate outside any is a stage of its own, named "gate"."""
    for node in unrolled(circuit.body, keep=lambda routine: routine.stage):
        piece = Circuit(circuit.registers, (node,))
        if isinstance(node, Call):
            column = dict(zip(node.routine.parameters, node.arguments, strict=True)).get("j")
            name = f"undo {node.routine.stage}" if node.inverse else str(node.routine.stage)
            yield Stage(name, cast(int | None, column), piece)
        else:
            yield Stage("gate" if isinstance(node, Gate) else "gates", None, piece)
