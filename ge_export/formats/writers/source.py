"""What the compact styles of OpenQASM 3, Q# and QIR have in common."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from ge_export.errors import InputError
from ge_export.formats.writers.document import joined
from ge_export.formats.writers.gadgets import Gadgets
from ge_export.formats.writers.measuring import STALE_OUTCOME
from ge_export.formats.writers.names import Names
from ge_export.ir import (
    Block,
    Call,
    Circuit,
    Gate,
    GateKind,
    If,
    Int,
    Loop,
    Qubit,
    Routine,
    Tape,
    Within,
    invert,
    routines,
    same,
)
from ge_export.ir.expr import Apply, Atom, Expr

_INFIX = {"mul": "*", "div": "/", "mod": "%"}


def indented(lines: Iterable[str]) -> Iterator[str]:
    return ("    " + line for line in lines)


class BlockPrinter(ABC):
    """Prints blocks as lines. A subclass spells each kind of node."""

    def __init__(self, circuit: Circuit, names: Names) -> None:
        self.circuit = circuit
        self.names = names
        reached = routines(circuit.body)
        self.gadgets = Gadgets(reached)
        self.routines = list(dict.fromkeys(map(self.gadgets.printed, reached)))
        """What needs a definition, each after those that it calls."""

    @abstractmethod
    def gate(self, gate: Gate) -> Iterable[str]: ...

    @abstractmethod
    def call(self, call: Call) -> Iterable[str]: ...

    @abstractmethod
    def loop(self, loop: Loop) -> Iterable[str]: ...

    @abstractmethod
    def choice(self, choice: If) -> Iterable[str]: ...

    def within(self, node: Within) -> Iterable[str]:
        return self.block(node.compute + node.action + invert(node.compute))

    def block(self, block: Block) -> Iterator[str]:
        measured = None  # The qubit whose outcome is certain to be the latest.
        for node in block:
            match node:
                case Gate():
                    if node.kind is GateKind.CZ_IF and node.qubits[0] != measured:
                        raise InputError(STALE_OUTCOME)
                    yield from self.gate(node)
                case Call():
                    yield from self.call(node)
                case Loop():
                    yield from self.loop(node)
                case If():
                    yield from self.choice(node)
                case Within():
                    yield from self.within(node)
                case Tape():
                    raise InputError("a Tape may stand only directly in a circuit's body.")
            if not isinstance(node, Gate):
                measured = None
            elif node.kind is GateKind.MEASURE:
                measured = node.qubits[0]

    def both_directions(self, define: Callable[[Routine, bool], Iterable[str]]) -> str:
        """For a language without inverses: a definition of each routine, and of each inverse, that is called.

        Each stands before its callers. It counts as called once `names` has the key (routine, inverse).
        """
        definitions = [
            joined([*define(routine, inverse), ""])
            for routine in reversed(self.routines)
            for inverse in (True, False)
            if (routine, inverse) in self.names
        ]
        return "".join(reversed(definitions))


class SourcePrinter(BlockPrinter):
    """For languages with braces, registers and infix arithmetic.

    A routine takes the registers that it uses, and then its integers. A gadget takes single qubits.
    """

    gates: Mapping[GateKind, str]
    functions: Mapping[str, str]
    """Templates for the operators that are not infix. Their operands come in parentheses if needed."""
    if_head: str
    """A template for the condition."""

    def __init__(self, circuit: Circuit, names: Names) -> None:
        super().__init__(circuit, names)
        for register in circuit.registers:
            names.register(register.name)

    @abstractmethod
    def callee(self, routine: Routine, inverse: bool) -> str: ...

    @abstractmethod
    def loop_head(self, name: str, bounds: Sequence[str]) -> str:
        """`bounds` are the first value, the step if it is -1, and the last value."""

    def registers_of(self, routine: Routine) -> list[str]:
        return [register.name for register in self.circuit.registers if register.name in routine.registers]

    def variable(self, name: str) -> str:
        return self.names.get(("variable", name), name)

    def qubit(self, qubit: Qubit) -> str:
        if qubit.register == Gadgets.PARAMETER:
            return self.integer(qubit.index)
        return f"{self.names.register(qubit.register)}[{self.integer(qubit.index)}]"

    def gate(self, gate: Gate) -> list[str]:
        return [self.gates[gate.kind].format(*map(self.qubit, gate.qubits))]

    def call(self, call: Call) -> list[str]:
        if call.routine in self.gadgets:
            arguments = list(map(self.qubit, self.gadgets.qubits(call)))
        else:
            registers = map(self.names.register, self.registers_of(call.routine))
            arguments = [*registers, *map(self.integer, call.arguments)]
        return [f"{self.callee(self.gadgets.printed(call.routine), call.inverse)}({', '.join(arguments)});"]

    def loop(self, loop: Loop) -> Iterator[str]:
        low, high = self.integer(loop.start), self.integer(loop.stop - 1)
        bounds = (high, "-1", low) if loop.reverse else (low, high)
        return self.braces(self.loop_head(self.variable(loop.variable), bounds), loop.body)

    def choice(self, choice: If) -> list[str]:
        lines = list(self.braces(self.if_head.format(self._condition(choice.condition)), choice.body))
        return [*lines[:-1], *self.braces("} else", choice.otherwise)] if choice.otherwise else lines

    def braces(self, head: str, body: Block) -> Iterator[str]:
        yield head + " {"
        yield from indented(self.block(body))
        yield "}"

    def integer(self, value: Int) -> str:
        if isinstance(value, int):
            return str(value)
        parts = [(weight, self._term(atom, abs(weight))) for atom, weight in value.terms]
        if value.constant:
            parts.append((value.constant, str(abs(value.constant))))
        parts.sort(key=lambda part: part[0] < 0)
        text = "".join(f" {'-' if weight < 0 else '+'} {term}" for weight, term in parts)
        return text[3:] if parts[0][0] > 0 else "0" + text

    def _term(self, atom: Atom, weight: int) -> str:
        return self._atom(atom) if weight == 1 else f"{weight} * {self._operand(Expr(((atom, 1),)))}"

    def _atom(self, atom: Atom) -> str:
        if isinstance(atom, str):
            return self.variable(atom)
        if atom.operator in _INFIX:
            return f"{self._operand(atom.left)} {_INFIX[atom.operator]} {self._operand(atom.right)}"
        show = self._operand if atom.operator == "shift" else self.integer
        text = self.functions[atom.operator].format(show(atom.left), show(atom.right))
        return text.replace("(1 * ", "(", 1) if atom.operator == "shift" and same(atom.left, 1) else text

    def _operand(self, value: Int) -> str:
        atom = _sole_atom(value)
        tight = value >= 0 if isinstance(value, int) else atom is not None and not _is_infix(atom)
        return self.integer(value) if tight else f"({self.integer(value)})"

    def _condition(self, value: Int) -> str:
        for candidate, symbol in ((value, "<"), (1 - value, ">=")):
            atom = _sole_atom(candidate)
            if isinstance(atom, Apply) and atom.operator == "less":
                return f"{self.integer(atom.left)} {symbol} {self.integer(atom.right)}"
        return f"{self.integer(value)} != 0"


def _sole_atom(value: Int) -> Atom | None:
    if isinstance(value, Expr) and value.constant == 0 and len(value.terms) == 1 and value.terms[0][1] == 1:
        return value.terms[0][0]
    return None


def _is_infix(atom: Atom) -> bool:
    return isinstance(atom, Apply) and atom.operator in _INFIX
