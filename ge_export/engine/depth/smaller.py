"""Small circuits with the options of a large one, on which its loops' lags can be checked by listing."""

from dataclasses import replace
from typing import NamedTuple

from ge_export.arithmetic import arithmetic_for
from ge_export.constructions import build
from ge_export.ir import Circuit, Loop
from ge_export.spec import Spec

_WIDEST = 48
_NARROWEST = 9
_QUBITS_HELD = 2_000_000
"""About how many the products of a small circuit may occupy in all."""


class Samples(NamedTuple):
    whole: list[Circuit]
    """Two of different sizes, or just the options' own circuit if that is small."""
    excerpts: list[Circuit]
    """A step or so of a larger one, for the loops that repeat only at such sizes."""


def smaller_circuits(spec: Spec) -> Samples:
    product_qubits = 3 * spec.field.bits + arithmetic_for(spec.field).scratch_size("multiply_add")
    side = max(_NARROWEST, min(_WIDEST, int((_QUBITS_HELD / product_qubits) ** (1 / 3))))
    larger = _cut_to(spec, side)
    if (larger.rows, larger.columns) == (spec.rows, spec.columns):
        return Samples([build(spec)], [])
    whole = [build(_cut_to(spec, side // 2 + 1)), build(larger)]
    # Only these two change their method with the size of a step.
    wanted = spec.construction in ("borrowed", "paper-parallel")
    return Samples(whole, [_one_step(build(_cut_to(spec, 4 * side)))] if wanted else [])


def _one_step(circuit: Circuit) -> Circuit:
    """Each outermost loop without a lag, for the pass a third of the way through it."""
    body = []
    for node in circuit.body:
        if isinstance(node, Loop) and node.lag is None:
            middle = node.start + (node.stop - node.start) // 3
            body.append(replace(node, start=middle, stop=middle + 1))
    return Circuit(circuit.registers, tuple(body))


def _cut_to(spec: Spec, side: int) -> Spec:
    """Each stretch of rows or columns is shortened, but none vanishes."""
    pivots = min(spec.pivots, side)
    longest = side - pivots // 2 - 1
    rows, columns = (pivots + min(length - spec.pivots, longest) for length in (spec.rows, spec.columns))
    window = (
        None if spec.window is None else rows if spec.window >= spec.rows else min(spec.window, rows // 2 + 1)
    )
    return spec.replace(shape=(rows, columns), pivots=pivots, window=window, max_loss=None)
