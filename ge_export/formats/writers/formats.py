"""The formats, which style each gets by default, and what their consumers can load."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from ge_export.engine import count_gates
from ge_export.errors import InputError
from ge_export.formats.writers.bitcode import compact_bitcode, flat_bitcode
from ge_export.formats.writers.document import Document
from ge_export.formats.writers.measuring import measures
from ge_export.formats.writers.program import Program
from ge_export.formats.writers.qasm import compact_qasm, flat_qasm
from ge_export.formats.writers.qir import flat_qir
from ge_export.formats.writers.qir_compact import compact_qir
from ge_export.formats.writers.qsharp import compact_qsharp, flat_qsharp
from ge_export.ir import Tape
from ge_export.spec.choices import POINTERS, STYLES
from ge_export.support.checks import one_of

_QDK_LINES = 50_000
"""qdk takes up to 70 kB of memory for each line that it compiles."""
_QDK_REGISTER_QUBITS = 2**32 - 1


class Style(NamedTuple):
    """One way to write a format."""

    write: Callable[[Program, bool], Document]
    """Takes the program, and whether QIR pointers are typed."""
    readers: str
    """The tools that it is meant for."""


@dataclass(frozen=True)
class Format:
    """One row of the table of formats."""

    name: str
    suffix: str
    """What follows the circuit's name in a folder."""
    file_suffixes: tuple[str, ...]
    """The suffixes that an output file of this format may have. A format without any is a folder."""
    flat: Style
    compact: Style | None
    flat_gates: int
    """Past this many gates, the flat style is more than its usual consumers load in reasonable time."""
    if_measuring: str
    """Who cannot take a circuit that measures before its end, and what to give them."""
    compact_from: int | None = 0
    """The number of gates from which the default style is compact. None: where flat would be refused."""

    @property
    def has_compact(self) -> bool:
        return self.compact is not None

    @property
    def compact_options(self) -> str:
        return "--style compact" if self.compact else "--format qasm3,qsharp --style compact"


_UNITARY = "export with --uncompute unitary"
_QASM_MEASURING = (
    "so Qiskit can neither invert it nor make it a gate, and Braket and PennyLane do not load it; "
    f"for those, {_UNITARY}"
)
_QIR_MEASURING = (
    "so it is in the adaptive profile, which qdk's estimator and base-profile backends refuse; "
    f"give the estimator qsharp or qasm3, and for such a backend {_UNITARY}"
)
_QSHARP_MEASURING = f"so qdk does not compile it for the Base profile; choose an adaptive one, or {_UNITARY}"
_FLAT_QIR_READERS = "qirrunner, pyqir and qdk"
_COMPACT_QIR_READERS = (
    "qirrunner, pyqir and LLVM (Microsoft's estimator refuses branches in QIR: "
    "give it EstimateFromGates() of the qsharp file)"
)


def _qsharp(name: str, suffix: str, file_suffixes: tuple[str, ...]) -> Format:
    library = not file_suffixes
    flat = Style(lambda program, _: flat_qsharp(program, library), "qdk")
    compact = Style(lambda program, _: compact_qsharp(program, library), "qdk")
    return Format(name, suffix, file_suffixes, flat, compact, _QDK_LINES, _QSHARP_MEASURING)


FORMATS = {
    each.name: each
    for each in (
        Format(
            "qasm3",
            ".qasm",
            (".qasm", ".qasm3"),
            Style(lambda program, _: flat_qasm(program, 3), "Qiskit, qdk and Cirq"),
            Style(lambda program, _: compact_qasm(program), "qdk"),
            10**5,
            _QASM_MEASURING,
            compact_from=10**5 + 1,
        ),
        Format(
            "qasm2",
            "_v2.qasm",
            (".qasm", ".qasm2"),
            Style(lambda program, _: flat_qasm(program, 2), "pytket, Qiskit and Cirq"),
            None,
            10**6,
            _QASM_MEASURING,
        ),
        Format(
            "qir",
            ".ll",
            (".ll", ".qir"),
            Style(flat_qir, _FLAT_QIR_READERS),
            Style(compact_qir, _COMPACT_QIR_READERS),
            10**5,
            _QIR_MEASURING,
            compact_from=None,
        ),
        Format(
            "qir-bc",
            ".bc",
            (".bc",),
            Style(lambda program, _: flat_bitcode(program), _FLAT_QIR_READERS),
            Style(lambda program, _: compact_bitcode(program), _COMPACT_QIR_READERS),
            5 * 10**6,
            _QIR_MEASURING,
            compact_from=None,
        ),
        _qsharp("qsharp", ".qs", (".qs",)),
        _qsharp("qsharp-project", "_qsharp", ()),
    )
}


def checked_format(name: str, style: str | None, pointers: str) -> Format:
    """The format of this name, if it has that style and those pointers."""
    one_of("format", name, FORMATS)
    if style is not None:
        one_of("style", style, STYLES)
    one_of("pointers", pointers, POINTERS)
    if style == "compact" and not FORMATS[name].has_compact:
        raise InputError(f"format {name} has only the flat style. All other formats have the compact one.")
    if name == "qir-bc" and pointers == "typed":
        raise InputError("format qir-bc has only opaque pointers. Typed ones are for the text format, qir.")
    return FORMATS[name]


@dataclass(frozen=True)
class Target:
    """One program in one format and style."""

    program: Program
    format: Format
    style: str
    pointers: str

    @staticmethod
    def choose(program: Program, name: str, style: str | None = None, pointers: str = "opaque") -> "Target":
        target = Target(program, checked_format(name, style, pointers), style or "flat", pointers)
        least = target.format.compact_from
        is_large = least is not None and count_gates(program.circuit).total >= least
        return replace(target, style="compact") if not style and is_large and target.can_shrink else target

    @property
    def can_shrink(self) -> bool:
        """Whether the compact style is a way out. Gates that came from a flat file have no loops to keep."""
        taped = sum(len(node.store) for node in self.program.circuit.body if isinstance(node, Tape))
        return self.style == "flat" and self.format.has_compact and taped <= _QDK_LINES

    @property
    def _style(self) -> Style:
        return (self.style == "compact" and self.format.compact) or self.format.flat

    @property
    def readers(self) -> str:
        """The tools that this format and style is meant for."""
        return self._style.readers

    def document(self) -> Document:
        return self._style.write(self.program, self.pointers == "typed")

    def cautions(self, document: Document) -> Iterator[str]:
        """Why a consumer may fail on the file."""
        yield from filter(None, (self.unchecked, self._too_large(document)))
        if measures(self.program.circuit):
            name = self.format.name
            yield f"the {name} file measures in the middle of the circuit, {self.format.if_measuring}."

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
                f"{self.readers} can load in reasonable time and memory; "
                f"for a smaller file, use the compact style: {self.format.compact_options}."
            )
        if self.readers == "qdk" and document.lines > _QDK_LINES:
            return (
                f"compact {name} with {document.lines:,} lines is past the "
                f"{_QDK_LINES:,} or so that qdk can load in a few gigabytes; estimate needs no file."
            )
        if name == "qasm3" and any(register.size > _QDK_REGISTER_QUBITS for register in circuit.registers):
            return f"qdk loads no OpenQASM register of over {_QDK_REGISTER_QUBITS:,} qubits; use qsharp."
        return None
