"""A whole circuit: registers, and the nodes that act on them."""

from __future__ import annotations

from dataclasses import dataclass

from ge_export.errors import InputError, shown
from ge_export.ir.nodes import Block, as_block, invert
from ge_export.ir.qubits import Register


@dataclass(frozen=True, eq=False)
class Circuit:
    """`registers` are its signature, and qubits are numbered through them in order.

    >>> circuit = ge.build(ge.Spec(2, "3x3", flag=True))
    >>> [(register.name, register.size, register.role.name) for register in circuit.registers]
    [('matrix', 9, 'UPDATED'), ('ok', 1, 'UPDATED'), ('work', 2, 'ZERO')]
    """

    registers: tuple[Register, ...]
    body: Block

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
        return sum(register.size for register in self.registers)

    @property
    def unchecked(self) -> str | None:
        return None

    def positions(self) -> dict[str, range]:
        """The qubit numbers of each register."""
        positions, start = {}, 0
        for register in self.registers:
            positions[register.name] = range(start, start + register.size)
            start += register.size
        return positions

    def inverse(self) -> Circuit:
        """The circuit that undoes this one."""
        return Circuit(self.registers, invert(self.body))
