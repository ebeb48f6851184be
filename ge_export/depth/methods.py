"""Chooses how to find a circuit's depths."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, get_args

from ge_export.depth.listing import listed_depths
from ge_export.depth.timing import DEPTH_KINDS, DepthKind, timings
from ge_export.engine import GateCounts, count_gates, toffoli_depth_bound
from ge_export.errors import not_one_of
from ge_export.ir import Circuit
from ge_export.spec import Spec

DepthMode = Literal["auto", "exact", "bound"]

QUICK_DEPTH_STEPS = 600_000_000
"""A few seconds of listing. A fixed number, so that results do not depend on the machine."""
_ARITHMETIC_SLOWDOWN = 3
"""Field arithmetic has no long loops, which makes its steps this much slower."""
QUICK_DEPTH_QUBITS = 50_000_000


@dataclass(frozen=True)
class Depth:
    """Either the exact depth, or an upper bound with a note that says where it comes from."""

    exact: int | None
    upper_bound: int | None = None
    note: str | None = None


def depths(
    circuit: Circuit,
    kinds: Iterable[DepthKind] = DEPTH_KINDS,
    mode: DepthMode = "auto",
    *,
    spec: Spec | None = None,
) -> dict[DepthKind, Depth]:
    """The Toffoli depth ("toffoli"), the depth of all gates ("all") and the T-depth ("t")."""
    kinds = list(dict.fromkeys(kinds))
    for kind in kinds:
        if kind not in DEPTH_KINDS:
            raise not_one_of("kind of depth", kind, DEPTH_KINDS)
    counts = count_gates(circuit)
    in_sequence = {
        kind: sum(timings(kind)[gate].total * number for gate, number in counts.gates.items())
        for kind in kinds
    }
    timed = [kind for kind in kinds if in_sequence[kind]]
    found = dict.fromkeys(kinds, Depth(0))
    if should_list(counts, mode) and timed:
        listed = listed_depths(circuit, [timings(kind) for kind in timed])
        return found | {kind: Depth(depth) for kind, depth in zip(timed, listed, strict=True)}
    note = f"not measured, because that means scheduling {counts.total:,} gates; --exact-depth forces it"
    for kind in timed:
        found[kind] = Depth(
            None, toffoli_depth_bound(circuit) if kind == "toffoli" else in_sequence[kind], note
        )
    return found


def check_depth_mode(mode: DepthMode) -> None:
    if mode not in get_args(DepthMode):
        raise not_one_of("depth", mode, get_args(DepthMode))


def should_list(counts: GateCounts, mode: DepthMode) -> bool:
    check_depth_mode(mode)
    work = counts.steps * (_ARITHMETIC_SLOWDOWN if counts.operations else 1)
    quick = work <= QUICK_DEPTH_STEPS and counts.qubits <= QUICK_DEPTH_QUBITS
    return mode == "exact" or (mode == "auto" and quick)
