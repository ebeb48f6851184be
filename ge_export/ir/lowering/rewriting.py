"""Replaces Toffolis by calls of gadgets."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial

from ge_export.ir import Block, Call, Circuit, Gate, GateKind, Node, Routine, Tape, Within
from ge_export.ir.circuit import transformed
from ge_export.ir.effects import Effects
from ge_export.ir.gates import Part
from ge_export.ir.lowering.gadgets import FULL_TOFFOLI, TOFFOLI, GadgetName, gadget
from ge_export.ir.nodes import map_blocks, not_a_circuit
from ge_export.ir.placing import placed_instead
from ge_export.spec.choices import GATE_SETS, UNCOMPUTATIONS
from ge_export.support.checks import one_of


def lower(circuit: Circuit, *, gates: str = "toffoli", uncompute: str = "unitary") -> Circuit:
    """The same circuit in another gate set, or with its ANDs undone by measurement.

    With "clifford+t" a Toffoli takes 7 T gates. An AND takes 4, and so does a Toffoli in a `within` block if
    the `apply` block provably leaves the values of that block's qubits as they are.

    >>> costs = ge.count(ge.lower(ge.build(ge.Spec(2, "2x2", construction="lean")), gates="clifford+t"))
    >>> costs.toffoli, costs.t_count > 0
    (0, True)
    """
    if not isinstance(circuit, Circuit):
        raise not_a_circuit(circuit)
    clifford_t = one_of("gates", gates, GATE_SETS) == "clifford+t"
    measured = one_of("uncompute", uncompute, UNCOMPUTATIONS) == "measure"
    if not clifford_t and not measured:
        return circuit
    return transformed(circuit, partial(_lowered, clifford_t, measured, False))


def _lowered(clifford_t: bool, measured: bool, any_phase: bool, block: Block) -> Block:
    return _Rewriter(clifford_t, measured).block(block, any_phase)


class _Rewriter:
    """`any_phase` says that a Toffoli's relative phase will be cancelled by an enclosing `Within`."""

    def __init__(self, clifford_t: bool, measured: bool) -> None:
        self._clifford_t = clifford_t
        self._measured = measured
        self._effects = Effects()
        self._routine = cache(self._routine)  # type: ignore[method-assign]
        self._placed = cache(self._placed)  # type: ignore[method-assign]

    def block(self, block: Block, any_phase: bool) -> Block:
        return tuple(new for node in block for new in self._node(node, any_phase))

    def _node(self, node: Node, any_phase: bool) -> Iterator[Node]:
        match node:
            case Gate(kind=GateKind.CCX):
                yield self._toffoli(node, any_phase)
            case Gate() if self._clifford_t and node.kind.info.made_of:
                for kind, operands in node.kind.parts:
                    yield from self._node(Gate(kind, tuple(node.qubits[at] for at in operands)), any_phase)
            case Gate():
                yield node
            case Call():
                yield replace(node, routine=self._routine(node.routine, any_phase))
            case Within():
                restores = node.restores
                cancels = any_phase or (self._clifford_t and (restores := self._effects.restores(node)))
                yield Within(self.block(node.compute, cancels), self.block(node.action, any_phase), restores)
            case Tape():
                yield _lower_tape(node) if self._clifford_t else node
            case _:
                yield map_blocks(node, partial(self.block, any_phase=any_phase))

    def _toffoli(self, gate: Gate, any_phase: bool) -> Node:
        if gate.zero is None and not self._clifford_t:
            return gate
        name: GadgetName = "relative_phase_toffoli" if any_phase else FULL_TOFFOLI
        routine = gadget(
            name if gate.zero is None else "logical_and",
            tuple(qubit.register for qubit in gate.qubits),
            clifford_t=self._clifford_t,
            measured=self._measured,
        )
        return Call(routine, tuple(qubit.index for qubit in gate.qubits), inverse=gate.zero == "after")

    def _routine(self, routine: Routine, any_phase: bool) -> Routine:
        if routine.gadget and not any(isinstance(node, Gate) and node.kind.toffolis for node in routine.body):
            return routine
        if routine.places:
            # In the circuit's own registers, more qubits are provably apart than where it is placed.
            return placed_instead(routine, self._placed(routine.places, any_phase))
        if any_phase and routine.undo is not None:
            # An explicit undoing is the inverse of the exact body, and would not cancel a relative phase.
            return self._routine(routine, False)
        body, undo = self.block(routine.body, any_phase), routine.undo and self.block(routine.undo, False)
        only_gates = all(isinstance(node, Gate) for node in body)
        return replace(routine, body=body, undo=undo, gadget=routine.gadget and only_gates)

    def _placed(self, circuit: Circuit, any_phase: bool) -> Circuit:
        return transformed(circuit, partial(_lowered, self._clifford_t, self._measured, any_phase))


def _lower_tape(tape: Tape) -> Tape:
    import numpy as np

    from ge_export.ir.tape import GateStore

    recipes = [_in_clifford_t(kind) for kind in GateKind]
    lengths = np.array([len(recipe) for recipe in recipes])
    starts = np.cumsum(lengths) - lengths
    # For each new gate: its kind, and the columns of the old gate's row that hold its three qubits.
    table = np.array(
        [
            (kind, *(1 + at for at in (*ats, ats[-1], ats[-1])[:3]))
            for recipe in recipes
            for kind, ats in recipe
        ]
    )
    store = GateStore()
    for old in tape.store.chunks(tape.reverse):
        counts = lengths[old[:, 0]]
        source = np.repeat(np.arange(len(old)), counts)
        step = np.arange(len(source)) - (np.cumsum(counts) - counts)[source]
        new = table[starts[old[source, 0]] + step]
        new[:, 1:] = old[source[:, None], new[:, 1:]]
        store.append(new)
    return Tape(store)


def _in_clifford_t(kind: GateKind) -> list[Part]:
    recipe: list[Part] = []
    for part, operands in kind.parts:
        if part is GateKind.CCX:
            recipe += [(inner, tuple(operands[at] for at in ats)) for inner, ats in TOFFOLI]
        else:
            recipe.append((part, operands))
    return recipe
