"""Depth bounds in which the iterations of a loop overlap, as in a pipeline.

A loop's lag is its initiation interval: iteration k begins k * lag after iteration 0. A construction marks
the loops that may overlap, and their lags are measured here on small circuits with the same options.
"""

import functools
from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

from ge_export.engine.depth.operations import unrolled_operation
from ge_export.engine.depth.timing import TimingModel
from ge_export.engine.depth.tracing import Finding, Trace
from ge_export.engine.depth.traits import Samples
from ge_export.engine.folding import Cost, Measure, fold
from ge_export.ir import Block, Call, Circuit, Gate, GateKind, Loop, Routine, walk

_MOST_ROUNDS = 12


class LoopKey(NamedTuple):
    """Identifies the same loop in circuits that differ only in size."""

    source: str
    """The Python function that wrote its routine. It is empty for a loop in the circuit's own body."""
    variable: str
    disjoint: bool
    """Whether it declares that its iterations share no qubit."""
    contents: frozenset[Hashable]
    """The kinds of gates and calls in it. A positive lag also depends on the depth of each operation."""
    number: int
    """Its position among the routine's loops that agree in all of the above."""


class _LoopKeys:
    def __init__(self, circuit: Circuit, models: Sequence[TimingModel]) -> None:
        self._body = circuit.body
        self._models = models
        self._keys: dict[Routine | None, dict[int, LoopKey]] = {}
        self._timed_contents = functools.cache(self._timed_contents_of)

    def __call__(self, loop: Loop, routine: Routine | None) -> LoopKey | None:
        """None for a loop that declares no lag."""
        if routine not in self._keys:
            keys = self._keys[routine] = {}
            seen: Counter[Hashable] = Counter()
            for node in walk(routine.body + (routine.undo or ()) if routine else self._body):
                if isinstance(node, Loop) and node.lag is not None:
                    contents = self._contents(node.body, timed=node.lag > 0)
                    key = routine.source if routine else "", node.variable.rstrip("_"), not node.lag, contents
                    keys[id(node)] = LoopKey(*key, seen[key])
                    seen[key] += 1
        return self._keys[routine].get(id(loop))

    def _contents(self, block: Block, *, timed: bool) -> frozenset[Hashable]:
        contents: set[Hashable] = set()
        for node in walk(block):
            if isinstance(node, Gate):
                contents.add(node.kind)
            elif isinstance(node, Call):
                contents |= self._timed_contents(node.routine) if timed else {node.routine.source}
        return frozenset(contents)

    def _timed_contents_of(self, routine: Routine) -> frozenset[Hashable]:
        operation = unrolled_operation(routine, False)
        if operation is None:
            return self._contents(routine.body + (routine.undo or ()), timed=True)
        return frozenset([(routine.source, *map(operation.depth, self._models))])


class Pipelined(Measure):
    """A schedule in which nodes follow one another, except the iterations of a loop that is given a lag."""

    def __init__(
        self, models: Sequence[TimingModel], lag: Callable[[Loop, Routine | None], Cost | None]
    ) -> None:
        self.size = len(models)
        self._models = models
        self._lag = lag

    def gate(self, kind: GateKind) -> Cost:
        return tuple(model[kind].total for model in self._models)

    def known(self, routine: Routine, inverse: bool) -> Cost | None:
        operation = unrolled_operation(routine, inverse)
        return None if operation is None else tuple(map(operation.depth, self._models))

    def lag(self, loop: Loop, routine: Routine | None) -> Cost | None:
        return self._lag(loop, routine)

    def length(self, block: Block) -> Cost:
        return fold(block, self, activity="Bounding the depth")


def bounds_by_measured_lags(circuit: Circuit, models: Sequence[TimingModel], samples: Samples) -> Cost:
    """Upper bounds on the depths of a circuit whose loops are those of the samples."""
    lags: dict[LoopKey | None, Cost] = dict(measured_lags(samples, models).items())
    key = _LoopKeys(circuit, models)
    return Pipelined(models, lambda loop, routine: lags.get(key(loop, routine))).length(circuit.body)


def measured_lags(samples: Samples, models: Sequence[TimingModel]) -> dict[LoopKey, Cost]:
    """Each loop's least lag, in each timing model, under which all samples have a valid schedule.

    A loop is left out if it never had gates in two iterations, if it falsely declares its iterations
    disjoint, or if its least lag differs between the whole samples, since that lag might grow with the size.
    """
    circuits = samples.whole + samples.excerpts
    traces = [Trace(circuit, _LoopKeys(circuit, models)) for circuit in circuits]
    lags: dict[LoopKey, Cost] = {key: (0,) * len(models) for trace in traces for key in trace.keys}
    # A loop's least lag depends on the lags inside it, so each round settles one more level of loops.
    for _ in range(_MOST_ROUNDS):
        found = [
            [trace.findings(model, {key: lag[at] for key, lag in lags.items()}) for trace in traces]
            for at, model in enumerate(models)
        ]
        needed = {
            key: tuple(max(each[key].least_lag for each in row if key in each) for row in found)
            for key in lags
            if any(key in each for each in found[0])
        }
        if needed != lags:
            lags = needed
        elif refuted := {key for key in lags if any(_refuted(key, row, len(samples.whole)) for row in found)}:
            lags = {key: lag for key, lag in lags.items() if key not in refuted}
        else:
            return lags
    return {}


def _refuted(key: LoopKey, findings: list[dict[LoopKey, Finding]], whole: int) -> bool:
    if key.disjoint:
        return any(each[key].shares_qubits for each in findings if key in each)
    most = max(each[key].least_lag for each in findings if key in each)
    return any(key not in each or each[key].least_lag < most for each in findings[:whole])
