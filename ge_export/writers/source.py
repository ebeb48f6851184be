"""What the two structured languages, OpenQASM 3 and Q#, have in common."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping

from ge_export.errors import InputError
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
    Within,
    routines,
    walk,
)
from ge_export.ir.expr import Apply, Atom, Expr
from ge_export.writers.names import Names

_INFIX = {"mul": "*", "div": "/", "mod": "%"}


def indented(lines: Iterable[str]) -> Iterator[str]:
    return ("    " + line for line in lines)


class SourcePrinter(ABC):
    """Prints blocks as lines. A routine takes the registers that it uses, and then its integers."""

    gates: Mapping[GateKind, str]
    functions: Mapping[str, str]
    """Templates for the operators that are not infix. Their operands come in parentheses if needed."""

    def __init__(self, circuit: Circuit, names: Names) -> None:
        self.circuit = circuit
        self.names = names
        for register in circuit.registers:
            names.register(register.name)
        self.routines = routines(circuit.body)
        self._used: dict[Routine, set[str]] = {}
        for routine in self.routines:
            used = self._used[routine] = set()
            for node in walk(routine.body):
                if isinstance(node, Gate):
                    used.update(qubit.register for qubit in node.qubits)
                elif isinstance(node, Call):
                    used |= self._used[node.routine]

    @abstractmethod
    def callee(self, call: Call) -> str: ...

    @abstractmethod
    def loop_head(self, name: str, first: str, step: str, last: str) -> str:
        """`step` is "" or "-1"."""

    @abstractmethod
    def if_head(self, condition: str) -> str: ...

    @abstractmethod
    def within(self, node: Within) -> Iterator[str]: ...

    def registers_of(self, routine: Routine) -> list[str]:
        return [register.name for register in self.circuit.registers if register.name in self._used[routine]]

    def variable(self, name: str) -> str:
        return self.names.get(("variable", name), name)

    def qubit(self, qubit: Qubit) -> str:
        return f"{self.names.register(qubit.register)}[{self.integer(qubit.index)}]"

    def block(self, block: Block) -> Iterator[str]:
        for node in block:
            match node:
                case Gate():
                    yield self.gates[node.kind].format(*map(self.qubit, node.qubits))
                case Call():
                    registers = map(self.names.register, self.registers_of(node.routine))
                    arguments = ", ".join([*registers, *map(self.integer, node.arguments)])
                    yield f"{self.callee(node)}({arguments});"
                case Loop():
                    low, high = self.integer(node.start), self.integer(node.stop - 1)
                    bounds = (high, "-1", low) if node.reverse else (low, "", high)
                    yield from self.loop(self.loop_head(self.variable(node.variable), *bounds), node)
                case If():
                    lines = list(self.braces(self.if_head(self._condition(node.condition)), node.body))
                    yield from (
                        [*lines[:-1], *self.braces("} else", node.otherwise)] if node.otherwise else lines
                    )
                case Within():
                    yield from self.within(node)
                case _:
                    raise InputError("a circuit read from a flat file can only be written in the flat style.")

    def loop(self, head: str, loop: Loop) -> Iterator[str]:
        return self.braces(head, loop.body)

    def braces(self, head: str, body: Block) -> Iterator[str]:
        yield head + " {"
        yield from indented(self.block(body))
        yield "}"

    def integer(self, value: Int) -> str:
        if isinstance(value, int):
            return str(value)
        parts = [(weight, self._term(atom, abs(weight))) for atom, weight in value.terms]
        parts += [(value.constant, str(abs(value.constant)))] * bool(value.constant)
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
        return text.replace("(1 * ", "(", 1) if atom.operator == "shift" and atom.left == 1 else text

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
