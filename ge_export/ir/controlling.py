"""A circuit under one more control. Loops and calls stay, and of a `Within` only the action is controlled."""

import functools
from dataclasses import replace

from ge_export.errors import InputError
from ge_export.ir.circuit import Circuit
from ge_export.ir.gates import GateKind
from ge_export.ir.nodes import Block, Call, Gate, Loop, Node, Routine, Within, map_blocks
from ge_export.ir.placing import without_tapes
from ge_export.ir.qubits import Qubit, Register, Role, unused_name
from ge_export.ir.undoing import PlainToffolis

_WITH_CONTROL = {(kind.base, kind.arity - 1): kind for kind in GateKind if kind.base is not kind}
"""The gate that is another, given by its base and arity, with one more control."""
_AS_NOT = {GateKind.H: (GateKind.S, GateKind.H, GateKind.T)}
"""The gate equals these gates, then a NOT, then their inverses."""


def controlled(circuit: Circuit) -> Circuit:
    """The circuit with a new first register, its control, and a last one of a zero qubit if it needs one."""
    control, spare = (unused_name(name, circuit.positions()) for name in ("control", "spare"))
    rewriter = _Controller(Qubit(control), Qubit(spare))
    body = rewriter.block(without_tapes(circuit), is_whole=True)
    added = Register(control, 1, Role.KEPT), Register(spare, int(rewriter.uses_spare), Role.ZERO)
    result = Circuit((added[0], *circuit.registers, added[1]), body)
    vars(result)["index_check"] = circuit.index_check  # The new qubits add no index that could be wrong.
    return result


class _Controller:
    """`is_whole` says that a block is the whole circuit, so its input is the same whatever the control is."""

    def __init__(self, control: Qubit, spare: Qubit) -> None:
        self._control, self._spare = control, spare
        self._plain = PlainToffolis()
        self._controlled_routine = functools.cache(self._routine)
        self.uses_spare = False

    def block(self, block: Block, is_whole: bool = False) -> Block:
        return tuple(self._node(node, is_whole and len(block) == 1) for node in block)

    def _node(self, node: Node, is_whole: bool) -> Node:
        match node:
            case Gate():
                return self._gate(node)
            case Call(routine):
                return replace(node, routine=self._controlled_routine(routine, is_whole))
            case Within():
                # With the control at 0, earlier gates have not prepared the state that the ANDs rely on.
                compute = node.compute if is_whole else self._plain.block(node.compute)
                return replace(node, compute=compute, action=self.block(node.action, is_whole))
            case _:
                return map_blocks(replace(node, lag=None) if isinstance(node, Loop) else node, self.block)

    def _routine(self, routine: Routine, is_whole: bool) -> Routine:
        name, body = f"controlled_{routine.name}", self.block(routine.body, is_whole)
        return Routine(name, routine.parameters, body, stage=routine.stage, signature=routine.signature)

    def _gate(self, gate: Gate) -> Node:
        kind, (first, *others) = gate.kind, gate.qubits
        if larger := _WITH_CONTROL.get((kind.base, kind.arity)):
            return Gate(larger, (self._control, *gate.qubits))
        if kind in _AS_NOT:
            return Within(
                tuple(Gate(each, (first,)) for each in _AS_NOT[kind]),
                (self._gate(Gate(GateKind.X, (first,))),),
            )
        if kind.info.inverse is None or 0 in kind.info.changes:
            raise InputError(
                f"the circuit has a {kind.name} gate, which cannot be controlled. "
                "Control the circuit that measures nothing, and ask for uncompute='measure' afterwards."
            )
        # The gate acts only if its first qubit is 1, so the AND of that qubit and the control stands in.
        self.uses_spare = True
        both = Gate(GateKind.CCX, (self._control, first, self._spare), zero="before")
        return Within((both,), (Gate(kind, (self._spare, *others)),), restores=True)
