"""Circuits as Qualtran bloqs. Import them through `to_qualtran`."""

from __future__ import annotations

import cmath
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import galois
import numpy as np
from qualtran import QGF, Bloq, DecomposeTypeError, QBit, QUInt, Register, Signature
from qualtran.resource_counting import QECGatesCost, QubitCount, get_cost_value

from ge_export.constructions import build
from ge_export.engine import count_gates, run
from ge_export.errors import InputError
from ge_export.formats.interop.bloq_gates import add_gates, bloq_counts
from ge_export.formats.interop.call_graph import Part, stage_callees
from ge_export.formats.writers.names import Names
from ge_export.ir import Circuit, Role
from ge_export.spec import Spec

MAX_DECOMPOSED = 50_000
"""Gates or qubits. Counts and the classical action need no decomposition."""

_QUALTRAN_ARGUMENTS = ("self", "bb", "bloq")
"""Qualtran passes registers as keyword arguments, beside these."""


class _Port(NamedTuple):
    """One of Qualtran's registers, and the numbers of our qubits in it."""

    register: Any
    span: range
    bits: int
    """The length of one value. Qualtran puts its highest bit first, and we put it last."""

    def qubits(self) -> Any:
        """Our qubit numbers, with a row for each of Qualtran's values."""
        in_their_order = np.array(self.span).reshape(-1, self.bits)[:, ::-1]
        return in_their_order.reshape(-1, self.register.dtype.num_qubits)


class _CircuitBloq(Bloq):
    """Qubits that are in no port are work qubits, which the bloq allocates and frees."""

    @property
    def circuit(self) -> Circuit:
        raise NotImplementedError

    def _ports(self) -> Iterator[_Port]:
        raise NotImplementedError

    @cached_property
    def signature(self) -> Any:
        return Signature([port.register for port in self._ports()])

    def build_call_graph(self, ssa: Any) -> dict[Any, int]:
        return stage_callees(self.circuit)

    def my_static_costs(self, cost_key: Any) -> Any:
        if isinstance(cost_key, QECGatesCost):  # The same sum as over the call graph, from one count.
            return get_cost_value(Part("gates", tuple(bloq_counts(self.circuit).items())), cost_key)
        return self.circuit.qubits if isinstance(cost_key, QubitCount) else NotImplemented

    def on_classical_vals(self, **values: Any) -> dict[str, Any]:
        (state,) = run(self.circuit, self._state(values))
        if state[self._work_qubits()].any():
            raise InputError(f"{self} leaves a work qubit that is not zero, so it cannot be freed.")
        results = {}
        for port in self._ports():
            dtype, shape = port.register.dtype, port.register.shape
            numbers = [int(dtype.from_bits(bits)) for bits in state[port.qubits()].tolist()]
            typed: Any = getattr(dtype, "gf_type", np.asarray if shape else int)
            results[port.register.name] = typed(numbers).reshape(shape) if shape else typed(numbers[0])
        return results

    def _state(self, values: Mapping[str, Any]) -> Any:
        state = np.zeros((1, self.circuit.qubits), np.uint8)
        for port in self._ports():
            dtype = port.register.dtype
            given = getattr(dtype, "gf_type", np.asarray)(values[port.register.name])
            state[0, port.qubits()] = [dtype.to_bits(value) for value in given.ravel()]
        return state

    def _work_qubits(self) -> list[int]:
        positions = self.circuit.positions()
        return [
            at for each in self.circuit.registers if each.role is Role.ZERO for at in positions[each.name]
        ]

    def decompose_bloq(self) -> Any:
        # Checked here, because Qualtran makes a wire for every entry before it asks for the gates.
        if max(count_gates(self.circuit).total, self.circuit.qubits) > MAX_DECOMPOSED:
            raise DecomposeTypeError(f"{self} is past the limit of {MAX_DECOMPOSED:,} gates or qubits.")
        return super().decompose_bloq()

    def build_composite_bloq(self, bb: Any, **given: Any) -> dict[str, Any]:
        wires: list[Any] = [None] * self.circuit.qubits
        for port in self._ports():
            for value, qubits in zip(np.ravel([given[port.register.name]]), port.qubits(), strict=True):
                split = [value] if port.register.dtype == QBit() else bb.split(value)
                for qubit, wire in zip(qubits, split, strict=True):
                    wires[qubit] = wire
        for qubit in self._work_qubits():
            wires[qubit] = bb.allocate(dtype=QBit())
        add_gates(bb, self.circuit, wires)
        for qubit in self._work_qubits():
            bb.free(wires[qubit])
        results = {}
        for port in self._ports():
            dtype, shape = port.register.dtype, port.register.shape
            groups = np.array(wires)[port.qubits()]
            joined = [group[0] if dtype == QBit() else bb.join(group, dtype) for group in groups]
            results[port.register.name] = np.array(joined).reshape(shape) if shape else joined[0]
        return results


@dataclass(frozen=True)
class GaussianElimination(_CircuitBloq):
    """`matrix` has the shape (rows, columns), `kernel` (columns,) and `determinant` (). `rank` is a `QUInt`.

    Elements are `QBit` over GF(2) and otherwise `QGF`. That type packs an element of GF(p^l) with odd p as
    one binary number, and we give each coefficient its own bits. There an element is l values of `QGF(p, 1)`
    on one more axis, highest power first like galois' `vector()`. Either way, its qubits are ours in reverse.
    """

    spec: Spec
    name: str | None = None

    @property
    def circuit(self) -> Circuit:
        return build(self.spec)

    def _ports(self) -> Iterator[_Port]:
        spec, field = self.spec, self.spec.field
        if field.order == 2:
            element = QBit()
        elif field.prime == 2:
            element = QGF(2, field.degree, galois.Poly(field.modulus[::-1]))
        else:
            element = QGF(field.prime, 1)
        coefficients = (field.degree,) if field.prime > 2 and field.degree > 1 else ()
        shapes = {"matrix": (spec.rows, spec.columns), "kernel": (spec.columns,), "determinant": ()}
        positions = self.circuit.positions()
        for name, size in spec.registers().items():
            if name in shapes:
                yield _Port(Register(name, element, shapes[name] + coefficients), positions[name], field.bits)
            else:
                yield _Port(Register(name, QBit() if name == "ok" else QUInt(size)), positions[name], size)

    def adjoint(self) -> GaussianElimination:
        return replace(self, spec=self.spec.replace(inverse=not self.spec.inverse))

    def __str__(self) -> str:
        if self.name is None:
            return f"GaussianElimination({self.spec})"
        return f"{self.name}†" if self.spec.inverse else self.name


@dataclass(frozen=True)
class UserCircuit(_CircuitBloq):
    """A register is an array of `QBit` in our order, or one `QBit` if it has one qubit."""

    forward: Circuit
    name: str
    inverse: bool = False

    @cached_property
    def circuit(self) -> Circuit:
        return self.forward.inverse() if self.inverse else self.forward

    def _ports(self) -> Iterator[_Port]:
        names, positions = Names(_QUALTRAN_ARGUMENTS), self.forward.positions()
        for each in self.forward.registers:
            if each.size and each.role is not Role.ZERO:
                register = Register(
                    names.get(each.name, each.name), QBit(), (each.size,) if each.size > 1 else ()
                )
                yield _Port(register, positions[each.name], 1)

    def adjoint(self) -> UserCircuit:
        return replace(self, inverse=not self.inverse)

    def basis_state_phase(self, **values: Any) -> complex:
        _, (eighths,) = run(self.circuit, self._state(values), phases=True)
        return cmath.exp(1j * cmath.pi * int(eighths) / 4)

    def __str__(self) -> str:
        return f"{self.name}†" if self.inverse else self.name
