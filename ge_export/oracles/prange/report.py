"""A Prange oracle as text, as JSON, and as the comments of its exported file."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import ge_export as ge
from ge_export.oracles.prange.attack import AttackCost, PrangeOracle, depth_at_most

_MODEL = "a cost model, with the accounting of Perriello, Barenghi and Pelosi"
_ANY_MATRIX = "costed for any matrix of this size: every loading gate is present"


def as_dict(oracle: PrangeOracle, attacks: Sequence[AttackCost]) -> dict[str, Any]:
    """The first of the attacks stands at the top level. `iteration.depth` is the depth that they use."""
    plan, costs = oracle.plan, oracle.costs
    iteration = costs.as_dict() | {"depth": depth_at_most(costs), "depth_is_upper_bound": costs.depth is None}
    return {
        **{
            name: getattr(plan, name)
            for name in ("length", "dimension", "weight", "slack", "window", "syndromes")
        },
        "any_matrix": oracle.grouping is None,
        "gate_set": oracle.gates,
        "uncompute": oracle.uncompute,
        "iteration": iteration,
        "parts": {name: part.as_dict() for name, part in oracle.parts.items()},
        "log2_success": oracle.log2_success,
        "log2_good_grouping": oracle.log2_good_grouping,
        "model": _MODEL,
        **asdict(attacks[0]),
        "attacks": [asdict(each) for each in attacks],
    }


def describe(oracle: PrangeOracle, attacks: Sequence[AttackCost]) -> str:
    plan, costs = oracle.plan, oracle.costs
    costly = "T" if oracle.gates == "clifford+t" else "Toffoli"
    parts = [_cost_row(name, part, costly) for name, part in oracle.parts.items()]
    lines = [
        _title(oracle),
        *([_ANY_MATRIX] if oracle.grouping is None else []),
        f"slack {plan.slack}, window {plan.window}, syndromes {plan.syndromes:,}; {costs.qubits:,} qubits; "
        f"a random choice succeeds with probability 2^{oracle.log2_success:.2f} (a formula)",
        "",
        *_table(["one iteration", "gates", costly, "depth"], [*parts, _cost_row("in all", costs, costly)]),
        "",
        *_table(
            ["whole attack, log2", "gates", costly, "depth", "iterations", "runs"],
            [_attack_row(each) for each in attacks],
        ),
        f"The whole attack is {_MODEL}.",
    ]
    if any(each.depth is None for each in (costs, *oracle.parts.values())):
        lines.append("A depth after <= is an upper bound, and so are the costs that rest on it.")
    return "\n".join(lines)


def notes(oracle: PrangeOracle) -> list[str]:
    """What a reader of the exported file needs in order to use it."""
    plan, grouping = oracle.plan, oracle.grouping
    lines = [
        f"One Grover iteration of {_title(oracle)}.",
        f"Slack {plan.slack}, window {plan.window}, syndromes {plan.syndromes}.",
        "A search begins with a Hadamard on each qubit of choice.",
    ]
    if grouping is None:
        return [*lines, f"It solves no instance. It is {_ANY_MATRIX}."]
    lines.append("A value v of b choice bits, lowest first, picks entry floor(v * length / 2^b) of its list:")
    bit = member = 0
    for groups in plan.each_group():
        columns = list(grouping.positions[member : member + groups.size])
        lines.append(f"{groups.choice_bits} bits from choice[{bit}] on pick among columns {columns}")
        bit, member = bit + groups.choice_bits, member + groups.size
    return lines


def _title(oracle: PrangeOracle) -> str:
    plan = oracle.plan
    gate_set = [each for each in (oracle.gates, oracle.uncompute) if each not in ("toffoli", "unitary")]
    sizes = f"n = {plan.length}, k = {plan.dimension}, t = {plan.weight}"
    return ", ".join([f"Prange's search on {oracle.problem.title}: {sizes}", *gate_set])


def _cost_row(name: str, costs: ge.Costs, costly: str) -> list[str]:
    depth = f"{'<= ' if costs.depth is None else ''}{depth_at_most(costs):,}"
    return [name, f"{costs.gates:,}", f"{(costs.t_count or 0) if costly == 'T' else costs.toffoli:,}", depth]


def _attack_row(attack: AttackCost) -> list[str]:
    limit = "no depth limit" if attack.log2_maxdepth is None else f"MAXDEPTH 2^{attack.log2_maxdepth:.4g}"
    costly = attack.log2_t_count or attack.log2_toffoli or 0
    figures = attack.log2_gates, costly, attack.log2_depth, attack.log2_iterations, attack.log2_runs
    return [limit, *(f"{figure:.2f}" for figure in figures)]


def _table(head: list[str], rows: list[list[str]]) -> list[str]:
    table = [head, *([f"  {name}", *cells] for name, *cells in rows)]
    first, *widths = (max(map(len, column)) for column in zip(*table, strict=True))
    return ["  ".join([name.ljust(first), *map(str.rjust, cells, widths)]) for name, *cells in table]
