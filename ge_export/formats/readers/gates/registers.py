"""The registers of a file, which give its qubits their numbers."""

from bisect import bisect_right
from collections.abc import Container, Iterator, Sequence
from typing import NamedTuple

from ge_export.errors import shown
from ge_export.formats.readers import limits
from ge_export.formats.readers.faults import Fault, check_limit
from ge_export.formats.readers.gates.rows import Rows
from ge_export.ir import Block, Circuit, Gate, GateKind, Int, Node, Qubit, Register, Role, Tape
from ge_export.ir.gates import GateArray

NUMBERED = "qubits"
"""The name that we give to the register of a file whose qubits have only numbers."""

# Each tape interrupts the expander, so a few gates between loops are better kept as nodes.
_SHORTEST_TAPE = 16


class Slice(NamedTuple):
    """Consecutive qubits of a register."""

    register: str
    start: Int
    size: int

    def qubit(self, index: Int) -> Qubit:
        return Qubit(self.register, self.start + index)


def as_slice(value: object) -> Slice | None:
    """None unless the value is a register or a slice."""
    if isinstance(value, Register):
        return Slice(value.name, 0, value.size)
    return value if isinstance(value, Slice) else None


class Registers:
    def __init__(self) -> None:
        self.positions: dict[str, range] = {}
        self.ancillas = 0
        """The size of the register that we add after the file's own."""
        self._ancilla_name = ""
        self._names: list[str] = []
        self._starts = [0]
        self._qubits: dict[int, Qubit] = {}

    def declare(self, name: str, size: int | None) -> Qubit | Register:
        """With no size, declare a lone qubit."""
        check_limit(len(self._names) + 1, limits.REGISTERS, "the number of registers")
        if name == self._ancilla_name:
            raise Fault(
                f"{shown(name)} is taken by the qubits for many controls. Declare it before any gate."
            )
        self._names.append(name)
        self._starts.append(self._starts[-1] + (size or 1))
        self.positions[name] = range(*self._starts[-2:])
        return Qubit(name) if size is None else Register(name, size)

    def shorten_last(self, size: int) -> None:
        self._starts[-1] = self._starts[-2] + size
        self.positions[self._names[-1]] = range(*self._starts[-2:])

    def ancilla(self, index: int) -> Qubit:
        self._ancilla_name = self._ancilla_name or "control_work"
        while self._ancilla_name in self.positions:
            self._ancilla_name += "_"
        self.ancillas = max(self.ancillas, index + 1)
        return Qubit(self._ancilla_name, index)

    def is_lone(self, qubit: Qubit) -> bool:
        return len(self.positions[qubit.register]) == 1 and qubit == Qubit(qubit.register)

    def qubit(self, number: int) -> Qubit:
        if number not in self._qubits:
            at = bisect_right(self._starts, number) - 1
            self._qubits[number] = Qubit(self._names[at], number - self._starts[at])
        return self._qubits[number]

    def numbers(self, value: object) -> range:
        """The qubit numbers of a register, or of a slice or qubit with a constant index."""
        if part := as_slice(value):
            return range(self.numbers(part.qubit(0)).start, self.numbers(part.qubit(part.size - 1)).stop)
        if not isinstance(value, Qubit) or not isinstance(value.index, int):
            raise Fault("found a number or a bit in place of qubits. Give a qubit or a register.")
        span = self.positions[value.register]
        if not 0 <= value.index < len(span):
            raise Fault(
                f"index {value.index} lies outside {shown(value.register)}. "
                f"Its indices are 0 to {len(span) - 1}."
            )
        return span[value.index : value.index + 1]

    def check(self, arguments: Sequence[object]) -> None:
        """Check that the constant arguments of a gate or call exist and do not overlap."""
        spans = [self.numbers(value) for value in arguments if isinstance(value, Qubit | Register | Slice)]
        end = 0
        for span in sorted(spans, key=lambda span: span.start):
            if span.start < end:
                raise same_qubit_twice()
            end = span.stop

    def nodes(self, rows: Rows) -> Block:
        if len(rows) >= _SHORTEST_TAPE:
            return (Tape(rows.store()),)
        return tuple(gate for chunk in rows.chunks() for gate in self.gates(chunk))

    def gates(self, rows: GateArray) -> Iterator[Gate]:
        for kind, *qubits in rows.tolist():
            yield Gate(GateKind(kind), tuple(map(self.qubit, qubits[: GateKind(kind).arity])))

    def circuit(self, body: Sequence[Node], zero: Container[str] = ()) -> Circuit:
        """`zero` names the registers that the file shows to be work qubits."""
        registers = [
            Register(name, len(span), Role.ZERO if name in zero else None)
            for name, span in self.positions.items()
        ]
        if self.ancillas:
            registers.append(Register(self._ancilla_name, self.ancillas, Role.ZERO))
        return Circuit(tuple(registers), tuple(body))


def same_qubit_twice() -> Fault:
    return Fault("a gate or call is given the same qubit twice. Its qubits must differ.")
