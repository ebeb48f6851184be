"""Follows the blocks, branches and calls of a QIR module, in the order in which they run.

A counted loop becomes a loop of the IR, and a function of integers a routine: their instructions are run
once, on variables. Whatever cannot be read that way is unrolled, by running the same code on plain integers.
"""

import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

from ge_export.errors import shown
from ge_export.formats.readers import limits
from ge_export.formats.readers.faults import Fault, PastLimit, at_line, check_limit
from ge_export.formats.readers.gates.timeline import Measurement
from ge_export.formats.readers.qir.calls import RUNTIME, SUPPORTED
from ge_export.formats.readers.qir.execution import Execution
from ge_export.formats.readers.qir.instructions import Gates, Instruction, operands_in
from ge_export.formats.readers.qir.module import EXIT, BasicBlock, Function, Module, types_in
from ge_export.formats.readers.qir.values import UNKNOWN, Cell, Outcome, compute, merged
from ge_export.formats.readers.source.integers import checked_size, compared, condition_of
from ge_export.formats.readers.source.routines import CallDepths
from ge_export.ir import Call, If, Int, Loop, Routine, maximum, minimum, same, variable
from ge_export.ir.expr import Expr, free_variables

T = TypeVar("T")
Values = dict[str, Any]

_ELEMENTS = re.compile(r"(?:\[(\d+) x )?(?:ptr|i64|i1|double)\]?, ptr ")
"""The type that `getelementptr` steps over, with its length if it is an array."""
_ARRAY_CALLS = {f"{RUNTIME}qubit_allocate_array": "qubits", f"{RUNTIME}array_get_element_ptr_1d": "element"}


class _Frame(NamedTuple):
    """One call of a function."""

    function: Function
    values: Values

    def edge(self, source: BasicBlock, target: str) -> Values:
        """The values that the target's phis take on this edge."""
        phis = self.function.blocks[target].phis.items()
        return {
            name: self.values.get(operands[source.name], operands[source.name]) for name, operands in phis
        }


class ControlFlow:
    def __init__(self, module: Module, execution: Execution) -> None:
        self._functions = module.functions
        self._execution = execution
        self._memory = {
            Cell(name, at): each for name, items in module.arrays.items() for at, each in enumerate(items)
        }
        self._routines: dict[Function, Routine] = {}
        self._call_depths = CallDepths()
        self._unrolled: dict[object, Fault] = {}  # Why each loop or function could not be kept.
        self._sizes = {
            block: block.size for each in self._functions.values() for block in each.blocks.values()
        }
        self._steps = -sum(self._sizes.values())  # Running each block once is free.
        self._depth = self._nesting = 0

    def run(self, function: Function, arguments: Sequence[Any]) -> Any:
        """Run the function in place, and return its value."""
        check_limit(self._depth, limits.CALL_DEPTH, "the depth of nested calls")
        self._depth += 1
        try:
            frame = _Frame(function, dict(zip(operands_in(function.parameters), arguments, strict=False)))
            return self._follow(frame, next(iter(function.blocks)), {}, EXIT, -1)[EXIT]
        finally:
            self._depth -= 1

    def _follow(self, frame: _Frame, name: str, phis: Values, stop: str, floor: int) -> Values:
        """Run from block `name` until block `stop`, and return the values of the phis there.

        `floor` is the rank of the enclosing branch. Reaching it again would repeat a branch of unknown value.
        """
        while name != stop:
            block = frame.function.blocks[name]
            if block.rank <= floor or not block.targets:
                raise Fault(
                    f"a loop or a return depends on a value that is not known. {SUPPORTED}", block.line
                )
            frame.values.update(phis)
            is_kept = frame.function.is_loop_header(block) and self._attempt(block, self._loop, frame, block)
            self._run_body(frame, block)
            condition = 0 if is_kept else frame.values.get(block.condition, block.condition)
            if condition is None or isinstance(condition, int):
                name = block.targets[0 if condition else -1]
                phis = frame.edge(block, name)
            else:
                name = frame.function.join(block)
                with at_line(block.last_line):
                    phis = self._branch(frame, block, condition, name)
        return phis

    def _attempt(self, key: object, translate: Callable[..., T], *arguments: Any) -> T | None:
        """None if the loop or function must be unrolled. Only the outermost attempt can fall back on that."""
        execution = self._execution
        if key in self._unrolled or (execution.nodes is not None and not execution.symbolic):
            return None
        try:
            return translate(*arguments)
        except Fault as fault:
            if execution.symbolic or isinstance(fault, PastLimit):
                raise
            self._unrolled[key] = fault
            return None

    def _side(self, frame: _Frame, block: BasicBlock, target: str, stop: str) -> Values:
        """Run one side of a branch, or the body of a loop."""
        self._nesting += 1
        try:
            check_limit(self._nesting, limits.NESTING * self._depth, "the depth of nested blocks", block.line)
            return self._follow(frame, target, frame.edge(block, target), stop, block.rank)
        finally:
            self._nesting -= 1

    def _loop(self, frame: _Frame, header: BasicBlock) -> bool:
        """Add the loop, and leave its counter at the value that ends it."""
        [name], values = header.phis, frame.values
        first, counter = values[name], variable(label := f"i{self._depth}_{header.rank}")
        try:
            with self._execution.collecting(symbolic=True) as body:
                values[name] = counter
                self._run_body(frame, header)
                slack = _slack(values.get(header.condition))
                if body or slack is None or not isinstance(first, Int):
                    raise _not_counted(header)
                following = self._side(frame, header, header.targets[0], header.name)[name]
        finally:
            values[name] = first
        step = following - counter if isinstance(following, Expr) else 0
        end = counter + slack * step if same(step, 1) or same(step, -1) else counter
        if label in free_variables(end):
            raise _not_counted(header)
        is_upward = same(step, 1)
        start, stop = (first, end) if is_upward else (end + 1, first + 1)
        checked_size(stop - start)
        if body:
            self._execution.add(Loop(label, start, stop, tuple(body), reverse=not is_upward), header.line)
        values[name] = (maximum if is_upward else minimum)(first, end)
        return True

    def _branch(self, frame: _Frame, block: BasicBlock, condition: Any, join: str) -> Values:
        """Run both sides of a branch whose condition is not known."""
        measurement = condition.measurement if isinstance(condition, Outcome) else None
        targets = [block.targets[1 - truth] for truth in (condition.cases if measurement else (0, 1))]
        sides, memory = [], self._memory
        try:
            for target in targets:
                self._memory = memory if self._execution.symbolic else dict(memory)
                with self._execution.collecting(symbolic=False) as nodes:
                    phis = self._side(frame, block, target, join)
                sides.append((tuple(nodes), phis, self._memory))
        finally:
            self._memory = memory
        (on_zero, zero_phis, zero_memory), (on_one, one_phis, one_memory) = sides
        if not isinstance(condition, Expr):
            self._execution.add_branches(measurement, on_zero, on_one)
        elif on_zero or on_one:
            self._execution.add(If(condition_of(condition), on_one, on_zero), block.last_line)
        if zero_memory is not one_memory:
            self._memory = _merged(measurement, zero_memory, one_memory)
        return _merged(measurement, zero_phis, one_phis)

    def _run_body(self, frame: _Frame, block: BasicBlock) -> None:
        self._steps += self._sizes[block]
        if self._steps > limits.STATEMENTS:
            message = f"the number of unrolled instructions is past the limit of {limits.STATEMENTS:,}."
            for reason in self._unrolled.values():
                raise PastLimit(f"{message} They are unrolled because {reason}", reason.line)
            raise PastLimit(message, block.line)
        values = frame.values
        for step in block.body:
            with at_line(step.line):
                if isinstance(step, Gates):
                    self._execution.add_gates(step)
                else:
                    value = self._run_step(step, [values.get(each, each) for each in step.operands])
                    values[step.result or ""] = value

    def _run_step(self, step: Instruction, operands: list[Any]) -> Any:
        if step.opcode == "call" and self._functions[step.detail].blocks:
            return self._call(self._functions[step.detail], operands, step.line)
        if step.opcode in ("alloca", "load", "store", "getelementptr") or step.detail in _ARRAY_CALLS:
            return self._access(step, operands)
        return self._execution.call(step, operands) if step.opcode == "call" else compute(step, operands)

    def _call(self, function: Function, arguments: list[Any], line: int) -> Any:
        """At the top level, a function of qubits runs in place, so that measurements can stay final."""
        is_wanted = self._execution.symbolic or set(types_in(function.parameters)) == {"i64"}
        is_possible = function.returns == "void" and all(isinstance(each, Int) for each in arguments)
        if (
            is_wanted
            and is_possible
            and (routine := self._attempt(function, self._routine, function, len(arguments)))
        ):
            return self._execution.add(Call(routine, tuple(arguments)), line)
        return self.run(function, arguments)

    def _routine(self, function: Function, count: int) -> Routine:
        if function not in self._routines:
            parameters = tuple(f"p{at}" for at in range(count))
            with self._execution.collecting(symbolic=True) as body:
                self.run(function, list(map(variable, parameters)))
            self._routines[function] = self._call_depths.add(Routine(function.name, parameters, tuple(body)))
        return self._routines[function]

    def _access(self, step: Instruction, operands: list[Any]) -> Any:
        """qdk keeps its variables and arrays in memory, and CUDA-Q its arrays of qubits."""
        operands = [
            Cell(each) if isinstance(each, str) and each.startswith("@") else each for each in operands
        ]
        elements = _ELEMENTS.search(step.detail)
        match "" if self._execution.symbolic else _ARRAY_CALLS.get(step.detail, step.opcode), operands:
            case "alloca", _:
                return Cell(object())
            case "store", (value, Cell() as cell):
                self._memory[cell] = value
                return None
            case "load", (_, Cell() as cell):
                return self._memory.get(cell, UNKNOWN)
            case "load", ("i1", Measurement() as measurement):
                return self._execution.outcome(measurement, step.line)
            case "getelementptr", (*_, Cell(base, offset), int(row), int(index)) if elements and elements[1]:
                return Cell(base, offset + row * int(elements[1]) + index)
            case "getelementptr", (*_, Cell(base, offset), int(index)) if elements and not elements[1]:
                return Cell(base, offset + index)
            case "element", (Cell(base, offset), int(index)):
                return Cell(base, offset + index)
            case "qubits", (int(count),) if self._execution.nodes is None and count >= 0:
                check_limit(len(self._memory) + count, limits.MEASUREMENTS, "the number of qubits in arrays")
                qubits = self._execution.allocate(count)
                self._memory |= {Cell(qubits, at): qubit for at, qubit in enumerate(qubits)}
                return Cell(qubits)
        what = shown(step.detail) if step.opcode == "call" else step.opcode
        raise Fault(f"found {what} at an address or in a loop that is not known in advance. {SUPPORTED}")


def _merged(measurement: object, on_zero: dict[T, Any], on_one: dict[T, Any]) -> dict[T, Any]:
    return {key: merged(measurement, value, on_one.get(key, UNKNOWN)) for key, value in on_zero.items()}


def _slack(condition: object) -> Int | None:
    """For a comparison, a number that is positive exactly while the comparison holds."""
    if isinstance(condition, Expr):
        if strict := compared(condition):
            return strict[1] - strict[0]
        if negated := compared(1 - condition):
            return negated[0] - negated[1] + 1
    return None


def _not_counted(header: BasicBlock) -> Fault:
    return Fault(
        "this loop does not count by 1 or -1 towards a fixed bound that it tests first.", header.line
    )
