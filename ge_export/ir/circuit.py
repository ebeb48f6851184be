"""A whole circuit: registers, and the nodes that act on them."""

from __future__ import annotations

import functools
from collections.abc import Callable
from dataclasses import dataclass, field

from ge_export.errors import InputError, shown
from ge_export.ir.checking import IndexCheck
from ge_export.ir.nodes import Block, as_block, invert
from ge_export.ir.qubits import Register

QUICK_EFFORT = 2_000
"""Steps of checking that every new circuit gets from its builder: a few hundredths of a second."""
FULL_EFFORT = 100_000
"""Steps of checking before a circuit is reported as `unchecked`: about a second."""

Rewrite = Callable[[Block], Block]
"""Turns a body into another that acts on the same groups of qubits, as lowering and inverting do."""


@dataclass(frozen=True, eq=False)
class Circuit:
    """`registers` are its signature, and qubits are numbered through them in order.

    >>> circuit = ge.build(ge.Spec(2, "3x3", flag=True))
    >>> [(register.name, register.size, register.role.name) for register in circuit.registers]
    [('matrix', 9, 'UPDATED'), ('ok', 1, 'UPDATED'), ('work', 2, 'ZERO')]
    """

    registers: tuple[Register, ...]
    """The named runs of qubits that it acts on, in the order of their numbers."""
    body: Block
    """Its nodes, in the order in which they run."""
    origin: object = field(default=None, init=False, repr=False)
    """What this very circuit was built from, if it is one of ours. A changed copy has none."""
    _derivation: tuple[Circuit, Rewrite] | None = field(default=None, init=False, repr=False)

    def __post_init__(self) -> None:
        given = self.registers
        if not isinstance(given, tuple | list) or not all(isinstance(each, Register) for each in given):
            raise InputError(f"a circuit's registers are {shown(given)}, but must be a tuple of Registers.")
        names = [register.name for register in given]
        if len(set(names)) < len(names):
            raise InputError(f"a circuit's registers are named {shown(names)}, but the names must differ.")
        object.__setattr__(self, "registers", tuple(given))
        object.__setattr__(self, "body", as_block(self.body, "a circuit's body"))

    @property
    def qubits(self) -> int:
        """The number of qubits in all registers."""
        return sum(register.size for register in self.registers)

    @functools.cached_property
    def index_check(self) -> IndexCheck:
        """The proof, finished or not, behind `unchecked`."""
        return IndexCheck(self.registers, self.body)

    @property
    def unchecked(self) -> str | None:
        """None if no index leaves its register and no gate repeats a qubit. A fault raises `InputError`.

        Where about a second of work proves neither, it is a sentence that says so.
        """
        if self.index_check.advance(FULL_EFFORT):
            return None
        return (
            "no faulty index was found, but it is not proved that all lie inside their registers and that no "
            "gate repeats a qubit; unrolling the gates, as an exact depth or a flat file does, would tell"
        )

    def positions(self) -> dict[str, range]:
        """The qubit numbers of each register."""
        positions, start = {}, 0
        for register in self.registers:
            positions[register.name] = range(start, start + register.size)
            start += register.size
        return positions

    def inverse(self) -> Circuit:
        """The circuit that undoes this one."""
        return transformed(self, invert)


def rewritten(circuit: Circuit, body: Block) -> Circuit:
    """The circuit with a body that acts on the same groups of qubits, so that one check serves both."""
    other = Circuit(circuit.registers, body)
    vars(other)["index_check"] = circuit.index_check
    return other


def transformed(circuit: Circuit, rewrite: Rewrite) -> Circuit:
    """The circuit with its body rewritten. The result remembers how, for `ancestry`."""
    other = rewritten(circuit, rewrite(circuit.body))
    vars(other)["_derivation"] = circuit, rewrite
    return other


def ancestry(circuit: Circuit) -> tuple[Circuit, list[Rewrite]]:
    """The circuit from which `transformed` made this one, and the rewrites in the order of their use."""
    rewrites: list[Rewrite] = []
    while circuit._derivation:
        circuit, rewrite = circuit._derivation
        rewrites.insert(0, rewrite)
    return circuit, rewrites


def with_origin(circuit: Circuit, origin: object) -> Circuit:
    """The same gates, labelled with what they were built from."""
    labelled = rewritten(circuit, circuit.body)
    vars(labelled)["origin"] = origin
    return labelled
