"""Exact gate counts from a circuit's structure."""

import functools
import itertools
import weakref
from collections.abc import Mapping
from dataclasses import dataclass, field

from ge_export.engine.folding import Cost, Measure, fold
from ge_export.ir import Circuit, GateKind, Routine, routines


@dataclass(frozen=True)
class GateCounts:
    """Exact counts. A controlled swap is one Toffoli and two CNOTs; a swap is three CNOTs."""

    qubits: int
    """Those of all registers together."""
    gates: Mapping[GateKind, int]
    """The number of gates of each kind."""
    operations: Mapping[str, int]
    """The calls of marked routines, by kind. A call inside another marked routine is not counted."""
    steps: int
    """Gates, calls, iterations and branches taken: a measure of the work of unrolling the circuit."""
    gadgets: Mapping[str, int] = field(default_factory=dict)
    """The calls of each gadget, by its name, in either direction and also inside operations."""

    @property
    def is_classical(self) -> bool:
        """Whether all gates only permute basis states."""
        return all(kind.is_classical for kind, count in self.gates.items() if count)

    @property
    def toffoli(self) -> int:
        """Toffolis, with one for each controlled swap."""
        return sum(kind.toffolis * count for kind, count in self.gates.items())

    @property
    def cnot(self) -> int:
        """CNOTs, with those of swaps and controlled swaps."""
        return sum(kind.cnots * count for kind, count in self.gates.items())

    @property
    def nots(self) -> int:
        """X gates."""
        return self.gates[GateKind.X]

    @property
    def t_count(self) -> int:
        """T gates and their inverses."""
        return sum(kind.t_gates * count for kind, count in self.gates.items())

    @property
    def measurements(self) -> int:
        """Measurements of single qubits."""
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
    """One component for each kind of gate, each kind of operation and each gadget, and one for the steps."""

    def __init__(self, reached: list[Routine]) -> None:
        numbers = itertools.count(len(GateKind))
        kinds = sorted({each.operation.kind for each in reached if each.operation})
        self._operations = {kind: next(numbers) for kind in kinds}
        self._gadgets = {
            name: next(numbers) for name in sorted({each.name for each in reached if each.gadget})
        }
        self.size = next(numbers) + 1
        self._step_and = functools.cache(self._one_step_and)

    def _one_step_and(self, *components: int) -> Cost:
        return (*(int(at in components) for at in range(self.size - 1)), 1)

    def gate(self, kind: GateKind) -> Cost:
        return self._step_and(kind)

    def step(self) -> Cost:
        return self._step_and()

    def entry(self, routine: Routine) -> Cost:
        operation = [self._operations[routine.operation.kind]] if routine.operation else []
        return self._step_and(*operation, *([self._gadgets[routine.name]] if routine.gadget else []))

    def hidden(self, routine: Routine) -> frozenset[int]:
        return frozenset(self._operations.values() if routine.operation else ())

    def counts(self, qubits: int, total: Cost) -> GateCounts:
        operations, gadgets = (
            {name: total[at] for name, at in components.items() if total[at]}
            for components in (self._operations, self._gadgets)
        )
        return GateCounts(qubits, {kind: total[kind] for kind in GateKind}, operations, total[-1], gadgets)


_counted: weakref.WeakKeyDictionary[Circuit, GateCounts] = weakref.WeakKeyDictionary()


def count_gates(circuit: Circuit, effort: int | None = None) -> GateCounts:
    """Count without unrolling. Past `effort` evaluation steps, if given, raise a `LimitError`."""
    if circuit not in _counted:
        counters = _Counters(routines(circuit.body))
        _counted[circuit] = counters.counts(circuit.qubits, fold(circuit.body, counters, effort))
    return _counted[circuit]
