"""Depth bounds from the lags that loops declare, each used only after listed gates have borne it out."""

import functools
import re
from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from typing import NamedTuple

from ge_export.engine.depth.operations import listed_operation
from ge_export.engine.depth.timing import Timings, timings
from ge_export.engine.depth.tracing import Finding, Trace
from ge_export.engine.depth.traits import Samples
from ge_export.engine.folding import Cost, Measure, fold
from ge_export.ir import Block, Call, Circuit, Gate, GateKind, Loop, Routine, walk

_MOST_ROUNDS = 12


class LoopName(NamedTuple):
    """Names the same loop in circuits that differ only in size."""

    routine: str
    variable: str
    disjoint: bool
    """Whether it declares that its passes share no qubit."""
    contents: frozenset[Hashable]
    number: int
    """Among the routine's loops that agree in all of the above."""


class _Names:
    def __init__(self, circuit: Circuit, clocks: Sequence[Timings]) -> None:
        self._body = circuit.body
        self._clocks = clocks
        self._named: dict[Routine | None, dict[int, LoopName]] = {}
        self._timed_parts = functools.cache(self._timed_parts_of)

    def __call__(self, loop: Loop, routine: Routine | None) -> LoopName:
        if routine not in self._named:
            names = self._named[routine] = {}
            seen: Counter[Hashable] = Counter()
            for node in walk(routine.body + (routine.undo or ()) if routine else self._body):
                if isinstance(node, Loop) and node.lag is not None:
                    # A positive lag depends on how long each part takes, and a lag of 0 does not.
                    contents = self._parts(node.body, timed=node.lag > 0)
                    name = _title(routine), node.variable.rstrip("_"), node.lag == 0, contents
                    names[id(node)] = LoopName(*name, seen[name])
                    seen[name] += 1
        return self._named[routine][id(loop)]

    def _parts(self, block: Block, *, timed: bool) -> frozenset[Hashable]:
        parts: set[Hashable] = set()
        for node in walk(block):
            if isinstance(node, Gate):
                parts.add(node.kind)
            elif isinstance(node, Call):
                parts |= self._timed_parts(node.routine) if timed else {_title(node.routine)}
        return frozenset(parts)

    def _timed_parts_of(self, routine: Routine) -> frozenset[Hashable]:
        listing = listed_operation(routine, False)
        if listing is None:
            return self._parts(routine.body + (routine.undo or ()), timed=True)
        return frozenset([(_title(routine), *map(listing.depth, self._clocks))])


def _title(routine: Routine | None) -> str:
    """The name without its numbers, which may stand for sizes. A circuit's own body has none."""
    if routine is None or routine.places:
        return ""
    return "gadget" if routine.gadget else re.sub(r"\d+", "", routine.name)


class _Overlapped(Measure):
    def __init__(self, circuit: Circuit, clocks: Sequence[Timings], lags: Mapping[LoopName, Cost]) -> None:
        self.size = len(clocks)
        self._clocks = clocks
        self._names = _Names(circuit, clocks)
        self._lags = lags

    def gate(self, kind: GateKind) -> Cost:
        return tuple(clock[kind].total for clock in self._clocks)

    def known(self, routine: Routine, inverse: bool) -> Cost | None:
        listing = listed_operation(routine, inverse)
        return None if listing is None else tuple(map(listing.depth, self._clocks))

    def lag(self, loop: Loop, routine: Routine | None) -> Cost | None:
        return None if loop.lag is None else self._lags.get(self._names(loop, routine))


def bounds_by_measured_lags(circuit: Circuit, clocks: Sequence[Timings], samples: Samples) -> Cost:
    """Upper bounds on the depths of a circuit whose loops are those of the samples."""
    measure = _Overlapped(circuit, clocks, measured_lags(samples, clocks))
    return fold(circuit.body, measure, activity="Bounding the depth")


def measured_lags(samples: Samples, clocks: Sequence[Timings]) -> dict[LoopName, Cost]:
    """Lags, one for each clock, under which all these circuits have a valid schedule.

    A loop is left out if it never had gates in two passes, if it falsely declares its passes disjoint, or if
    the lag that it needs differs from one whole circuit to another, since that might go on growing.
    """
    circuits = samples.whole + samples.excerpts
    traces = [Trace(circuit, _Names(circuit, clocks), whole_operations=True) for circuit in circuits]
    lags: dict[LoopName, Cost] = {name: (0,) * len(clocks) for trace in traces for name in trace.names}
    # What a loop needs depends on the lags inside it, so each round settles one more level of loops.
    for _ in range(_MOST_ROUNDS):
        found = [
            [trace.findings(clock, {name: lag[at] for name, lag in lags.items()}) for trace in traces]
            for at, clock in enumerate(clocks)
        ]
        needed = {
            name: tuple(max(each[name].least_lag for each in row if name in each) for row in found)
            for name in lags
            if any(name in each for each in found[0])
        }
        if needed != lags:
            lags = needed
        elif refuted := {
            name for name in lags if any(_refuted(name, row, len(samples.whole)) for row in found)
        }:
            lags = {name: lag for name, lag in lags.items() if name not in refuted}
        else:
            return lags
    return {}


def _refuted(name: LoopName, findings: list[dict[LoopName, Finding]], whole: int) -> bool:
    if name.disjoint:
        return any(each[name].shares_qubits for each in findings if name in each)
    most = max(each[name].least_lag for each in findings if name in each)
    return any(name not in each or each[name].least_lag < most for each in findings[:whole])


def false_lags(circuit: Circuit) -> list[str]:
    """The loops of a small circuit whose declared lag is untrue, each as "routine: variable"."""
    trace = Trace(
        circuit, lambda loop, routine: (_title(routine), loop.variable, loop.lag), whole_operations=False
    )
    clock = timings("toffoli")
    lags = {name: name[2] for name in trace.names}
    return [
        f"{name[0]}: {name[1]}"
        for name, found in trace.findings(clock, lags).items()
        if (found.least_lag > lags[name] if lags[name] else found.shares_qubits)
    ]


class _AsDeclared(Measure):
    size = 1

    def gate(self, kind: GateKind) -> Cost:
        return (kind.toffolis,)

    def lag(self, loop: Loop, routine: Routine | None) -> Cost | None:
        return None if loop.lag is None else (loop.lag,)


def toffoli_bound_by_declared_lags(circuit: Circuit, smaller: Circuit) -> int | None:
    """For lags that depend on the size. None unless all lags of the `smaller` circuit are true."""
    return (
        None if false_lags(smaller) else fold(circuit.body, _AsDeclared(), activity="Bounding the depth")[0]
    )
