"""The nodes of a circuit. All are immutable, and routines are shared between their calls."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, fields, replace
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from ge_export.errors import InputError, shown
from ge_export.ir.expr import Expr, Int, as_expression, as_integer
from ge_export.ir.gates import GATES, GateKind
from ge_export.ir.qubits import Operand, Qubit, as_qubit

if TYPE_CHECKING:
    from ge_export.ir.tape import GateStore


class _ComparedByFormula:
    """Equality for nodes that hold expressions, whose own `==` gives an expression."""

    __slots__ = ()

    def _formula(self) -> object:
        node: Any = self
        return _formula(tuple(getattr(node, each.name) for each in fields(node)))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, type(self)) and self._formula() == other._formula()

    def __hash__(self) -> int:
        return hash(self._formula())


def _formula(value: object) -> object:
    if isinstance(value, Expr):
        return frozenset(value.terms), value.constant
    return tuple(map(_formula, value)) if isinstance(value, tuple) else value


_set = object.__setattr__


@dataclass(frozen=True, slots=True)
class Gate:
    """One gate."""

    kind: GateKind
    """Which gate it is."""
    qubits: tuple[Qubit, ...]
    """Its operands, with the controls first."""
    line: int = field(default=0, compare=False)
    """Where it stood, if it was read from a file, or else 0."""
    zero: Literal["before", "after"] | None = None
    """Marks a Toffoli as an AND: its target is zero "before" it or, if it undoes an AND, "after" it."""

    def __post_init__(self) -> None:
        if type(self.kind) is not GateKind:
            if isinstance(self.kind, bool) or self.kind not in GATES:
                allowed = ", ".join(kind.name for kind in GateKind)
                raise InputError(f"gate kind {shown(self.kind)} is unknown. Allowed: {allowed} of GateKind.")
            _set(self, "kind", GateKind(self.kind))
        if type(self.qubits) is not tuple:
            _set(self, "qubits", _as_tuple(self.qubits, f"the qubits of {self.kind.name}"))
        if len(self.qubits) != GATES[self.kind].arity:
            raise InputError(
                f"{self.kind.name} is given {len(self.qubits)} qubits, but takes {self.kind.arity}."
            )
        for qubit in self.qubits:
            if type(qubit) is not Qubit:
                as_qubit(qubit, f"an operand of {self.kind.name}")
        if self.zero is not None and (self.kind != GateKind.CCX or self.zero not in ("before", "after")):
            raise InputError(
                f"zero is {shown(self.zero)} on {self.kind.name}. Only CCX takes it, as 'before' or 'after'."
            )


@dataclass(frozen=True, slots=True, eq=False)
class Call(_ComparedByFormula):
    """A routine or its inverse, with a value for each of its parameters."""

    routine: Routine
    """The routine that is called."""
    arguments: tuple[Int, ...] = ()
    """One for each of the routine's parameters."""
    inverse: bool = False
    """Whether the routine is undone."""

    def __post_init__(self) -> None:
        if not isinstance(self.routine, Routine):
            raise InputError(f"a Call is given {shown(self.routine)}, but takes a Routine.")
        what = f"an argument of {self.routine.name}"
        _set(self, "arguments", tuple(as_expression(each, what) for each in _as_tuple(self.arguments, what)))

    def block(self) -> Block:
        """What the call runs, in terms of the routine's parameters."""
        return self.routine.inverse_body if self.inverse else self.routine.body


@dataclass(frozen=True, slots=True, eq=False)
class Loop(_ComparedByFormula):
    """Run `body` for each value of `variable` from `start` to `stop - 1`."""

    variable: str
    """The name under which the body's expressions read the counter."""
    start: Int
    """The counter's lowest value."""
    stop: Int
    """One more than the counter's highest value. A loop with `stop <= start` does nothing."""
    body: Block
    """What each iteration runs."""
    reverse: bool = False
    """Whether the counter goes downwards."""
    lag: int | None = None
    """A hint for depth bounds, which changes no gate and is ignored in a circuit of your own.

    0 claims that iterations share no qubit. A positive number claims that, going upwards, they overlap as in
    a pipeline, each beginning a fixed time after the one before.
    """

    def __post_init__(self) -> None:
        if not isinstance(self.variable, str) or not self.variable:
            raise InputError(f"a loop's variable is {shown(self.variable)}, but must be a name.")
        _set(self, "start", as_expression(self.start, f"the start of loop {self.variable}"))
        _set(self, "stop", as_expression(self.stop, f"the stop of loop {self.variable}"))
        _set(self, "body", as_block(self.body, f"the body of loop {self.variable}"))
        if self.lag is not None:
            _set(self, "lag", as_integer(self.lag, f"the lag of loop {self.variable}", least=0))


@dataclass(frozen=True, slots=True, eq=False)
class If(_ComparedByFormula):
    """A branch on an integer expression, never on a qubit."""

    condition: Int
    """Anything but 0 is true."""
    body: Block
    """What runs if the condition is true."""
    otherwise: Block = ()
    """What runs if the condition is 0."""

    def __post_init__(self) -> None:
        _set(self, "condition", as_expression(self.condition, "a condition"))
        _set(self, "body", as_block(self.body, "a branch"))
        _set(self, "otherwise", as_block(self.otherwise, "a branch"))


@dataclass(frozen=True, slots=True)
class Within:
    """`compute`, then `action`, then the inverse of `compute`."""

    compute: Block
    """What runs first and is undone last."""
    action: Block
    """What runs in between."""
    restores: bool = field(default=False, compare=False)
    """True if `action` is known to leave the values of `compute`'s qubits as they are. It changes no gate."""

    def __post_init__(self) -> None:
        _set(self, "compute", as_block(self.compute, "the compute part of Within"))
        _set(self, "action", as_block(self.action, "the action of Within"))


@dataclass(frozen=True, slots=True)
class Tape:
    """Plain gates from a flat file, kept on disk.

    Their qubits are numbered through all registers, so a tape may stand only directly in a circuit's body.
    """

    store: GateStore
    """The gates."""
    reverse: bool = False
    """Whether their inverse is meant."""


Node: TypeAlias = Gate | Call | Loop | If | Within | Tape
"""Any one statement of a circuit."""
Block: TypeAlias = tuple[Node, ...]
"""Nodes that run one after another."""


def _as_tuple(values: Any, what: str) -> tuple[Any, ...]:
    if not isinstance(values, Iterable) or isinstance(values, str):
        raise InputError(f"{what}: {shown(values)} was given, where a sequence is needed.")
    return tuple(values)


def as_block(nodes: object, what: str) -> Block:
    """The nodes as a tuple. Anything else is refused in a message that begins with `what`."""
    block = nodes if type(nodes) is tuple else _as_tuple(nodes, what)
    for kind in set(map(type, block)):
        if not issubclass(kind, Gate | Call | Loop | If | Within | Tape):
            raise InputError(f"{what} holds a {kind.__name__}. Allowed: Gate, Call, Loop, If, Within, Tape.")
    return block


def not_a_circuit(given: object, needed: str = "a Circuit") -> InputError:
    """The error for an argument that is no circuit, with a hint if it holds one, as an oracle does."""
    if "circuit" in dir(given):
        arguments = "(...)" if callable(getattr(type(given), "circuit", None)) else ""
        return InputError(f"this {type(given).__name__} is not {needed}. Give its .circuit{arguments}.")
    return InputError(
        f"{shown(given)} is not {needed}. Make one like ge_export.build(ge_export.Spec(5, '3x3')), "
        "or take the circuit of a file with ge_export.read_file(path).circuit."
    )


@dataclass(frozen=True, slots=True)
class Operation:
    """Marks a routine as one unit to count, such as a multiplication."""

    kind: str
    """The name under which its calls are counted."""
    spans: tuple[tuple[Qubit, int], ...]
    """The runs of qubits that it occupies, each a first qubit and a length."""


@dataclass(frozen=True, eq=False, repr=False)
class Routine:
    """A named block with integer parameters, built for one choice of registers. It cannot be recursive."""

    name: str
    """What exported files and error messages call it."""
    parameters: tuple[str, ...]
    """The names of the integers that a call passes."""
    body: Block
    """What a call runs."""
    summary: str = ""
    """One line for the comment above its definition in a file."""
    stage: str | None = None
    """If set, traces and drawings show each call as one box of this name."""
    operation: Operation | None = None
    """If set, each call is counted as one operation."""
    signature: tuple[Operand, ...] = ()
    """The qubits that it takes, in terms of its parameters, with their roles."""
    undo: Block | None = None
    """If set, this runs in place of the inverse of `body`. That is how an AND is undone by measuring."""
    gadget: bool = False
    """Whether it stands for one gate. It then has only gates, and each parameter is one qubit's index."""
    places: Any = None
    """The `Circuit` that `Builder.call` made this routine from, or None."""
    source: str = ""
    """The Python function that wrote the routine. Routines that differ only in size or registers share it."""

    def __post_init__(self) -> None:
        if not isinstance(self.name, str):
            raise InputError(f"a routine's name is {shown(self.name)}, but must be a string.")
        names = _as_tuple(self.parameters, f"the parameters of {self.name}")
        if not all(isinstance(name, str) for name in names) or len(set(names)) < len(names):
            raise InputError(f"the parameters of {self.name} are {shown(names)}, but must be distinct names.")
        _set(self, "parameters", names)
        _set(self, "body", as_block(self.body, f"the body of {self.name}"))
        if self.undo is not None:
            _set(self, "undo", as_block(self.undo, f"the undoing of {self.name}"))

    @functools.cached_property
    def inverse_body(self) -> Block:
        """What an inverse call runs: `undo`, or else the inverse of `body`."""
        return invert(self.body) if self.undo is None else self.undo

    @functools.cached_property
    def callees(self) -> tuple[Routine, ...]:
        """The routines that it calls itself, once each."""
        return _callees(self.body + (self.undo or ()))

    @functools.cached_property
    def registers(self) -> frozenset[str]:
        """The registers on which it, or a routine that it calls, has a gate."""
        return registers_in(self.body + (self.undo or ()))

    def __repr__(self) -> str:
        return f"Routine({self.name}({', '.join(self.parameters)}))"


def invert(block: Block) -> Block:
    """The block that undoes this one. Routines are not copied."""
    return tuple([_invert_node(node) for node in reversed(block)])


def _invert_node(node: Node) -> Node:
    if type(node) is Gate and node.kind is GateKind.CX:  # Most of any large circuit.
        return node
    match node:
        case Gate(zero=None):
            inverse = node.kind.inverse
            return node if inverse is node.kind else Gate(inverse, node.qubits, node.line)
        case Gate():
            return Gate(node.kind, node.qubits, node.line, "after" if node.zero == "before" else "before")
        case Call():
            return Call(node.routine, node.arguments, not node.inverse)
        case Loop():
            return replace(node, body=invert(node.body), reverse=not node.reverse)
        case If():
            return If(node.condition, invert(node.body), invert(node.otherwise))
        case Within():
            return replace(node, action=invert(node.action))
        case Tape():
            node.store.kind_counts(reverse=not node.reverse)  # Refuses a gate without an inverse.
            return Tape(node.store, not node.reverse)


def map_blocks(node: Node, change: Callable[[Block], Block]) -> Node:
    """The node with `change` applied to each block nested in it. A gate, call or tape comes back as it is."""
    match node:
        case Loop():
            return replace(node, body=change(node.body))
        case If():
            return If(node.condition, change(node.body), change(node.otherwise))
        case Within():
            return replace(node, compute=change(node.compute), action=change(node.action))
    return node


def walk(block: Block) -> Iterator[Node]:
    """Every node written in a block, nested ones included, without entering routines."""
    for node in block:
        yield node
        if type(node) is Gate:
            continue
        match node:
            case Loop():
                yield from walk(node.body)
            case If():
                yield from walk(node.body + node.otherwise)
            case Within():
                yield from walk(node.compute + node.action)


def _callees(block: Block) -> tuple[Routine, ...]:
    without_gates = tuple([node for node in block if type(node) is not Gate])  # Most nodes are gates.
    return tuple(dict.fromkeys(node.routine for node in walk(without_gates) if isinstance(node, Call)))


def routines(block: Block) -> list[Routine]:
    """Every routine that a block reaches, once, each after all those it calls."""
    found: dict[Routine, None] = {}

    def visit(callees: tuple[Routine, ...]) -> None:
        for callee in callees:
            if callee not in found:
                visit(callee.callees)
                found[callee] = None

    visit(_callees(block))
    return list(found)


def registers_in(block: Block) -> frozenset[str]:
    """The registers that the block's gates name, those in routines included."""
    names: set[str] = set()
    for node in walk(block):
        if isinstance(node, Gate):
            for qubit in node.qubits:
                names.add(qubit.register)
        elif isinstance(node, Call):
            names |= node.routine.registers
    return frozenset(names)
