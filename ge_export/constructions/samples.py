"""Small circuits with the options of a large one. The overlap of its loops is measured on them."""

from collections.abc import Callable
from dataclasses import replace

from ge_export.arithmetic import arithmetic_for
from ge_export.ir import Circuit, Loop
from ge_export.spec import Spec

_MOST_PIVOTS = 48
_FEWEST_PIVOTS = 9
_PRODUCT_QUBITS = 2_000_000
"""Limit on a sample's multiplications times the qubits of each, which sets the time to check it."""


def smaller_specs(spec: Spec) -> list[Spec]:
    """The same options at two small sizes, or only `spec` if that is small."""
    side = _side(spec)
    larger = _cut_to(spec, side)
    small = (larger.rows, larger.columns) == (spec.rows, spec.columns)
    return [spec] if small else [_cut_to(spec, side // 2 + 1), larger]


def excerpts_for(spec: Spec, build: Callable[[Spec], Circuit]) -> list[Circuit]:
    """One step of a circuit four times as wide as the samples, if the construction needs that."""
    if not spec.info.method_depends_on_size or smaller_specs(spec) == [spec]:
        return []
    circuit, body = build(_cut_to(spec, 4 * _side(spec))), []
    for node in circuit.body:
        if isinstance(node, Loop) and node.lag is None:
            step = node.start + (node.stop - node.start) // 3
            body.append(replace(node, start=step, stop=step + 1))
    return [Circuit(circuit.registers, tuple(body))]


def _side(spec: Spec) -> int:
    """The pivots of the larger sample, which has about side^3 multiplications."""
    product_qubits = 3 * spec.field.bits + arithmetic_for(spec.field).scratch_size("multiply_add")
    return max(_FEWEST_PIVOTS, min(_MOST_PIVOTS, int((_PRODUCT_QUBITS / product_qubits) ** (1 / 3))))


def _cut_to(spec: Spec, side: int) -> Spec:
    """At most `side` pivots. Carried columns, spare rows and rows past the window stay if there are any."""
    pivots = min(spec.pivots, side)
    longest = side - pivots // 2 - 1
    rows, columns = (pivots + min(length - spec.pivots, longest) for length in (spec.rows, spec.columns))
    window = (
        None if spec.window is None else rows if spec.window >= spec.rows else min(spec.window, rows // 2 + 1)
    )
    return spec.replace(shape=(rows, columns), pivots=pivots, window=window, max_loss=None)
