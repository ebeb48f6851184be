"""Gadgets, such as a Toffoli in T gates, are built for each choice of registers but printed only once."""

from collections.abc import Hashable, Iterable
from dataclasses import replace

from ge_export.ir import Block, Call, Gate, Int, Qubit, Routine, variable


class Gadgets:
    """Finds, for each gadget among some routines, one generic routine whose parameters are qubits."""

    PARAMETER = "\0parameter"
    """The register of a generic routine's qubits. A qubit's index there is the parameter that names it."""

    def __init__(self, routines: Iterable[Routine]) -> None:
        self._generic: dict[Routine, Routine] = {}
        self._registers: dict[Routine, list[str]] = {}
        by_content: dict[Hashable, Routine] = {}
        for routine in routines:
            if routine.gadget and (registers := _registers_by_parameter(routine)):
                body, undo = self._unbound(routine.body), routine.undo and self._unbound(routine.undo)
                generic = replace(routine, body=body, undo=undo, signature=())
                generic = by_content.setdefault((routine.name, routine.parameters, body, undo), generic)
                self._generic[routine] = self._generic[generic] = generic
                self._registers[routine] = registers

    def __contains__(self, routine: Routine) -> bool:
        return routine in self._generic

    def printed(self, routine: Routine) -> Routine:
        """The routine whose definition serves for this one."""
        return self._generic.get(routine, routine)

    def qubits(self, call: Call) -> list[Qubit]:
        """The qubits that a call of a gadget passes."""
        return list(map(Qubit, self._registers[call.routine], call.arguments))

    def _unbound(self, gates: Block) -> Block:
        return tuple(
            Gate(gate.kind, tuple(Qubit(self.PARAMETER, qubit.index) for qubit in gate.qubits))
            for gate in gates
            if isinstance(gate, Gate)
        )


def _registers_by_parameter(routine: Routine) -> list[str] | None:
    """The register that each parameter indexes. None unless each is the index of just one qubit."""
    qubits: set[Qubit] = set()
    for node in routine.body + (routine.undo or ()):
        if not isinstance(node, Gate):
            return None
        qubits.update(node.qubits)
    indices: list[Int] = [variable(name) for name in routine.parameters]
    found = [[each.register for each in qubits if each == Qubit(each.register, index)] for index in indices]
    if len(qubits) != len(found) or any(len(registers) != 1 for registers in found):
        return None
    return [register for (register,) in found]
