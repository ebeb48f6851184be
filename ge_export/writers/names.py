"""Identifiers that no consumer mistakes for a keyword or a gate."""

import re
from collections.abc import Hashable, Iterable

QASM_RESERVED = frozenset(
    """
    OPENQASM include defcalgrammar def cal defcal gate extern box let break continue if else end return for
    while in switch case default pragma input output const readonly mutable qreg qubit creg bool bit int uint
    float angle complex array void duration stretch gphase inv pow ctrl negctrl dim durationof delay reset
    measure barrier true false im opaque sizeof nop pi tau euler U CX p x y z h s sdg t tdg sx sxdg rx ry rz
    cx cy cz cp crx cry crz ch swap ccx cswap cu phase cphase id u u0 u1 u2 u3 cu1 cu3 csx rxx rzz rccx rc3x
    c3x c4x c3sqrtx arccos arcsin arctan ceiling cos exp floor log ln mod popcount rotl rotr sin sqrt tan real
    imag minimum maximum
    """.split()  # noqa: SIM905
)
QSHARP_RESERVED = frozenset(
    """
    Adj Adjoint adjoint and apply as auto body borrow Controlled controlled Ctl distribute elif else export
    fail false fixup for function if import in internal intrinsic invert is let mutable namespace new newtype
    not One open operation or PauliI PauliX PauliY PauliZ repeat return self set struct true until use while
    within Zero break continue Qubit Int Unit Result Length X Y Z H S T I M R CNOT CCNOT SWAP AND Reset Fact
    MinI MaxI Main Estimate Eliminate EliminateWithWork ApplyToZero
    """.split()  # noqa: SIM905
)


class Names:
    """Gives each key a valid name of its own, as near as possible to the one wanted."""

    def __init__(self, reserved: Iterable[str]) -> None:
        self._taken = set(reserved)
        self._given: dict[Hashable, str] = {}

    def __contains__(self, key: Hashable) -> bool:
        return key in self._given

    def get(self, key: Hashable, wanted: str) -> str:
        if key not in self._given:
            stem = re.sub(r"\W", "_", wanted, flags=re.ASCII)
            stem = stem if stem[:1].isalpha() else f"r{stem}"
            name, number = stem, 1
            while name in self._taken:
                number += 1
                name = f"{stem}_{number}"
            self._taken.add(name)
            self._given[key] = name
        return self._given[key]

    def register(self, name: str) -> str:
        return self.get(("register", name), name[:1].lower() + name[1:])  # OpenQASM 2 needs lower case.
