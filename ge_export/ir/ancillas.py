"""Allocates ancillas, and marks the Toffolis that are ANDs because an ancilla starts and ends as zero."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Literal

from ge_export.errors import InputError
from ge_export.ir.expr import Int, as_expression
from ge_export.ir.gates import GateKind
from ge_export.ir.nodes import Call, Gate, Node, Within, walk
from ge_export.ir.qubits import WORK, Loan, Qubit


@dataclass
class Stack:
    """The ancillas of one circuit or routine, from `work[base]` on. The last allocated is freed first."""

    base: Int = 0
    in_use: int = 0
    peak: int = 0

    @property
    def first_free(self) -> Int:
        return self.base + self.in_use

    @contextmanager
    def allocate(self, size: int) -> Iterator[Qubit]:
        loan = Loan(self.first_free if size else 0, size)  # A routine without ancillas has no base.
        self.in_use += size
        self.peak = max(self.peak, self.in_use)
        try:
            yield Qubit(WORK, loan.start, loan)
        finally:
            self.in_use -= size
            loan.released = True


@dataclass(frozen=True)
class Lanes:
    """Equal runs of ancillas from `Builder.lanes`. `lanes[i]` is the first qubit of run i."""

    start: Qubit
    """The first qubit of run 0."""
    size: int
    """The number of ancillas in each run."""
    count: int
    """The number of runs."""

    def __getitem__(self, lane: Int) -> Qubit:
        lane = as_expression(lane, "the number of a lane")
        if isinstance(lane, int) and self.size and not 0 <= lane < self.count:
            raise InputError(f"lane {lane} was asked for, but there are lanes 0 to {self.count - 1}.")
        return self.start + lane * self.size

    def __iter__(self) -> Iterator[Qubit]:
        return (self[lane] for lane in range(self.count))


def mark_ands(nodes: Sequence[Node], loan: Loan) -> list[Node]:
    """Mark the Toffolis that are first or last to touch an ancilla, as its value is zero at those two ends.

    Only plain gates are looked at, and those that a lone `Within` computes.
    """
    users = [at for at, node in enumerate(nodes) if _may_touch(node, loan)]
    if len(users) == 1 and isinstance(lone := nodes[users[0]], Within):
        marked = replace(lone, compute=tuple(_mark_first(lone.compute, loan, "before")))
        return [marked if node is lone else node for node in nodes]
    return _mark_first(_mark_first(nodes, loan, "before")[::-1], loan, "after")[::-1]


def _mark_first(nodes: Sequence[Node], loan: Loan, zero: Literal["before", "after"]) -> list[Node]:
    marked, touched = list(nodes), set[Qubit]()
    for at, node in enumerate(nodes):
        if not _may_touch(node, loan):
            continue
        if not isinstance(node, Gate):
            break
        ancillas = [qubit for qubit in node.qubits if qubit.loan is loan]
        if not all(isinstance(qubit.index - loan.start, int) for qubit in ancillas):
            break  # An index that depends on a variable could be any ancilla of the block.
        target = node.qubits[-1]
        if node.kind is GateKind.CCX and node.zero is None and target.loan is loan and target not in touched:
            marked[at] = replace(node, zero=zero)
        touched.update(ancillas)
    return marked


def _may_touch(node: Node, loan: Loan) -> bool:
    for inner in walk((node,)):
        if isinstance(inner, Call) and WORK in inner.routine.registers:
            return True
        if isinstance(inner, Gate) and any(qubit.loan is loan for qubit in inner.qubits):
            return True
    return False
