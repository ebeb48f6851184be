"""Identifiers that no consumer mistakes for a keyword, a gate or another name."""

import re
from collections.abc import Hashable, Iterable

QASM_RESERVED = frozenset(
    """
    OPENQASM include defcalgrammar def cal defcal gate extern box let break continue if else end return for
    while in switch case default pragma input output const readonly mutable qreg qubit creg bool bit int uint
    float angle complex array void duration stretch gphase inv pow ctrl negctrl dim durationof delay reset
    measure barrier true false im opaque sizeof nop pi tau euler U CX p x y z h s sdg t tdg sx sxdg rx ry rz
    cx cy cz cp crx cry crz ch swap ccx cswap cu phase cphase id u u0 u1 u2 u3 cu1 cu3 csx rxx rzz rccx rc3x
    c3x c4x c3sqrtx arccos arcsin arctan acos asin atan ceiling cos exp floor log ln mod popcount rotl rotr
    sin sqrt tan real imag minimum maximum ccz cs csdg dcx ecr ryy rzx xx_minus_yy xx_plus_yy mresetz_checked
    postselectz
    """.split()  # noqa: SIM905
)
COMPACT_QASM_RESERVED = QASM_RESERVED | {"r"}
"""qdk's `import_openqasm` takes a register r for a gate. Other tools do not, so flat files keep that name."""
QSHARP_RESERVED = frozenset(
    """
    Adj Adjoint adjoint and apply as auto body borrow Controlled controlled Ctl distribute elif else export
    fail false fixup for function if import in internal intrinsic invert is let mutable namespace new newtype
    not One open operation or PauliI PauliX PauliY PauliZ repeat return self set struct true until use while
    within Zero break continue parallel BigInt Bool Double Int Pauli Qubit Range Result String Unit Std
    X Y Z H S T I M R CNOT CCNOT CZ SWAP AND Reset ResetAll MResetEachZ Length Fact MinI MaxI
    AccountForEstimates AuxQubitCount CczCount TCount MeasurementCount PSSPCLayout Main Estimate ApplyToZero
    RepeatEstimates EstimateFromGates
    """.split()  # noqa: SIM905
)
"""The keywords and types, and every callable that our files use, since a definition would hide it."""


def identifier(text: str) -> str:
    """The nearest name of ASCII letters, digits and underscores that starts with a letter."""
    name = re.sub(r"\W", "_", text, flags=re.ASCII)
    return name if name[:1].isalpha() else f"r{name}"


class Names:
    """Gives each key a valid name of its own, as near as possible to the one wanted."""

    def __init__(self, reserved: Iterable[str]) -> None:
        self._taken = set(reserved)
        self._given: dict[Hashable, str] = {}
        self._last_number: dict[str, int] = {}

    def __contains__(self, key: Hashable) -> bool:
        return key in self._given

    def get(self, key: Hashable, wanted: str) -> str:
        if key not in self._given:
            name = stem = identifier(wanted)
            while name in self._taken:
                self._last_number[stem] = self._last_number.get(stem, 1) + 1
                name = f"{stem}_{self._last_number[stem]}"
            self._taken.add(name)
            self._given[key] = name
        return self._given[key]

    def register(self, name: str) -> str:
        return self.get(("register", name), name[:1].lower() + name[1:])  # OpenQASM 2 needs lower case.

    def outcome(self) -> str:
        """The variable that holds the latest measurement in the middle of a circuit."""
        return self.get("outcome", "outcome")
