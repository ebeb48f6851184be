"""Bounds the depth of any circuit by cutting it into parts, each of which waits for the one before."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain

from ge_export.engine import count_gates
from ge_export.engine.depth.lags import Pipelined
from ge_export.engine.depth.nests import OutOfReachError, Program, flatten
from ge_export.engine.depth.operations import is_mirrored
from ge_export.engine.depth.parallel_loop import first_iteration
from ge_export.engine.depth.sparse import SparseSchedule
from ge_export.engine.depth.timing import TimingModel
from ge_export.engine.depth.unrolling import unrolled_depths
from ge_export.engine.depth.wavefront import wavefront_depths
from ge_export.engine.folding import Cost
from ge_export.ir import (
    Block,
    Call,
    Circuit,
    Gate,
    If,
    Int,
    Loop,
    Routine,
    Within,
    invert,
    routines,
    walk,
)
from ge_export.ir.expr import free_variables, substitute

_MOST_PARTS = 160
_MOST_PIECES = 12
"""A sequence is cut into at most this many pieces at a time."""
_MOST_WAVEFRONT_FAILURES = 12
_UNROLLED_STEPS = 300_000_000
"""For all parts together. One part may take half of what is left."""
_UNROLLED_QUBITS = 50_000_000
_SHALLOW = 20
"""A piece is not worth overlapping with one that is this many times deeper."""


Alone = Callable[[Circuit, bool], Sequence[int]]
"""Gives the depths or bounds of a placed circuit, or of its inverse, as a circuit of its own."""


def bounds_by_parts(circuit: Circuit, models: Sequence[TimingModel], alone: Alone) -> Sequence[int]:
    return _Cutter(circuit, models, alone).bounds(circuit.body)


def placed_in(block: Block) -> list[Circuit]:
    return [routine.places for routine in routines(block) if routine.places]


def sparse_depths(program: Program, gates: int, models: Sequence[TimingModel]) -> list[int]:
    """The depths from the first iteration of a parallel loop, or else from all gates if they are few."""
    try:
        schedule = first_iteration(program)
    except OutOfReachError:
        if gates > _UNROLLED_STEPS:
            raise
        schedule = SparseSchedule(program)
    return list(map(schedule.depth, models))


class _Fallback(Pipelined):
    """For a part that no method can schedule. A placed circuit keeps the depth that it has alone."""

    def __init__(self, models: Sequence[TimingModel], alone: Alone) -> None:
        super().__init__(models, lambda loop, routine: None)
        self._alone = alone

    def known(self, routine: Routine, inverse: bool) -> Cost | None:
        return (
            tuple(self._alone(routine.places, inverse)) if routine.places else super().known(routine, inverse)
        )


class _Cutter:
    """Tries the best methods first, and cuts a part further when none applies. Its effort is limited."""

    def __init__(self, circuit: Circuit, models: Sequence[TimingModel], alone: Alone) -> None:
        self._registers = circuit.registers
        self._models = models
        self._fallback = _Fallback(models, alone)
        self._parts_left = _MOST_PARTS
        self._failures_left = _MOST_WAVEFRONT_FAILURES
        self._steps_left = _UNROLLED_STEPS if circuit.qubits <= _UNROLLED_QUBITS else 0

    def bounds(self, block: Block) -> Sequence[int]:
        if len(block) == 1 and isinstance(block[0], Call) and block[0].routine.places:
            return self._fallback.length(block)
        self._parts_left -= 1
        pieces = _cut(block)
        # Counting a large placed circuit again for each part around it would take longer than all the rest.
        if all(count_gates(each).steps <= _UNROLLED_STEPS for each in placed_in(block)):
            part = Circuit(self._registers, block)
            counts = count_gates(part)
            if counts.steps <= self._steps_left // 2:
                self._steps_left -= counts.steps
                return unrolled_depths(part, self._models)
            if self._parts_left >= 0 and (counts.total <= _UNROLLED_STEPS or not pieces):
                with suppress(OutOfReachError):
                    return sparse_depths(flatten(part), counts.total, self._models)
        if self._parts_left < 0:
            return self._fallback.length(block)
        match block:
            case (Loop(start=int(start), stop=int(stop)) as loop,) if _ignores_its_variable(loop):
                return [max(stop - start, 0) * bound for bound in self.bounds(loop.body)]
            case (Within(compute, action),):
                there = self.bounds(compute)
                back = there if is_mirrored(compute) else self.bounds(invert(compute))
                return _sums([there, self.bounds(action), back])
        if pieces:
            return self._one_after_another(pieces)
        return self._as_wavefront(block) or self._fallback.length(block)

    def _one_after_another(self, pieces: list[Block]) -> Sequence[int]:
        """The sum of the pieces' bounds, unless the deep pieces do better as one wavefront."""
        each = [self.bounds(piece) for piece in pieces]
        deep = [at for at, bounds in enumerate(each) if _SHALLOW * max(bounds) > max(map(max, each))]
        if len(deep) > 1:
            start, stop = deep[0], deep[-1] + 1
            if together := self._as_wavefront(tuple(chain(*pieces[start:stop]))):
                each[start:stop] = [list(map(min, together, _sums(each[start:stop])))]
        return _sums(each)

    def _as_wavefront(self, block: Block) -> Sequence[int] | None:
        if self._failures_left > 0:
            with suppress(OutOfReachError):
                return wavefront_depths(Circuit(self._registers, block), self._models).depths
            self._failures_left -= 1
        return None


def _sums(bounds: list[Sequence[int]]) -> list[int]:
    return [sum(column) for column in zip(*bounds, strict=True)]


def _ignores_its_variable(loop: Loop) -> bool:
    """Whether nothing in the loop reads its variable, as when a search repeats its iteration."""
    read: list[Int] = []
    for node in walk(loop.body):
        match node:
            case Gate():
                read += (qubit.index for qubit in node.qubits)
            case Call():
                read += node.arguments
            case Loop():
                read += node.start, node.stop
            case If():
                read.append(node.condition)
    return all(loop.variable not in free_variables(value) for value in read)


def _cut(block: Block) -> list[Block]:
    """Shorter blocks that run the same gates one after another. A loop or a branch is not cut."""
    match block:
        case (_, _, *_):
            size = -(-len(block) // _MOST_PIECES)
            return [block[start : start + size] for start in range(0, len(block), size)]
        case (Within(compute, action),):
            return [compute, action, invert(compute)]
        case (Call(routine, arguments) as call,):
            inner = call.block()
            if len(inner) == 1 and isinstance(inner[0], Call):
                values = dict(zip(routine.parameters, arguments, strict=True))
                passed = tuple(substitute(argument, values) for argument in inner[0].arguments)
                return [(replace(inner[0], arguments=passed),)]
            return [
                (Call(Routine(routine.name, routine.parameters, piece), arguments),) for piece in _cut(inner)
            ]
    return []
