"""What goes into a file: a circuit, and what is said and done around it."""

from dataclasses import dataclass

import numpy as np

from ge_export.ir import Circuit, GateKind, Register
from ge_export.ir.gates import GateArray
from ge_export.spec.header import MARKER, Header
from ge_export.spec.layout import to_bits


@dataclass(frozen=True)
class Program:
    """A circuit of the user's own has no header. With an input in the header, the program is runnable."""

    circuit: Circuit
    header: Header | None = None

    @property
    def measured(self) -> list[Register]:
        runnable = self.header is not None and self.header.input is not None
        return [register for register in self.circuit.registers if runnable and register.name != "work"]

    def preparation(self) -> GateArray:
        """The NOT gates that load the input."""
        if self.header is None or self.header.input is None:
            return np.empty((0, 4), np.int32)
        ones = np.flatnonzero(to_bits(self.header.spec.field, np.array([self.header.input], object)))
        return np.stack([np.full_like(ones, GateKind.X), ones, ones, ones], axis=1).astype(np.int32)

    def comments(self, prefix: str) -> str:
        """The opening comment. All of it comes from checked options, so none can end a line early."""
        if self.header is None:
            return ""
        lines = [
            f"Gaussian elimination: {self.header.spec}",
            *self.layout(),
            f"{MARKER} {self.header.to_json()}",
        ]
        return "".join(f"{prefix} {line}\n" for line in lines)

    def layout(self) -> list[str]:
        if self.header is None:
            return []
        spec, field = self.header.spec, self.header.spec.field
        lines = [f"Entry (i, k) is qubit {spec.columns} i + k of matrix."]
        if field.bits > 1:
            order = "lowest power of x and lowest bit" if field.degree > 1 else "lowest bit"
            start = f"{field.bits} ({spec.columns} i + k)"
            lines = [f"Entry (i, k) is the {field.bits} qubits of matrix from {start} on, {order} first."]
        return lines + ["ok is flipped if every pivot is found."] * spec.flag
