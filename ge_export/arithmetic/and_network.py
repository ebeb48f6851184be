"""Boolean circuits of XORs and ANDs, run with one zero qubit for each AND."""

from collections.abc import Iterable, Sequence

from ge_export.arithmetic.bits import qubits
from ge_export.arithmetic.parity_network import ParityNetwork
from ge_export.ir import Builder, Qubit

Signal = int
"""An XOR, as a mask: bit 0 is the constant 1, then come the inputs, then the ANDs."""


def input_signals(count: int) -> list[Signal]:
    return [2 << at for at in range(count)]


class AndNetwork:
    """`ands` has the two factors of each AND. The outputs must be independent."""

    def __init__(
        self, inputs: int, ands: Iterable[tuple[Signal, Signal]] = (), outputs: Iterable[Signal] = ()
    ) -> None:
        self._inputs = inputs
        self.ands = list(ands)
        self.outputs = list(outputs)

    def both(self, first: Signal, second: Signal) -> Signal:
        """The AND of two signals. It is added to the network unless it is itself an XOR."""
        if first <= 1 or second <= 1:
            return first * second
        if first ^ second <= 1:
            return first if first == second else 0
        self.ands.append((first, second))
        return 1 << (self._inputs + len(self.ands))

    def full_add(self, first: Signal, second: Signal, third: Signal) -> tuple[Signal, Signal]:
        """The sum bit and the carry."""
        return first ^ second ^ third, self.both(first ^ third, second ^ third) ^ third

    def add(self, left: Sequence[Signal], right: Sequence[Signal]) -> list[Signal]:
        """The sum of two integers of one width, without its overflow."""
        total, carry = [], 0
        for first, second in zip(left[:-1], right[:-1], strict=True):
            bit, carry = self.full_add(first, second, carry)
            total.append(bit)
        return [*total, left[-1] ^ right[-1] ^ carry]

    @property
    def scratch_size(self) -> int:
        """The zero qubits that `compute` takes."""
        return max(len(self.ands), len(self.outputs))

    def compute(self, b: Builder, inputs: Sequence[Qubit], scratch: Qubit) -> None:
        """Leave the outputs first in the scratch, and garbage in the rest of it and in the inputs."""
        wires = [*inputs, *qubits(scratch, self.scratch_size)]
        _run(b, wires, self.ands, scratch, self.outputs, first_place=self._inputs)

    @property
    def helpers(self) -> int:
        """The number of ANDs on helper qubits. Each later AND is written to a qubit of the output."""
        return len(self.ands) - len(self.outputs)

    def write_helpers(self, b: Builder, inputs: Sequence[Qubit], helpers: Qubit) -> None:
        """Write the helper ANDs to zero qubits. The inputs are kept."""
        wires = [*inputs, *qubits(helpers, self.helpers)]
        _run(b, wires, self.ands[: self.helpers], helpers, input_signals(len(wires)))

    def write_outputs(self, b: Builder, inputs: Sequence[Qubit], helpers: Qubit, target: Qubit) -> None:
        """Write the outputs to a zero target, whose qubits take the last ANDs. All else is kept."""
        known = [*inputs, *qubits(helpers, self.helpers)]
        wires = known + qubits(target, len(self.outputs))
        _run(b, wires, self.ands[self.helpers :], target, input_signals(len(known)) + self.outputs)


def _run(
    b: Builder,
    wires: Sequence[Qubit],
    ands: Sequence[tuple[Signal, Signal]],
    products: Qubit,
    final: Sequence[Signal],
    first_place: int = 0,
) -> None:
    """Write the ANDs to the zero run `products`, and leave the final signals on consecutive wires."""
    signals = [signal for pair in ands for signal in pair] + list(final)
    parities = ParityNetwork(b, wires, [signal >> 1 for signal in signals])
    for at, pair in enumerate(ands):
        first = parities.bring_next()
        second = parities.bring_next(keep_last=True)
        negated = [wire for wire, signal in zip((first, second), pair, strict=True) if signal & 1]
        for wire in negated:
            b.x(wire)
        b.logical_and(first, second, products + at)
        for wire in negated:
            b.x(wire)
    parities.place_next(range(first_place, first_place + len(final)))
    for place, signal in enumerate(final, first_place):
        if signal & 1:
            b.x(wires[place])
