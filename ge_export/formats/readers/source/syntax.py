"""The statements that OpenQASM and Q# are parsed into, before any name is looked up."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from ge_export.formats.readers.gates.rows import Rows


class Term(NamedTuple):
    """An operator symbol, or "index", "slice", "array", "tuple", "text", or "call" with the callee first.

    A number with a decimal point is "real", with its numerator and denominator. "angle" marks the value of a
    real variable. "fit" has an integer, the bits of its type, and 1 if that type is signed.
    """

    operator: str
    operands: tuple[Expression, ...]


Expression: TypeAlias = int | str | Term
"""A string is a name."""


class Head:
    """A statement without its blocks. Statements with the same text share one head."""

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
    angles: tuple[Expression, ...] = ()
    control_arrays: tuple[Expression, ...] = ()
    """The controls in Q#, one array for each `Controlled`."""


@dataclass(frozen=True)
class Measure(Head):
    """`declares` is set for Q#'s `let m = M(q)`. With no `bits`, the outcome is dropped."""

    qubits: Expression
    bits: Expression | None
    declares: bool = False
    resets: bool = False


@dataclass(frozen=True)
class Reset(Head):
    qubits: Expression


@dataclass(frozen=True)
class For(Head):
    variable: str
    first: Expression
    step: Expression
    last: Expression


@dataclass(frozen=True)
class When(Head):
    condition: Expression
    measurement: Measure | None = None
    """Q# can measure inside the condition."""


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
    constant: bool = False


@dataclass(frozen=True)
class Return(Head):
    value: Expression


class Parameter(NamedTuple):
    name: str
    kind: Literal["integer", "angle", "qubit", "register"]
    size: Expression | None = None


@dataclass(frozen=True)
class Define(Head):
    name: str
    parameters: tuple[Parameter, ...]
    is_gate: bool = False
    returns: bool = False
    functors: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Specialisation(Head):
    """In Q#: "body", "adjoint", "controlled" or "controlled adjoint", written out or left to a generator."""

    kind: str
    controls: str | None = None
    generator: str | None = None


@dataclass(frozen=True)
class Declare(Head):
    """A register, or with no size a single qubit or bit. Its body is the measurement that initialises it."""

    name: str
    size: Expression | None
    quantum: bool = True


@dataclass(frozen=True)
class Run(Head):
    """Gates that the fast path has read and checked."""

    rows: Rows = field(default_factory=Rows)


@dataclass(slots=True)
class Statement:
    line: int
    head: Head
    body: list[Statement] | tuple[()] = ()
    second: list[Statement] | tuple[()] = ()


OPENS_BLOCK = (For, When, Conjugate, Continuation, Define)
