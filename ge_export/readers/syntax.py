"""The statements that OpenQASM and Q# are parsed into, before any name is looked up."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from ge_export.ir.tape import GateStore


class Term(NamedTuple):
    """An operator symbol, or "index", "array", "tuple", "text", or "call" with the callee first."""

    operator: str
    operands: tuple[Expression, ...]


Expression: TypeAlias = int | str | Term
"""A string is a name."""


class Head:
    """A statement without its blocks. Equal source text shares one."""

    __slots__ = ()


@dataclass(frozen=True, slots=True)
class Invoke(Head):
    """A gate or a call. The first arguments are the controls, each active at its value in `controls`."""

    name: str
    arguments: tuple[Expression, ...]
    inverse: bool = False
    controls: tuple[bool, ...] = ()
    as_gate: bool = False
    """Written as an OpenQASM gate, so whole registers are broadcast."""


@dataclass(frozen=True)
class For(Head):
    variable: str
    first: Expression
    step: Expression
    last: Expression


@dataclass(frozen=True)
class When(Head):
    condition: Expression


class Conjugate(Head):
    """Q#'s `within`."""


@dataclass(frozen=True)
class Continuation(Head):
    """`else` or `apply`: the second block of an earlier statement."""

    of: type[Head]


@dataclass(frozen=True)
class Let(Head):
    name: str
    value: Expression


@dataclass(frozen=True)
class Return(Head):
    value: Expression


class Parameter(NamedTuple):
    name: str
    kind: Literal["integer", "qubit", "register"]
    size: Expression | None = None


@dataclass(frozen=True)
class Define(Head):
    name: str
    parameters: tuple[Parameter, ...]
    is_gate: bool = False
    returns: bool = False


@dataclass(frozen=True)
class Declare(Head):
    """A register, or with no size a single qubit or bit."""

    name: str
    size: Expression | None
    quantum: bool = True


@dataclass(frozen=True)
class Run(Head):
    """Gates that the fast path has read and checked."""

    store: GateStore = field(default_factory=GateStore)


@dataclass(slots=True)
class Statement:
    line: int
    head: Head
    body: list[Statement] | tuple[()] = ()
    second: list[Statement] | tuple[()] = ()


OPENS_BLOCK = (For, When, Conjugate, Continuation, Define)
