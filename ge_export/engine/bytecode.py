"""Compiles IR blocks into flat integer tables for the interpreter's kernel.

Routines are not recursive, so every variable has a fixed slot and no stack is needed.
"""

import struct
from array import array
from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import cast

from ge_export.errors import LimitError
from ge_export.ir import Block, Call, Gate, GateKind, If, Int, Loop, Qubit, Routine, Within, invert
from ge_export.ir.expr import Atom, Expr, free_variables

# An instruction is four integers: one of these codes and up to three operands.
HALT = 0
SUM = 1  # slot, first term, end of terms
ONCE = 2  # first gate, number of gates
SWEEP = 3  # first gate, number of gates, slot that holds the number of passes
JUMP = 4  # address
JUMP_UNLESS = 5  # address, slot, whether a negative value also jumps
NEXT = 6  # address, counter slot, slot of its last value; counts up
PREVIOUS = 7  # as NEXT; counts down
CALL = 8  # address, slot for the return address
RETURN = 9  # -, slot with the return address
MUL, DIV, MOD, MIN, MAX, LESS, SHIFT = range(10, 17)  # result slot, left slot, right slot

_CODES = {"mul": MUL, "div": DIV, "mod": MOD, "min": MIN, "max": MAX, "less": LESS, "shift": SHIFT}

# A gate is its kind and three operands: (slot, offset, slot of its step, register start, last index).
GATE_WIDTH = 16
_KINDS = [struct.pack("q", kind) for kind in GateKind]
_OPERAND = struct.Struct("5q")
MAX_RUN = 1024
MAX_VALUE = 1 << 61

_Terms = tuple[tuple[Atom, int], ...]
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

    def _land(self, jump: int) -> None:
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
                self._run(cast(list[Gate], list(nodes)), scope)
                continue
            for node in nodes:
                match node:
                    case Call():
                        self._call(node, scope)
                    case Loop():
                        self._loop(node, scope)
                    case If():
                        self._choice(node, scope)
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

    def _choice(self, choice: If, scope: _Scope) -> None:
        skip = self._emit(JUMP_UNLESS, 0, self._value(choice.condition, scope))
        self._block(choice.body, dict(scope))
        leave = self._emit(JUMP)
        self._land(skip)
        self._block(choice.otherwise, dict(scope))
        self._land(leave)

    def _loop(self, loop: Loop, scope: _Scope) -> None:
        first, last = (loop.stop - 1, loop.start) if loop.reverse else (loop.start, loop.stop - 1)
        passes = self._value(loop.stop - loop.start, scope)
        skip = self._emit(JUMP_UNLESS, 0, passes, 1)
        scope = dict(scope)
        counter = self._assign(self._new_slot(), first, scope)
        # The variable may hide an outer one of the same name.
        inner = {key: slot for key, slot in scope.items() if loop.variable not in _names_in(key)}
        inner[loop.variable] = counter
        gates = [node for node in loop.body if isinstance(node, Gate)]
        if 0 < len(loop.body) == len(gates) <= MAX_RUN and _all_linear(gates, loop.variable):
            self._run(gates, inner, loop, passes)
        else:
            end = self._value(last, scope)
            top = len(self.code)
            self._block(loop.body, inner)
            self._emit(PREVIOUS if loop.reverse else NEXT, top, counter, end)
        self._land(skip)

    def _run(self, gates: Sequence[Gate], scope: _Scope, loop: Loop | None = None, passes: int = 0) -> None:
        """Instructions for straight-line gates, or one for a loop whose operands move in equal steps."""
        # Large arithmetic has millions of gates on few qubits, so each qubit is worked out once.
        operands: dict[int, bytes] = {}
        moving_parts: dict[_Terms, tuple[int, int]] = {}

        def operand(qubit: Qubit) -> bytes:
            index = qubit.index
            terms, offset = ((), index) if isinstance(index, int) else (index.terms, index.constant)
            if terms not in moving_parts:
                moving_parts[terms] = self._moving_part(Expr(terms) if terms else 0, scope, loop)
            slot, step_slot = moving_parts[terms]
            register = self.registers.get(qubit.register, range(0))
            operands[id(qubit)] = _OPERAND.pack(
                slot, _checked(offset), step_slot, register.start, len(register) - 1
            )
            return operands[id(qubit)]

        first, known, cells = len(self.sources), operands.get, []
        self.sources += gates
        for gate in gates:
            qubits = gate.qubits
            a, c = known(id(qubits[0])) or operand(qubits[0]), known(id(qubits[-1])) or operand(qubits[-1])
            b = known(id(qubits[1])) or operand(qubits[1]) if len(qubits) == 3 else c
            cells += [_KINDS[gate.kind], a, b, c]
        self.gates.frombytes(b"".join(cells))
        for start in range(0, len(gates), MAX_RUN):
            self._emit(SWEEP if loop else ONCE, first + start, min(len(gates) - start, MAX_RUN), passes)

    def _moving_part(self, part: Int, scope: _Scope, loop: Loop | None) -> tuple[int, int]:
        """The slots of an index without its constant, and of its step from one pass to the next."""
        step = _slope(part, loop.variable) if loop else 0
        assert step is not None
        return self._value(part, scope), self._value(-step if loop and loop.reverse else step, scope)


def _names_in(key: Atom | Expr) -> set[str]:
    return free_variables(key if isinstance(key, Expr) else Expr(((key, 1),)))


def _checked(value: int) -> int:
    if abs(value) > MAX_VALUE:
        raise LimitError("an integer in the circuit is past the limit of 2^61.")
    return value


def _all_linear(gates: Sequence[Gate], name: str) -> bool:
    return all(_slope(qubit.index, name) is not None for gate in gates for qubit in gate.qubits)


def _slope(value: Int, name: str) -> Int | None:
    """How much the value grows when the variable grows by one, or None if that varies."""
    total: Int = 0
    for atom, weight in () if isinstance(value, int) else value.terms:
        if isinstance(atom, str):
            total += weight if atom == name else 0
        elif name in free_variables(atom.left) | free_variables(atom.right):
            moving, fixed = (
                (atom.right, atom.left) if name in free_variables(atom.right) else (atom.left, atom.right)
            )
            inner = _slope(moving, name)
            if atom.operator != "mul" or inner is None or name in free_variables(fixed):
                return None
            total += inner * fixed * weight
    return total
