"""Boolean circuits of XORs and ANDs, run with one Toffoli and one scratch qubit for each AND."""

from collections.abc import Sequence

from ge_export.arithmetic.bits import qubits
from ge_export.arithmetic.frame import Frame
from ge_export.ir import Builder, Qubit

Signal = int
"""An XOR, as a mask: bit 0 is the constant 1, then come the inputs, then the ANDs."""


def input_signals(count: int) -> list[Signal]:
    return [2 << at for at in range(count)]


class Network:
    def __init__(self, inputs: int) -> None:
        self._inputs = inputs
        self.ands: list[tuple[Signal, Signal]] = []
        self.outputs: list[Signal] = []

    @property
    def scratch_size(self) -> int:
        return max(len(self.ands), len(self.outputs))

    def both(self, first: Signal, second: Signal) -> Signal:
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

    def compute(self, b: Builder, inputs: Sequence[Qubit], scratch: Qubit) -> None:
        """Leave the outputs, which must be independent, first in the scratch, and garbage elsewhere."""
        signals = [signal for pair in self.ands for signal in pair] + self.outputs
        frame = Frame(b, [*inputs, *qubits(scratch, self.scratch_size)], [signal >> 1 for signal in signals])
        for at, pair in enumerate(self.ands):
            first = frame.serve()
            second = frame.serve(keep=first)
            negated = [wire for wire, signal in zip((first, second), pair, strict=True) if signal & 1]
            for wire in negated:
                b.x(wire)
            b.ccx(first, second, scratch + at)
            for wire in negated:
                b.x(wire)
        frame.settle(range(self._inputs, self._inputs + len(self.outputs)))
        for at, signal in enumerate(self.outputs):
            if signal & 1:
                b.x(scratch + at)
