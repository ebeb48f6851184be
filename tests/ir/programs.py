"""Random programs, each run twice: through the builder, and as plain Python that lists its gates."""

import functools
import operator

from hypothesis import strategies as st

from ge_export.ir import Builder, Qubit, maximum, minimum, routine

SIZES = {"a": 9, "b": 5}
ARITY = {"x": 1, "t": 1, "sdg": 1, "h": 1, "cx": 2, "cz": 2, "ccx": 3, "cswap": 3}
INVERSE = {"t": "tdg", "tdg": "t", "s": "sdg", "sdg": "s"}
NAMES = ("i", "j")  # Few, so that loops and parameters often share a name.
COMPARISONS = ("eq", "ne", "lt", "le", "gt", "ge")


@functools.cache
def integers(names):
    leaves = st.sampled_from([*range(5), *names * 4])
    operators = st.sampled_from(["add", "add", "sub", "mul", "min", "max", "half", "wrap", *COMPARISONS])
    return st.recursive(leaves, lambda inner: st.tuples(operators, inner, inner), max_leaves=3)


def value(formula, names, smaller=min, larger=max):
    if not isinstance(formula, tuple):
        return names.get(formula, formula)
    name, (left, right) = formula[0], (value(each, names, smaller, larger) for each in formula[1:])
    if name in ("half", "wrap"):
        return larger(left, 0) // 2 if name == "half" else larger(left, 0) % 3
    return {"min": smaller, "max": larger}.get(name, getattr(operator, name, None))(left, right)


@st.composite
def statements(draw, names=(), depth=3):
    block = []
    for _ in range(draw(st.integers(1, 2))):
        kind = draw(st.sampled_from(["gate", "loop", "loop", "when", "inverted", "within", "call"]))
        if kind == "gate" or not depth:
            gate = draw(st.sampled_from(list(ARITY)))
            qubits = [(draw(st.sampled_from("aab")), draw(integers(names))) for _ in range(ARITY[gate])]
            block.append(("gate", gate, qubits))
        elif kind == "loop":
            name = draw(st.sampled_from(NAMES))
            ends = draw(integers(names)), draw(integers(names))
            block.append((kind, name, *ends, draw(statements((*names, name), depth - 1))))
        elif kind == "call":
            arguments = draw(integers(names)), draw(integers(names))
            block.append((kind, *arguments, draw(st.booleans()), draw(statements(NAMES, depth - 1))))
        elif kind == "when":
            block.append((kind, draw(integers(names)), draw(statements(names, depth - 1))))
        elif kind == "inverted":
            block.append((kind, draw(statements(names, depth - 1))))
        else:  # Around an empty action the builder would leave everything out.
            action = [*draw(statements(names, depth - 1)), ("gate", "x", [("b", 0)])]
            block.append((kind, draw(statements(names, depth - 1)), action))
    return block


def interpret(block, names):
    gates = []
    for kind, *rest in block:
        if kind == "gate":
            gates.append((rest[0], [(register, int(value(index, names))) for register, index in rest[1]]))
        elif kind == "loop":
            for count in range(value(rest[1], names), value(rest[2], names)):
                gates += interpret(rest[3], {**names, rest[0]: count})
        elif kind == "call":
            gates += interpret(rest[3], {"i": value(rest[0], names), "j": value(rest[1], names)})
        elif kind == "when":
            gates += interpret(rest[1], names) if value(rest[0], names) else []
        elif kind == "inverted":
            gates += undone(interpret(rest[0], names))
        else:
            gates += interpret(rest[0], names) + interpret(rest[1], names) + undone(interpret(rest[0], names))
    return gates


def undone(gates):
    return [(INVERSE.get(name, name), qubits) for name, qubits in reversed(gates)]


def is_faulty(gates):
    return any(
        len(set(qubits)) < len(qubits) or any(not 0 <= index < SIZES[register] for register, index in qubits)
        for _, qubits in gates
    )


def emit(b: Builder, block, names):
    def symbolic(formula):
        return value(formula, names, minimum, maximum)

    for kind, *rest in block:
        if kind == "gate":
            getattr(b, rest[0])(*(Qubit(register, symbolic(index)) for register, index in rest[1]))
        elif kind == "loop":
            with b.loop(rest[0], symbolic(rest[1]), symbolic(rest[2])) as count:
                emit(b, rest[3], {**names, rest[0]: count})
        elif kind == "call":
            part = routine("part")(lambda b, i, j, body=rest[3]: emit(b, body, {"i": i, "j": j}))
            if rest[2]:
                part(b, symbolic(rest[0]), j=symbolic(rest[1]))
            else:
                part(b, symbolic(rest[0]), symbolic(rest[1]))
        elif kind == "when":
            with b.when(symbolic(rest[0])):
                emit(b, rest[1], names)
        elif kind == "inverted":
            with b.inverted():
                emit(b, rest[0], names)
        else:
            with b.within():
                emit(b, rest[0], names)
            with b.apply():
                emit(b, rest[1], names)
