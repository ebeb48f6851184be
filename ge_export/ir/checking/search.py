"""Branch and bound over a circuit's loops: a range of iterations is proved right, or else split in two.

A fault is reported only from a single iteration, where every index has a value, so a report is never false.
"""

from __future__ import annotations

import heapq
import itertools
from collections.abc import Callable, Iterator, Mapping
from functools import partial

from ge_export.errors import InputError
from ge_export.ir.checking.constraints import Constraints, constraints_of
from ge_export.ir.checking.proving import Prover, exclusive_operands, is_enormous
from ge_export.ir.checking.ranges import Region
from ge_export.ir.expr import Int, free_variables, substitute
from ge_export.ir.nodes import Block, Call, Loop, Routine, routines
from ge_export.ir.qubits import Operand, Qubit, Register

_Values = Mapping[str, int]
_Task = Callable[[], Iterator["_Task"]]
"""Checks a part of the circuit, and yields what is left to check of it."""

_EFFORT_OF_ONE_PROOF = 20_000


class _TooMuchWorkError(Exception):
    pass


class IndexCheck:
    """The state of one circuit's check, which can be taken up again with more effort."""

    def __init__(self, registers: tuple[Register, ...], body: Block) -> None:
        self._sizes = {register.name: register.size for register in registers}
        self._body = body
        self._constraints: dict[Routine, Constraints] = {}
        self._placed: list[IndexCheck] = []
        self._prover = Prover(self._sizes, self._constraints.__getitem__)
        self._order = itertools.count()
        self._tasks: list[tuple[int, int, _Task]] = [(0, next(self._order), self._start)]
        self._spent = self._stop_at = 0

    def advance(self, effort: int) -> bool:
        """Work until `effort` steps are spent in all. True if the circuit is right; a fault is raised."""
        while self._tasks and self._spent < effort:
            self._stop_at = min(effort, self._spent + _EFFORT_OF_ONE_PROOF)
            depth, _, task = self._tasks[0]
            rest = list(task())  # After a fault the task stays, so that asking again raises it again.
            heapq.heappop(self._tasks)
            for each in rest:
                heapq.heappush(self._tasks, (depth + 1, next(self._order), each))
        placed = [check.advance(effort) for check in self._placed]
        return not self._tasks and all(placed)

    def settle(self) -> None:
        """Record that unrolling the circuit found no fault."""
        self._tasks, self._placed = [], []

    def _spend(self) -> None:
        self._spent += 1
        if self._spent > self._stop_at:
            raise _TooMuchWorkError

    def _start(self) -> Iterator[_Task]:
        top = constraints_of(self._body)
        self._check_names(top, frozenset(), "the circuit", is_top=True)
        reached = set(_callees(top))
        for routine in reversed(routines(self._body)):
            if routine not in reached:
                continue
            if routine.places is not None:
                self._placed.append(routine.places.index_check)
                continue
            constraints = self._constraints[routine] = constraints_of(routine.body + (routine.undo or ()))
            self._check_names(constraints, frozenset(routine.parameters), f"routine {routine.name}")
            reached.update(_callees(constraints))
        yield partial(self._block, top, {}, "the circuit")

    def _check_names(
        self, block: Constraints, known: frozenset[str], place: str, is_top: bool = False
    ) -> None:
        """Refuse unknown variables and registers, and whatever else is wrong for all values."""
        used: list[Int] = [constraint.lowest.index for constraint in block.inside]
        used += [condition for condition, _, _ in block.branches]
        used += [end for loop, _ in block.loops for end in (loop.start, loop.stop)]
        for call in block.calls:
            used += call.arguments
            if len(call.arguments) != len(call.routine.parameters):
                raise InputError(
                    f"in {place}: {call.routine} is called with {len(call.arguments)} arguments."
                )
        if unknown := set().union(*map(free_variables, used)) - known:
            raise InputError(f"in {place}: {min(unknown)} is neither a loop variable nor a parameter there.")
        for constraint in block.inside:
            if constraint.lowest.register not in self._sizes:
                raise InputError(
                    f"in {place}: a gate uses register {constraint.lowest.register!r}; "
                    f"the sizes given are {self._sizes}."
                )
        for tape in block.tapes:
            if not is_top or tape.store.qubits > sum(self._sizes.values()):
                raise InputError(
                    f"in {place}: gates from a flat file must stand directly in a circuit with the "
                    "file's registers. Place the file's circuit with b.call."
                )
        for loop, body in block.loops:
            self._check_names(body, known | {loop.variable}, place)
        for _, *branches in block.branches:
            for branch in branches:
                self._check_names(branch, known, place)

    def _block(self, block: Constraints, values: _Values, place: str) -> Iterator[_Task]:
        """Check a block that is sure to run with these values."""
        self._spent += 1 + len(block.inside) + len(block.distinct) + len(block.calls) + len(block.loops)
        at = _Point(self._sizes, values, place)
        for constraint in block.inside:
            at.check_run(constraint.lowest, 1)
            at.check_run(constraint.highest, 1)
        for pairs in block.distinct:
            if clash := pairs.pairs.get(-at.value(pairs.difference)):
                gate, qubit = clash
                raise at.fault(
                    f"{gate.kind.name} is given {at.show(qubit)} twice. Its qubits must all differ."
                )
        for condition, body, otherwise in block.branches:
            yield from self._block(body if at.value(condition) else otherwise, values, place)
        for call in block.calls:
            yield partial(self._call, call, at)
        for loop, body in block.loops:
            yield partial(self._iterations, loop, body, range(at.value(loop.start), at.value(loop.stop)), at)

    def _call(self, call: Call, caller: _Point) -> Iterator[_Task]:
        routine = call.routine
        values = dict(zip(routine.parameters, map(caller.value, call.arguments), strict=True))
        place = f"routine {routine.name}" if routine.places is None else f"b.call in {caller.place}"
        at = _Point(self._sizes, values, place)
        self._spent += 1 + len(routine.signature)
        for operand in routine.signature:
            at.check_run(operand.start, at.value(operand.size))
        for first, second in exclusive_operands(routine):
            at.check_apart(first, second)
        if routine.places is None:
            yield from self._block(self._constraints[routine], values, place)

    def _iterations(self, loop: Loop, body: Constraints, iterations: range, outer: _Point) -> Iterator[_Task]:
        def single(value: int) -> _Task:
            return partial(self._block, body, {**outer.values, loop.variable: value}, outer.place)

        first, last = iterations.start, iterations.stop - 1
        if last - first < 2:
            yield from map(single, iterations)
            return
        try:
            if self._prover.loop(loop, body, first, last, outer.values, Region(self._spend)):
                return
        except (_TooMuchWorkError, ArithmeticError, RecursionError):
            pass
        # Faults are likeliest at the ends.
        yield from map(single, (first, last))
        middle = (first + last) // 2
        for half in (range(first + 1, middle), range(middle, last)):
            yield partial(self._iterations, loop, body, half, outer)


def _callees(block: Constraints) -> Iterator[Routine]:
    yield from (call.routine for call in block.calls)
    for _, body in block.loops:
        yield from _callees(body)
    for _, body, otherwise in block.branches:
        yield from (*_callees(body), *_callees(otherwise))


class _Point:
    """A point of the circuit at which all variables have values."""

    def __init__(self, sizes: Mapping[str, int], values: _Values, place: str) -> None:
        self._sizes = sizes
        self.values = values
        self.place = place

    def fault(self, problem: str) -> InputError:
        where = ", ".join(f"{name} = {value}" for name, value in self.values.items())
        return InputError(f"in {self.place}{f', at {where}' if where else ''}: {problem}")

    def value(self, expression: Int) -> int:
        try:
            value = substitute(expression, self.values)
        except ArithmeticError as error:
            raise self.fault(f"{expression} cannot be evaluated: {error}.") from error
        if not isinstance(value, int):
            raise self.fault(f"{expression} has a variable that is not known there.")
        if is_enormous(value):
            raise self.fault(f"{expression} does not fit in 64 bits.")
        return value

    def show(self, qubit: Qubit) -> str:
        return f"{qubit.register}[{self.value(qubit.index)}]"

    def check_run(self, first: Qubit, length: int) -> None:
        if length <= 0:
            return
        name, start, size = first.register, self.value(first.index), self._sizes.get(first.register, 0)
        for index in (start, start + length - 1):
            loan = first.loan
            if (
                loan
                and loan.size is not None
                and not 0 <= (offset := index - self.value(loan.start)) < loan.size
            ):
                raise self.fault(f"index {offset} is used in a block of {loan.size} ancillas in {name}.")
            if not 0 <= index < size:
                raise self.fault(f"{name}[{index}] lies outside register {name}, which has {size} qubits.")

    def check_apart(self, first: Operand, second: Operand) -> None:
        (start, size), (other, other_size) = (
            (self.value(operand.start.index), self.value(operand.size)) for operand in (first, second)
        )
        if max(start, other) < min(start + size, other + other_size):
            raise self.fault(
                f"the {size} qubits from {self.show(first.start)} overlap the {other_size} from "
                f"{self.show(second.start)}. Give each operand qubits of its own."
            )
