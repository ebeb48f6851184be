"""Registers, positions in them, and what a circuit or routine promises about the qubits that it takes."""

from __future__ import annotations

from collections.abc import Container
from dataclasses import dataclass, field
from enum import Enum

from ge_export.errors import InputError, shown
from ge_export.ir.expr import Expr, Int, as_expression, as_integer, same

WORK = "work"
"""The register from which ancillas come."""


class Role(Enum):
    """What a circuit or routine does to a run of qubits.

    >>> from ge_export.ir import Builder, Qubit, Role
    >>> b = Builder()
    >>> b.cx(Qubit("source"), Qubit("copy"))
    >>> [register.role.name for register in b.circuit(source=(1, Role.KEPT), copy=1).registers]
    ['KEPT', 'UPDATED']
    """

    KEPT = "kept"
    """They are read, and end as they began."""
    UPDATED = "updated"
    """They may end with other values."""
    ZERO = "zero"
    """They must be zero before, and are zero after."""
    BORROWED = "borrowed"
    """They may hold anything, do not affect the result, and end as they began."""


def unused_name(wanted: str, taken: Container[str]) -> str:
    while wanted in taken:
        wanted += "_"
    return wanted


def _check_name(name: object) -> None:
    if not isinstance(name, str) or not name:
        raise InputError(f"a register's name is {shown(name)}, but must be a string that is not empty.")


def _check_role(role: object, owner: str) -> None:
    if not isinstance(role, Role):
        allowed = ", ".join(map(str, Role))
        raise InputError(f"the role of {owner} is {shown(role)}. Allowed: {allowed}.")


@dataclass(frozen=True, slots=True, init=False)
class Register:
    """A named run of qubits. Its role is `Role.UPDATED` by default, or `Role.ZERO` if it is named `work`."""

    name: str
    """The name by which a `Qubit` refers to the register."""
    size: int
    """The number of qubits."""
    role: Role
    """What the circuit promises about these qubits."""

    def __init__(self, name: str, size: int, role: Role | None = None) -> None:
        _check_name(name)
        if role is None:
            role = Role.ZERO if name == WORK else Role.UPDATED
        _check_role(role, f"register {shown(name)}")
        object.__setattr__(self, "name", name)
        object.__setattr__(self, "size", as_integer(size, f"the size of register {shown(name)}", least=0))
        object.__setattr__(self, "role", role)


@dataclass(eq=False)
class Loan:
    """Where a qubit came from: one `ancilla` block or, if `size` is None, a routine's qubit parameter."""

    start: Int
    size: int | None
    released: bool = False
    """Whether the `ancilla` block has ended."""


@dataclass(frozen=True, slots=True, eq=False)
class Qubit:
    """A position in a register. It also stands for the run of qubits that starts there.

    >>> from ge_export.ir import Qubit
    >>> print(Qubit("rows", 3) + 2)
    rows[5]
    """

    register: str
    """The register's name."""
    index: Int = 0
    """The position in the register, from 0. It may depend on loop variables and parameters."""
    loan: Loan | None = field(default=None, repr=False)
    """The `ancilla` block or routine parameter that the qubit came from. Only the builder sets it."""

    __array_ufunc__ = None  # NumPy then leaves `numpy_integer + qubit` to us.

    def __post_init__(self) -> None:
        if type(self.register) is not str or not self.register:
            _check_name(self.register)
        if type(self.index) not in (int, Expr):
            object.__setattr__(self, "index", as_expression(self.index, f"an index into {self.register}"))

    def __add__(self, offset: Int) -> Qubit:
        return Qubit(self.register, self.index + as_expression(offset, "a qubit's offset"), self.loan)

    __radd__ = __add__

    def __sub__(self, offset: Int) -> Qubit:
        return self + -as_expression(offset, "a qubit's offset")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Qubit) and self.register == other.register and same(self.index, other.index)

    def __hash__(self) -> int:
        return hash((self.register, self.index))

    def __str__(self) -> str:
        return f"{self.register}[{self.index}]"


def as_qubit(value: object, what: str) -> Qubit:
    if not isinstance(value, Qubit):
        raise InputError(f"{what} is {shown(value)}, but must be a Qubit, such as Qubit('rows', 3).")
    return value


@dataclass(frozen=True, slots=True, eq=False)
class Operand:
    """Consecutive qubits that a routine takes. Make one with `kept`, `updated`, `zero` or `borrowed`."""

    start: Qubit
    """The first qubit."""
    size: Int
    """The number of qubits."""
    role: Role
    """What the routine promises about these qubits."""

    def __post_init__(self) -> None:
        as_qubit(self.start, "the start of an operand")
        _check_role(self.role, f"operand {self.start}")
        what = f"the size of operand {self.start}"
        if not isinstance(self.size, Expr):
            object.__setattr__(self, "size", as_integer(self.size, what, least=0))


def kept(start: Qubit, size: Int = 1) -> Operand:
    """For `Builder.declare`: qubits that are read, and end as they began."""
    return Operand(start, size, Role.KEPT)


def updated(start: Qubit, size: Int = 1) -> Operand:
    """For `Builder.declare`: qubits that may end with other values."""
    return Operand(start, size, Role.UPDATED)


def zero(start: Qubit, size: Int = 1) -> Operand:
    """For `Builder.declare`: qubits that must be zero before, and are zero after."""
    return Operand(start, size, Role.ZERO)


def borrowed(start: Qubit, size: Int = 1) -> Operand:
    """For `Builder.declare`: qubits that may hold anything, and end as they began."""
    return Operand(start, size, Role.BORROWED)
