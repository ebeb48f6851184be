"""The constraints that a block's indices must meet. Indices that differ only by constants share one."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import combinations

from ge_export.ir.expr import Atom, Expr, Int
from ge_export.ir.nodes import Block, Call, Gate, If, Loop, Tape, Within
from ge_export.ir.qubits import Loan, Qubit

_Terms = tuple[tuple[Atom, int], ...]


@dataclass
class Inside:
    """Qubits with one variable part. All lie inside their register, or ancilla block, if these two do."""

    lowest: Qubit
    highest: Qubit


@dataclass
class Distinct:
    """Pairs of qubits in one gate whose indices differ by `difference` plus a constant, which is the key."""

    difference: Int
    pairs: dict[int, tuple[Gate, Qubit]] = field(default_factory=dict)


@dataclass(eq=False)
class Constraints:
    """The constraints of a block's own gates, and the nodes in it that have further ones."""

    inside: list[Inside]
    distinct: list[Distinct]
    loops: list[tuple[Loop, Constraints]]
    branches: list[tuple[Int, Constraints, Constraints]]
    calls: list[Call]
    tapes: list[Tape]


def constraints_of(block: Block) -> Constraints:
    """The constraints of a block, without entering routines."""
    found = Constraints([], [], [], [], [], [])
    gates: list[Gate] = []
    pending = list(reversed(block))
    while pending:
        match node := pending.pop():
            case Gate():
                gates.append(node)
            case Call():
                found.calls.append(node)
            case Loop():
                found.loops.append((node, constraints_of(node.body)))
            case If():
                found.branches.append(
                    (node.condition, constraints_of(node.body), constraints_of(node.otherwise))
                )
            case Within():
                pending += reversed(node.compute + node.action)
            case Tape():
                found.tapes.append(node)
    found.inside, found.distinct = _constraints_of_gates(gates)
    return found


def _constraints_of_gates(gates: list[Gate]) -> tuple[list[Inside], list[Distinct]]:
    # Large arithmetic has many gates on few qubits, so each qubit is worked out once.
    qubits = {id(qubit): qubit for gate in gates for qubit in gate.qubits}
    groups: dict[tuple[str, _Terms, Loan | None], list[tuple[int, int]]] = {}
    for identity, qubit in qubits.items():
        index = qubit.index
        terms, constant = (index.terms, index.constant) if isinstance(index, Expr) else ((), index)
        groups.setdefault((qubit.register, terms, qubit.loan), []).append((constant, identity))
    inside = [Inside(qubits[min(group)[1]], qubits[max(group)[1]]) for group in groups.values()]
    places = {
        identity: (number, constant)
        for number, group in enumerate(groups.values())
        for constant, identity in group
    }

    distinct: dict[tuple[int, int], Distinct] = {}
    for gate in gates:
        for first, second in combinations(gate.qubits, 2):
            if first.register == second.register:
                (left, left_constant), (right, right_constant) = places[id(first)], places[id(second)]
                constant = left_constant - right_constant
                if (known := distinct.get((left, right))) is None:
                    known = distinct[left, right] = Distinct(first.index - second.index - constant)
                if constant not in known.pairs:
                    known.pairs[constant] = gate, first
    return inside, list(distinct.values())
