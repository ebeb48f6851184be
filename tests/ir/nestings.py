"""Random nestings of ancillas, `within` and ANDs, with a plain model of what each one means.

The model gives every ancilla a qubit of its own, and skips the inputs on which a program breaks a promise.
"""

import cmath
import itertools
from collections import defaultdict
from contextlib import nullcontext

from ge_export.ir import Builder, Qubit, routine, updated

DATA = 5
ARITY = {"x": 1, "cx": 2, "ccx": 3, "logical_and": 3, "undo_and": 3, "mcx": 4, "cswap": 3, "swap": 2}
ARITY |= {"z": 1, "cz": 2, "s": 1, "t": 1, "h": 1}
GATES = [*ARITY, "x", "x", "cx", *["ccx", "logical_and"] * 3, "mcx"]
EIGHTHS = {"z": 4, "cz": 4, "cz_if": 4, "s": 2, "sdg": 6, "t": 1, "tdg": 7}
INVERSE = {"s": "sdg", "t": "tdg", "logical_and": "undo_and", "undo_and": "logical_and"}
KINDS = [
    *["gate"] * 3,
    *["within"] * 3,
    "ancilla",
    "ancilla",
    "between",
    "routine",
    "place",
    "inverted",
    "loop",
]


def random_block(rng, width=DATA, depth=3):
    """Statements on the qubits 0 to width - 1. An ancilla is the next qubit."""
    return [_statement(rng, width, depth) for _ in range(rng.choice((1, 1, 2)))]


def _statement(rng, width, depth):
    kind = rng.choice(KINDS) if depth else "gate"

    def inner(more=0):
        return random_block(rng, width + more, depth - 1)

    def gate(names, *target):
        name = rng.choice(names)
        return "gate", name, [*rng.sample(range(width), ARITY[name] - len(target)), *target]

    if kind == "gate":
        return gate(GATES)
    if kind == "within":
        return kind, inner(), inner()
    if kind == "ancilla":
        write = gate(["ccx", "ccx", "cx", "mcx", "logical_and"], width)
        clear = ("gate", INVERSE.get(write[1], write[1]), write[2])
        body = rng.choice([[write, *inner(1), clear], [("within", [write], inner(1))]])
        return kind, body, rng.random() < 0.3
    if kind == "between":
        write = gate(["x", "cx", "ccx"], width)
        return kind, [*inner(), gate(["mcx"])], [write, *inner(1)], [write]
    if kind == "place":
        control = rng.choice([None, rng.randrange(width)]) if width > ARITY["mcx"] else None
        places = rng.sample([at for at in range(width) if at != control], width - (control is not None))
        return kind, random_block(rng, len(places), depth - 1), places, rng.random() < 0.3, control
    if kind == "routine":
        return kind, inner(), rng.random() < 0.5
    return kind, inner()


def emit(b, block, qubits):
    for kind, *rest in block:
        if kind == "gate":
            operands = [qubits[at] for at in rest[1]]
            getattr(b, rest[0])(*([operands[:-1], operands[-1]] if rest[0] == "mcx" else operands))
        elif kind in ("within", "between"):
            with b.within():
                emit(b, rest[0], qubits)
            with b.ancilla(1) if kind == "between" else nullcontext() as extra:
                with b.apply():
                    emit(b, rest[1], [*qubits, extra] if extra else qubits)
                emit(b, rest[2] if extra else [], [*qubits, extra])
        elif kind == "ancilla":
            with b.lanes(1, 2) if rest[1] else b.ancilla(1) as extra:
                emit(b, rest[0], [*qubits, extra[1] if rest[1] else extra])
        elif kind == "routine":
            routine("part")(_part)(b, *qubits, written=_Written(*rest))
        elif kind == "place":
            body, places, inverse, control = rest
            other, names = Builder(), [f"r{at}" for at in places]
            emit(other, body, list(map(Qubit, names)))
            starts = {name: qubits[at] for name, at in zip(names, places, strict=True)}
            starts["controlled_by"] = None if control is None else qubits[control]
            b.call(other.circuit(**dict.fromkeys(names, 1)), inverse, **starts)
        else:
            with b.inverted() if kind == "inverted" else b.loop("i", 0, 2):
                emit(b, rest[0], qubits)


class _Written:
    def __init__(self, body, declares):
        self.body, self.declares = body, declares


def _part(b, *qubits, written):
    b.declare(*map(updated, qubits if written.declares else ()))
    emit(b, written.body, list(qubits))


def model(program):
    """The steps (name, qubits, controls). The step "zero" is a promise that its qubit is 0."""
    fresh = itertools.count(DATA)

    def steps(block, qubits, inverse, promised_from, controls):
        """An AND is promised only on the qubits from `promised_from`: in an undoing, on its own ancillas."""

        def run(body, qubits=qubits, flip=False, promised_from=promised_from, controls=controls):
            return list(steps(body, qubits, inverse != flip, promised_from, controls))

        for kind, *rest in block[::-1] if inverse else block:
            extra = next(fresh)
            if kind == "gate":
                name = INVERSE.get(rest[0], rest[0]) if inverse else rest[0]
                operands = [qubits[at] for at in rest[1]]
                promise = [("zero", operands[-1:], controls)] * (operands[-1] >= promised_from)
                yield from promise * (name == "logical_and")
                yield name, operands, controls
                yield from promise * (name == "undo_and")
            elif kind in ("within", "between"):
                wider = [*qubits, extra] if kind == "between" else qubits
                after = run(rest[2], wider) if kind == "between" else []
                yield from after * inverse + run(rest[0], flip=inverse) + run(rest[1], wider)
                yield from run(rest[0], flip=not inverse, promised_from=next(fresh)) + after * (not inverse)
            elif kind == "ancilla":
                yield from run(rest[0], [*qubits, extra])
            elif kind == "place":
                body, places, flip, control = rest
                places = [qubits[at] for at in places]
                if control is not None:  # The input must be valid whatever the control is.
                    yield from run(body, places, flip) + run(body, places, not flip, next(fresh))
                more = () if control is None else (qubits[control],)
                yield from run(body, places, flip, controls=controls + more)
            else:
                yield from run(rest[0], flip=kind == "inverted") * (2 if kind == "loop" else 1)
            if kind in ("ancilla", "between"):
                yield "zero", [extra], ()

    return list(steps(program, range(DATA), False, 0, ()))


def simulate(steps, state, rng=None):
    """The state {bits: amplitude} after the steps, or None if a promise is broken."""
    for name, qubits, controls in steps:
        last = 1 << qubits[-1]
        needed = sum(1 << at for at in (*controls, *qubits[: -2 if "swap" in name else -1]))
        after = defaultdict(complex)
        for bits, amplitude in state.items():
            if bits & needed != needed:
                after[bits] += amplitude
            elif name == "zero" and bits & last:
                return None
            elif name in EIGHTHS:
                after[bits] += amplitude * cmath.exp(0.25j * cmath.pi * EIGHTHS[name] * bool(bits & last))
            elif name == "h":
                after[bits & ~last] += amplitude * 0.5**0.5
                after[bits | last] += amplitude * 0.5**0.5 * (-1 if bits & last else 1)
            elif "swap" in name:
                both = last | 1 << qubits[-2]
                after[bits if bits & both in (0, both) else bits ^ both] += amplitude
            elif name in ("zero", "measure", "reset"):
                after[bits & ~last if name == "reset" else bits] += amplitude
            else:
                after[bits ^ last] += amplitude
        if name == "measure":  # If the AND is valid, each outcome has probability 1/2.
            outcome = rng.choice((0, last))
            after = {bits: value * 2**0.5 for bits, value in after.items() if bits & last == outcome}
        state = {bits: value for bits, value in after.items() if abs(value) > 1e-9}
    return state
