"""The costs of a circuit."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, get_args

from ge_export.constructions import build
from ge_export.engine import GateCounts, count_gates, toffoli_depth, toffoli_depth_bound
from ge_export.errors import not_one_of
from ge_export.ir import Circuit
from ge_export.spec import Spec

DepthMode = Literal["auto", "exact", "bound"]

QUICK_DEPTH_STEPS = 600_000_000
"""A few seconds of work. A fixed number, so that results do not depend on the machine."""
_ARITHMETIC_SLOWDOWN = 3
"""Field arithmetic has no long loops, which makes its steps this much slower."""
QUICK_DEPTH_QUBITS = 50_000_000


@dataclass(frozen=True)
class Costs:
    """Exact figures from the circuit that is exported. A controlled swap is one Toffoli and two CNOTs."""

    qubits: int
    work_qubits: int
    toffoli: int
    cnot: int
    nots: int
    operations: Mapping[str, int]
    """Field operations by kind. Over GF(2) they are single gates, and none is listed."""
    toffoli_depth: int | None
    """None if it was not measured. Then `toffoli_depth_note` says why, and there is an upper bound."""
    toffoli_depth_upper_bound: int | None = None
    toffoli_depth_note: str | None = None

    def as_dict(self) -> dict[str, Any]:
        """The keys that `ge-export count --json` prints."""
        plain = {**vars(self), "operations": dict(self.operations)}
        return {"not" if key == "nots" else key: value for key, value in plain.items()}


def count(circuit: Spec | Circuit, *, depth: DepthMode = "auto") -> Costs:
    """Count qubits, gates and field operations, without listing the gates.

    The exact depth does list them. "auto" measures it when that is quick and otherwise gives an upper bound;
    "exact" measures it however long that takes; "bound" never does.
    """
    built = build(circuit) if isinstance(circuit, Spec) else circuit
    counts = count_gates(built)
    work = len(built.positions().get("work", ()))
    exact = (counts.qubits, work, counts.toffoli, counts.cnot, counts.nots, counts.operations)
    if should_measure_depth(counts, depth):
        return Costs(*exact, toffoli_depth(built))
    note = f"not measured, because that means scheduling {counts.total:,} gates; --exact-depth forces it"
    return Costs(*exact, None, toffoli_depth_bound(built), note)


def check_depth_mode(mode: DepthMode) -> None:
    if mode not in get_args(DepthMode):
        raise not_one_of("depth", mode, get_args(DepthMode))


def should_measure_depth(counts: GateCounts, mode: DepthMode) -> bool:
    check_depth_mode(mode)
    work = counts.steps * (_ARITHMETIC_SLOWDOWN if counts.operations else 1)
    quick = work <= QUICK_DEPTH_STEPS and counts.qubits <= QUICK_DEPTH_QUBITS
    return mode == "exact" or (mode == "auto" and quick)


def window_loss_bound(spec: Spec) -> float | None:
    """At most this share of uniformly random matrices has a pivot that the window misses.

    Each step whose window leaves rows out misses with probability below q^-T. None if there is no window.
    """
    if spec.window is None:
        return None
    steps = min(spec.pivots, spec.rows - spec.search_rows)
    # A share too small for a float is rounded up, never to zero.
    exponent = min(spec.window, 1000 // spec.field.order.bit_length())
    return min(1.0, steps / spec.field.order**exponent)
