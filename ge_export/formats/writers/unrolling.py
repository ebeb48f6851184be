"""Lists a small circuit as nodes, where some calls must stay calls."""

from collections.abc import Callable, Iterator, Mapping

from ge_export.ir import Block, Call, Gate, If, Loop, Qubit, Routine, Tape, Within, evaluate, invert


def unrolled(block: Block, keep: Callable[[Routine], bool]) -> Iterator[Gate | Call]:
    """The gates, and the calls of the routines to `keep`, in order and with plain integers as indices."""

    def visit(nodes: Block, values: Mapping[str, int]) -> Iterator[Gate | Call]:
        for node in nodes:
            match node:
                case Gate():
                    qubits = (Qubit(each.register, evaluate(each.index, values)) for each in node.qubits)
                    yield Gate(node.kind, tuple(qubits))
                case Call(routine=routine):
                    arguments = tuple(evaluate(argument, values) for argument in node.arguments)
                    if keep(routine):
                        yield Call(routine, arguments, node.inverse)
                    else:
                        yield from visit(node.block(), dict(zip(routine.parameters, arguments, strict=True)))
                case Loop():
                    passes = range(evaluate(node.start, values), evaluate(node.stop, values))
                    for value in reversed(passes) if node.reverse else passes:
                        yield from visit(node.body, {**values, node.variable: value})
                case If():
                    yield from visit(
                        node.body if evaluate(node.condition, values) else node.otherwise, values
                    )
                case Within():
                    yield from visit(node.compute + node.action + invert(node.compute), values)
                case Tape():
                    raise TypeError("a Tape must be turned into nodes first")

    return visit(block, {})
