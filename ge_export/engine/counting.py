"""Exact gate counts, and a bound on the depth, from a circuit's structure."""

import weakref
from collections.abc import Mapping
from dataclasses import dataclass

from ge_export.engine.folding import fold
from ge_export.ir import Circuit, GateKind, Loop, Routine, routines, walk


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


class _Counters:
    """All counters side by side in one integer, so that one addition updates them all.

    The top counter, `steps`, is unbounded and at least as large as any other. If it fits in `width` bits,
    none of them has overflowed.
    """

    overlaps = False

    def __init__(self, kinds: list[str], width: int) -> None:
        self._kinds = kinds
        self._width = width
        self.step = self._unit(len(GateKind) + len(kinds))

    def _unit(self, position: int) -> int:
        return 1 << (position * self._width)

    def gate(self, kind: GateKind) -> int:
        return self._unit(kind) + self.step

    def call(self, routine: Routine) -> tuple[int, int]:
        if routine.operation is None:
            return -1, self.step
        inner_operations = self.step - self._unit(len(GateKind))
        own = self._unit(len(GateKind) + self._kinds.index(routine.operation.kind))
        return ~inner_operations, self.step + own

    def unpack(self, packed: int, qubits: int) -> GateCounts:
        values = [
            packed // self._unit(at) % (1 << self._width) for at in range(len(GateKind) + len(self._kinds))
        ]
        operations = {kind: n for kind, n in zip(self._kinds, values[len(GateKind) :], strict=True) if n}
        return GateCounts(qubits, dict(zip(GateKind, values, strict=False)), operations, packed // self.step)


_counted: weakref.WeakKeyDictionary[Circuit, GateCounts] = weakref.WeakKeyDictionary()


def count_gates(circuit: Circuit, effort: int | None = None) -> GateCounts:
    """Count without unrolling. Past `effort` evaluation steps, if given, raise a `LimitError`."""
    if circuit not in _counted:
        kinds = sorted({routine.operation.kind for routine in routines(circuit.body) if routine.operation})
        width = 64
        while True:
            counters = _Counters(kinds, width)
            counts = counters.unpack(fold(circuit.body, counters, effort), circuit.qubits)
            if counts.steps.bit_length() <= width:
                break
            width = counts.steps.bit_length()
        _counted[circuit] = counts
    return _counted[circuit]


class _Schedule:
    overlaps = True
    step = 0

    def gate(self, kind: GateKind) -> int:
        return kind.toffolis

    def call(self, routine: Routine) -> tuple[int, int]:
        return -1, 0


def toffoli_depth_bound(circuit: Circuit) -> int:
    """An upper bound on the Toffoli depth: all nodes in sequence, but loop passes overlapped by their lag."""
    in_sequence = count_gates(circuit).toffoli
    blocks = [circuit.body, *(routine.body for routine in routines(circuit.body))]
    if not any(isinstance(node, Loop) and node.lag is not None for block in blocks for node in walk(block)):
        return in_sequence
    return min(fold(circuit.body, _Schedule()), in_sequence)
