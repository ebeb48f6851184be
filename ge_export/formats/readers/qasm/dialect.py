"""Which gates an OpenQASM file may use without defining them."""

from ge_export.errors import shown
from ge_export.formats.readers.faults import Fault
from ge_export.formats.readers.gates.library import BARRIER, LIBRARY, PLAIN, Standard
from ge_export.ir import GateKind

_INCLUDES = {2: "qelib1.inc", 3: "stdgates.inc"}
_BUILT_IN = {2: {"U", "CX"}, 3: {"U", "gphase"}}
_IN_BOTH = "x y z h s sdg t tdg id rx ry rz u1 u2 u3 cx cy cz ch ccx crz"
_INCLUDED = {
    2: set(f"{_IN_BOTH} cu1 cu3".split()),
    3: set(f"{_IN_BOTH} p sx cp crx cry cu swap cswap CX phase cphase".split()),
}
_EXTENSIONS = set("swap cswap p u sx sxdg csx cp crx cry cu rxx rzz rccx ccz c3x c4x".split())  # noqa: SIM905
"""Qiskit, Cirq, pytket and PyZX write these as if qelib1.inc had them."""
_BRAKET_NAMES = {
    "i": "id",
    "cnot": "cx",
    "ccnot": "ccx",
    "si": "sdg",
    "ti": "tdg",
    "v": "sx",
    "vi": "sxdg",
    "phaseshift": "p",
    "cphaseshift": "cp",
}
_BRAKET = {*_BRAKET_NAMES, *"x y z h s t rx ry rz cy cz swap cswap".split()}  # noqa: SIM905
"""Braket has no include, and builds these in."""
_SYNONYMS = {"CX": "cx", "U": "u3", "u": "u3", "u1": "p", "phase": "p", "cu1": "cp", "cphase": "cp"}
_SYNONYMS |= _BRAKET_NAMES


class Dialect:
    """Set `line` to that of the statement being read."""

    def __init__(self) -> None:
        self.version = 3
        self.line = 0
        self.is_included = False
        self.changes = 0
        """How often `plain_gates` may have changed."""
        self._declared: set[str] = set()
        self._undefined: dict[str, int] = {}  # Gates beyond the specification, with the line of first use.

    def include(self, name: str) -> None:
        if name != _INCLUDES[self.version]:
            raise Fault(f"cannot include {shown(name)}. Supported: {_INCLUDES[self.version]}.")
        if self.is_included or self._undefined or self._declared & _INCLUDED[self.version]:
            raise Fault(f"{name} defines gates that are already defined or used. Include it once, and first.")
        self.is_included = True
        self.changes += 1

    def declare(self, name: str) -> None:
        """Note that the file defines this name itself."""
        if self._is_specified(name):
            raise Fault(f"this redefines the standard gate {shown(name)}. Choose another name.")
        if name in self._undefined:
            raise Fault(
                f"{shown(name)} is declared after its use in line {self._undefined[name]}. Move this up."
            )
        self._declared.add(name)

    def find(self, name: str) -> Standard:
        if name == "barrier":
            return BARRIER
        if not self._is_specified(name) and name not in self._undefined:
            if name not in self._tolerated():
                raise self._unknown(name)
            self._undefined[name] = self.line
            self.changes += 1
        return LIBRARY[_SYNONYMS.get(name, name)]

    def plain_gates(self) -> dict[str, GateKind]:
        """The gates for the scanner. A gate beyond the specification is added after its first use."""
        known = [name for name in (*PLAIN, *_SYNONYMS) if self._is_specified(name) or name in self._undefined]
        meanings = {name: _SYNONYMS.get(name, name) for name in known}
        return {name: PLAIN[meaning] for name, meaning in meanings.items() if meaning in PLAIN}

    def violations(self, has_record: bool) -> list[str]:
        """A file without our record may be in the dialect of the tool that wrote it."""
        if self.is_included:
            tolerated = self.version == 2 and not has_record
        else:
            tolerated = not has_record or not self._undefined.keys().isdisjoint(_BRAKET_NAMES)
        source = (
            f"{_INCLUDES[self.version]} does not define it" if self.is_included else "nothing is included"
        )
        uses = {} if tolerated else self._undefined
        return [f"line {line}: the gate {name} is used, but {source}" for name, line in uses.items()]

    def _is_specified(self, name: str) -> bool:
        return name in _BUILT_IN[self.version] or (self.is_included and name in _INCLUDED[self.version])

    def _tolerated(self) -> set[str]:
        return _EXTENSIONS if self.is_included else _BRAKET if self.version == 3 else set()

    def _unknown(self, name: str) -> Fault:
        library = _INCLUDES[self.version]
        if not self.is_included and name in _INCLUDED[self.version] | _EXTENSIONS:
            return Fault(f'the gates are not defined, such as {name}. First include "{library}".')
        return Fault(
            f"cannot simulate {shown(name)}. Supported: the gates of {library}, "
            "and what the file has defined from them before, without recursion."
        )
