"""What the names in a file stand for."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from ge_export.errors import shown
from ge_export.formats.readers.faults import Fault
from ge_export.formats.readers.gates.registers import Slice
from ge_export.formats.readers.source.syntax import Define, Expression, Specialisation, Statement
from ge_export.ir import Gate, Int, Qubit, Register


@dataclass(frozen=True)
class Angle:
    value: float


@dataclass(frozen=True, eq=False)
class Bits:
    name: str
    size: int


@dataclass(frozen=True)
class Controls:
    """The array that a controlled specialisation in Q# is given."""

    qubits: tuple[Qubit, ...]


class Version(NamedTuple):
    """One specialisation's statements. `controls` names the control array, if it declares one."""

    body: Sequence[Statement]
    controls: str | None = None


class Definition(NamedTuple):
    head: Define
    body: Sequence[Statement]

    def versions(self, controlled: bool) -> tuple[Version, Version | None]:
        """What a call runs, and what its inverse runs if that is not the same in reverse."""
        given = {each.head.kind: each for each in self.body if isinstance(each.head, Specialisation)}
        if not given:
            return Version(self.body), None
        if "body" not in given or len(given) < len(self.body):
            raise Fault(
                "specialisations need a 'body', once each, and no other statement.", self.body[0].line
            )
        heads = {kind: each.head for kind, each in given.items() if isinstance(each.head, Specialisation)}
        rules = {kind: head.generator for kind, head in heads.items()}
        written = {kind: Version(given[kind].body, heads[kind].controls) for kind in given if not rules[kind]}
        body = written["body"]
        adjoint = body if rules.get("adjoint") == "self" else written.get("adjoint")
        if not controlled:
            return body, adjoint
        forward, rule = written.get("controlled", body), rules.get("controlled adjoint", "auto")
        if rule == "auto":
            rule = "self" if adjoint is body else "distribute" if forward is body else "invert"
        if rule == "distribute" and adjoint is None and forward is not body:
            raise Fault(
                "this distributes over a generated adjoint. Use 'invert'.", given["controlled adjoint"].line
            )
        backward = {"self": forward, "distribute": adjoint, "invert": None}
        return forward, backward[rule] if rule else written["controlled adjoint"]


Value: TypeAlias = Int | Angle | Qubit | Register | Slice | Bits | Controls
Meaning: TypeAlias = Value | Definition


class Scope:
    """`variables` are the IR variables in use, and `controls` the qubits that control every gate here."""

    def __init__(
        self, parent: Scope | None = None, variables: Sequence[str] = (), controls: tuple[Qubit, ...] = ()
    ) -> None:
        self._parent = parent
        self._meanings: dict[str, Meaning] = {}
        self.variables = variables
        self.controls = controls
        self.outcomes: dict[Hashable, Gate] = {}
        """The latest measurement into each bit, in this very block."""
        self.values: dict[Expression, Value] = {}
        """The expressions evaluated here so far. A field's arithmetic repeats its operands."""

    def inner(self, *variables: str) -> Scope:
        return Scope(self, (*self.variables, *variables), self.controls)

    def fresh(self, name: str) -> str:
        """A name for an IR variable that captures no other."""
        while name in self.variables:
            name += "_"
        return name

    def find(self, name: str) -> Meaning | None:
        if name in self._meanings or self._parent is None:
            return self._meanings.get(name)
        return self._parent.find(name)

    def bind(self, name: str, meaning: Meaning, *, may_hide: bool = False) -> None:
        if name in self._meanings or (not may_hide and self.find(name) is not None):
            raise Fault(f"{shown(name)} is defined twice. Give each thing a name of its own.")
        self._meanings[name] = meaning

    def replace(self, name: str, meaning: Meaning) -> None:
        self._meanings[name] = meaning
