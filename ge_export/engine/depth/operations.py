"""Field operations and gadgets as single steps: their gates are listed once, and stand for every call."""

import weakref
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ge_export.engine import count_gates, gate_array
from ge_export.engine.depth.listing import finishing_times
from ge_export.engine.depth.timing import Timings
from ge_export.ir import (
    Block,
    Call,
    Circuit,
    Gate,
    If,
    Int,
    Loop,
    Qubit,
    Register,
    Routine,
    Within,
    routines,
    variable,
)
from ge_export.ir.expr import free_variables
from ge_export.ir.gates import MAX_QUBITS, GateArray

MOST_GATES = 20_000_000
"""A routine with more is not listed. These take 320 MB."""


class Join(NamedTuple):
    """A step on some qubits. With t = max(free[q] + lead[q]), each is free again at t + tail[q]."""

    qubits: tuple[int, ...]
    leads: tuple[int, ...]
    tails: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Listing:
    """The gates of a routine. They number its `qubits`, whose indices are a parameter plus a constant."""

    qubits: tuple[Qubit, ...]
    gates: GateArray
    _rigid: dict[Timings, Join] = field(default_factory=dict)

    def depth(self, clock: Timings) -> int:
        return max(self.rigid(clock).leads, default=0)

    def rigid(self, clock: Timings) -> Join:
        """All gates as one step, which never ends sooner than the gates would.

        It is a fixed schedule that only moves as a whole: each qubit is taken as late as the routine's
        depth allows, and given back as soon as it can be after that.
        """
        if clock not in self._rigid:
            leads = finishing_times(self.gates[::-1], clock, np.zeros(len(self.qubits), np.int64))
            tails = finishing_times(self.gates, clock, -leads)
            self._rigid[clock] = Join(tuple(range(len(leads))), tuple(leads.tolist()), tuple(tails.tolist()))
        return self._rigid[clock]


_listings: weakref.WeakKeyDictionary[Routine, dict[bool, Listing | None]] = weakref.WeakKeyDictionary()


def listed_operation(routine: Routine, inverse: bool) -> Listing | None:
    """The gates of a marked operation or a gadget, if its arguments do nothing but move its qubits.

    Timings found from them hold for calls whose operands do not overlap.
    """
    if routine.operation is None and not routine.gadget:
        return None
    known = _listings.setdefault(routine, {})
    if inverse in known:
        return known[inverse]
    if inverse and all(each.undo is None for each in routines((Call(routine),))):
        # A gate takes as long as its inverse, so the order is all that changes.
        forwards = listed_operation(routine, False)
        known[inverse] = forwards and Listing(forwards.qubits, forwards.gates[::-1])
    else:
        known[inverse] = _list(routine, inverse)
    return known[inverse]


def _list(routine: Routine, inverse: bool) -> Listing | None:
    parameters, registers = routine.parameters, sorted(routine.registers)
    block = routine.inverse_body if inverse else routine.body
    if not registers or not _only_moves(block, frozenset(parameters), {}):
        return None
    # Each parameter points to the middle of a stretch of its own, so a qubit's number tells its parameter.
    # An index that leaves its stretch would be misread, and is misread differently at another spacing.
    widest = MAX_QUBITS // (len(registers) * (len(parameters) + 1))
    readings = []
    for spacing in (widest, widest - 1):
        arguments = tuple(spacing * at + spacing // 2 for at in range(1, len(parameters) + 1))
        size = spacing * (len(parameters) + 1)
        alone = Circuit(
            tuple(Register(name, size) for name in registers), (Call(routine, arguments, inverse),)
        )
        if count_gates(alone).total > MOST_GATES:
            return None
        gates = gate_array(alone)
        numbers = np.unique(gates[:, 1:])
        origins = [(0, 0), *zip(map(variable, parameters), arguments, strict=True)]
        qubits = []
        for number in numbers.tolist():
            register, index = divmod(number, size)
            parameter, argument = origins[index // spacing]
            qubits.append(Qubit(registers[register], parameter + (index - argument)))
        readings.append(tuple(qubits))
    if readings[0] != readings[1]:
        return None
    gates[:, 1:] = np.searchsorted(numbers, gates[:, 1:])
    return Listing(readings[0], gates)


def _only_moves(block: Block, moving: frozenset[str], seen: dict[object, bool]) -> bool:
    """Whether the `moving` variables steer nothing, and at most one of them is added to each index."""

    def fixed(value: Int) -> bool:
        return isinstance(value, int) or moving.isdisjoint(free_variables(value))

    def moved(value: Int) -> bool:
        added = 0
        for atom, weight in () if isinstance(value, int) else value.terms:
            if isinstance(atom, str):
                if atom in moving and weight != 1:
                    return False
                added += atom in moving
            elif not (fixed(atom.left) and fixed(atom.right)):
                return False
        return added <= 1

    for node in block:
        match node:
            case Gate():
                holds = all(moved(qubit.index) for qubit in node.qubits)
            case Call():
                pairs = zip(node.routine.parameters, node.arguments, strict=True)
                passed = frozenset(name for name, value in pairs if not fixed(value))
                key = node.routine, node.inverse, passed
                if key not in seen:
                    seen[key] = _only_moves(node.block(), passed, seen)
                holds = seen[key] and all(map(moved, node.arguments))
            case Loop():
                inner = moving - {node.variable}
                holds = fixed(node.start) and fixed(node.stop) and _only_moves(node.body, inner, seen)
            case If():
                holds = fixed(node.condition) and _only_moves(node.body + node.otherwise, moving, seen)
            case Within():
                holds = _only_moves(node.compute + node.action, moving, seen)
            case _:
                holds = False
        if not holds:
            return False
    return True
