"""The nodes of a circuit. All are immutable, and routines are shared between their calls."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, TypeAlias

from ge_export.ir.expr import Int
from ge_export.ir.gates import GateKind

if TYPE_CHECKING:
    from ge_export.ir.tape import GateStore


@dataclass(frozen=True, slots=True)
class Register:
    name: str
    size: int


@dataclass(frozen=True, slots=True)
class Qubit:
    """A position in a register. It also stands for the run of qubits that starts there."""

    register: str
    index: Int = 0

    def __add__(self, offset: Int) -> Qubit:
        return Qubit(self.register, self.index + offset)


@dataclass(frozen=True, slots=True)
class Gate:
    """Controls come first. `line` locates a gate that was read from a file."""

    kind: GateKind
    qubits: tuple[Qubit, ...]
    line: int = field(default=0, compare=False)


@dataclass(frozen=True, slots=True)
class Call:
    routine: Routine
    arguments: tuple[Int, ...] = ()
    inverse: bool = False


@dataclass(frozen=True, slots=True)
class Loop:
    """Run `body` for `variable` from `start` to `stop - 1`, or the other way round if `reverse`.

    `lag` promises that, going upwards, each pass can begin that many Toffoli steps after the one before
    began; 0 says that passes share no qubit. Only the depth bound reads it.
    """

    variable: str
    start: Int
    stop: Int
    body: Block
    reverse: bool = False
    lag: int | None = None


@dataclass(frozen=True, slots=True)
class If:
    """A choice by an integer expression, never by a qubit. Anything but 0 is true."""

    condition: Int
    body: Block
    otherwise: Block = ()


@dataclass(frozen=True, slots=True)
class Within:
    """`compute`, then `action`, then the inverse of `compute`."""

    compute: Block
    action: Block


@dataclass(frozen=True, slots=True)
class Tape:
    """Plain gates from a flat file. Allowed only directly in a circuit's body."""

    store: GateStore
    reverse: bool = False


Node: TypeAlias = Gate | Call | Loop | If | Within | Tape
Block: TypeAlias = tuple[Node, ...]


@dataclass(frozen=True, slots=True)
class Operation:
    """Marks a routine as one unit to count, such as a multiplication.

    `spans` are the runs of qubits that it occupies, each a first qubit and a length.
    """

    kind: str
    spans: tuple[tuple[Qubit, int], ...]


@dataclass(frozen=True, eq=False, repr=False)
class Routine:
    """A named block with integer parameters, which addresses the circuit's registers directly.

    Routines cannot be recursive. `stage` names a step that traces and drawings show as one box.
    """

    name: str
    parameters: tuple[str, ...]
    body: Block
    summary: str = ""
    stage: str | None = None
    operation: Operation | None = None

    def __repr__(self) -> str:
        return f"Routine({self.name}({', '.join(self.parameters)}))"


@dataclass(frozen=True, eq=False)
class Circuit:
    """Qubits are numbered through `registers`, in order."""

    registers: tuple[Register, ...]
    body: Block

    @property
    def qubits(self) -> int:
        return sum(register.size for register in self.registers)

    def positions(self) -> dict[str, range]:
        """The qubit numbers of each register."""
        positions, start = {}, 0
        for register in self.registers:
            positions[register.name] = range(start, start + register.size)
            start += register.size
        return positions

    def inverse(self) -> Circuit:
        return Circuit(self.registers, invert(self.body))


def invert(block: Block) -> Block:
    """The block that undoes this one. Routines are not copied."""
    return tuple(_invert_node(node) for node in reversed(block))


def _invert_node(node: Node) -> Node:
    match node:
        case Gate():
            return node
        case Call():
            return replace(node, inverse=not node.inverse)
        case Loop():
            return replace(node, body=invert(node.body), reverse=not node.reverse)
        case If():
            return If(node.condition, invert(node.body), invert(node.otherwise))
        case Within():
            return Within(node.compute, invert(node.action))
        case Tape():
            return Tape(node.store, not node.reverse)


def walk(block: Block) -> Iterator[Node]:
    """Every node written in a block, nested ones included, without entering routines."""
    for node in block:
        yield node
        match node:
            case Loop():
                yield from walk(node.body)
            case If():
                yield from walk(node.body + node.otherwise)
            case Within():
                yield from walk(node.compute + node.action)


def routines(block: Block) -> list[Routine]:
    """Every routine that a block reaches, once, each after all those it calls."""
    found: dict[Routine, None] = {}

    def visit(body: Block) -> None:
        for node in walk(body):
            if isinstance(node, Call) and node.routine not in found:
                visit(node.routine.body)
                found[node.routine] = None

    visit(block)
    return list(found)
