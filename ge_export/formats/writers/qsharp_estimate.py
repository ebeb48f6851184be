"""Copies of a circuit's operations in which Microsoft's estimator takes a loop of equal iterations once.

Outside the estimator `RepeatEstimates` does nothing, so these copies would run one iteration in place of
all. They therefore stand apart from the operations that run.
"""

from collections.abc import Iterator
from functools import reduce
from operator import mul

from ge_export.engine.formulas import equal_cost_test
from ge_export.formats.writers.qsharp_source import FOR_ESTIMATE, QSharpPrinter
from ge_export.formats.writers.source import indented
from ge_export.ir import Block, Call, Loop, Routine, maximum, walk

_QUBITS_PER_GATE = 1500
"""qdk visits every qubit at each `RepeatEstimates`. This many take as long as one gate (qdk 1.33)."""
_LONG = 100


class EstimatePrinter(QSharpPrinter):
    """Only a routine that reaches a repeated loop gets a copy. The others are shared."""

    def __init__(self, running: QSharpPrinter) -> None:
        vars(self).update(vars(running))  # Both printers must agree on every name and gadget.
        self._has_equal_cost = equal_cost_test()
        self.copied: dict[Routine, None] = {}
        self._gates: dict[Routine, int] = {}
        for routine in self.routines:
            self._gates[routine] = self._gates_in(routine.body)
            if self.differs(routine.body + (routine.undo or ())):
                self.copied[routine] = None

    def differs(self, block: Block) -> bool:
        """Whether the block has a repeated loop, or calls a routine that reaches one."""
        return any(
            self._is_repeated(node) if isinstance(node, Loop) else node.routine in self.copied
            for node in walk(block)
            if isinstance(node, Loop | Call)
        )

    def callee(self, routine: Routine, inverse: bool) -> str:
        return super().callee(routine, inverse) + (FOR_ESTIMATE if routine in self.copied else "")

    def loop(self, loop: Loop) -> Iterator[str]:
        if not self._is_repeated(loop):
            yield from super().loop(loop)
            return
        nest = [loop]
        while len(body := nest[-1].body) == 1 and isinstance(body[0], Loop) and self._is_repeated(body[0]):
            nest.append(body[0])
        times = self.names.get("iterations", "iterations")
        pays = f"{times} > {self._most_run_in_full(body)}"
        lines = list(self.block(body))
        for each in reversed(nest):
            first, last = self.integer(each.start), self.integer(each.stop - 1)
            head = self.loop_head(self.variable(each.variable), (first, f"({pays} ? {first} | {last})"))
            lines = [head + " {", *indented(lines), "}"]
        lengths = (maximum(each.stop - each.start, 0) for each in nest)
        yield f"let {times} = {self.integer(reduce(mul, lengths))};"
        yield f"within {{ if {pays} {{ RepeatEstimates({times}); }} }} apply {{"
        yield from [*indented(lines), "}"]

    def _is_repeated(self, loop: Loop) -> bool:
        length = loop.stop - loop.start
        is_short = isinstance(length, int) and length <= self._most_run_in_full(loop.body)
        return not is_short and self._has_equal_cost(loop)

    def _most_run_in_full(self, body: Block) -> int:
        """Up to this many iterations, qdk is quicker without `RepeatEstimates`."""
        return max(1, self.circuit.qubits // _QUBITS_PER_GATE // max(1, self._gates_in(body)))

    def _gates_in(self, block: Block) -> int:
        """Roughly. A loop inside counts as a long one."""
        return sum(
            self._gates[self.gadgets.printed(node.routine)]
            if isinstance(node, Call)
            else _LONG
            if isinstance(node, Loop)
            else 1
            for node in walk(block)
        )
