"""Bounds the depth of any circuit by cutting it into parts, each of which waits for the one before."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ge_export.constructions import spec_of
from ge_export.depth.derived import derived_bounds
from ge_export.depth.lags import bounds_by_measured_lags
from ge_export.depth.listing import listed_depths
from ge_export.depth.nests import OutOfReachError, Program, flatten
from ge_export.depth.sparse import SparseSchedule
from ge_export.depth.timing import Timings, in_sequence
from ge_export.depth.wavefront import wavefront_depths
from ge_export.engine import count_gates
from ge_export.ir import Block, Call, Circuit, Routine, Tape, Within, invert
from ge_export.ir.expr import substitute

_MOST_PARTS = 160
_PRICE_OF_LONG_PART = 30
"""In parts, for one that proves too long to write out."""
_LISTED_STEPS = 300_000_000
_LISTED_QUBITS = 50_000_000


def bounds_by_parts(circuit: Circuit, clocks: Sequence[Timings]) -> list[int]:
    return _Cutter(circuit, clocks).bounds(circuit.body)


class _Cutter:
    def __init__(self, circuit: Circuit, clocks: Sequence[Timings]) -> None:
        self._registers = circuit.registers
        self._clocks = clocks
        self._parts_left = _MOST_PARTS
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
        pieces = _cut(block)
        if _placed(block) or not pieces:
            with suppress(OutOfReachError):
                return [found.depth for found in wavefront_depths(part, self._clocks)]
        if (placed := _placed(block)) and (spec := spec_of(placed)):
            # The circuit may have been lowered after it was placed.
            alike = spec.replace(gates="clifford+t") if counts.t_count else spec
            return list(bounds_by_measured_lags(part, self._clocks, alike))
        with suppress(OutOfReachError):
            if not pieces or counts.total <= _LISTED_STEPS:
                return self._without_cutting(flatten(part), may_cut=bool(pieces))
        if pieces:
            return [sum(column) for column in zip(*map(self.bounds, pieces), strict=True)]
        self._parts_left -= _PRICE_OF_LONG_PART
        return [in_sequence(counts, clock) for clock in self._clocks]

    def _without_cutting(self, program: Program, *, may_cut: bool) -> list[int]:
        try:
            schedule = SparseSchedule(program)
        except OutOfReachError:
            if may_cut:
                raise
            return list(derived_bounds(program, self._clocks))
        start = np.zeros(len(schedule.qubits), np.int64)
        return [int(schedule.finishing_times(start, clock).max(initial=0)) for clock in self._clocks]


def _placed(block: Block) -> Circuit | None:
    return block[0].routine.places if len(block) == 1 and isinstance(block[0], Call) else None


def _cut(block: Block) -> list[Block]:
    """Shorter blocks that run the same gates one after another. A loop or a choice is not cut."""
    match block:
        case (_, _, *_):
            return [block[: len(block) // 2], block[len(block) // 2 :]]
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
