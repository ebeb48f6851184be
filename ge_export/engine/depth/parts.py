"""Bounds the depth of any circuit by cutting it into parts, each of which waits for the one before."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain

from ge_export.engine import count_gates
from ge_export.engine.depth.derived import derived_bounds
from ge_export.engine.depth.equal_passes import one_of_equal_passes
from ge_export.engine.depth.lags import bounds_by_measured_lags
from ge_export.engine.depth.listing import listed_depths
from ge_export.engine.depth.nests import OutOfReachError, Program, flatten
from ge_export.engine.depth.sparse import SparseSchedule
from ge_export.engine.depth.timing import Timings, in_sequence
from ge_export.engine.depth.traits import samples_of, traits_of
from ge_export.engine.depth.wavefront import wavefront_depths
from ge_export.ir import (
    Block,
    Call,
    Circuit,
    Gate,
    If,
    Int,
    Loop,
    Routine,
    Tape,
    Within,
    evaluate,
    invert,
    routines,
    walk,
)
from ge_export.ir.expr import free_variables, substitute

_MOST_PARTS = 160
_PRICE_OF_LONG_PART = 30
"""In parts, for one that proves too long to write out."""
_MOST_PIECES = 12
_MOST_WAVEFRONT_FAILURES = 12
_LISTED_STEPS = 300_000_000
_LISTED_QUBITS = 50_000_000
_SHALLOW = 20
"""A piece is not worth overlapping with one that is this many times deeper."""


def bounds_by_parts(circuit: Circuit, clocks: Sequence[Timings]) -> list[int]:
    return _Cutter(circuit, clocks).bounds(circuit.body)


def listed_in_part(program: Program, gates: int, clocks: Sequence[Timings]) -> list[int]:
    """The depths from one pass of a loop whose passes are alike, or else from all of a few gates."""
    try:
        schedule = one_of_equal_passes(program)
    except OutOfReachError:
        if gates > _LISTED_STEPS:
            raise
        schedule = SparseSchedule(program)
    return list(map(schedule.depth, clocks))


class _Cutter:
    """Tries the best methods first, and cuts a part further when none applies. Its effort is limited."""

    def __init__(self, circuit: Circuit, clocks: Sequence[Timings]) -> None:
        self._registers = circuit.registers
        self._clocks = clocks
        self._parts_left = _MOST_PARTS
        self._failures_left = _MOST_WAVEFRONT_FAILURES
        self._steps_left = _LISTED_STEPS if circuit.qubits <= _LISTED_QUBITS else 0

    def bounds(self, block: Block) -> list[int]:
        part = Circuit(self._registers, block)
        counts = count_gates(part)
        self._parts_left -= 1
        if counts.steps <= self._steps_left // 2:
            self._steps_left -= counts.steps
            return listed_depths(part, self._clocks)
        if self._parts_left < 0 or [type(node) for node in block] == [Tape]:
            return [in_sequence(counts, clock) for clock in self._clocks]
        placed, pieces = _placed(block), _cut(block)
        if counts.total <= _LISTED_STEPS or not pieces:
            with suppress(OutOfReachError):
                return listed_in_part(flatten(part), counts.total, self._clocks)
        if len(block) == 1 and isinstance(loop := block[0], Loop) and _repeats_itself(loop):
            passes = max(evaluate(loop.stop - loop.start, {}), 0)
            return [passes * bound for bound in self.bounds(loop.body)]
        if len(block) == 1 and isinstance(block[0], Within):
            return self._with_undoing(block[0])
        if (placed or not pieces) and (found := self._as_wavefront(block)):
            return found
        if placed and traits_of(placed):
            return list(bounds_by_measured_lags(part, self._clocks, samples_of(placed)))
        if pieces:
            return self._one_after_another(pieces)
        try:
            return list(derived_bounds(flatten(part), self._clocks))
        except OutOfReachError:
            self._parts_left -= _PRICE_OF_LONG_PART
            return [in_sequence(counts, clock) for clock in self._clocks]

    def _with_undoing(self, node: Within) -> list[int]:
        compute = self.bounds(node.compute)
        mirrored = all(routine.undo is None for routine in routines(node.compute))
        return _sums(
            [compute, self.bounds(node.action), compute if mirrored else self.bounds(invert(node.compute))]
        )

    def _one_after_another(self, pieces: list[Block]) -> list[int]:
        """The sum of the pieces' bounds, unless the deep ones do better as one wavefront."""
        each = [self.bounds(piece) for piece in pieces]
        deep = [at for at, bounds in enumerate(each) if _SHALLOW * max(bounds) > max(map(max, each))]
        if len(deep) > 1:
            start, stop = deep[0], deep[-1] + 1
            if together := self._as_wavefront(tuple(chain(*pieces[start:stop]))):
                each[start:stop] = [list(map(min, together, _sums(each[start:stop])))]
        return _sums(each)

    def _as_wavefront(self, block: Block) -> list[int] | None:
        if self._failures_left > 0:
            try:
                return [
                    found.depth for found in wavefront_depths(Circuit(self._registers, block), self._clocks)
                ]
            except OutOfReachError:
                self._failures_left -= 1
        return None


def _sums(bounds: list[list[int]]) -> list[int]:
    return [sum(column) for column in zip(*bounds, strict=True)]


def _repeats_itself(loop: Loop) -> bool:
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


def _placed(block: Block) -> Circuit | None:
    return block[0].routine.places if len(block) == 1 and isinstance(block[0], Call) else None


def _cut(block: Block) -> list[Block]:
    """Shorter blocks that run the same gates one after another. A loop or a choice is not cut."""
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
