"""Checks a pipelined schedule against the unrolled gates of a small circuit.

In that schedule, whose length `Pipelined` adds up, nodes follow one another, but iteration k of a loop begins
k * lag after iteration 0. A loop that counts down mirrors this: iteration k ends k * lag before iteration 0.
The schedule is valid if no gate begins before the previous gate on one of its qubits has ended.

Unrolling loses the loops, so marker gates are put around each loop and each iteration first.
"""

import functools
from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ge_export.engine import gate_array
from ge_export.engine.depth.operations import UnrolledOperation, unrolled_operation
from ge_export.engine.depth.timing import TimingModel
from ge_export.engine.kernel import Kernel
from ge_export.ir import Block, Call, Circuit, Gate, GateKind, Loop, Qubit, Register, Routine
from ge_export.ir.nodes import map_blocks

_MARKS = "depth marks"
_MOST_MARKS = 1 << 20

# A marker is a gate whose first qubit lies in the extra register `_MARKS`. The index in that register says
# which loop or operation it marks, and the kind of gate says what happens there.
_BEGIN, _END = int(GateKind.T), int(GateKind.TDG)  # Around a loop. Inverting keeps these two in order.
_LOW, _HIGH = int(GateKind.X), int(GateKind.Z)  # Around an iteration. _LOW is first if the loop counts up.
_HOLD, _HOLD_TWO = int(GateKind.CX), int(GateKind.CCX)  # An operation occupies the marker's other qubits.
_FINISH = int(GateKind.H)  # That operation ends.
_IN_SEQUENCE = -1
"""In place of a lag: each iteration begins when the one before has ended."""


class Finding(NamedTuple):
    """What was found about the loops with one key, if any of them had gates in two iterations."""

    shares_qubits: bool
    least_lag: int
    """The least lag that is valid, if the loops inside them keep their lags."""


class Trace:
    """A circuit's gates, with markers around each loop that declares a lag. Loops of one `key` share a lag.

    A field operation or gadget occupies all its qubits for as long as its depth.
    """

    def __init__(self, circuit: Circuit, key: Callable[[Loop, Routine | None], Hashable]) -> None:
        self._key = key
        self._marks: dict[Hashable, int] = {}
        self._routine = functools.cache(self._marked_routine)
        self._qubits = circuit.qubits
        registers = (*circuit.registers, Register(_MARKS, _MOST_MARKS))
        self._gates = gate_array(Circuit(registers, self._marked(circuit.body, None)))

    @property
    def keys(self) -> list[Any]:
        return [each for each in self._marks if not isinstance(each, UnrolledOperation)]

    def findings(self, model: TimingModel, lags: Mapping[Any, int]) -> dict[Any, Finding]:
        """The finding for each key under these lags. A loop without a lag runs in sequence."""
        durations = np.array([timing.total for timing in model])
        # For each mark: the depth of its operation, or the lag of its loop.
        values = np.array(
            [
                each.depth(model) if isinstance(each, UnrolledOperation) else lags.get(each, _IN_SEQUENCE)
                for each in self._marks
            ],
            np.int64,
        )
        starts = np.zeros(len(self._gates), np.int64)
        found = np.zeros((len(values), 3), np.int64)
        _place_iterations.pick(len(starts))(self._gates, self._qubits, durations, values, starts)
        _find_conflicts.pick(len(starts))(self._gates, self._qubits, durations, values, starts, found)
        rows = zip(self._marks, found.tolist(), strict=True)
        return {key: Finding(bool(shares), lag) for key, (repeats, shares, lag) in rows if repeats}

    def _marker(self, kind: int, subject: Hashable, *qubits: Qubit) -> Gate:
        mark = Qubit(_MARKS, self._marks.setdefault(subject, len(self._marks)))
        return Gate(GateKind(kind), (mark, *qubits))

    def _marked(self, block: Block, routine: Routine | None) -> Block:
        nodes: list[Any] = []
        for node in block:
            match node:
                case Call():
                    nodes.append(replace(node, routine=self._routine(node.routine)))
                case Loop(lag=int()):
                    key = self._key(node, routine)
                    ends = (_HIGH, _LOW) if node.reverse else (_LOW, _HIGH)
                    first, last = (self._marker(kind, key) for kind in ends)
                    loop = replace(node, body=(first, *self._marked(node.body, routine), last))
                    nodes += [self._marker(_BEGIN, key), loop, self._marker(_END, key)]
                case _:
                    nodes.append(map_blocks(node, lambda inner: self._marked(inner, routine)))
        return tuple(nodes)

    def _marked_routine(self, routine: Routine) -> Routine:
        blocks = []
        for inverse, block in ((False, routine.body), (True, routine.undo)):
            operation = unrolled_operation(routine, inverse)
            blocks.append(self._held(operation) if operation else block and self._marked(block, routine))
        return Routine(routine.name, routine.parameters, blocks[0] or (), undo=blocks[1])

    def _held(self, operation: UnrolledOperation) -> Block:
        pairs = (operation.qubits[at : at + 2] for at in range(0, len(operation.qubits), 2))
        holds = (self._marker(_HOLD_TWO if len(pair) == 2 else _HOLD, operation, *pair) for pair in pairs)
        return (*holds, self._marker(_FINISH, operation))


@Kernel
def _place_iterations(gates: Any, qubits: int, durations: Any, values: Any, starts: Any) -> None:
    """Sets `starts` at each iteration's first marker, and at each `_END`, to the time since `_BEGIN`."""
    # The first marker and the duration of each iteration of the loops that are still open.
    markers, lengths = np.empty(len(gates), np.int64), np.empty(len(gates), np.int64)
    loops = [(0, 0)]  # For each open loop: when it began, and its first entry in `markers`.
    now = count = 0
    between_iterations = False
    for at in range(len(gates)):
        kind, mark = gates[at, 0], gates[at, 1] - qubits
        if mark < 0:
            now += durations[kind]
        elif kind == _FINISH:
            now += values[mark]
        elif kind == _BEGIN:
            loops.append((now, count))
            between_iterations = True
        elif kind in (_LOW, _HIGH):
            if between_iterations:
                markers[count], count, now = at, count + 1, 0
            else:
                lengths[count - 1] = now
            between_iterations = not between_iterations
        elif kind == _END:
            began, first = loops.pop()
            lag, total = values[mark], 0
            upwards = count > first and gates[markers[first], 0] == _LOW
            for number in range(count - first):
                each = first + number if upwards else count - 1 - number
                starts[markers[each]] = total if lag == _IN_SEQUENCE else number * lag
                total = max(total, starts[markers[each]] + lengths[each])
            if not upwards:
                for each in range(first, count):
                    starts[markers[each]] = total - starts[markers[each]] - lengths[each]
            starts[at], now, count, between_iterations = total, began + total, first, False


@Kernel
def _find_conflicts(gates: Any, qubits: int, durations: Any, values: Any, starts: Any, found: Any) -> None:
    """Fills each loop's row of `found`: whether two iterations had gates, then the fields of `Finding`."""
    last_gate, free_at = np.full(qubits, -1), np.zeros(qubits, np.int64)
    markers = np.empty(len(gates), np.int64)
    # For each open loop: the position of its `_BEGIN`, its mark, when it began, its first entry in `markers`.
    loops = [(0, 0, 0, 0)]
    now = count = 0
    latest, between_iterations = -1, False
    for at in range(len(gates)):
        kind, mark = gates[at, 0], gates[at, 1] - qubits
        if mark < 0 or kind in (_HOLD, _HOLD_TWO):
            end = now + (durations[kind] if mark < 0 else values[mark])
            for column in range(0 if mark < 0 else 1, 4):
                # The first round takes the previous gate on any qubit, to see if two iterations have gates.
                any_qubit = column == (0 if mark < 0 else 1)
                qubit = 0 if any_qubit else gates[at, column]
                earlier = latest if any_qubit else last_gate[qubit]
                # Only the innermost loop that holds both gates can put them out of order.
                level, stop = len(loops) - 1, count
                while level and loops[level][0] > earlier:
                    level, stop = level - 1, loops[level][3]
                _, loop, _, first = loops[level]
                if level and markers[stop - 1] > earlier:
                    found[loop, 0] = 1
                    if not any_qubit:
                        apart = stop - first - np.searchsorted(markers[first:stop], earlier)
                        found[loop, 1] = 1
                        found[loop, 2] = max(found[loop, 2], values[loop] - (now - free_at[qubit]) // apart)
                if not any_qubit:
                    last_gate[qubit], free_at[qubit] = at, end
            latest, now = at, end if mark < 0 else now
        elif kind == _FINISH:
            now += values[mark]
        elif kind == _BEGIN:
            loops.append((at, int(mark), now, count))
            between_iterations = True
        elif kind == _END:
            _, _, began, count = loops.pop()
            now, between_iterations = began + starts[at], False
        else:
            if between_iterations:
                markers[count], count, now = at, count + 1, loops[-1][2] + starts[at]
            between_iterations = not between_iterations
