"""Runs a program on the times at which its qubits are free, and skips most iterations of its loops.

This is loop acceleration. After an iteration, guess that the state which the loop carries will keep changing
by the same step. Run the body once more on the state after t further iterations, with t unknown. If that
gives the state after t + 1, then by induction the guess holds for as long as every comparison in the body
keeps its answer. A wrong guess costs only time.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from ge_export.engine.depth.nests import Nest, OutOfReachError, Program, Segment, segments_in
from ge_export.engine.depth.operations import Reservation
from ge_export.engine.depth.timing import TimingModel
from ge_export.engine.depth.wavefront import progressions
from ge_export.engine.depth.wavefront.forms import LEVELS, ONE, Conditions, Form, iteration_variable
from ge_export.engine.depth.wavefront.grids import Cell, Grid, Layout, Subscript
from ge_export.engine.depth.wavefront.progressions import Item, Piecewise, Progression
from ge_export.ir import Int

Slot: TypeAlias = tuple[Any, ...]
"""A prefix of a `Cell`. It stands for a whole grid, one row of a grid, or one cell."""
_Body: TypeAlias = Callable[[Item, Item, Form], tuple[Item, Item]]
"""One iteration: from the carried state, its own items and its number, to the new state and new items."""

# One unit of effort is the update of one qubit's time, about 0.3 microseconds. These are the overheads.
_SEGMENT_EFFORT = 50
_GATE_EFFORT = 6
_PROGRESSION_EFFORT = 15
_MOST_PROGRESSIONS = 120
_EXTENT = 2**40
"""Every grid is padded to this many rows and columns, since an empty inner loop may index past the end."""


class UnsettledError(OutOfReachError):
    """The times do not settle into a few linear pieces."""


@dataclass
class _Footprint:
    """The slots that a loop or a segment touches. Only these are handed to its body."""

    fixed: list[Slot] = field(default_factory=list)
    """The same in every iteration. They are taken out of their row or grid before, and put back after."""
    moving: list[Slot] = field(default_factory=list)
    """Each iteration touches the next row or cell, which no other iteration touches."""
    carried: list[Slot] = field(default_factory=list)
    """Passed whole from each iteration to the next."""


class Scheduler:
    def __init__(self, layout: Layout, model: TimingModel, effort: int) -> None:
        self._layout = layout
        self._model = model
        self._conditions = Conditions()
        self._footprints: dict[Segment | Nest, _Footprint] = {}
        self._reservations: dict[Segment, list[tuple[list[tuple[int, int]], Reservation]]] = {}
        self._effort_left = effort

    def finishing_times(self, program: Program) -> dict[Grid, Piecewise]:
        """When each cell is free, if all are free at time 0."""
        state: dict[Slot, Item] = {
            (grid,): progressions.constant(_EXTENT, progressions.constant(_EXTENT, (0,) * grid.lanes))
            for grid in self._layout.grids
        }
        self._run(program, state, [])
        return {grid: state[grid,] for grid in self._layout.grids}

    def sums(self, first: Piecewise, second: Piecewise) -> Piecewise:
        """The sum of two times for each qubit of a grid."""

        def add(left: Item, right: Item, level: int) -> Item:
            if not isinstance(left[0], Progression):
                self._spend(len(left))
                return tuple(map(sum, zip(left, right, strict=True)))

            def body(_carried: Item, items: Item, _done: Form) -> tuple[Item, Item]:
                return (), (add(items[0], items[1], level + 1),)

            return self._scan(body, (), [left, right], _EXTENT * ONE, level, 1)[1][0]

        total: Piecewise = add(first, second, 0)
        return total

    def _run(self, program: Program, state: dict[Slot, Item], counters: list[Form]) -> None:
        for part in program:
            assert isinstance(part, Segment | Nest)
            footprint = self._footprint(part, state)
            start = stop = 0
            if isinstance(part, Nest):
                start, stop = self._value(part.start, counters), self._value(part.stop, counters)
                if not self._conditions.less(start, stop):
                    continue
            self._spend(
                _PROGRESSION_EFFORT
                * sum(len(state.get(slot[:-1], ())) for slot in footprint.fixed + footprint.moving)
            )
            taken = self._take_out(footprint, state, counters, start, stop)
            if isinstance(part, Nest):
                self._loop(part, footprint, state, counters, start, stop)
            else:
                self._segment(part, footprint, state)
            for slot, position in reversed(taken):
                before, rest = progressions.cut(state[slot[:-1]], position, self._conditions)
                after = progressions.cut(rest, ONE, self._conditions)[1]
                state[slot[:-1]] = progressions.joined(
                    [Progression(ONE, state.pop(slot), None), *after], before
                )

    def _footprint(self, part: Segment | Nest, state: Mapping[Slot, Item]) -> _Footprint:
        if part in self._footprints:
            return self._footprints[part]
        spans = [span for segment in segments_in((part,)) for span in segment.spans]
        cells = dict.fromkeys(cell for span in spans for cell, _ in self._layout.places.get(span, ()))
        level = part.level if isinstance(part, Nest) else LEVELS
        if isinstance(part, Nest) and level >= LEVELS:
            raise OutOfReachError("loops are nested too deeply")
        footprint, slots = _Footprint(), list(state)
        for slot in slots:  # The list grows as slots are taken apart.
            parts: list[Slot] = list(
                dict.fromkeys(cell[: len(slot) + 1] for cell in cells if cell[: len(slot)] == slot)
            )
            if not parts:
                continue
            levels = [] if len(slot) == len(Cell._fields) else [each[-1].innermost for each in parts]
            if not levels or max(levels) > level or levels.count(level) > 1:
                footprint.carried.append(slot)
                continue
            footprint.moving += [each for each in parts if each[-1].innermost == level]
            fixed = [each for each in parts if each[-1].innermost < level]
            footprint.fixed += fixed
            slots += fixed
        self._footprints[part] = footprint
        return footprint

    def _take_out(
        self, footprint: _Footprint, state: dict[Slot, Item], counters: list[Form], start: Form, stop: Form
    ) -> list[tuple[Slot, Form]]:
        """Give the fixed slots entries of their own, after making sure that no two slots share a qubit."""
        less = self._conditions.less
        ranges = [
            (slot, _position(slot[-1], [*counters, start]), _position(slot[-1], [*counters, stop]))
            for slot in footprint.moving
        ]
        taken = [(slot, _position(slot[-1], counters)) for slot in footprint.fixed]
        ranges += [(slot, position, position + ONE) for slot, position in taken]
        for at, (slot, first, end) in enumerate(ranges):
            if less(first, 0) or less(_EXTENT * ONE, end):
                raise OutOfReachError("a subscript leaves its grid")
            for other, other_first, other_end in ranges[:at]:
                if other[:-1] == slot[:-1]:
                    gap = max(first - other_end, other_first - end)
                    if less(gap, 0):
                        raise OutOfReachError("two subscripts of one segment or loop meet")
        for slot, position in taken:
            state[slot] = progressions.cut(state[slot[:-1]], position, self._conditions)[1][0].first
        return taken

    def _segment(self, segment: Segment, footprint: _Footprint, state: dict[Slot, Item]) -> None:
        if segment not in self._reservations:
            numbers = {slot: at for at, slot in enumerate(footprint.carried)}
            places = [
                (numbers[cell], lane) for span in segment.spans for cell, lane in self._layout.places[span]
            ]
            self._reservations[segment] = [
                (
                    [places[qubit] for qubit in reserved.qubits],
                    Reservation(
                        (),
                        tuple(ONE * each for each in reserved.leads),
                        tuple(ONE * each for each in reserved.tails),
                    ),
                )
                for reserved in segment.reservations(self._model)
            ]
        cells = [list(state[slot]) for slot in footprint.carried]
        qubits = 0
        for places, (_, leads, tails) in self._reservations[segment]:
            arrivals = [cells[cell][lane] + lead for (cell, lane), lead in zip(places, leads, strict=True)]
            time = self._conditions.greatest(arrivals)
            for (cell, lane), tail in zip(places, tails, strict=True):
                cells[cell][lane] = time + tail
            qubits += _GATE_EFFORT + len(places)
        self._spend(qubits)
        state.update(zip(footprint.carried, map(tuple, cells), strict=True))

    def _spend(self, qubits: int) -> None:
        self._effort_left -= _SEGMENT_EFFORT + qubits
        if self._effort_left < 0:
            raise UnsettledError

    def _loop(
        self,
        nest: Nest,
        footprint: _Footprint,
        state: dict[Slot, Item],
        counters: list[Form],
        start: Form,
        stop: Form,
    ) -> None:
        def body(carried: Item, items: Item, done: Form) -> tuple[Item, Item]:
            inner = dict(zip(footprint.carried + footprint.moving, carried + items, strict=True))
            self._run(nest.body, inner, [*counters, stop - ONE - done if nest.reverse else start + done])
            return tuple([inner[slot] for slot in footprint.carried]), tuple(
                [inner[slot] for slot in footprint.moving]
            )

        surroundings, inputs = [], []
        for slot in footprint.moving:
            before, rest = progressions.cut(
                state[slot[:-1]], _position(slot[-1], [*counters, start]), self._conditions
            )
            middle, after = progressions.cut(rest, stop - start, self._conditions)
            surroundings.append((before, after))
            inputs.append(progressions.backwards(middle) if nest.reverse else middle)
        carried = tuple([state[slot] for slot in footprint.carried])
        carried, outputs = self._scan(body, carried, inputs, stop - start, nest.level, len(inputs))
        state.update(zip(footprint.carried, carried, strict=True))
        for slot, (before, after), middle in zip(footprint.moving, surroundings, outputs, strict=True):
            state[slot[:-1]] = progressions.joined(
                (progressions.backwards(middle) if nest.reverse else middle) + after, before
            )

    def _scan(
        self, body: _Body, carried: Item, inputs: list[Piecewise], length: Form, level: int, width: int
    ) -> tuple[Item, list[Piecewise]]:
        """Runs the body on each item of the inputs. Returns the last carried state and `width` outputs."""
        outputs: list[list[Progression]] = [[] for _ in range(width)]
        conditions, position, t = self._conditions, 0, iteration_variable(level)
        for piece in progressions.side_by_side(inputs, length, conditions):
            done, guess = 0, None
            while conditions.less(done, piece.length):
                if outputs and len(outputs[0]) > _MOST_PROGRESSIONS:
                    raise UnsettledError
                if guess is not None and piece.length - done != ONE:
                    outer, conditions.forms = conditions.forms, set()
                    after, items = body(
                        progressions.advance(carried, guess, t), piece.at(done + t), position + done + t
                    )
                    inner, conditions.forms = conditions.forms, outer
                    if after == progressions.advance(carried, guess, t + ONE):
                        count = conditions.iterations_allowed(inner, level, piece.length - done)
                        for output, item in zip(outputs, items, strict=True):
                            step = progressions.step_along(item, level)
                            output.append(Progression(count, progressions.advance(item, step, -t), step))
                        carried, done, guess = progressions.advance(carried, guess, count), done + count, None
                        continue
                after, items = body(carried, piece.at(done), position + done)
                for output, item in zip(outputs, items, strict=True):
                    output.append(Progression(ONE, item, None))
                carried, done, guess = after, done + ONE, progressions.step_between(carried, after)
            position += piece.length
        return carried, [tuple(output) for output in outputs]

    def _value(self, value: Int, counters: list[Form]) -> Form:
        if isinstance(value, int):
            return value * ONE
        total = value.constant * ONE
        for atom, weight in value.terms:
            if isinstance(atom, str):
                total += weight * counters[int(atom)]
                continue
            operands = [self._value(atom.left, counters), self._value(atom.right, counters)]
            if atom.operator not in ("min", "max"):
                raise OutOfReachError("the bound of a loop is not made of sums, minima and maxima")
            choose = self._conditions.least if atom.operator == "min" else self._conditions.greatest
            total += weight * choose(operands)
        return total


def _position(subscript: Subscript, counters: list[Form]) -> Form:
    return subscript.offset * ONE + sum(counters[level] for level in subscript.levels)
