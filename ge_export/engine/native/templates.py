"""Merges gates, short routines and short fixed loops into templates: straight runs that can be relocated."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ge_export.ir import Block, Call, Gate, If, Int, Loop, Node, Qubit, Routine, Tape, Within, invert
from ge_export.ir.expr import Atom, substitute

MAX_TEMPLATE = 4096
# A longer routine is worth the cost of a call.
_INLINE_UP_TO = 96
# Moving a base to a call's arguments takes as long as making this many gates.
_GATES_PER_BASE = 16

Operand = tuple[int, int]
"""The number of a base, and an offset from it. A base is a register and an index without its constant."""


@dataclass(frozen=True)
class Template:
    """Each gate is its kind and its operands."""

    gates: list[tuple[int, tuple[Operand, ...]]]

    def bases(self) -> set[int]:
        return {base for _, operands in self.gates for base, _ in operands}


Piece = Template | Call | Loop | If


class TooLongError(Exception):
    """Compiling this circuit would take longer than interpreting it."""


class Templates:
    """Cuts the blocks of one circuit into pieces, making at most `most_gates` gates in all."""

    def __init__(self, most_gates: int) -> None:
        self.bases: list[Qubit] = []
        self._numbers: dict[tuple[str, tuple[tuple[Atom, int], ...]], int] = {}
        self._routines: dict[tuple[Routine, bool], list[Piece]] = {}
        self._gates_left = most_gates

    def pieces(self, block: Block) -> list[Piece]:
        merged: list[Piece] = []
        for node in block:
            for piece in self._pieces_of(node):
                if not isinstance(piece, Template):
                    merged.append(piece)
                    continue
                self._spend(len(piece.gates))
                last = merged[-1] if merged else None
                if isinstance(last, Template) and len(last.gates) + len(piece.gates) <= MAX_TEMPLATE:
                    last.gates.extend(piece.gates)
                else:
                    merged.append(piece)
        return merged

    def called_by(self, call: Call) -> list[Piece]:
        key = (call.routine, call.inverse)
        if key not in self._routines:
            self._routines[key] = self.pieces(call.block())
        return self._routines[key]

    def _spend(self, gates: int) -> None:
        self._gates_left -= gates
        if self._gates_left < 0:
            raise TooLongError

    def _pieces_of(self, node: Node) -> Iterator[Piece]:
        match node:
            case Gate():
                operands = tuple(self._operand(qubit.register, qubit.index) for qubit in node.qubits)
                yield Template([(int(node.kind), operands)])
            case Call():
                yield self._inline(node) or node
            case Loop():
                yield from self._unroll(node) or [node]
            case If():
                yield node
            case Within():
                yield from self.pieces(node.compute + node.action + invert(node.compute))
            case Tape():
                raise TypeError("a Tape is allowed only directly in a circuit's body")

    def _inline(self, call: Call) -> Template | None:
        match self.called_by(call):
            # Only linear indices: substituting into others, call after call, can double them each time.
            case [Template() as body] if len(body.gates) <= _INLINE_UP_TO and self._is_linear(body):
                return self._bind(body, dict(zip(call.routine.parameters, call.arguments, strict=True)))
        return None

    def _unroll(self, loop: Loop) -> list[Piece] | None:
        if isinstance(loop.start, int) and isinstance(loop.stop, int):
            passes = loop.stop - loop.start
            match self.pieces(loop.body) if passes <= _INLINE_UP_TO else []:
                case [Template() as body] if passes * len(body.gates) <= MAX_TEMPLATE and self._is_linear(
                    body
                ):
                    values = range(loop.start, loop.stop)[:: -1 if loop.reverse else 1]
                    return [self._bind(body, {loop.variable: value}) for value in values]
        return None

    def _is_linear(self, template: Template) -> bool:
        indices = (self.bases[base].index for base in template.bases())
        return all(
            isinstance(index, int) or all(isinstance(atom, str) for atom, _ in index.terms)
            for index in indices
        )

    def _bind(self, template: Template, values: Mapping[str, Int]) -> Template:
        moved = {
            base: self._operand(self.bases[base].register, substitute(self.bases[base].index, values))
            for base in template.bases()
        }
        self._spend(_GATES_PER_BASE * len(moved))
        return Template(
            [
                (kind, tuple([(moved[base][0], moved[base][1] + offset) for base, offset in operands]))
                for kind, operands in template.gates
            ]
        )

    def _operand(self, register: str, index: Int) -> Operand:
        terms, offset = ((), index) if isinstance(index, int) else (index.terms, index.constant)
        number = self._numbers.setdefault((register, terms), len(self.bases))
        if number == len(self.bases):
            self.bases.append(Qubit(register, index - offset))
        return number, offset
