"""The gate table, and the array form in which gates are streamed."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum
from typing import TYPE_CHECKING, TypeAlias

from ge_export.errors import InputError

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

GateArray: TypeAlias = "NDArray[np.int32]"
"""One row (kind, qubit, qubit, qubit) for each gate, with qubits numbered across all registers.

Controls come first. A gate on fewer than three qubits repeats its last one.
"""

MAX_QUBITS = 2**31 - 1
"""The most qubits that a `GateArray` can number."""


class GateKind(IntEnum):
    """The gates. `MEASURE`, `CZ_IF` and `RESET` serve to undo an AND by measuring it.

    >>> from ge_export.ir import GateKind
    >>> GateKind.CSWAP.arity, GateKind.CSWAP.toffolis, GateKind.T.inverse.name
    (3, 1, 'TDG')
    """

    X = 0
    """NOT."""
    CX = 1
    """Controlled NOT."""
    CCX = 2
    """Toffoli: a NOT with two controls."""
    SWAP = 3
    """Exchanges two qubits."""
    CSWAP = 4
    """Controlled swap, or Fredkin gate."""
    H = 5
    """Hadamard."""
    Z = 6
    """diag(1, -1)."""
    CZ = 7
    """Controlled Z."""
    S = 8
    """diag(1, i)."""
    SDG = 9
    """The inverse of `S`."""
    T = 10
    """diag(1, e^(i pi / 4))."""
    TDG = 11
    """The inverse of `T`."""
    MEASURE = 12
    """Measures a qubit, and leaves the outcome in it."""
    CZ_IF = 13
    """Applies CZ to its last two qubits if the outcome of its first was 1."""
    RESET = 14
    """Returns a measured qubit to zero."""

    @property
    def info(self) -> GateInfo:
        """The gate's row of the gate table."""
        return GATES[self]

    @property
    def arity(self) -> int:
        """The number of qubits that the gate takes."""
        return GATES[self].arity

    @property
    def inverse(self) -> GateKind:
        """The gate that undoes this one. Raises an `InputError` for the three that are not unitary."""
        inverse = GATES[self].inverse
        if inverse is None:
            raise InputError(
                f"the circuit has a {self.name} gate, which has no inverse. "
                "Invert the circuit that measures nothing, and ask for uncompute='measure' afterwards."
            )
        return inverse

    @property
    def base(self) -> GateKind:
        """The gate without its controls: `X` for `CCX`, and the gate itself if it has none."""
        controlled = GATES[self].controls
        return self if controlled is None else controlled

    @property
    def is_classical(self) -> bool:
        """Whether the gate only permutes basis states: a NOT or a swap, with any controls."""
        return self.base in (GateKind.X, GateKind.SWAP)

    @property
    def keeps_basis_states(self) -> bool:
        """Whether the gate takes each basis state to one basis state, times a phase, and measures nothing."""
        return all(part.is_classical or part.info.phase for part, _ in self.parts)

    @property
    def parts(self) -> tuple[Part, ...]:
        """The gates that this one is counted as: three for a swap or controlled swap, or else itself."""
        return GATES[self].made_of or ((self, tuple(range(self.arity))),)

    @property
    def toffolis(self) -> int:
        """The number of Toffolis among the gate's `parts`."""
        return self._count(GateKind.CCX)

    @property
    def cnots(self) -> int:
        """The number of CNOTs among the gate's `parts`."""
        return self._count(GateKind.CX)

    @property
    def t_gates(self) -> int:
        """The number of T gates and their inverses among the gate's `parts`."""
        return self._count(GateKind.T, GateKind.TDG)

    @property
    def measurements(self) -> int:
        """The number of measurements among the gate's `parts`."""
        return self._count(GateKind.MEASURE)

    def _count(self, *kinds: GateKind) -> int:
        return sum(kind in kinds for kind, _ in self.parts)


Part: TypeAlias = tuple[GateKind, tuple[int, ...]]
"""A gate on some operands of a larger one, which are given by their positions."""


@dataclass(frozen=True)
class GateInfo:
    """One row of the table. A name is None if that language or tool needs more than a name."""

    arity: int
    """The number of qubits."""
    inverse: GateKind | None
    """None if the gate is not unitary."""
    qasm: str | None
    """The name in OpenQASM and Qiskit."""
    qsharp: str | None
    """The name in Q#."""
    qir: str | None
    """What follows `__quantum__qis__` in QIR."""
    changes: tuple[int, ...] = ()
    """The operands whose bits the gate can change."""
    phase: int = 0
    """Where all its operands are 1, the gate multiplies the state by e^(i pi phase / 4)."""
    made_of: tuple[Part, ...] = ()
    """The gates that it is counted as, and that replace it in a consumer that lacks it."""
    controls: GateKind | None = None
    """The gate that it applies to its last qubits if the qubits before those are all 1."""
    qre: str | None = None
    """The instruction in `qdk.qre.instruction_ids`."""
    qualtran: str | None = None
    """The class in `qualtran.bloqs.basic_gates`, and any methods to call on it, joined by dots."""
    conditions: int = 0
    """How many of the first operands stand for a measurement's outcome and not for a qubit to act on."""


_K = GateKind
_SWAP_PARTS = ((_K.CX, (0, 1)), (_K.CX, (1, 0)), (_K.CX, (0, 1)))
_CSWAP_PARTS = ((_K.CX, (2, 1)), (_K.CCX, (0, 1, 2)), (_K.CX, (2, 1)))

GATES: dict[GateKind, GateInfo] = {
    _K.X: GateInfo(1, _K.X, "x", "X", "x__body", (0,), qre="PAULI_X", qualtran="XGate"),
    _K.CX: GateInfo(2, _K.CX, "cx", "CNOT", "cx__body", (1,), controls=_K.X, qre="CX", qualtran="CNOT"),
    _K.CCX: GateInfo(
        3, _K.CCX, "ccx", "CCNOT", "ccx__body", (2,), controls=_K.X, qre="CCX", qualtran="Toffoli"
    ),
    _K.SWAP: GateInfo(2, _K.SWAP, "swap", "SWAP", "swap__body", (0, 1), made_of=_SWAP_PARTS, qre="SWAP"),
    _K.CSWAP: GateInfo(
        3, _K.CSWAP, "cswap", None, None, (1, 2), made_of=_CSWAP_PARTS, controls=_K.SWAP, qre="CSWAP"
    ),
    _K.H: GateInfo(1, _K.H, "h", "H", "h__body", (0,), qre="H", qualtran="Hadamard"),
    _K.Z: GateInfo(1, _K.Z, "z", "Z", "z__body", phase=4, qre="PAULI_Z", qualtran="ZGate"),
    _K.CZ: GateInfo(2, _K.CZ, "cz", "CZ", "cz__body", phase=4, controls=_K.Z, qre="CZ", qualtran="CZ"),
    _K.S: GateInfo(1, _K.SDG, "s", "S", "s__body", phase=2, qre="S", qualtran="SGate"),
    _K.SDG: GateInfo(1, _K.S, "sdg", "Adjoint S", "s__adj", phase=6, qre="S_DAG", qualtran="SGate.adjoint"),
    _K.T: GateInfo(1, _K.TDG, "t", "T", "t__body", phase=1, qre="T", qualtran="TGate"),
    _K.TDG: GateInfo(1, _K.T, "tdg", "Adjoint T", "t__adj", phase=7, qre="T_DAG", qualtran="TGate.adjoint"),
    _K.MEASURE: GateInfo(1, None, None, None, None, (0,), qre="MEAS_Z"),
    _K.CZ_IF: GateInfo(3, None, None, None, None, phase=4, qre="CZ", conditions=1),
    _K.RESET: GateInfo(1, None, "reset", "Reset", "reset__body", (0,), qre="PREP_Z"),
}
"""The gate table. Simulators, writers, readers and estimators take what they know of a gate from here."""
