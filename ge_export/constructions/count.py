"""The costs of a circuit."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ge_export.constructions.source import resolve
from ge_export.engine import count_gates
from ge_export.engine.depth import DEPTH_KINDS, Depth, DepthMode, check_depth_mode, depths
from ge_export.errors import InputError, shown
from ge_export.ir import Circuit, Role
from ge_export.spec import Spec

_T_KEYS = ("t_count", "t_depth", "t_depth_upper_bound", "t_depth_note")


@dataclass(frozen=True)
class Costs:
    """Figures from the circuit that is exported. A controlled swap is one Toffoli and two CNOTs.

    Counts are exact. A depth is exact or None; then its `_upper_bound` is set, and its `_note` says why.
    """

    qubits: int
    work_qubits: int
    toffoli: int
    cnot: int
    nots: int
    operations: Mapping[str, int]
    """Field operations by kind. Over GF(2) they are single gates, and none is listed."""
    toffoli_depth: int | None
    toffoli_depth_upper_bound: int | None = None
    toffoli_depth_note: str | None = None
    gates: int | None = None
    """All gates, measurements and resets included. `count` always sets it."""
    measurements: int = 0
    """Those that undo an AND. Final readout is not counted."""
    depth: int | None = None
    """The depth when every gate takes one step."""
    depth_upper_bound: int | None = None
    depth_note: str | None = None
    t_count: int | None = None
    """The T gates that the circuit lists. None if it has Toffolis in their place."""
    t_depth: int | None = None
    t_depth_upper_bound: int | None = None
    t_depth_note: str | None = None
    unchecked: str | None = None
    """For a circuit of your own: what could not be proved about its indices, if anything."""

    def as_dict(self) -> dict[str, Any]:
        """The keys that `ge-export count --json` prints."""
        plain = {**vars(self), "operations": dict(self.operations)}
        for key in _T_KEYS if self.t_count is None else ():
            del plain[key]
        if self.unchecked is None:
            del plain["unchecked"]
        return {"not" if key == "nots" else key: value for key, value in plain.items()}


def count(
    circuit: Spec | Circuit,
    *,
    depth: DepthMode = "auto",
    gates: str | None = None,
    uncompute: str | None = None,
) -> Costs:
    """Count qubits, gates and field operations without listing the gates, and find the depths.

    Most exact depths need the gates listed. "auto" does that when it is quick and otherwise gives upper
    bounds; "exact" does it however long it takes; "bound" never does. `gates` and `uncompute` are the options
    of those names.

    >>> spec = ge.Spec(2, "64x64", construction="systolic")
    >>> costs = ge.count(spec)
    >>> costs.qubits, costs.toffoli, costs.toffoli_depth
    (6112, 174720, 314)
    """
    check_depth_mode(depth)
    spec, built = resolve(circuit, gates=gates, uncompute=uncompute)
    counts = count_gates(built)
    found = depths(built, DEPTH_KINDS, depth)
    lists_t_gates = counts.t_count > 0 or counts.toffoli == 0
    return Costs(
        qubits=counts.qubits,
        work_qubits=sum(register.size for register in built.registers if register.role is Role.ZERO),
        toffoli=counts.toffoli,
        cnot=counts.cnot,
        nots=counts.nots,
        operations=counts.operations,
        gates=counts.elementary,
        measurements=counts.measurements,
        t_count=counts.t_count if lists_t_gates else None,
        unchecked=None if spec else built.unchecked,
        **_depth_fields("toffoli_depth", found["toffoli"]),
        **_depth_fields("depth", found["all"]),
        **_depth_fields("t_depth", found["t"] if lists_t_gates else Depth(None)),
    )


def _depth_fields(name: str, depth: Depth) -> dict[str, Any]:
    return {name: depth.exact, f"{name}_upper_bound": depth.upper_bound, f"{name}_note": depth.note}


def window_loss_bound(spec: Spec) -> float | None:
    """At most this share of uniformly random matrices has a pivot that the window misses.

    It is None if there is no window.

    >>> ge.window_loss_bound(ge.Spec(2, "12x10", window=8))
    0.015625
    """
    if not isinstance(spec, Spec):
        raise InputError(f"{shown(spec)} is not a Spec. Make one like ge_export.Spec(2, '8x8', window=4).")
    return None if spec.window is None else spec.loss_bound
