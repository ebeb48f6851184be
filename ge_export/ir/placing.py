"""Turning a whole circuit into a routine on other registers."""

import functools
from bisect import bisect_right
from collections.abc import Iterable, Mapping
from dataclasses import replace

from ge_export.errors import LimitError
from ge_export.ir.circuit import Circuit, rewritten
from ge_export.ir.expr import free_variables, variable
from ge_export.ir.gates import GateKind
from ge_export.ir.nodes import (
    Block,
    Call,
    Gate,
    Loop,
    Node,
    Operation,
    Routine,
    Tape,
    map_blocks,
    routines,
    walk,
)
from ge_export.ir.qubits import Operand, Qubit, unused_name

MAX_TAPE_GATES = 2_000_000
"""Gates from a flat file become nodes when they are placed, at about 100 bytes each."""


def as_routine(circuit: Circuit, targets: Mapping[str, str], shifted: Iterable[str]) -> Routine:
    """The circuit with each register renamed by `targets`.

    Each `shifted` register gets a parameter, in that order, which is added to its indices.
    """
    if any(isinstance(node, Tape) for node in circuit.body):
        circuit = rewritten(circuit, without_tapes(circuit))
    reached = routines(circuit.body)
    taken = {name for routine in reached for name in routine.parameters}
    for block in (circuit.body, *(routine.body + (routine.undo or ()) for routine in reached)):
        taken.update(node.variable for node in walk(block) if isinstance(node, Loop))
    starts, parameters = {register: Qubit(target) for register, target in targets.items()}, []
    for register in shifted:
        parameters.append(unused_name(f"{register}_offset", taken))
        taken.add(parameters[-1])
        starts[register] += variable(parameters[-1])
    signature = tuple(
        Operand(starts[each.name], each.size, each.role) for each in circuit.registers if each.size
    )
    return placed_instead(Routine("placed_circuit", tuple(parameters), (), signature=signature), circuit)


def placed_instead(routine: Routine, circuit: Circuit) -> Routine:
    """The placing routine with another circuit, on the same registers, in the same place."""
    move = _Relocation(circuit.body, register_starts(routine, circuit), routine.parameters)
    return replace(routine, body=move.block(circuit.body), places=circuit)


def register_starts(routine: Routine, circuit: Circuit) -> dict[str, Qubit]:
    """Where a placing routine puts each of the circuit's registers, in terms of the routine's parameters."""
    names = [register.name for register in circuit.registers if register.size]
    return {name: operand.start for name, operand in zip(names, routine.signature, strict=True)}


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

    @functools.cache
    def gate(kind: int, *numbers: int) -> Gate:
        return Gate(GateKind(kind), tuple(map(qubit, numbers[: GateKind(kind).arity])))

    nodes: list[Node] = []
    for node in circuit.body:
        if isinstance(node, Tape):
            nodes += (gate(*row) for chunk in node.store.chunks(node.reverse) for row in chunk.tolist())
        else:
            nodes.append(node)
    return tuple(nodes)


class _Relocation:
    """Copies a block and the routines that it reaches. Each copy takes the offsets that it needs."""

    def __init__(self, body: Block, starts: Mapping[str, Qubit], parameters: tuple[str, ...]) -> None:
        self._starts = starts
        self._qubit = functools.cache(lambda qubit: starts[qubit.register] + qubit.index)
        self._registers: dict[Routine, set[str]] = {}
        self._offsets: dict[Routine, tuple[str, ...]] = {}
        self._copies: dict[Routine, Routine] = {}
        for routine in routines(body):
            # A placing routine keeps its whole signature, even for a register without gates.
            used = {operand.start.register for operand in routine.signature if routine.places}
            used = used.union(routine.registers, *map(self._registers.__getitem__, routine.callees))
            needed = set[str]().union(*(free_variables(starts[register].index) for register in used))
            self._registers[routine] = used
            self._offsets[routine] = tuple(name for name in parameters if name in needed)
            self._copies[routine] = self._copy(routine)

    def block(self, block: Block) -> Block:
        return tuple(map(self._node, block))

    def _node(self, node: Node) -> Node:
        match node:
            case Gate():
                return Gate(node.kind, tuple(map(self._qubit, node.qubits)), zero=node.zero)
            case Call(routine) if routine.gadget:
                registers = gadget_registers(routine)
                qubits = map(self._qubit, map(Qubit, registers, node.arguments))
                return Call(self._copies[routine], tuple(qubit.index for qubit in qubits), node.inverse)
            case Call(routine):
                offsets = tuple(map(variable, self._offsets[routine]))
                return Call(self._copies[routine], node.arguments + offsets, node.inverse)
            case Tape():
                raise TypeError("a Tape is allowed only directly in a circuit's body")
        return map_blocks(node, self.block)

    def _copy(self, routine: Routine) -> Routine:
        used, operation = self._registers[routine], routine.operation
        if all(self._starts[name] == Qubit(name) for name in used):
            return routine
        if routine.gadget:  # Each parameter stays the index of one qubit, so the calls add the offsets.
            rename = _Relocation((), {name: Qubit(self._starts[name].register) for name in used}, ())
            return replace(
                routine, body=rename.block(routine.body), undo=routine.undo and rename.block(routine.undo)
            )
        if operation:
            spans = tuple((self._qubit(at), size) for at, size in operation.spans if at.register in used)
            operation = Operation(operation.kind, spans)
        operands = [operand for operand in routine.signature if operand.start.register in used]
        return replace(
            routine,
            parameters=routine.parameters + self._offsets[routine],
            body=self.block(routine.body),
            operation=operation,
            signature=tuple(replace(operand, start=self._qubit(operand.start)) for operand in operands),
            undo=routine.undo and self.block(routine.undo),
        )


def gadget_registers(gadget: Routine) -> list[str]:
    """The register that each of a gadget's parameters indexes."""
    qubits = (qubit for gate in gadget.body if isinstance(gate, Gate) for qubit in gate.qubits)
    registers = {str(qubit.index): qubit.register for qubit in qubits}
    return [registers[parameter] for parameter in gadget.parameters]
