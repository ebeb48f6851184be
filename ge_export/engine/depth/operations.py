"""Field operations and gadgets as units. Each is unrolled and scheduled once, for all its calls."""

import weakref
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ge_export.engine import count_gates, gate_array
from ge_export.engine.depth.timing import TimingModel
from ge_export.engine.depth.unrolling import finishing_times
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
"""A routine with more is not unrolled. That many gates take 320 MB."""


class Reservation(NamedTuple):
    """When a gate or an operation occupies its qubits, relative to a reference time t.

    It takes qubit q at t - lead[q] and frees q at t + tail[q]. So t is the greatest free[q] + lead[q].
    """

    qubits: tuple[int, ...]
    leads: tuple[int, ...]
    tails: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class UnrolledOperation:
    """The gates of a routine. They number its `qubits`, whose indices are a parameter plus a constant."""

    qubits: tuple[Qubit, ...]
    gates: GateArray
    _rigid: dict[TimingModel, Reservation] = field(default_factory=dict)

    def depth(self, model: TimingModel) -> int:
        return max(self.rigid(model).leads, default=0)

    def rigid(self, model: TimingModel) -> Reservation:
        """One fixed schedule of all gates, which can only be shifted as a whole.

        Each qubit is taken as late as the routine's depth allows, and then freed as early as possible. No
        qubit is freed sooner than in the gate-by-gate schedule, so depths built from this are upper bounds.
        """
        if model not in self._rigid:
            leads = finishing_times(self.gates[::-1], model, np.zeros(len(self.qubits), np.int64))
            tails = finishing_times(self.gates, model, -leads)
            self._rigid[model] = Reservation(
                tuple(range(len(leads))), tuple(leads.tolist()), tuple(tails.tolist())
            )
        return self._rigid[model]


_unrolled: weakref.WeakKeyDictionary[Routine, dict[bool, UnrolledOperation | None]] = (
    weakref.WeakKeyDictionary()
)


def unrolled_operation(routine: Routine, inverse: bool) -> UnrolledOperation | None:
    """The gates of a marked operation or a gadget, if its arguments only shift its qubits.

    Schedules of these gates hold for calls whose operands do not overlap.
    """
    if routine.operation is None and not routine.gadget:
        return None
    known = _unrolled.setdefault(routine, {})
    if inverse in known:
        return known[inverse]
    if inverse and is_mirrored((Call(routine),)):
        forwards = unrolled_operation(routine, False)
        known[inverse] = forwards and UnrolledOperation(forwards.qubits, forwards.gates[::-1])
    else:
        known[inverse] = _unroll(routine, inverse)
    return known[inverse]


def is_mirrored(block: Block) -> bool:
    """Whether the block's inverse has the same gates in reverse order, and so the same depth."""
    return all(routine.undo is None for routine in routines(block))


def _unroll(routine: Routine, inverse: bool) -> UnrolledOperation | None:
    parameters, registers = routine.parameters, sorted(routine.registers)
    block = routine.inverse_body if inverse else routine.body
    if not registers or not _only_shifts(block, frozenset(parameters), {}):
        return None
    # Each index is a parameter plus a constant. The arguments are spaced far apart, so the nearest argument
    # tells the parameter. A constant above half the spacing would be attributed to the wrong parameter, but
    # with a remainder that depends on the spacing. So the readings at two spacings must agree.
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
    return UnrolledOperation(readings[0], gates)


def _only_shifts(block: Block, moving: frozenset[str], seen: dict[object, bool]) -> bool:
    """Whether no bound or condition reads a `moving` variable, and each index adds at most one of them."""

    def fixed(value: Int) -> bool:
        return isinstance(value, int) or moving.isdisjoint(free_variables(value))

    def moved(value: Int) -> bool:
        added = moving & free_variables(value)
        return len(added) <= 1 and all(fixed(value - variable(name)) for name in added)

    for node in block:
        match node:
            case Gate():
                holds = all(moved(qubit.index) for qubit in node.qubits)
            case Call():
                pairs = zip(node.routine.parameters, node.arguments, strict=True)
                passed = frozenset(name for name, value in pairs if not fixed(value))
                key = node.routine, node.inverse, passed
                if key not in seen:
                    seen[key] = _only_shifts(node.block(), passed, seen)
                holds = seen[key] and all(map(moved, node.arguments))
            case Loop():
                inner = moving - {node.variable}
                holds = fixed(node.start) and fixed(node.stop) and _only_shifts(node.body, inner, seen)
            case If():
                holds = fixed(node.condition) and _only_shifts(node.body + node.otherwise, moving, seen)
            case Within():
                holds = _only_shifts(node.compute + node.action, moving, seen)
            case _:
                holds = False
        if not holds:
            return False
    return True
