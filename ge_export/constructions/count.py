"""The costs of a circuit."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

from ge_export.constructions.source import resolve
from ge_export.engine import count_gates
from ge_export.engine.depth import DEPTH_KINDS, Depth, DepthKind, DepthMode, check_depth_mode, depths
from ge_export.errors import InputError, shown
from ge_export.ir import Circuit, Role, Tape
from ge_export.ir.circuit import ancestry
from ge_export.ir.lowering.gadgets import FULL_TOFFOLI
from ge_export.ir.lowering.reasons import why_seven_t
from ge_export.spec import Spec
from ge_export.support.display import Displayed, Table

_T_KEYS = ("t_count", "t_depth", "t_depth_upper_bound", "t_depth_note", "seven_t_toffolis", "seven_t_note")

_Row = tuple[str, int, str]
"""A name, a figure and a remark."""


@dataclass(frozen=True)
class Costs(Displayed):
    """Figures from the circuit that is exported. A controlled swap is one Toffoli and two CNOTs.

    Counts are exact. A depth is exact or None; then its `_upper_bound` is set, and its `_note` says why.
    It prints as `ge-export count` does, and shows as a table in Jupyter.
    """

    qubits: int
    """All qubits, work qubits included."""
    work_qubits: int
    """The qubits that start and end as zero."""
    toffoli: int
    """Toffoli gates. It is 0 in Clifford+T."""
    cnot: int
    """CNOT gates. A swap counts as three."""
    nots: int
    """NOT gates."""
    operations: Mapping[str, int]
    """Field operations by kind. Over GF(2) they are single gates, and none is listed."""
    toffoli_depth: int | None
    """The depth when only Toffolis take a step."""
    toffoli_depth_upper_bound: int | None = None
    """Set if `toffoli_depth` is None."""
    toffoli_depth_note: str | None = None
    """Why `toffoli_depth` is None."""
    gates: int | None = None
    """All gates, measurements and resets included. `count` always sets it."""
    measurements: int = 0
    """The measurements that undo an AND. Final readout is not counted."""
    depth: int | None = None
    """The depth when every gate takes one step."""
    depth_upper_bound: int | None = None
    """Set if `depth` is None."""
    depth_note: str | None = None
    """Why `depth` is None."""
    t_count: int | None = None
    """T gates and their inverses. None if the circuit has Toffolis in their place."""
    t_depth: int | None = None
    """The depth when only T gates take a step."""
    t_depth_upper_bound: int | None = None
    """Set if `t_depth` is None and `t_count` is not."""
    t_depth_note: str | None = None
    """Why `t_depth` is None."""
    unchecked: str | None = None
    """For a circuit of your own: what could not be proved about its indices, if anything."""
    seven_t_toffolis: int | None = None
    """How many Toffolis were lowered to 7 T gates; the others took 4 or none. None if none was lowered."""
    seven_t_note: str | None = None
    """Why those Toffolis took 7 T gates."""

    def as_dict(self) -> dict[str, Any]:
        """The keys that `ge-export count --json` prints."""
        plain = {each.name: getattr(self, each.name) for each in fields(self)}
        plain["operations"] = dict(self.operations)
        for key in _T_KEYS if self.t_count is None else ():
            del plain[key]
        if self.unchecked is None:
            del plain["unchecked"]
        return {"not" if key == "nots" else key: value for key, value in plain.items()}

    def __str__(self) -> str:
        return "\n".join([describe_costs(self._spec or "", self), *self._window_notes()])

    def _tables(self) -> list[Table]:
        table = costs_table(self._spec or "", self)
        return [replace(table, notes=[*table.notes, *self._window_notes()])]

    @property
    def _spec(self) -> Spec | None:
        """What `count` was given. It is only printed, so it is no field."""
        return vars(self).get("_spec")

    def _window_notes(self) -> list[str]:
        spec = self._spec
        return [describe_window(spec, spec.loss_bound)] if spec and spec.window is not None else []


def count(
    circuit: Spec | Circuit,
    *,
    depth: DepthMode = "auto",
    gates: str | None = None,
    uncompute: str | None = None,
) -> Costs:
    """Count qubits, gates and field operations without unrolling the circuit, and find the depths.

    Most exact depths need it unrolled. "auto" does that when it is quick and otherwise gives upper
    bounds; "exact" does it however long it takes; "bound" never does. `gates` and `uncompute` are the options
    of those names.

    >>> spec = ge.Spec(2, "64x64", construction="systolic")
    >>> costs = ge.count(spec)
    >>> costs.qubits, costs.toffoli, costs.toffoli_depth
    (6112, 174720, 314)
    """
    check_depth_mode(depth)
    spec, built = resolve(circuit, gates=gates, uncompute=uncompute)
    costs = costs_with(built, depths(built, DEPTH_KINDS, depth))
    costs = costs if spec else replace(costs, unchecked=built.unchecked)
    vars(costs)["_spec"] = spec
    return costs


def costs_with(built: Circuit, found: Mapping[DepthKind, Depth]) -> Costs:
    """The circuit's counts, beside depths that the caller has found."""
    counts = count_gates(built)
    lists_t_gates = counts.t_count > 0 or counts.toffoli == 0
    seven_t = _seven_t_toffolis(built) if lists_t_gates else None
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
        seven_t_toffolis=seven_t,
        seven_t_note=why_seven_t(built) if seven_t else None,
        **_depth_fields("toffoli_depth", found["toffoli"]),
        **_depth_fields("depth", found["all"]),
        **_depth_fields("t_depth", found["t"] if lists_t_gates else Depth(None)),
    )


def _seven_t_toffolis(built: Circuit) -> int | None:
    """The calls of that gadget, and all Toffolis of a flat file, whose gates are lowered without calls."""
    counts = count_gates(built)
    tapes = [node for node in ancestry(built)[0].body if isinstance(node, Tape)]
    flat = sum(kind.toffolis * number for tape in tapes for kind, number in tape.store.kind_counts().items())
    if counts.toffoli:  # The circuit was not lowered as a whole, but may place one that was.
        return counts.gadgets.get(FULL_TOFFOLI)
    return counts.gadgets.get(FULL_TOFFOLI, 0) + flat if counts.gadgets or flat else None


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


def describe_costs(title: Spec | str, costs: Costs) -> str:
    """The costs as the commands print them: `costs_table`, indented, with each remark after its figure."""
    table = costs_table(title, costs)
    aligned = Table("", (), [row[:2] for row in table.rows]).text().split("\n")
    lines = [f"  {line}  {row[2]}".rstrip() for line, row in zip(aligned, table.rows, strict=True)]
    return "\n".join(filter(None, [table.title, *lines, *table.notes]))


def costs_table(title: Spec | str, costs: Costs) -> Table:
    rows = _count_rows(costs)
    if costs.toffoli or costs.t_count is None:
        rows += _depth_rows("Toffoli depth", costs.toffoli_depth, costs.toffoli_depth_upper_bound)
    if costs.t_count:
        rows += _depth_rows("T-depth", costs.t_depth, costs.t_depth_upper_bound)
    rows += _depth_rows("depth of all gates", costs.depth, costs.depth_upper_bound)
    rows += [
        (kind.replace("_", " "), number, "field operations") for kind, number in costs.operations.items()
    ]
    cells = []
    for name, number, note in rows:
        remarks = "; ".join(filter(None, [f"2^{math.log2(number):.2f}" if number >= 10**6 else "", note]))
        cells.append((name, f"{number:,}", remarks and f"({remarks})"))
    reasons = dict.fromkeys(filter(None, [costs.toffoli_depth_note, costs.t_depth_note, costs.depth_note]))
    notes = [f"where a bound is given, the exact depth was {reason}" for reason in reasons]
    if costs.seven_t_note:
        notes.append(f"Toffolis take 7 T and not 4 where {costs.seven_t_note}")
    return Table(str(title), (), cells, notes + ([costs.unchecked] if costs.unchecked else []))


def _count_rows(costs: Costs) -> list[_Row]:
    rows = [("qubits", costs.qubits, f"{costs.work_qubits:,} for work")]
    if costs.toffoli or not costs.t_count:
        rows.append(("Toffoli", costs.toffoli, ""))
    if costs.t_count:
        rows.append(("T", costs.t_count, "besides the Toffolis" if costs.toffoli else ""))
    if costs.seven_t_toffolis:
        rows.append(("Toffolis at 7 T", costs.seven_t_toffolis, ""))
    rows += [("CNOT", costs.cnot, ""), ("NOT", costs.nots, "")]
    if costs.measurements:
        rows.append(("measurements", costs.measurements, ""))
    if costs.gates is not None:
        rows.append(("all gates", costs.gates, ""))
    return rows


def _depth_rows(name: str, exact: int | None, upper_bound: int | None) -> list[_Row]:
    if exact is not None:
        return [(name, exact, "")]
    return [] if upper_bound is None else [(f"{name}, upper bound", upper_bound, "")]


def describe_window(spec: Spec, loss_bound: float) -> str:
    return (
        f"window {spec.window}: the share of uniformly random matrices lost is at most {loss_bound:.3g}; "
        "--flag tells when. Multiply structured input by a random invertible matrix first."
    )
