"""Unrolls a block into nodes, one at a time. For gates in bulk, `engine.gate_chunks` is far quicker."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

from ge_export.ir.expr import evaluate
from ge_export.ir.nodes import Block, Call, Gate, If, Loop, Routine, Tape, Within, invert
from ge_export.ir.qubits import Qubit


def unrolled(block: Block, keep: Callable[[Routine], object]) -> Iterator[Gate | Call | Tape]:
    """The gates, tapes and calls of the routines to `keep`, in order and with plain integers as indices."""

    def visit(nodes: Block, values: Mapping[str, int]) -> Iterator[Gate | Call | Tape]:
        for node in nodes:
            match node:
                case Gate():
                    qubits = (Qubit(each.register, evaluate(each.index, values)) for each in node.qubits)
                    yield replace(node, qubits=tuple(qubits))
                case Call(routine=routine):
                    arguments = tuple(evaluate(argument, values) for argument in node.arguments)
                    if keep(routine):
                        yield Call(routine, arguments, node.inverse)
                    else:
                        yield from visit(node.block(), dict(zip(routine.parameters, arguments, strict=True)))
                case Loop():
                    counts = range(evaluate(node.start, values), evaluate(node.stop, values))
                    for count in reversed(counts) if node.reverse else counts:
                        yield from visit(node.body, {**values, node.variable: count})
                case If():
                    branch = node.body if evaluate(node.condition, values) else node.otherwise
                    yield from visit(branch, values)
                case Within():
                    yield from visit(node.compute + node.action + invert(node.compute), values)
                case Tape():
                    yield node

    return visit(block, {})
