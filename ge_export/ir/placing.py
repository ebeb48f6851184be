"""Turning a whole circuit into a routine on other registers."""

from bisect import bisect_right
from collections.abc import Iterable, Mapping
from dataclasses import replace

from ge_export.errors import LimitError
from ge_export.ir.circuit import Circuit
from ge_export.ir.expr import Int, variable
from ge_export.ir.gates import GateKind
from ge_export.ir.nodes import (
    Block,
    Call,
    Gate,
    If,
    Loop,
    Node,
    Operation,
    Routine,
    Tape,
    Within,
    routines,
    walk,
)
from ge_export.ir.qubits import Operand, Qubit

MAX_TAPE_GATES = 2_000_000
"""Gates from a flat file become nodes when they are placed, at about 100 bytes each."""


def as_routine(circuit: Circuit, name: str, targets: Mapping[str, str], shifted: Iterable[str]) -> Routine:
    """The circuit with each register renamed by `targets`.

    Each `shifted` register gets a parameter, in that order, which is added to its indices.
    """
    body = without_tapes(circuit)
    move = _Relocation(body, targets, shifted)
    signature = (Operand(move.qubit(Qubit(each.name)), each.size, each.role) for each in circuit.registers)
    return Routine(
        name,
        tuple(move.offsets.values()),
        move.block(body),
        signature=tuple(operand for operand in signature if operand.size),
        places=circuit,
    )


def without_tapes(circuit: Circuit) -> Block:
    """The circuit's body, with the gates of any `Tape` as nodes."""
    total = sum(len(node.store) for node in circuit.body if isinstance(node, Tape))
    if total > MAX_TAPE_GATES:
        raise LimitError(
            f"the circuit has {total:,} gates from a flat file; at most {MAX_TAPE_GATES:,} can be placed. "
            "Read a file in the compact style instead."
        )
    spans = {span.start: name for name, span in circuit.positions().items() if span}
    starts = list(spans)

    def qubit(number: int) -> Qubit:
        start = starts[bisect_right(starts, number) - 1]
        return Qubit(spans[start], number - start)

    nodes: list[Node] = []
    seen: dict[tuple[int, ...], Gate] = {}
    for node in circuit.body:
        if not isinstance(node, Tape):
            nodes.append(node)
            continue
        for chunk in node.store.chunks(node.reverse):
            for row in map(tuple, chunk.tolist()):
                if row not in seen:
                    kind = GateKind(row[0])
                    seen[row] = Gate(kind, tuple(map(qubit, row[1 : 1 + kind.arity])))
                nodes.append(seen[row])
    return tuple(nodes)


class _Relocation:
    """Copies a block and the routines that it reaches. Each copy takes the offsets that it needs."""

    def __init__(self, body: Block, targets: Mapping[str, str], shifted: Iterable[str]) -> None:
        reached = routines(body)
        taken = {name for routine in reached for name in routine.parameters}
        for block in (body, *(routine.body + (routine.undo or ()) for routine in reached)):
            taken.update(node.variable for node in walk(block) if isinstance(node, Loop))
        self.offsets: dict[str, str] = {}
        for register in shifted:
            name = f"{register}_offset"
            while name in taken:
                name += "_"
            taken.add(name)
            self.offsets[register] = name
        self._targets = targets
        self._qubits: dict[Qubit, Qubit] = {}
        self._copies: dict[Routine, Routine] = {}
        for routine in reached:
            self._copies[routine] = self._copy(routine)

    def qubit(self, qubit: Qubit) -> Qubit:
        moved = self._qubits.get(qubit)
        if moved is None:
            offset = variable(self.offsets[qubit.register]) if qubit.register in self.offsets else 0
            moved = self._qubits[qubit] = Qubit(self._targets[qubit.register], offset + qubit.index)
        return moved

    def block(self, block: Block) -> Block:
        return tuple(map(self._node, block))

    def _node(self, node: Node) -> Node:
        match node:
            case Gate():
                return Gate(node.kind, tuple(map(self.qubit, node.qubits)), zero=node.zero)
            case Call():
                offsets: tuple[Int, ...] = tuple(map(variable, self._offsets_of(node.routine)))
                return Call(self._copies[node.routine], node.arguments + offsets, node.inverse)
            case Loop():
                return replace(node, body=self.block(node.body))
            case If():
                return If(node.condition, self.block(node.body), self.block(node.otherwise))
            case Within():
                return Within(self.block(node.compute), self.block(node.action))
            case Tape():
                raise TypeError("a Tape is allowed only directly in a circuit's body")

    def _offsets_of(self, routine: Routine) -> tuple[str, ...]:
        return tuple(name for register, name in self.offsets.items() if register in routine.registers)

    def _copy(self, routine: Routine) -> Routine:
        used, operation = routine.registers, routine.operation
        if not self._offsets_of(routine) and all(self._targets[name] == name for name in used):
            return routine
        if operation:
            spans = tuple((self.qubit(at), size) for at, size in operation.spans if at.register in used)
            operation = Operation(operation.kind, spans)
        operands = [operand for operand in routine.signature if operand.start.register in used]
        return replace(
            routine,
            parameters=routine.parameters + self._offsets_of(routine),
            body=self.block(routine.body),
            operation=operation,
            signature=tuple(replace(operand, start=self.qubit(operand.start)) for operand in operands),
            undo=None if routine.undo is None else self.block(routine.undo),
        )
