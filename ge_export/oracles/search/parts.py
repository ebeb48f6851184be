"""The costs of an iteration's parts, and the bound on its depth that they give."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

import ge_export as ge
from ge_export.engine import count_gates
from ge_export.ir import Block, Circuit, Within, invert
from ge_export.ir.circuit import rewritten
from ge_export.support.display import Figure, Table

_DEPTHS = ("toffoli_depth", "depth", "t_depth")
_COUNTS = ("toffoli", "cnot", "nots", "gates", "measurements", "t_count")


def depth_at_most(costs: ge.Costs, depth: str = "depth") -> int:
    """The exact depth, or else its upper bound."""
    return getattr(costs, depth) or getattr(costs, f"{depth}_upper_bound") or 0


def has_bound(costs: ge.Costs) -> bool:
    """Whether any depth is only bounded."""
    return any(getattr(costs, f"{depth}_upper_bound") is not None for depth in _DEPTHS)


def costs_of_parts(iteration: Circuit, names: Sequence[str]) -> dict[str, ge.Costs]:
    """`names` are as in `Search.part_names`. Each part includes its undoing."""

    def count(block: Block) -> ge.Costs:
        return ge.count(rewritten(iteration, block))

    marking, reflection = iteration.body[:-1], iteration.body[-1:]
    if not names:
        return {"marking": count(marking), "reflection": count(reflection)}
    (oracle,) = marking
    assert isinstance(oracle, Within)
    measures = count_gates(iteration).measurements > 0
    pieces: dict[str, list[ge.Costs]] = defaultdict(list)
    for name, node in zip(names, oracle.compute, strict=False):
        forward = count((node,))
        # Undoing mirrors a step, unless the iteration undoes ANDs by measuring.
        pieces[name] += [forward, count(invert((node,))) if measures else forward]
    last = names[-1] if len(names) > len(oracle.compute) else "sign and reflection"
    pieces[last].append(count(oracle.action + reflection))
    return {name: _added(costs) for name, costs in pieces.items()}


def _added(parts: Sequence[ge.Costs]) -> ge.Costs:
    """The costs of these circuits one after another, with no overlap in time."""
    sums: dict[str, Any] = {name: sum(getattr(each, name) or 0 for each in parts) for name in _COUNTS}
    sums["operations"] = dict(sum((Counter(each.operations) for each in parts), Counter()))
    for depth in _DEPTHS:
        total = sum(depth_at_most(each, depth) for each in parts)
        is_bound = any(getattr(each, f"{depth}_upper_bound") is not None for each in parts)
        sums[depth], sums[f"{depth}_upper_bound"] = (None, total) if is_bound else (total, None)
    if sums["toffoli"] and not sums["t_count"]:  # Toffolis stand in place of the T gates.
        sums["t_count"] = sums["t_depth"] = sums["t_depth_upper_bound"] = None
    return replace(parts[0], **sums)


def tightened(costs: ge.Costs, parts: Collection[ge.Costs]) -> ge.Costs:
    """Lowers each bound on a depth to the sum of the parts' depths, where that is less."""
    for name in _DEPTHS:
        own, total = getattr(costs, f"{name}_upper_bound"), sum(depth_at_most(each, name) for each in parts)
        if own is not None and total < own:
            note = "not measured; the bound is the sum of the parts' depths"
            bound: dict[str, Any] = {f"{name}_upper_bound": total, f"{name}_note": note}
            costs = replace(costs, **bound)
    return costs


def iteration_table(title: str, parts: dict[str, ge.Costs], total: ge.Costs, notes: Sequence[str]) -> Table:
    """A row for each part, and one for the whole iteration."""
    in_t_gates = bool(total.t_count) and not total.toffoli
    rows: list[list[str | Figure]] = [
        [
            f"  {name}",
            f"{costs.gates:,}",
            f"{(costs.t_count or 0) if in_t_gates else costs.toffoli:,}",
            Figure(f"{depth_at_most(costs):,}", is_bound=costs.depth is None),
        ]
        for name, costs in [*parts.items(), ("in all", total)]
    ]
    if any(each.depth is None for each in (total, *parts.values())):
        notes = [*notes, "A depth after <= is an upper bound, and so are the costs that rest on it."]
    return Table(title, ["one iteration", "gates", "T" if in_t_gates else "Toffoli", "depth"], rows, notes)
