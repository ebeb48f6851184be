"""What the names in a file stand for."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from ge_export.errors import shown
from ge_export.ir import Gate, Int, Qubit, Register
from ge_export.readers.faults import Fault
from ge_export.readers.syntax import Define, Expression, Statement


class Number(NamedTuple):
    """`size` bounds the nodes of the value when written out, which sharing can make exponential."""

    value: Int
    size: int = 1


class Definition(NamedTuple):
    head: Define
    body: Sequence[Statement]


Value: TypeAlias = Number | Qubit | Register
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
        # Long routines repeat their operands, and whole gates. The latter are kept by the id of their head.
        self.values: dict[Expression, Value] = {}
        self.gates: dict[int, Gate] = {}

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
