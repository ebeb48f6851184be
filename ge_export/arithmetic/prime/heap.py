"""Products modulo a prime of moderate size, as networks with few ANDs.

A product is a weighted sum of bits. These are heaped in columns by weight, and each full adder removes one
of them for one AND. Columns past the prime's width are folded back by their weight modulo p. A few steps
of non-restoring division finish the reduction.
"""

import functools
import itertools
from collections import defaultdict
from collections.abc import Callable, Iterable

from ge_export.arithmetic.and_network import AndNetwork, Signal, input_signals
from ge_export.arithmetic.prime.signed_digits import signed_digits, sparsest

_Terms = list[tuple[Signal, int]]
"""Bits with their weights."""

_MAX_FOLDS = 4


@functools.cache
def product_network(prime: int) -> AndNetwork:
    """The product of two residues."""
    width = prime.bit_length()
    signals = input_signals(2 * width)
    left, right = signals[:width], signals[width:]
    row_weight = sparsest((1 << width) - 1, prime)

    def terms(network: AndNetwork) -> _Terms:
        # xy = (x + y - (x XOR y)) / 2 takes no AND. Only the lowest product has a weight too small to halve.
        found = [(network.both(left[0], right[0]), 1)]
        for i, j in itertools.product(range(width), repeat=2):
            if i or j:
                found.append((left[i] ^ right[j], -(1 << (i + j - 1))))
        for factor in (left, right):
            found.append((factor[0], sparsest((1 << (width - 1)) - 1, prime)))
            found += [(factor[i], row_weight << (i - 1)) for i in range(1, width)]
        return found

    return _cheapest(2 * width, terms, prime)


@functools.cache
def multiple_network(factor: int, prime: int) -> AndNetwork:
    """The product of a residue and a non-zero constant."""
    signals = input_signals(prime.bit_length())
    terms = [(signal, sparsest(factor << at, prime)) for at, signal in enumerate(signals)]
    return _cheapest(len(signals), lambda _: terms, prime)


def _cheapest(inputs: int, terms: Callable[[AndNetwork], _Terms], prime: int) -> AndNetwork:
    def attempt(folds: Iterable[bool]) -> AndNetwork:
        network = AndNetwork(inputs)
        heap = _Heap(network, prime, terms(network))
        for thorough in folds:
            heap.fold(thorough)
        network.outputs = heap.residue()
        return network

    plans = (
        plan for count in range(_MAX_FOLDS + 1) for plan in itertools.product((False, True), repeat=count)
    )
    return min(map(attempt, plans), key=lambda network: len(network.ands))


class _Heap:
    """A constant plus columns of bits, of which only the sum modulo the prime matters."""

    def __init__(self, network: AndNetwork, prime: int, terms: _Terms) -> None:
        self._network = network
        self._prime = prime
        self._width = prime.bit_length()
        self._columns: defaultdict[int, list[Signal]] = defaultdict(list)
        self._constant = 0
        for signal, weight in terms:
            self._put(signal, weight)

    def fold(self, thorough: bool) -> None:
        """Shorten the columns and move the high ones down, with half adders too if `thorough`."""
        column = 0
        while column <= max(self._columns):
            self._shorten(column, 1 if thorough and column >= self._width else 2)
            column += 1
        for high in range(self._width, column):
            for signal in self._columns.pop(high):
                self._put(signal, sparsest(1 << high, self._prime))

    def residue(self) -> list[Signal]:
        prime, width, constant = self._prime, self._width, self._constant % self._prime
        largest = constant + sum(len(signals) << column for column, signals in self._columns.items())
        shift = max((largest // prime).bit_length() - 1, 0)
        # The first subtraction of the division is part of the constant. The rest is in two's complement.
        constant -= prime << shift
        rest = []
        for column in range(width + shift + 1):
            if constant >> column & 1:
                self._columns[column].insert(0, 1)
            if column < width + shift:
                self._shorten(column, 1)
            rest.append(functools.reduce(int.__xor__, self._columns[column], 0))
        for low in reversed(range(shift)):
            negative = rest.pop()
            # Add p if the rest is negative, and otherwise -p. As p is odd, they differ in all bits but bit 0.
            addend = [1] + [negative ^ (-prime >> bit & 1) for bit in range(1, width + 1)]
            rest[low:] = self._network.add(rest[low:], addend)
        negative = rest.pop()
        return self._network.add(rest, [negative if prime >> bit & 1 else 0 for bit in range(width)])

    def _put(self, signal: Signal, weight: int) -> None:
        for column, sign in signed_digits(weight):
            if sign > 0:
                self._columns[column].append(signal)
            else:  # -x = NOT x - 1
                self._columns[column].append(signal ^ 1)
                self._constant -= 1 << column

    def _shorten(self, column: int, height: int) -> None:
        signals = self._columns[column]
        while len(signals) > height:
            total, carry = self._network.full_add(
                signals.pop(), signals.pop(), signals.pop() if signals else 0
            )
            signals.append(total)
            if carry:
                self._columns[column + 1].append(carry)
