"""Runs a program on the times at which the cells of its grids are free, and skips most passes of its loops.

After a pass, guess that what the loop carries will keep changing by the same step. Run the body once more,
on "the state t passes from here". If that gives the state t + 1 passes from here, then by induction the guess
is right for as long as every comparison made on the way keeps its answer. A wrong guess costs only time.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from ge_export.engine.depth.nests import Nest, OutOfReachError, Program, Step, steps_in
from ge_export.engine.depth.operations import Join
from ge_export.engine.depth.timing import Timings
from ge_export.engine.depth.wavefront import runs
from ge_export.engine.depth.wavefront.forms import LEVELS, ONE, Conditions, Form, passes
from ge_export.engine.depth.wavefront.grids import Cell, Grid, Layout, Subscript
from ge_export.engine.depth.wavefront.runs import Item, Run, Runs
from ge_export.ir import Int

Slot: TypeAlias = tuple[Any, ...]
"""The start of a `Cell`: a whole grid, a row of it, or one cell."""
_Body: TypeAlias = Callable[[Item, Item, Form], tuple[Item, Item]]
"""Takes what is carried, this pass's items and its number. Returns the first two as they are after it."""

# Effort is counted in qubits of gates, at about 3 million a second. These things cost extra.
_STEP_PRICE = 50
_GATE_PRICE = 6
_RUN_PRICE = 15
_MOST_RUNS = 120
_EXTENT = 2**40
"""Rows and columns of every grid here: a pass may name one past the last, if its inner loops are empty."""


class UnsettledError(OutOfReachError):
    """The times do not settle into a few linear runs."""


@dataclass
class _Plan:
    """How a loop or a step takes the state apart, so that it handles only what it touches."""

    fixed: list[Slot] = field(default_factory=list)
    """Taken out of their row or grid before, and put back after."""
    moving: list[Slot] = field(default_factory=list)
    """Each pass has the next of them."""
    carried: list[Slot] = field(default_factory=list)
    """Handed from pass to pass."""


class Scheduler:
    def __init__(self, layout: Layout, clock: Timings, effort: int) -> None:
        self._layout = layout
        self._clock = clock
        self._conditions = Conditions()
        self._plans: dict[Step | Nest, _Plan] = {}
        self._joins: dict[Step, list[tuple[list[tuple[int, int]], Join]]] = {}
        self._effort_left = effort

    def finishing_times(self, program: Program) -> dict[Grid, Runs]:
        """When each cell is free, if all are free at time 0."""
        state: dict[Slot, Item] = {
            (grid,): runs.constant(_EXTENT, runs.constant(_EXTENT, (0,) * grid.lanes))
            for grid in self._layout.grids
        }
        self._run(program, state, [])
        return {grid: state[grid,] for grid in self._layout.grids}

    def sums(self, first: Runs, second: Runs) -> Runs:
        """The sum of two times for each qubit of a grid."""

        def add(left: Item, right: Item, level: int) -> Item:
            if not isinstance(left[0], Run):
                self._spend(len(left))
                return tuple(map(sum, zip(left, right, strict=True)))

            def body(_carried: Item, items: Item, _done: Form) -> tuple[Item, Item]:
                return (), (add(items[0], items[1], level + 1),)

            return self._scan(body, (), [left, right], _EXTENT * ONE, level, 1)[1][0]

        total: Runs = add(first, second, 0)
        return total

    def _run(self, program: Program, state: dict[Slot, Item], counters: list[Form]) -> None:
        for part in program:
            assert isinstance(part, Step | Nest)
            plan = self._plan(part, state)
            start = stop = 0
            if isinstance(part, Nest):
                start, stop = self._value(part.start, counters), self._value(part.stop, counters)
                if not self._conditions.less(start, stop):
                    continue
            self._spend(_RUN_PRICE * sum(len(state.get(slot[:-1], ())) for slot in plan.fixed + plan.moving))
            taken = self._take_out(plan, state, counters, start, stop)
            if isinstance(part, Nest):
                self._loop(part, plan, state, counters, start, stop)
            else:
                self._step(part, plan, state)
            for slot, position in reversed(taken):
                before, rest = runs.cut(state[slot[:-1]], position, self._conditions)
                after = runs.cut(rest, ONE, self._conditions)[1]
                state[slot[:-1]] = runs.joined([Run(ONE, state.pop(slot), None), *after], before)

    def _plan(self, part: Step | Nest, state: Mapping[Slot, Item]) -> _Plan:
        if part in self._plans:
            return self._plans[part]
        spans = [span for step in steps_in((part,)) for span in step.spans]
        cells = dict.fromkeys(cell for span in spans for cell, _ in self._layout.places.get(span, ()))
        level = part.level if isinstance(part, Nest) else LEVELS
        if isinstance(part, Nest) and level >= LEVELS:
            raise OutOfReachError("loops are nested too deeply")
        plan, slots = _Plan(), list(state)
        for slot in slots:  # The list grows as slots are taken apart.
            parts: list[Slot] = list(
                dict.fromkeys(cell[: len(slot) + 1] for cell in cells if cell[: len(slot)] == slot)
            )
            if not parts:
                continue
            levels = [] if len(slot) == len(Cell._fields) else [each[-1].innermost for each in parts]
            if not levels or max(levels) > level or levels.count(level) > 1:
                plan.carried.append(slot)
                continue
            plan.moving += [each for each in parts if each[-1].innermost == level]
            fixed = [each for each in parts if each[-1].innermost < level]
            plan.fixed += fixed
            slots += fixed
        self._plans[part] = plan
        return plan

    def _take_out(
        self, plan: _Plan, state: dict[Slot, Item], counters: list[Form], start: Form, stop: Form
    ) -> list[tuple[Slot, Form]]:
        """Give the fixed slots entries of their own, after making sure that no two slots share a qubit."""
        less = self._conditions.less
        ranges = [
            (slot, _position(slot[-1], [*counters, start]), _position(slot[-1], [*counters, stop]))
            for slot in plan.moving
        ]
        taken = [(slot, _position(slot[-1], counters)) for slot in plan.fixed]
        ranges += [(slot, position, position + ONE) for slot, position in taken]
        for at, (slot, first, end) in enumerate(ranges):
            if less(first, 0) or less(_EXTENT * ONE, end):
                raise OutOfReachError("a subscript leaves its grid")
            for other, other_first, other_end in ranges[:at]:
                if other[:-1] == slot[:-1]:
                    gap = max(first - other_end, other_first - end)
                    if less(gap, 0):
                        raise OutOfReachError("two subscripts of one step or loop meet")
        for slot, position in taken:
            state[slot] = runs.cut(state[slot[:-1]], position, self._conditions)[1][0].first
        return taken

    def _step(self, step: Step, plan: _Plan, state: dict[Slot, Item]) -> None:
        if step not in self._joins:
            numbers = {slot: at for at, slot in enumerate(plan.carried)}
            places = [
                (numbers[cell], lane) for span in step.spans for cell, lane in self._layout.places[span]
            ]
            self._joins[step] = [
                (
                    [places[qubit] for qubit in join.qubits],
                    Join(
                        (), tuple(ONE * each for each in join.leads), tuple(ONE * each for each in join.tails)
                    ),
                )
                for join in step.joins(self._clock)
            ]
        cells = [list(state[slot]) for slot in plan.carried]
        qubits = 0
        for places, (_, leads, tails) in self._joins[step]:
            arrivals = [cells[cell][lane] + lead for (cell, lane), lead in zip(places, leads, strict=True)]
            time = self._conditions.greatest(arrivals)
            for (cell, lane), tail in zip(places, tails, strict=True):
                cells[cell][lane] = time + tail
            qubits += _GATE_PRICE + len(places)
        self._spend(qubits)
        state.update(zip(plan.carried, map(tuple, cells), strict=True))

    def _spend(self, qubits: int) -> None:
        self._effort_left -= _STEP_PRICE + qubits
        if self._effort_left < 0:
            raise UnsettledError

    def _loop(
        self, nest: Nest, plan: _Plan, state: dict[Slot, Item], counters: list[Form], start: Form, stop: Form
    ) -> None:
        def body(carried: Item, items: Item, done: Form) -> tuple[Item, Item]:
            inner = dict(zip(plan.carried + plan.moving, carried + items, strict=True))
            self._run(nest.body, inner, [*counters, stop - ONE - done if nest.reverse else start + done])
            return tuple([inner[slot] for slot in plan.carried]), tuple([inner[slot] for slot in plan.moving])

        surroundings, inputs = [], []
        for slot in plan.moving:
            before, rest = runs.cut(
                state[slot[:-1]], _position(slot[-1], [*counters, start]), self._conditions
            )
            middle, after = runs.cut(rest, stop - start, self._conditions)
            surroundings.append((before, after))
            inputs.append(runs.backwards(middle) if nest.reverse else middle)
        carried = tuple([state[slot] for slot in plan.carried])
        carried, outputs = self._scan(body, carried, inputs, stop - start, nest.level, len(inputs))
        state.update(zip(plan.carried, carried, strict=True))
        for slot, (before, after), middle in zip(plan.moving, surroundings, outputs, strict=True):
            state[slot[:-1]] = runs.joined(
                (runs.backwards(middle) if nest.reverse else middle) + after, before
            )

    def _scan(
        self, body: _Body, carried: Item, inputs: list[Runs], length: Form, level: int, width: int
    ) -> tuple[Item, list[Runs]]:
        """Run the body along the inputs. Returns what it carries in the end, and its `width` outputs."""
        outputs: list[list[Run]] = [[] for _ in range(width)]
        conditions, position, t = self._conditions, 0, passes(level)
        for run in runs.side_by_side(inputs, length, conditions):
            done, guess = 0, None
            while conditions.less(done, run.length):
                if outputs and len(outputs[0]) > _MOST_RUNS:
                    raise UnsettledError
                if guess is not None and run.length - done != ONE:
                    outer, conditions.forms = conditions.forms, set()
                    after, items = body(
                        runs.advance(carried, guess, t), run.at(done + t), position + done + t
                    )
                    inner, conditions.forms = conditions.forms, outer
                    if after == runs.advance(carried, guess, t + ONE):
                        count = conditions.passes_allowed(inner, level, run.length - done)
                        for output, item in zip(outputs, items, strict=True):
                            step = runs.step_along(item, level)
                            output.append(Run(count, runs.advance(item, step, -t), step))
                        carried, done, guess = runs.advance(carried, guess, count), done + count, None
                        continue
                after, items = body(carried, run.at(done), position + done)
                for output, item in zip(outputs, items, strict=True):
                    output.append(Run(ONE, item, None))
                carried, done, guess = after, done + ONE, runs.step_between(carried, after)
            position += run.length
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
