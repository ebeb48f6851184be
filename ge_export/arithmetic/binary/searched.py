"""Inversion in GF(8) and GF(16) with one AND for each bit of the result, found by search.

Functions of the value are truth tables, held in integers. GF(16) needs one helper AND besides.
"""

import itertools
from collections.abc import Sequence

from ge_export.arithmetic.binary.classical import BinaryField
from ge_export.arithmetic.bits import qubits
from ge_export.arithmetic.frame import Frame
from ge_export.arithmetic.inverter import Inverter
from ge_export.arithmetic.masks import combine, coordinates, transpose, units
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
                self._helpers, self._steps, self._outputs = helpers, steps, coordinates(outputs, tables)
                self.scratch_size = len(helpers)
                return
        raise ArithmeticError(f"the inverse in GF(2^{width}) needs more than one helper AND")

    @routine("prepare_small_inverse")
    def prepare(self, b: Builder, value: Qubit, scratch: Qubit) -> None:
        """Store the one product of the value's bits that is not itself a part of the inverse."""
        _multiply(b, qubits(value, self._width), self._helpers, scratch, units(self._width))

    @routine("write_small_inverse")
    def finish(self, b: Builder, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        """Write the inverse of a small binary-field element, with one Toffoli for each of its bits."""
        kept = qubits(value, self._width) + qubits(scratch, self.scratch_size)
        _multiply(
            b, kept + qubits(target, self._width), self._steps, target, units(len(kept)) + self._outputs
        )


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


def _multiply(
    b: Builder, wires: list[Qubit], steps: Sequence[_Factors], products: Qubit, final: list[int]
) -> None:
    """Write the ANDs to a run of zero qubits, and end with these parities on the wires."""
    frame = Frame(b, wires, [mask for step in steps for mask in step] + final)
    for at in range(len(steps)):
        first = frame.serve()
        b.ccx(first, frame.serve(keep=first), products + at)
    frame.settle(range(len(wires)))
