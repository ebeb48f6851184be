"""Follows the blocks, branches and calls of a QIR module, in the order in which they run."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from ge_export.errors import shown
from ge_export.formats.readers import limits
from ge_export.formats.readers.faults import Fault, at_line, check_limit
from ge_export.formats.readers.qir.calls import SUPPORTED, Gates, Step
from ge_export.formats.readers.qir.execution import Execution
from ge_export.formats.readers.qir.lifting import MARKER, Lifted

_DEFINITION = re.compile(r'define\b.*?@"?([^"(\s]+)')
_NO_INSTRUCTION = re.compile(r'(?:(?:[\w.$-]+|"[^"]*"):|\{)?\s*(?:;.*)?')


class Function:
    """`lines` holds the file's line of the definition, and then that of each instruction."""

    def __init__(self, listing: Any, lines: Sequence[int]) -> None:
        self.listing = listing
        self.line = lines[0]
        self.starts = [0, *accumulate(map(len, listing["blocks"]))]
        self.blocks = [
            [Step._make([*each, lines[min(1 + start + at, len(lines) - 1)]]) for at, each in enumerate(block)]
            for start, block in zip(self.starts, listing["blocks"], strict=False)
        ]

    def successor(self, block: int) -> int | None:
        """Where the block goes unconditionally, if it does."""
        last = self.blocks[block][-1]
        return last.operands[0] if last.opcode == "br" and len(last.operands) == 1 else None


def defined_functions(listings: Sequence[Any], lifted: Lifted) -> dict[str, Function]:
    """LLVM's objects do not know their lines, so we take it that each instruction has a line to itself."""
    starts = {found[1]: at for at, text in enumerate(lifted.text) if (found := _DEFINITION.match(text))}
    occupied = [at for at, text in enumerate(lifted.text) if not _NO_INSTRUCTION.fullmatch(text)]
    functions = {}
    for listing in listings:
        if count := sum(map(len, listing["blocks"])):
            start = starts.get(listing["name"], 0)
            first = bisect_right(occupied, start)
            lines = [lifted.lines[at] for at in (start, *occupied[first : first + count])]
            functions[listing["name"]] = Function(listing, lines)
    return functions


class ControlFlow:
    def __init__(self, functions: dict[str, Function], lifted: Lifted, execution: Execution) -> None:
        self._functions = functions
        self._runs = {f"i64 {number}": run for number, run in enumerate(lifted.runs)}
        self._execution = execution
        self._called: set[Function] = set()
        self._calls = self._steps = self._depth = 0

    def run(self, entry: Function) -> None:
        self._call(entry, ())
        for name, function in self._functions.items():
            if function not in self._called:
                raise Fault(
                    f"found the function {shown(name)}, which is never called. Remove it.", function.line
                )

    def _call(self, function: Function, arguments: Sequence[Any]) -> None:
        self._called.add(function)
        self._calls += 1
        self._depth += 1
        check_limit(self._depth, limits.CALL_DEPTH, "the depth of nested calls")
        # What each parameter and value of this call is known as in the whole run.
        names = {f"%parameter{at}": argument for at, argument in enumerate(arguments)}
        unvisited = dict.fromkeys(range(len(function.blocks)))
        following: int | None = 0
        while following is not None:
            current, last = following, function.blocks[following][-1]
            self._run_block(function, current, names, unvisited)
            following = function.successor(current)
            if last.opcode == "br" and following is None:
                following = self._branch(function, last, names, unvisited)
            elif last.opcode != "br" and (last.opcode != "ret" or last.operands not in ([], ["i64 0"])):
                found = (
                    "an exit code that is not 0" if last.opcode == "ret" else f"the instruction {last.opcode}"
                )
                raise Fault(f"found {found}. {SUPPORTED}", last.line)
            if following is not None and following not in unvisited:
                raise Fault(f"found a loop. {SUPPORTED}", last.line)
        for block in unvisited:
            raise Fault(f"this block is never reached. {SUPPORTED}", function.blocks[block][0].line)
        self._depth -= 1

    def _branch(
        self, function: Function, step: Step, names: dict[str, Any], unvisited: dict[int, None]
    ) -> int:
        """Run both sides, each a single block or nothing, and return the block in which they meet."""
        value, on_one, on_zero = step.operands
        with at_line(step.line):
            measurement = self._execution.outcome(names.get(value, value))
        after_one, after_zero = function.successor(on_one), function.successor(on_zero)
        meeting = on_zero if on_zero in (on_one, after_one) else after_zero
        sides = {outcome: block for outcome, block in ((False, on_zero), (True, on_one)) if block != meeting}
        is_simple = all(
            block in unvisited and function.successor(block) == meeting for block in sides.values()
        )
        if meeting is None or not is_simple or self._execution.condition:
            raise Fault(f"the sides of this branch do not meet again at once. {SUPPORTED}", step.line)
        for outcome, block in sides.items():
            self._execution.condition = measurement, outcome
            self._run_block(function, block, names, unvisited)
        self._execution.condition = None
        return meeting

    def _run_block(
        self, function: Function, block: int, names: dict[str, Any], unvisited: dict[int, None]
    ) -> None:
        del unvisited[block]
        for number, step in enumerate(function.blocks[block][:-1], function.starts[block]):
            if step.opcode != "call":
                raise Fault(f"found the instruction {step.opcode}. {SUPPORTED}", step.line)
            operands = [names.get(operand, operand) for operand in step.operands]
            names[f"%{number}"] = value = f"%{number} of call {self._calls}"
            is_run = step.callee == MARKER and len(operands) == 1 and operands[0] in self._runs
            for item in self._runs[operands[0]] if is_run else [step._replace(operands=operands)]:
                with at_line(item.line):
                    self._run_item(item, value)

    def _run_item(self, item: Gates | Step, value: str) -> None:
        if self._depth > 1:
            self._steps += len(item.rows) if isinstance(item, Gates) else 1
            check_limit(self._steps, limits.STATEMENTS, "the number of instructions that run inside calls")
        if isinstance(item, Gates):
            self._execution.run_gates(item)
        elif callee := self._functions.get(item.callee):
            self._call(callee, item.operands)
        else:
            self._execution.call(item, value)
