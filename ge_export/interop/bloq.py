"""Gaussian elimination as a Qualtran bloq. Import it through `to_qualtran`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import galois
import numpy as np
from qualtran import QGF, Bloq, DecomposeTypeError, QBit, Register, Signature
from qualtran.bloqs.basic_gates import CNOT, Toffoli, XGate
from qualtran.resource_counting import QubitCount

from ge_export.constructions import build
from ge_export.engine import count_gates, gate_array, run
from ge_export.ir import GateKind
from ge_export.spec import Spec

MAX_DECOMPOSED = 50_000
"""Gates or qubits. Counts and the classical action need no decomposition."""


@dataclass(frozen=True)
class GaussianElimination(Bloq):
    """`matrix` has the shape (rows, columns), of `QBit` over GF(2) and otherwise of `QGF`.

    `QGF` packs an element of GF(p^l) with odd p as one binary number, and we give each coefficient its own
    bits. There the shape is (rows, columns, l), of `QGF(p, 1)`, highest power first like galois' `vector()`.
    Either way, an entry's qubits are ours in reverse.
    """

    spec: Spec

    @cached_property
    def signature(self) -> Any:
        field, shape = self.spec.field, (self.spec.rows, self.spec.columns)
        if field.order == 2:
            matrix = Register("matrix", QBit(), shape)
        elif field.prime == 2:
            matrix = Register("matrix", QGF(2, field.degree, galois.Poly(field.modulus[::-1])), shape)
        else:
            matrix = Register("matrix", QGF(field.prime, 1), shape + (field.degree,) * (field.degree > 1))
        return Signature([matrix] + [Register("ok", QBit())] * self.spec.flag)

    def adjoint(self) -> GaussianElimination:
        return GaussianElimination(self.spec.replace(inverse=not self.spec.inverse))

    def build_call_graph(self, ssa: Any) -> dict[Any, int]:
        counts = count_gates(build(self.spec))
        callees = {Toffoli(): counts.toffoli, CNOT(): counts.cnot, XGate(): counts.nots}
        return {gate: number for gate, number in callees.items() if number}

    def my_static_costs(self, cost_key: Any) -> Any:
        return build(self.spec).qubits if isinstance(cost_key, QubitCount) else NotImplemented

    def on_classical_vals(self, matrix: Any, ok: int = 0) -> dict[str, Any]:
        dtype, shape = self.signature[0].dtype, self.signature[0].shape
        values = getattr(dtype, "gf_type", np.asarray)
        bits = np.array([dtype.to_bits(value) for value in values(matrix).ravel()], np.uint8)
        state = np.append(self._reverse_entries(bits), [ok] * self.spec.flag).astype(np.uint8)
        (state,) = run(build(self.spec), state[np.newaxis])
        groups = self._reverse_entries(state[: bits.size]).reshape(bits.shape).tolist()
        result = {"matrix": values([int(dtype.from_bits(group)) for group in groups]).reshape(shape)}
        return result | ({"ok": int(state[bits.size])} if self.spec.flag else {})

    def decompose_bloq(self) -> Any:
        # Checked here, because Qualtran makes a wire for every entry before it asks for the gates.
        circuit = build(self.spec)
        if max(count_gates(circuit).total, circuit.qubits) > MAX_DECOMPOSED:
            raise DecomposeTypeError(f"{self} is past the limit of {MAX_DECOMPOSED:,} gates or qubits.")
        return super().decompose_bloq()

    def build_composite_bloq(self, bb: Any, matrix: Any, **flag: Any) -> dict[str, Any]:
        circuit, dtype, size = build(self.spec), self.signature[0].dtype, self.spec.matrix_qubits
        whole = dtype == QBit()
        bits = matrix if whole else np.array([bb.split(value) for value in matrix.ravel()])
        wires = [*self._reverse_entries(bits), *flag.values()]
        work = range(len(wires), circuit.qubits)
        wires += [bb.allocate(dtype=QBit()) for _ in work]
        for *controls, target in _controlled_nots(gate_array(circuit).tolist()):
            if len(controls) == 2:
                pair = np.array([wires[control] for control in controls])
                pair, wires[target] = bb.add(Toffoli(), ctrl=pair, target=wires[target])
                wires[controls[0]], wires[controls[1]] = pair
            elif controls:
                wires[controls[0]], wires[target] = bb.add(
                    CNOT(), ctrl=wires[controls[0]], target=wires[target]
                )
            else:
                wires[target] = bb.add(XGate(), q=wires[target])
        for number in work:
            bb.free(wires[number])
        bits = self._reverse_entries(np.array(wires[:size])).reshape(bits.shape)
        joined = bits if whole else np.array([bb.join(group, dtype) for group in bits])
        return {"matrix": joined.reshape(matrix.shape)} | dict.fromkeys(flag, wires[size])

    def _reverse_entries(self, qubits: Any) -> Any:
        """Turn Qualtran's qubit order into ours, or back."""
        return qubits.reshape(-1, self.spec.field.bits)[:, ::-1].ravel()

    def __str__(self) -> str:
        return f"GaussianElimination({self.spec})"


def _controlled_nots(gates: list[list[int]]) -> Iterator[list[int]]:
    """Controls and then the target of each gate, with swaps spelled out as our counts price them."""
    for kind, *operands in gates:
        qubits = operands[: GateKind(kind).arity]
        if kind in (GateKind.SWAP, GateKind.CSWAP):
            outer = [qubits[-1], qubits[-2]]
            yield from (outer, qubits, outer)
        else:
            yield qubits
