"""What a block demands of its indices. Gates whose indices differ only by constants share one demand."""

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
class Demands:
    inside: list[Inside]
    distinct: list[Distinct]
    loops: list[tuple[Loop, Demands]]
    choices: list[tuple[Int, Demands, Demands]]
    calls: list[Call]
    tapes: list[Tape]


def demands_of(block: Block) -> Demands:
    inside: dict[tuple[str, _Terms, Loan | None], Inside] = {}
    distinct: dict[tuple[_Terms, _Terms], Distinct] = {}
    found = Demands([], [], [], [], [], [])
    pending = list(reversed(block))
    while pending:
        match node := pending.pop():
            case Gate():
                for qubit in node.qubits:
                    _widen(inside, qubit)
                for first, second in combinations(node.qubits, 2):
                    if first.register == second.register:
                        _separate(distinct, node, first, second)
            case Call():
                found.calls.append(node)
            case Loop():
                found.loops.append((node, demands_of(node.body)))
            case If():
                found.choices.append((node.condition, demands_of(node.body), demands_of(node.otherwise)))
            case Within():
                pending += reversed(node.compute + node.action)
            case Tape():
                found.tapes.append(node)
    found.inside, found.distinct = list(inside.values()), list(distinct.values())
    return found


def _split(index: Int) -> tuple[_Terms, int]:
    return (index.terms, index.constant) if isinstance(index, Expr) else ((), index)


def _widen(inside: dict[tuple[str, _Terms, Loan | None], Inside], qubit: Qubit) -> None:
    terms, constant = _split(qubit.index)
    known = inside.get(key := (qubit.register, terms, qubit.loan))
    if known is None:
        inside[key] = Inside(qubit, qubit)
    elif constant < _split(known.lowest.index)[1]:
        known.lowest = qubit
    elif constant > _split(known.highest.index)[1]:
        known.highest = qubit


def _separate(
    distinct: dict[tuple[_Terms, _Terms], Distinct], gate: Gate, first: Qubit, second: Qubit
) -> None:
    (left, left_constant), (right, right_constant) = _split(first.index), _split(second.index)
    constant = left_constant - right_constant
    known = distinct.get((left, right))
    if known is None:
        known = distinct[left, right] = Distinct(first.index - second.index - constant)
    known.pairs.setdefault(constant, (gate, first))
