"""Cuts a circuit into its stages, for traces and drawings."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from ge_export.ir import Block, Call, Circuit, Gate, If, Loop, Qubit, Within, evaluate, invert


@dataclass(frozen=True)
class Stage:
    """A piece of a circuit, on the same registers."""

    name: str
    column: int | None
    """The routine's parameter j, if it has one."""
    circuit: Circuit

    def __str__(self) -> str:
        return self.name if self.column is None else f"{self.name}, column {self.column}"


def stages(circuit: Circuit) -> Iterator[Stage]:
    """The calls of stage routines, in order. A gate outside any is a stage of its own, named "gate"."""

    def unroll(block: Block, values: Mapping[str, int]) -> Iterator[Stage]:
        for node in block:
            match node:
                case Call(routine=routine):
                    arguments = tuple(evaluate(argument, values) for argument in node.arguments)
                    inner = dict(zip(routine.parameters, arguments, strict=True))
                    if routine.stage:
                        piece = Circuit(circuit.registers, (Call(routine, arguments, node.inverse),))
                        name = f"undo {routine.stage}" if node.inverse else routine.stage
                        yield Stage(name, inner.get("j"), piece)
                    else:
                        yield from unroll(node.block(), inner)
                case Loop():
                    passes = range(evaluate(node.start, values), evaluate(node.stop, values))
                    for value in reversed(passes) if node.reverse else passes:
                        yield from unroll(node.body, {**values, node.variable: value})
                case If():
                    yield from unroll(
                        node.body if evaluate(node.condition, values) else node.otherwise, values
                    )
                case Within():
                    yield from unroll(node.compute + node.action + invert(node.compute), values)
                case Gate():
                    qubits = tuple(
                        Qubit(qubit.register, evaluate(qubit.index, values)) for qubit in node.qubits
                    )
                    yield Stage("gate", None, Circuit(circuit.registers, (replace(node, qubits=qubits),)))
                case _:
                    yield Stage("gates", None, Circuit(circuit.registers, (node,)))

    return unroll(circuit.body, {})
