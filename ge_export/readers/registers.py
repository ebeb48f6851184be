"""The registers of a file, which give its qubits their numbers."""

from bisect import bisect_right
from collections.abc import Sequence

from ge_export.errors import shown
from ge_export.ir import Block, Circuit, Gate, GateKind, Node, Qubit, Register, Tape
from ge_export.ir.tape import GateStore
from ge_export.readers import limits
from ge_export.readers.faults import Fault, check_limit
from ge_export.readers.scope import Value

# Each tape interrupts the expander, so a few gates between loops are better kept as nodes.
_SHORTEST_TAPE = 16


class Registers:
    def __init__(self) -> None:
        self.positions: dict[str, range] = {}
        self._names: list[str] = []
        self._starts = [0]

    def declare(self, name: str, size: int | None) -> Qubit | Register:
        """With no size, declare a lone qubit."""
        check_limit(len(self._names) + 1, limits.REGISTERS, "the number of registers")
        self._names.append(name)
        self._starts.append(self._starts[-1] + (size or 1))
        self.positions[name] = range(*self._starts[-2:])
        return Qubit(name) if size is None else Register(name, size)

    def size(self, qubit: Qubit) -> int:
        return len(self.positions[qubit.register])

    def numbers(self, value: Value) -> range:
        """The qubit numbers of a register, or of a qubit with a constant index."""
        if isinstance(value, Register):
            return self.positions[value.name]
        if not isinstance(value, Qubit) or not isinstance(value.index, int):
            raise Fault("found an integer in place of qubits. Give a qubit or a register.")
        if not 0 <= value.index < self.size(value):
            raise Fault(
                f"index {value.index} lies outside {shown(value.register)}. "
                f"Its indices are 0 to {self.size(value) - 1}."
            )
        return self.positions[value.register][value.index : value.index + 1]

    def check(self, arguments: Sequence[Value]) -> None:
        """Check that the constant arguments of a gate or call exist and do not overlap."""
        spans = [self.numbers(value) for value in arguments if isinstance(value, Qubit | Register)]
        end = 0
        for span in sorted(spans, key=lambda span: span.start):
            if span.start < end:
                raise Fault("a gate or call is given the same qubit twice. Its qubits must differ.")
            end = span.stop

    def nodes(self, store: GateStore) -> Block:
        if len(store) >= _SHORTEST_TAPE:
            return (Tape(store),)
        return tuple(
            Gate(GateKind(kind), tuple(map(self._qubit, numbers[: GateKind(kind).arity])))
            for chunk in store.chunks()
            for kind, *numbers in chunk.tolist()
        )

    def circuit(self, body: Sequence[Node]) -> Circuit:
        return Circuit(tuple(Register(name, len(span)) for name, span in self.positions.items()), tuple(body))

    def _qubit(self, number: int) -> Qubit:
        at = bisect_right(self._starts, number) - 1
        return Qubit(self._names[at], number - self._starts[at])
