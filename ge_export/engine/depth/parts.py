"""Bounds the depth of any circuit by cutting it into parts, each of which waits for the one before."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain, product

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
from ge_export.ir.effects import Effects, apart, over_loop
from ge_export.ir.expr import free_variables, substitute, variable

_MOST_PARTS = 160
"""After this many parts have been tried, the others get the `_Fallback` bound."""
_MOST_PIECES = 12
"""A sequence is cut into at most this many pieces at a time."""
_MOST_WAVEFRONT_FAILURES = 24
_UNROLLED_STEPS = 300_000_000
"""For all parts together. One part may take half of what is left."""
_UNROLLED_QUBITS = 50_000_000
_SPARSE_GATES = 1_000_000
"""Past this many gates, the wavefront scheduler is quicker than a sparse schedule."""
_SHALLOW = 20
"""A piece is not worth overlapping with one that is this many times deeper."""


Alone = Callable[[Circuit, bool], Sequence[int]]
"""Gives the depths or bounds of a placed circuit, or of its inverse, as a circuit of its own."""


def bounds_by_parts(circuit: Circuit, models: Sequence[TimingModel], alone: Alone) -> Sequence[int]:
    return _Cutter(circuit, models, alone).bounds(circuit.body)


def placed_in(block: Block) -> list[Circuit]:
    return [routine.places for routine in routines(block) if routine.places]


def sparse_depths(program: Program, unroll: bool, models: Sequence[TimingModel]) -> list[int]:
    """The depths from the first iteration of a parallel loop, or else, if `unroll`, from all gates."""
    try:
        schedule = first_iteration(program)
    except OutOfReachError:
        if not unroll:
            raise
        schedule = SparseSchedule(program)
    return list(map(schedule.depth, models))


class _Fallback(Pipelined):
    """For a part that no method can schedule: only iterations that provably share no qubit overlap.

    A placed circuit keeps the depth that it has alone.
    """

    def __init__(self, models: Sequence[TimingModel], alone: Alone) -> None:
        super().__init__(models, self._zero_if_disjoint)
        self._alone = alone
        self._effects = Effects()

    def _zero_if_disjoint(self, loop: Loop, _routine: Routine | None) -> Cost | None:
        if loop.variable in free_variables(loop.start) | free_variables(loop.stop):
            return None  # The variable hides an outer one, with which the spans below would confuse it.
        later = replace(loop, start=variable(loop.variable) + 1)
        disjoint = all(
            apart(own, over_loop(other, later)) or apart(over_loop(own, loop), over_loop(other, loop))
            for own, other in product(self._effects.spans(loop.body, "touched"), repeat=2)
        )
        return (0,) * self.size if disjoint else None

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
            if self._parts_left >= 0 and (not pieces or counts.total <= _SPARSE_GATES):
                with suppress(OutOfReachError):
                    return sparse_depths(flatten(part), counts.total <= _SPARSE_GATES, self._models)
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
        if found := self._as_wavefront(block):
            return found
        with suppress(OutOfReachError):
            if not placed_in(block):
                return sparse_depths(flatten(Circuit(self._registers, block)), True, self._models)
        return self._fallback.length(block)

    def _one_after_another(self, pieces: list[Block]) -> Sequence[int]:
        """The sum of the pieces' bounds. A deep piece joins the one before if they form one wavefront."""
        each = [self.bounds(piece) for piece in pieces]
        deep = [at for at, bounds in enumerate(each) if _SHALLOW * max(bounds) > max(map(max, each))]
        start = deep[0] if deep else 0
        for at in deep[1:]:
            if together := self._as_wavefront(tuple(chain(*pieces[start : at + 1]))):
                joined = list(map(min, together, _sums(each[start : at + 1])))
                each[start : at + 1] = [joined, *[[0] * len(joined)] * (at - start)]
            else:
                start = at
        return _sums(each)

    def _as_wavefront(self, block: Block) -> Sequence[int] | None:
        # A placed field operation has offsets added to its indices, and could only be inlined gate by gate.
        if self._failures_left > 0 and not any(count_gates(each).operations for each in placed_in(block)):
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
