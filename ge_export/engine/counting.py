"""Exact gate counts from a circuit's structure."""

import weakref
from collections.abc import Mapping
from dataclasses import dataclass

from ge_export.engine.folding import Cost, Measure, fold
from ge_export.ir import Circuit, GateKind, Routine, routines


@dataclass(frozen=True)
class GateCounts:
    """Exact counts. A controlled swap is one Toffoli and two CNOTs; a swap is three CNOTs."""

    qubits: int
    gates: Mapping[GateKind, int]
    operations: Mapping[str, int]
    """Marked routines by kind. One that is called inside another is not counted."""
    steps: int
    """Gates, calls, loop passes and choices: the work of listing the circuit."""

    @property
    def is_classical(self) -> bool:
        """Whether all gates only permute basis states."""
        return all(kind.is_classical for kind, count in self.gates.items() if count)

    @property
    def toffoli(self) -> int:
        return sum(kind.toffolis * count for kind, count in self.gates.items())

    @property
    def cnot(self) -> int:
        return sum(kind.cnots * count for kind, count in self.gates.items())

    @property
    def nots(self) -> int:
        return self.gates[GateKind.X]

    @property
    def t_count(self) -> int:
        """T gates and their inverses."""
        return sum(kind.t_gates * count for kind, count in self.gates.items())

    @property
    def measurements(self) -> int:
        return sum(kind.measurements * count for kind, count in self.gates.items())

    @property
    def elementary(self) -> int:
        """The number of gates, with a swap or controlled swap counted as its three."""
        return sum(len(kind.parts) * count for kind, count in self.gates.items())

    @property
    def total(self) -> int:
        """The number of gates, each counted once whatever its kind."""
        return sum(self.gates.values())


class _Counters(Measure):
    """One component for each kind of gate, one for each kind of operation, and the steps."""

    def __init__(self, operations: list[str]) -> None:
        self._operations = {kind: len(GateKind) + at for at, kind in enumerate(operations)}
        self.size = len(GateKind) + len(operations) + 1
        # Row k counts one step and one of component k. The last row is the step alone.
        self._step_and = [
            (*(int(at == counted) for at in range(self.size - 1)), 1) for counted in range(self.size)
        ]

    def gate(self, kind: GateKind) -> Cost:
        return self._step_and[kind]

    def step(self) -> Cost:
        return self._step_and[-1]

    def entry(self, routine: Routine) -> Cost:
        return self._step_and[self._operations[routine.operation.kind]] if routine.operation else self.step()

    def hidden(self, routine: Routine) -> frozenset[int]:
        return frozenset(self._operations.values() if routine.operation else ())

    def counts(self, qubits: int, total: Cost) -> GateCounts:
        operations = {kind: total[at] for kind, at in self._operations.items() if total[at]}
        return GateCounts(qubits, {kind: total[kind] for kind in GateKind}, operations, total[-1])


_counted: weakref.WeakKeyDictionary[Circuit, GateCounts] = weakref.WeakKeyDictionary()


def count_gates(circuit: Circuit, effort: int | None = None) -> GateCounts:
    """Count without unrolling. Past `effort` evaluation steps, if given, raise a `LimitError`."""
    if circuit not in _counted:
        counters = _Counters(
            sorted({each.operation.kind for each in routines(circuit.body) if each.operation})
        )
        _counted[circuit] = counters.counts(circuit.qubits, fold(circuit.body, counters, effort))
    return _counted[circuit]
