"""The values of a circuit's registers, and the qubits that hold them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ge_export.engine.slicing import Bits
from ge_export.spec import Spec
from ge_export.spec.layout import from_bits, to_bits
from ge_export.spec.polynomial import from_digits

Values = Mapping[str, NDArray[Any]]
"""For each register of `Spec.registers`, its value in each of several cases."""

COUNTERS = ("ok", "rank")
"""These hold a whole number, least significant bit first. The other registers hold field elements."""


@dataclass(frozen=True)
class BitRegisters:
    """The registers of a circuit that holds no matrix, without its work qubits."""

    sizes: Mapping[str, int]

    def registers(self) -> dict[str, int]:
        return dict(self.sizes)

    def __str__(self) -> str:
        return "a circuit on " + ", ".join(f"{name}[{size}]" for name, size in self.sizes.items())


Layout = Spec | BitRegisters
"""What the qubits before the work qubits mean."""


def data_qubits(layout: Layout) -> int:
    """How many qubits come before the work qubits."""
    return sum(layout.registers().values())


def encode(spec: Spec, values: Values) -> Bits:
    parts = [
        ((values[name][:, None] >> np.arange(size)) & 1).astype(np.uint8)
        if name in COUNTERS
        else to_bits(spec.field, values[name])
        for name, size in spec.registers().items()
    ]
    return np.hstack(parts) if len(parts) > 1 else parts[0]


def decode(spec: Layout, bits: Bits) -> dict[str, Any]:
    """The registers of one basis state, as integers and lists. -1 stands for no element of the field.

    Plain bits become a string, with qubit 0 first.
    """
    values: dict[str, Any] = {}
    start = 0
    for name, size in spec.registers().items():
        own, start = bits[start : start + size], start + size
        if isinstance(spec, BitRegisters):
            values[name] = (own + ord("0")).tobytes().decode()
        elif name in COUNTERS:
            values[name] = from_digits(own.tolist(), 2)
        else:
            rows = from_bits(spec.field, own[None], 1 if name == "determinant" else spec.columns)[0].tolist()
            values[name] = {"matrix": rows, "kernel": rows[0], "determinant": rows[0][0]}[name]
    return values
