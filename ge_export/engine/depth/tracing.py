"""Tries a schedule with overlapping loop passes on the listed gates of a small circuit.

In that schedule, which is the one that `fold` adds up, nodes follow one another, but pass k of a loop begins
k * lag after pass 0. A loop that counts down mirrors this: pass k ends k * lag before pass 0 does.
The schedule is valid if no gate begins before the previous gate on one of its qubits has ended.
"""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ge_export.engine import gate_array
from ge_export.engine.depth.operations import Listing, listed_operation
from ge_export.engine.depth.timing import Timings
from ge_export.engine.kernel import Kernel
from ge_export.ir import Block, Call, Circuit, Gate, GateKind, If, Loop, Qubit, Register, Routine, Within

_MARKS = "depth marks"
_MOST_MARKS = 1 << 20

# A gate whose first qubit is a mark is a signal. The mark's number tells of which loop or operation.
_BEGIN, _END = int(GateKind.T), int(GateKind.TDG)  # Inverting a loop leaves these two in their order.
_LOW, _HIGH = int(GateKind.X), int(GateKind.Z)  # Around each pass; _LOW is first if the loop counts up.
_HOLD, _HOLD_TWO = int(GateKind.CX), int(GateKind.CCX)  # An operation occupies the other qubits.
_FINISH = int(GateKind.H)  # The operation is over.
_IN_SEQUENCE = -1


class Finding(NamedTuple):
    """About all loops of one name that had gates in two passes."""

    shares_qubits: bool
    least_lag: int
    """That they need, if the loops inside them keep their lags."""


class Trace:
    """A circuit's gates, with signals around the loops that `name` names and around their passes.

    With `whole_operations`, a field operation or gadget occupies all its qubits for as long as its depth.
    """

    def __init__(
        self, circuit: Circuit, name: Callable[[Loop, Routine | None], Hashable], *, whole_operations: bool
    ) -> None:
        self._name = name
        self._marks: dict[Hashable, int] = {}
        self._routines: dict[Routine, Routine] = {}
        self._whole_operations = whole_operations
        self._qubits = circuit.qubits
        registers = (*circuit.registers, Register(_MARKS, _MOST_MARKS))
        self._gates = gate_array(Circuit(registers, self._signalled(circuit.body, None)))

    @property
    def names(self) -> list[Any]:
        return [each for each in self._marks if not isinstance(each, Listing)]

    def findings(self, clock: Timings, lags: Mapping[Any, int]) -> dict[Any, Finding]:
        """What the loops need, if they have these lags. The passes of the others follow one another."""
        durations = np.array([timing.total for timing in clock])
        values = np.array(
            [
                each.depth(clock) if isinstance(each, Listing) else lags.get(each, _IN_SEQUENCE)
                for each in self._marks
            ],
            np.int64,
        )
        starts = np.zeros(len(self._gates), np.int64)
        found = np.zeros((len(values), 3), np.int64)
        _place_passes.pick(len(starts))(self._gates, self._qubits, durations, values, starts)
        _find_clashes.pick(len(starts))(self._gates, self._qubits, durations, values, starts, found)
        rows = zip(self._marks, found.tolist(), strict=True)
        return {name: Finding(bool(shares), lag) for name, (repeats, shares, lag) in rows if repeats}

    def _signal(self, kind: int, subject: Hashable, *qubits: Qubit) -> Gate:
        mark = Qubit(_MARKS, self._marks.setdefault(subject, len(self._marks)))
        return Gate(GateKind(kind), (mark, *qubits))

    def _signalled(self, block: Block, routine: Routine | None) -> Block:
        nodes: list[Any] = []
        for node in block:
            match node:
                case Call():
                    nodes.append(replace(node, routine=self._routine(node.routine)))
                case Loop(lag=None):
                    nodes.append(replace(node, body=self._signalled(node.body, routine)))
                case Loop():
                    name = self._name(node, routine)
                    first, last = (
                        self._signal(kind, name)
                        for kind in ((_HIGH, _LOW) if node.reverse else (_LOW, _HIGH))
                    )
                    loop = replace(node, body=(first, *self._signalled(node.body, routine), last))
                    nodes += [self._signal(_BEGIN, name), loop, self._signal(_END, name)]
                case If():
                    nodes.append(
                        If(
                            node.condition,
                            *(self._signalled(part, routine) for part in (node.body, node.otherwise)),
                        )
                    )
                case Within():
                    nodes.append(
                        Within(*(self._signalled(part, routine) for part in (node.compute, node.action)))
                    )
                case _:
                    nodes.append(node)
        return tuple(nodes)

    def _routine(self, routine: Routine) -> Routine:
        if routine not in self._routines:
            blocks = []
            for inverse, block in ((False, routine.body), (True, routine.undo)):
                listing = listed_operation(routine, inverse) if self._whole_operations else None
                blocks.append(self._held(listing) if listing else block and self._signalled(block, routine))
            self._routines[routine] = Routine(
                routine.name, routine.parameters, blocks[0] or (), undo=blocks[1]
            )
        return self._routines[routine]

    def _held(self, listing: Listing) -> Block:
        pairs = (listing.qubits[at : at + 2] for at in range(0, len(listing.qubits), 2))
        holds = (self._signal(_HOLD_TWO if len(pair) == 2 else _HOLD, listing, *pair) for pair in pairs)
        return (*holds, self._signal(_FINISH, listing))


@Kernel
def _place_passes(gates: Any, qubits: int, durations: Any, values: Any, starts: Any) -> None:
    """Set `starts` at each pass's first signal, and at each loop's last, to the time since the loop began."""
    signals, lengths = (
        np.empty(len(gates), np.int64),
        np.empty(len(gates), np.int64),
    )  # Of unfinished loops' passes.
    loops = [(0, 0)]  # The time at which each began, and its first entry in the lists above.
    now = count = 0
    between_passes = False
    for at in range(len(gates)):
        kind, mark = gates[at, 0], gates[at, 1] - qubits
        if mark < 0:
            now += durations[kind]
        elif kind == _FINISH:
            now += values[mark]
        elif kind == _BEGIN:
            loops.append((now, count))
            between_passes = True
        elif kind in (_LOW, _HIGH):
            if between_passes:
                signals[count], count, now = at, count + 1, 0
            else:
                lengths[count - 1] = now
            between_passes = not between_passes
        elif kind == _END:
            began, first = loops.pop()
            lag, total = values[mark], 0
            upwards = count > first and gates[signals[first], 0] == _LOW
            for number in range(count - first):
                each = first + number if upwards else count - 1 - number
                starts[signals[each]] = total if lag == _IN_SEQUENCE else number * lag
                total = max(total, starts[signals[each]] + lengths[each])
            if not upwards:
                for each in range(first, count):
                    starts[signals[each]] = total - starts[signals[each]] - lengths[each]
            starts[at], now, count, between_passes = total, began + total, first, False


@Kernel
def _find_clashes(gates: Any, qubits: int, durations: Any, values: Any, starts: Any, found: Any) -> None:
    """Fill each loop's row of `found`: whether it had gates in two passes, then the fields of `Finding`."""
    last_gate, free_at = np.full(qubits, -1), np.zeros(qubits, np.int64)
    signals = np.empty(len(gates), np.int64)
    loops = [
        (0, 0, 0, 0)
    ]  # For each: its first signal, its mark, its time, and its first entry in `signals`.
    now = count = 0
    latest, between_passes = -1, False
    for at in range(len(gates)):
        kind, mark = gates[at, 0], gates[at, 1] - qubits
        if mark < 0 or kind in (_HOLD, _HOLD_TWO):
            end = now + (durations[kind] if mark < 0 else values[mark])
            for column in range(0 if mark < 0 else 1, 4):
                # Column 0 stands for the previous gate on any qubit, which shows that two passes have gates.
                first_qubit = column == (0 if mark < 0 else 1)
                qubit = 0 if first_qubit else gates[at, column]
                earlier = latest if first_qubit else last_gate[qubit]
                # Only the innermost loop that holds both gates can put them out of order.
                level, stop = len(loops) - 1, count
                while level and loops[level][0] > earlier:
                    level, stop = level - 1, loops[level][3]
                _, loop, _, first = loops[level]
                if level and signals[stop - 1] > earlier:
                    found[loop, 0] = 1
                    if not first_qubit:
                        apart = stop - first - np.searchsorted(signals[first:stop], earlier)
                        found[loop, 1] = 1
                        found[loop, 2] = max(found[loop, 2], values[loop] - (now - free_at[qubit]) // apart)
                if not first_qubit:
                    last_gate[qubit], free_at[qubit] = at, end
            latest, now = at, end if mark < 0 else now
        elif kind == _FINISH:
            now += values[mark]
        elif kind == _BEGIN:
            loops.append((at, int(mark), now, count))
            between_passes = True
        elif kind == _END:
            _, _, began, count = loops.pop()
            now, between_passes = began + starts[at], False
        else:
            if between_passes:
                signals[count], count, now = at, count + 1, loops[-1][2] + starts[at]
            between_passes = not between_passes
