"""Chooses how to find a circuit's depths."""

import functools
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal, get_args

from ge_export.engine import GateCounts, count_gates
from ge_export.engine.depth.lags import bounds_by_measured_lags
from ge_export.engine.depth.nests import OutOfReachError, flatten, segments_in
from ge_export.engine.depth.operations import is_mirrored
from ge_export.engine.depth.parts import bounds_by_parts, placed_in, sparse_depths
from ge_export.engine.depth.timing import DEPTH_KINDS, DepthKind, TimingModel, timings
from ge_export.engine.depth.traits import samples_of, traits_of
from ge_export.engine.depth.unrolling import unrolled_depths
from ge_export.engine.depth.wavefront import wavefront_depths
from ge_export.ir import Call, Circuit, Routine
from ge_export.ir.gates import MAX_QUBITS
from ge_export.support.checks import one_of

DepthMode = Literal["auto", "exact", "bound"]

QUICK_DEPTH_STEPS = 600_000_000
"""A few seconds of unrolling. A fixed number, so that results do not depend on the machine."""
QUICK_DEPTH_QUBITS = 50_000_000
_TINY_STEPS = 20_000
"""Up to this many steps, unrolling is quicker than any other method."""

_ONLY_BOUNDS = "only bounds were asked for"
_WHOLE_OPERATIONS = (
    "the bound is a schedule of the circuit's loops in which each field operation moves as a whole"
)
_CHECKED_LAGS = "the bound's overlaps were checked, loop by loop, on small circuits with the same options"
_PARTS = "the bound runs the circuit's parts one after another, each scheduled by its own gates or indices"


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
) -> dict[DepthKind, Depth]:
    """The Toffoli depth ("toffoli"), the depth of all gates ("all") and the T-depth ("t").

    "auto" gives exact depths where that is quick, "exact" however long it takes, and "bound" only upper
    bounds.
    """
    check_depth_mode(mode)
    kinds = list(dict.fromkeys(kinds))
    for kind in kinds:
        one_of("kind of depth", kind, DEPTH_KINDS)
    counts = count_gates(circuit)
    present = [gate for gate, number in counts.gates.items() if number]
    timed = [kind for kind in kinds if any(timings(kind)[gate].total for gate in present)]
    found = dict.fromkeys(kinds, Depth(None, 0, _ONLY_BOUNDS) if mode == "bound" else Depth(0))
    if timed:
        values, source = _Finder([timings(kind) for kind in timed], mode).find(circuit)
        if mode == "bound":
            note = f"{_ONLY_BOUNDS}; {source or 'this one is the exact depth'}"
        else:
            note = f"not measured, because that means scheduling {counts.total:,} gates; {source}"
            note += "; --exact-depth forces the measurement" if circuit.qubits <= MAX_QUBITS else ""
        for kind, value in zip(timed, values, strict=True):
            found[kind] = Depth(value) if source is None and mode != "bound" else Depth(None, value, note)
    return found


class _Finder:
    """Tries the methods in turn. It remembers the depths of placed circuits, for all their calls."""

    def __init__(self, models: Sequence[TimingModel], mode: DepthMode) -> None:
        self._models = models
        self._mode = mode
        self.find = functools.cache(self._find)
        self._inverse = functools.cache(lambda each: each if is_mirrored(each.body) else each.inverse())

    def _find(self, circuit: Circuit) -> tuple[Sequence[int], str | None]:
        """The depths, and if they are only upper bounds, where those come from."""
        match circuit.body:
            case (Call(routine=Routine(places=Circuit() as placed), inverse=inverse),):
                return self.find(self._inverse(placed) if inverse else placed)
        models, counts, traits = self._models, count_gates(circuit), traits_of(circuit)
        unroll, quick = should_unroll(counts, self._mode), should_unroll(counts, "auto")
        if unroll and quick and (counts.steps <= _TINY_STEPS or counts.operations):
            return unrolled_depths(circuit, models), None
        # A method that gave no exact depth for a placed circuit will give none for the circuit around it.
        hopeless = not unroll and any(map(self._only_bounded, placed_in(circuit.body)))
        worth_trying = traits is None and not quick and not hopeless
        if worth_trying:
            with suppress(OutOfReachError):
                program = flatten(circuit)
                if all(segment.exact for segment in segments_in(program)):
                    return sparse_depths(program, counts.total <= QUICK_DEPTH_STEPS // 2, models), None
        if worth_trying or (traits and traits.wavefront):
            with suppress(OutOfReachError):
                found, exact = wavefront_depths(circuit, models)
                if exact or not unroll:
                    return found, None if exact else _WHOLE_OPERATIONS
        if unroll:
            return unrolled_depths(circuit, models), None
        if traits is None:
            return bounds_by_parts(circuit, models, self._alone), _PARTS
        return bounds_by_measured_lags(circuit, models, samples_of(circuit)), _CHECKED_LAGS

    def _only_bounded(self, placed: Circuit) -> bool:
        return not should_unroll(count_gates(placed), "auto") and self.find(placed)[1] is not None

    def _alone(self, placed: Circuit, inverse: bool) -> Sequence[int]:
        """Placing only renames qubits, so the circuit is scheduled in its own registers."""
        return self.find(self._inverse(placed) if inverse else placed)[0]


def check_depth_mode(mode: object) -> None:
    one_of("depth", mode, get_args(DepthMode))


def should_unroll(counts: GateCounts, mode: DepthMode) -> bool:
    check_depth_mode(mode)
    quick = counts.steps <= QUICK_DEPTH_STEPS and counts.qubits <= QUICK_DEPTH_QUBITS
    return mode == "exact" or (mode == "auto" and quick)
