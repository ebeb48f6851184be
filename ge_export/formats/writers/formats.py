"""The formats, which style each gets by default, and what their consumers can load."""

from collections.abc import Iterator
from dataclasses import dataclass

from ge_export.engine import count_gates
from ge_export.errors import InputError, not_one_of
from ge_export.formats.writers.bitcode import qir_bitcode
from ge_export.formats.writers.document import Document
from ge_export.formats.writers.measuring import measures
from ge_export.formats.writers.program import Program
from ge_export.formats.writers.qasm import compact_qasm, flat_qasm
from ge_export.formats.writers.qir import qir_text
from ge_export.formats.writers.qsharp import compact_qsharp, flat_qsharp
from ge_export.ir import Tape
from ge_export.spec.choices import POINTERS, STYLES


@dataclass(frozen=True)
class Format:
    name: str
    suffix: str
    flat_readers: str
    flat_gates: int
    """Past this many gates, the flat style is more than its usual consumers load in reasonable time."""
    advice: str
    """What to use instead, past that."""
    has_compact: bool = False


_QDK_LINES = 50_000
"""qdk takes up to 70 kB of memory for each line that it compiles."""
_COMPACT = "use the compact style"
_SMALLER = "use qasm3 or qsharp in the compact style"
FORMATS = {
    each.name: each
    for each in (
        Format("qasm3", ".qasm", "Qiskit, qdk and Cirq", 10**5, _COMPACT, has_compact=True),
        Format("qasm2", "_v2.qasm", "pytket, Qiskit and Cirq", 10**6, _SMALLER),
        Format("qir", ".ll", "qirrunner, pyqir and qdk", 10**5, f"use qir-bc, or {_SMALLER}"),
        Format("qir-bc", ".bc", "qirrunner, pyqir and qdk", 5 * 10**6, _SMALLER),
        Format("qsharp", ".qs", "qdk", _QDK_LINES, _COMPACT, has_compact=True),
        Format("qsharp-project", "_qsharp", "qdk", _QDK_LINES, _COMPACT, has_compact=True),
    )
}
_QDK_REGISTER_QUBITS = 2**32 - 1
_UNITARY = "export with --uncompute unitary"
_MEASURING_LIMITS = {
    "qasm": (
        "so Qiskit can neither invert it nor make it a gate, and Braket and PennyLane do not load it; "
        f"for those, {_UNITARY}"
    ),
    "qir": (
        "so it is in the adaptive profile, which qdk's estimator and base-profile backends refuse; "
        f"give the estimator qsharp or qasm3, and for such a backend {_UNITARY}"
    ),
    "qsharp": f"so qdk does not compile it for the Base profile; choose an adaptive one, or {_UNITARY}",
}
"""By family of formats, who cannot take a circuit that measures before its end, and what to give them."""


@dataclass(frozen=True)
class Target:
    """One program in one format and style."""

    program: Program
    format: Format
    style: str
    pointers: str

    @staticmethod
    def choose(program: Program, name: str, style: str | None = None, pointers: str = "opaque") -> "Target":
        if not isinstance(name, str) or name not in FORMATS:
            raise not_one_of("format", name, FORMATS)
        if style is not None and style not in STYLES:
            raise not_one_of("style", style, STYLES)
        if pointers not in POINTERS:
            raise not_one_of("pointers", pointers, POINTERS)
        chosen = FORMATS[name]
        if style == "compact" and not chosen.has_compact:
            raise InputError(
                f"format {name} has only the flat style. The compact one is for qasm3 and qsharp."
            )
        if name == "qir-bc" and pointers == "typed":
            raise InputError(
                "format qir-bc has only opaque pointers. Typed ones are for the text format, qir."
            )
        if style is None:
            portable = name == "qasm3" and count_gates(program.circuit).total <= chosen.flat_gates
            # Gates that came from a flat file have no loops to keep, and only the flat style is streamed.
            taped = sum(len(node.store) for node in program.circuit.body if isinstance(node, Tape))
            style = "compact" if chosen.has_compact and not portable and taped <= _QDK_LINES else "flat"
        return Target(program, chosen, style, pointers)

    @property
    def readers(self) -> str:
        """The tools that this format and style is meant for."""
        return self.format.flat_readers if self.style == "flat" else "qdk"

    def document(self) -> Document:
        name, flat = self.format.name, self.style == "flat"
        if name in ("qasm2", "qasm3"):
            return flat_qasm(self.program, int(name[-1])) if flat else compact_qasm(self.program)
        if name == "qir":
            return qir_text(self.program, typed=self.pointers == "typed")
        if name == "qir-bc":
            return qir_bitcode(self.program)
        return (flat_qsharp if flat else compact_qsharp)(self.program, library=name == "qsharp-project")

    def cautions(self, document: Document) -> Iterator[str]:
        """Why a consumer may fail on the file."""
        yield from filter(None, (self.unchecked, self._too_large(document)))
        if measures(self.program.circuit):
            name = self.format.name
            family = next(family for family in _MEASURING_LIMITS if name.startswith(family))
            yield f"the {name} file measures in the middle of the circuit, {_MEASURING_LIMITS[family]}."

    @property
    def unchecked(self) -> str | None:
        """A warning if indices go into the file unchecked."""
        if self.style == "flat" or not self.program.unchecked:
            return None
        return f"compact {self.format.name} may hold a bad index: {self.program.unchecked.rstrip('.')}."

    def _too_large(self, document: Document) -> str | None:
        circuit, name = self.program.circuit, self.format.name
        gates = count_gates(circuit).total
        if self.style == "flat" and gates > self.format.flat_gates:
            return (
                f"flat {name} with {gates:,} gates is past the {self.format.flat_gates:,} or so that "
                f"{self.readers} can load in reasonable time and memory; for them, {self.format.advice}."
            )
        if document.lines > _QDK_LINES:
            return (
                f"compact {name} with {document.lines:,} lines is past the "
                f"{_QDK_LINES:,} or so that qdk can load in a few gigabytes; estimate needs no file."
            )
        if name == "qasm3" and any(register.size > _QDK_REGISTER_QUBITS for register in circuit.registers):
            return f"qdk loads no OpenQASM register of over {_QDK_REGISTER_QUBITS:,} qubits; use qsharp."
        return None
