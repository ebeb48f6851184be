"""Compiles IR blocks into flat integer tables for the interpreter's kernel.

Routines are not recursive, so every variable has a fixed slot and no stack is needed.
"""

import struct
from array import array
from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import cast

from ge_export.engine.affine import AffineLoops
from ge_export.errors import LimitError
from ge_export.ir import Block, Call, Gate, GateKind, If, Int, Loop, Qubit, Routine, Within, invert, same
from ge_export.ir.expr import Atom, Expr, free_variables

# An instruction is four integers: one of these codes and up to three operands.
HALT = 0
SUM = 1  # result slot, first term, end of terms
GATES = 2  # first gate, number of gates
JUMP = 3  # address
JUMP_UNLESS = 4  # address, slot, whether a negative value also jumps
NEXT = 5  # address, counter slot, slot of the counter's last value
CALL = 6  # address, slot for the return address
RETURN = 7  # -, slot with the return address
MARK = 8  # first of two slots for EXTRAPOLATE; stands before an affine loop
EXTRAPOLATE = 9  # first of those two slots, counter slot, slot of its reach; stands after each iteration
MUL, DIV, MOD, MIN, MAX, LESS, SHIFT = range(10, 17)  # result slot, left slot, right slot

_CODES = {"mul": MUL, "div": DIV, "mod": MOD, "min": MIN, "max": MAX, "less": LESS, "shift": SHIFT}

GATE_WIDTH = 13
"""A gate is its kind and three operands. Each is a slot, an offset, and a register's start and size."""
MAX_VALUE = 1 << 61
"""The largest magnitude of any integer that the interpreter meets."""
_KINDS = [struct.pack("q", kind) for kind in GateKind]
_OPERAND = struct.Struct("4q")
_MOST_GATES = 1024
"""The most gates of one instruction. They must all fit into one chunk of output."""

_Scope = dict[Atom | Expr, int]
"""The slots of variables, and of the values that are sure to have been computed from them."""


class Bytecode:
    """The tables for one block. `sources` and `routines` serve error messages."""

    def __init__(self, block: Block, registers: Mapping[str, range]) -> None:
        self.code: list[int] = []
        self.terms: list[int] = []
        self.gates = array("q")
        self.slots: list[int] = []
        self.sources: list[Gate] = []
        self.routines: list[tuple[int, Routine, int]] = []
        """Each routine's first address, the routine, and the slot of its return address."""
        self.registers = registers
        self._constants: dict[int, int] = {}
        self._frames: dict[tuple[Routine, bool], list[int]] = {}
        self._calls: list[tuple[int, Call]] = []
        self._affine = AffineLoops()
        self._block(block, {})
        self._emit(HALT)
        self._link()

    def _link(self) -> None:
        entries: dict[tuple[Routine, bool], int] = {}
        for address, call in self._calls:  # The list grows as routines are compiled.
            key = (call.routine, call.inverse)
            if key not in entries:
                entries[key] = len(self.code)
                return_slot, *parameters = self._frames[key]
                scope: _Scope = dict(zip(call.routine.parameters, parameters, strict=True))
                self.routines.append((len(self.code), call.routine, return_slot))
                self._block(call.block(), scope)
                self._emit(RETURN, 0, return_slot)
            self.code[address + 1] = entries[key]

    def _emit(self, code: int, first: int = 0, second: int = 0, third: int = 0) -> int:
        self.code += (code, first, second, third)
        return len(self.code) - 4

    def _patch(self, jump: int) -> None:
        """Make the jump at this address lead to the next instruction."""
        self.code[jump + 1] = len(self.code)

    def _new_slot(self, value: int = 0) -> int:
        self.slots.append(_checked(value))
        return len(self.slots) - 1

    def _value(self, value: Int, scope: _Scope) -> int:
        """A slot that holds the value."""
        if isinstance(value, int):
            if value not in self._constants:
                self._constants[value] = self._new_slot(value)
            return self._constants[value]
        if value.constant == 0 and len(value.terms) == 1 and value.terms[0][1] == 1:
            return self._atom(value.terms[0][0], scope)
        if value not in scope:
            scope[value] = self._assign(self._new_slot(), value, scope)
        return scope[value]

    def _atom(self, atom: Atom, scope: _Scope) -> int:
        if not isinstance(atom, str) and atom not in scope:
            operands = self._value(atom.left, scope), self._value(atom.right, scope)
            scope[atom] = self._new_slot()
            self._emit(_CODES[atom.operator], scope[atom], *operands)
        return scope[atom]

    def _assign(self, slot: int, value: Int, scope: _Scope) -> int:
        terms, constant = ((), value) if isinstance(value, int) else (value.terms, value.constant)
        pairs = [(self._atom(atom, scope), weight) for atom, weight in terms]
        if constant:
            pairs.append((self._value(1, scope), constant))
        first = len(self.terms) // 2
        for source, weight in pairs:
            self.terms += (source, _checked(weight))
        self._emit(SUM, slot, first, len(self.terms) // 2)
        return slot

    def _block(self, block: Block, scope: _Scope) -> None:
        for kind, nodes in groupby(block, type):
            if issubclass(kind, Gate):
                self._gates(cast(list[Gate], list(nodes)), scope)
                continue
            for node in nodes:
                match node:
                    case Call():
                        self._call(node, scope)
                    case Loop():
                        self._loop(node, scope)
                    case If():
                        self._branch(node, scope)
                    case Within():
                        self._block(node.compute + node.action + invert(node.compute), scope)
                    case _:
                        raise TypeError("a Tape is allowed only directly in a circuit's body")

    def _call(self, call: Call, scope: _Scope) -> None:
        key = (call.routine, call.inverse)
        if key not in self._frames:
            self._frames[key] = [self._new_slot() for _ in range(len(call.routine.parameters) + 1)]
        return_slot, *parameters = self._frames[key]
        for slot, argument in zip(parameters, call.arguments, strict=True):
            self._assign(slot, argument, scope)
        self._calls.append((self._emit(CALL, 0, return_slot), call))

    def _branch(self, choice: If, scope: _Scope) -> None:
        skip = self._emit(JUMP_UNLESS, 0, self._value(choice.condition, scope))
        self._block(choice.body, dict(scope))
        leave = self._emit(JUMP)
        self._patch(skip)
        self._block(choice.otherwise, dict(scope))
        self._patch(leave)

    def _loop(self, loop: Loop, scope: _Scope) -> None:
        first, last = (loop.stop - 1, loop.start) if loop.reverse else (loop.start, loop.stop - 1)
        skip = self._emit(JUMP_UNLESS, 0, self._value(loop.stop - loop.start, scope), 1)
        scope = dict(scope)
        counter = self._assign(self._new_slot(), first, scope)
        # The variable may hide an outer one of the same name.
        inner = {key: slot for key, slot in scope.items() if loop.variable not in _names_in(key)}
        inner[loop.variable] = counter
        end = self._value(last, scope)
        marks, reach = (self._new_slot(), self._new_slot()), self._affine.reach(loop)
        if reach is not None:
            self._emit(MARK, marks[0])
        top = len(self.code)
        self._block(loop.body, inner)
        if reach is not None:
            reach_slot = end if same(reach, last) else self._value(reach, inner)
            self._emit(EXTRAPOLATE, marks[0], counter, reach_slot)
        self._emit(NEXT, top, counter, end)
        self._patch(skip)

    def _gates(self, gates: Sequence[Gate], scope: _Scope) -> None:
        # Large arithmetic has millions of gates on few qubits, so each qubit is worked out once.
        operands: dict[int, bytes] = {}

        def operand(qubit: Qubit) -> bytes:
            index, register = qubit.index, self.registers.get(qubit.register, range(0))
            varying, constant = (0, index) if isinstance(index, int) else (Expr(index.terms), index.constant)
            slot = self._value(varying, scope)
            operands[id(qubit)] = _OPERAND.pack(slot, _checked(constant), register.start, len(register))
            return operands[id(qubit)]

        first, known, cells = len(self.sources), operands.get, []
        self.sources += gates
        for gate in gates:
            qubits = gate.qubits
            a, c = known(id(qubits[0])) or operand(qubits[0]), known(id(qubits[-1])) or operand(qubits[-1])
            b = known(id(qubits[1])) or operand(qubits[1]) if len(qubits) == 3 else c
            cells += [_KINDS[gate.kind], a, b, c]
        self.gates.frombytes(b"".join(cells))
        for start in range(0, len(gates), _MOST_GATES):
            self._emit(GATES, first + start, min(len(gates) - start, _MOST_GATES))


def _names_in(key: Atom | Expr) -> set[str]:
    return free_variables(key if isinstance(key, Expr) else Expr(((key, 1),)))


def _checked(value: int) -> int:
    if abs(value) > MAX_VALUE:
        raise LimitError("an integer in the circuit is past the limit of 2^61.")
    return value
