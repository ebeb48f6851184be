"""A slow and obvious interpreter for the IR, as the oracle for the engine and the writers."""

import math

from hypothesis import strategies as st

from ge_export.ir import (
    Call,
    Circuit,
    Gate,
    GateKind,
    If,
    Loop,
    Qubit,
    Register,
    Routine,
    Within,
    less,
    maximum,
    minimum,
    power_of_two,
    variable,
)

OPERATORS = {
    "mul": lambda a, b: a * b,
    "div": lambda a, b: math.trunc(a / b),
    "mod": lambda a, b: int(math.fmod(a, b)),
    "min": min,
    "max": max,
    "less": lambda a, b: 1 if a < b else 0,
    "shift": lambda a, b: a * 2**b,
}

INVERSES = {"S": "SDG", "SDG": "S", "T": "TDG", "TDG": "T"}
CLASSICAL = tuple(GateKind[name] for name in ("X", "CX", "CCX", "SWAP", "CSWAP"))
UNITARY = (*CLASSICAL, *(GateKind[name] for name in ("H", "Z", "CZ", "S", "SDG", "T", "TDG")))


def value(expression, names):
    if isinstance(expression, int):
        return expression
    total = expression.constant
    for atom, weight in expression.terms:
        if isinstance(atom, str):
            total += weight * names[atom]
        else:
            total += weight * OPERATORS[atom.operator](value(atom.left, names), value(atom.right, names))
    return total


def list_gates(circuit, inverse=False):
    """Pairs of a gate's name and its qubit numbers."""
    starts, qubits = {}, 0
    for register in circuit.registers:
        starts[register.name], qubits = qubits, qubits + register.size

    def unroll(block, names, backwards):
        gates = []
        for node in block[::-1] if backwards else block:
            if isinstance(node, Gate):
                name = INVERSES.get(node.kind.name, node.kind.name) if backwards else node.kind.name
                gates.append((name, [starts[q.register] + value(q.index, names) for q in node.qubits]))
            elif isinstance(node, Call):
                arguments = [value(argument, names) for argument in node.arguments]
                inner = dict(zip(node.routine.parameters, arguments, strict=True))
                inverse = node.inverse != backwards
                if inverse and node.routine.undo is not None:
                    gates += unroll(node.routine.undo, inner, False)
                else:
                    gates += unroll(node.routine.body, inner, inverse)
            elif isinstance(node, Loop):
                passes = list(range(value(node.start, names), value(node.stop, names)))
                for count in passes[::-1] if node.reverse != backwards else passes:
                    gates += unroll(node.body, {**names, node.variable: count}, backwards)
            elif isinstance(node, If):
                gates += unroll(
                    node.body if value(node.condition, names) else node.otherwise, names, backwards
                )
            else:
                gates += unroll(node.compute, names, False)
                gates += unroll(node.action, names, backwards)
                gates += unroll(node.compute, names, True)
        return gates

    return unroll(circuit.body, {}, inverse)


def apply_gates(gates, bits):
    bits = list(bits)
    for name, qubits in gates:
        targets = 2 if name.endswith("SWAP") else 1
        if all(bits[control] for control in qubits[:-targets]):
            if targets == 1:
                bits[qubits[-1]] ^= 1
            else:
                bits[qubits[-1]], bits[qubits[-2]] = bits[qubits[-2]], bits[qubits[-1]]
    return bits


SIZE = 7
REGISTERS = tuple(Register(name, SIZE) for name in ("a", "b", "c"))


@st.composite
def integers(draw, names, depth=2):
    leaves = st.sampled_from([*range(-2, 5), *map(variable, names * 4)])
    if not depth or not names or draw(st.booleans()):
        return draw(leaves)
    left, right = draw(integers(names, depth - 1)), draw(integers(names, depth - 1))
    positive, symbolic = maximum(right, 1), left + 9 * variable(names[0])
    options = [left + right, left - right, left * right, minimum(left, right), less(left, right)]
    options += [symbolic // positive, symbolic % positive, power_of_two(minimum(positive, 3))]
    return draw(st.sampled_from(options))


@st.composite
def blocks(draw, names, routines, depth, kinds):
    def small():
        return minimum(maximum(draw(integers(names)), -1), 4)

    def index():
        if names and names[-1].startswith("i") and draw(st.booleans()):
            return draw(st.sampled_from([variable(names[-1]) + 1, 4 - variable(names[-1])]))
        return small() + 2

    nodes = []
    for _ in range(draw(st.integers(1, 3))):
        choice = draw(
            st.sampled_from(["gate", "call", "loop", "loop", "if", "within"] if depth else ["gate"])
        )
        if choice == "call" and routines:
            nodes.append(Call(draw(st.sampled_from(routines)), (small(), small()), draw(st.booleans())))
        elif choice == "loop":
            body = draw(blocks([*names, f"i{depth}"], routines, depth - 1, kinds))
            nodes.append(Loop(f"i{depth}", small(), small(), body, draw(st.booleans())))
        elif choice in ("if", "within"):
            parts = [draw(blocks(names, routines, depth - 1, kinds)) for _ in range(2)]
            nodes.append(If(draw(integers(names)), *parts) if choice == "if" else Within(*parts))
        else:
            kind = draw(st.sampled_from(kinds))
            registers = draw(st.permutations("abc"))[: kind.arity]
            nodes.append(Gate(kind, tuple(Qubit(register, index()) for register in registers)))
    return tuple(nodes)


@st.composite
def circuits(draw, kinds=CLASSICAL, undo=False):
    """Circuits whose qubits are all in order. With `undo`, a routine may be undone by gates of any kind."""
    routines = []
    for _ in range(draw(st.integers(0, 2))):
        body, undoing = draw(blocks(["x", "y"], list(routines), 1, kinds)), None
        if undo and draw(st.booleans()):
            undoing = draw(
                blocks(["x", "y"], [], 0, tuple(GateKind)) | blocks(["x", "y"], list(routines), 1, kinds)
            )
        routines.append(Routine("part", ("x", "y"), body, undo=undoing))
    return Circuit(REGISTERS, draw(blocks([], routines, 2, kinds)))
