"""Inversion in GF(8) and GF(16) with one AND for each bit of the result, found by search.

Functions of the value are truth tables, held in integers. GF(16) needs one helper AND besides.
"""

import itertools

from ge_export.arithmetic.and_network import AndNetwork
from ge_export.arithmetic.binary.classical import BinaryField
from ge_export.arithmetic.bits import qubits
from ge_export.arithmetic.inverter import Inverter
from ge_export.arithmetic.masks import combine, coordinates, transpose
from ge_export.ir import Builder, Qubit, routine

_Factors = tuple[int, int]
"""Two parities of the wires written so far, as masks."""


class SearchedInverter(Inverter):
    def __init__(self, field: BinaryField) -> None:
        self._width = width = field.degree
        inputs = transpose(range(1 << width), width)
        outputs = transpose([field.inverse(value) for value in range(1 << width)], width)
        choices: list[list[_Factors]] = [
            [],
            *([pair] for pair in itertools.combinations(range(1, 1 << width), 2)),
        ]
        for helpers in choices:
            tables = inputs + [combine(inputs, first) & combine(inputs, second) for first, second in helpers]
            steps: list[_Factors] = []
            while step := _useful_and(tables, outputs):
                steps.append(step)
                tables.append(combine(tables, step[0]) & combine(tables, step[1]))
            if len(steps) == width:
                # A network's signals keep bit 0 for the constant 1.
                ands = [(first << 1, second << 1) for first, second in helpers + steps]
                self._network = AndNetwork(width, ands, [mask << 1 for mask in coordinates(outputs, tables)])
                self.scratch_size = len(helpers)
                return
        raise ArithmeticError(f"the inverse in GF(2^{width}) needs more than one helper AND")

    @routine("prepare_small_inverse")
    def prepare(self, b: Builder, value: Qubit, scratch: Qubit) -> None:
        """Store the one product of the value's bits that is not itself a part of the inverse."""
        self._network.write_helpers(b, qubits(value, self._width), scratch)

    @routine("write_small_inverse")
    def finish(self, b: Builder, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        """Write the inverse of a small binary-field element, with one Toffoli for each of its bits."""
        self._network.write_outputs(b, qubits(value, self._width), scratch, target)


def _useful_and(tables: list[int], outputs: list[int]) -> _Factors | None:
    """Two known functions whose AND gives a new parity of the outputs, up to known functions."""
    known = _span(tables)
    wanted = set(_span(tables + outputs)) - set(known)
    pairs = itertools.combinations(range(len(known) if wanted else 0), 2)
    return next(((first, second) for first, second in pairs if known[first] & known[second] in wanted), None)


def _span(vectors: list[int]) -> list[int]:
    """Every XOR of the vectors, at the index that selects it."""
    span = [0]
    for vector in vectors:
        span += [other ^ vector for other in span]
    return span
