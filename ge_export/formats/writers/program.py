"""What goes into a file: a circuit, and what is said and done around it."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ge_export.errors import InputError, shown
from ge_export.ir import Circuit, GateKind, Register, Role
from ge_export.ir.gates import GateArray
from ge_export.spec import Spec
from ge_export.spec.header import END_MARKER, MARKER, Header, OracleRecord
from ge_export.spec.layout import to_bits
from ge_export.support.checks import one_of

MAX_NAME_LENGTH = 100


@dataclass(frozen=True)
class Program:
    """A circuit of the user's own has no header. With an input in the header, or `measure`, it is runnable.

    `name`, `measure` and `notes` have passed the checks below.
    """

    circuit: Circuit
    header: Header | None = None
    name: str | None = None
    measure: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    oracle: OracleRecord | None = None

    @property
    def record(self) -> Header | OracleRecord | None:
        return self.header or self.oracle

    @property
    def registers(self) -> list[Register]:
        """Those that have qubits. Most consumers refuse an empty register."""
        return [register for register in self.circuit.registers if register.size]

    @property
    def visible(self) -> list[Register]:
        """The registers that are not scratch."""
        return [register for register in self.registers if register.role is not Role.ZERO]

    @property
    def measured(self) -> list[Register]:
        """The registers that are read out at the end, in order."""
        if self.header is not None and self.header.input is not None:
            return self.visible
        by_name = {register.name: register for register in self.registers}
        return [by_name[name] for name in self.measure]

    def preparation(self) -> GateArray:
        """The NOT gates that load the input into the first register."""
        if self.header is None or self.header.input is None:
            return np.empty((0, 4), np.int32)
        ones = np.flatnonzero(to_bits(self.header.spec.field, np.array([self.header.input], object)))
        return np.stack([np.full_like(ones, GateKind.X), ones, ones, ones], axis=1).astype(np.int32)

    def comments(self, prefix: str, *, compact: bool = False) -> str:
        """The opening comment."""
        lines = [] if self.name is None else [f"Circuit: {self.name}"]
        if self.header is not None:
            lines += [f"Gaussian elimination: {self.header.spec}", *self.layout()]
        lines += self.notes
        if compact and self.unchecked:
            lines.append(f"Not checked: {self.unchecked}")
        if self.record is not None:
            lines.append(f"{MARKER} {self.record.to_json()}")
        return "".join(f"{prefix} {line}".rstrip() + "\n" for line in lines)

    @property
    def unchecked(self) -> str | None:
        """Why a user's circuit may hold a bad index. Only unrolling its gates would tell."""
        reason = self.circuit.unchecked if self.header is None else None
        return reason and one_line(reason)

    def layout(self) -> list[str]:
        """Sentences that say what each register holds."""
        return [] if self.header is None else _layout(self.header.spec, {each.name for each in self.visible})


def _layout(spec: Spec, registers: set[str]) -> list[str]:
    field = spec.field
    lines = [f"Entry (i, k) is qubit {spec.columns} i + k of matrix."]
    if field.bits > 1:
        order = "lowest power of x and lowest bit" if field.degree > 1 else "lowest bit"
        start = f"{field.bits} ({spec.columns} i + k)"
        lines = [f"Entry (i, k) is the {field.bits} qubits of matrix from {start} on, {order} first."]
    outputs = {
        "ok": "ok is flipped if every pivot is found.",
        "rank": "rank gains the rank of the matrix, as a binary number with its lowest bit first.",
        "kernel": "kernel gains a vector x with A x = 0, laid out like a row, and not 0 if there is one.",
        "determinant": "determinant gains the determinant, laid out like an entry.",
    }
    return lines + [sentence for name, sentence in outputs.items() if name in registers]


def one_line(text: str) -> str:
    """The text as it can stand in a line comment."""
    line = " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())
    return f'"{line}"' if _is_marker(line) else line


def _is_marker(comment: str) -> bool:
    text = comment.lstrip("/; ").rstrip()
    return text.startswith(MARKER) or text == END_MARKER


def checked_name(name: object) -> str | None:
    if name is not None and not (
        isinstance(name, str) and name.strip() and name.isprintable() and len(name) <= MAX_NAME_LENGTH
    ):
        raise InputError(
            f"name is {shown(name)}, but must be one line of 1 to {MAX_NAME_LENGTH} printable characters, "
            "such as 'Oracle'."
        )
    return name


def checked_measure(measure: object, circuit: Circuit) -> tuple[str, ...]:
    names = _strings(measure, "measure", "the name of a register, or a list of them")
    allowed = [register.name for register in circuit.registers if register.size]
    for name in names:
        one_of("register to measure", name, allowed)
    if len(set(names)) < len(names):
        raise InputError(f"measure is {shown(measure)}, but may name each register only once.")
    return names


def checked_notes(notes: object) -> tuple[str, ...]:
    texts = _strings(notes, "notes", "a string, or a list of them")
    lines = tuple(line.expandtabs(4) for text in texts for line in text.splitlines() or [""])
    for line in lines:
        if not line.isprintable():
            raise InputError(f"the note {shown(line)} holds a control character. Only printable text fits.")
        if _is_marker(line):
            raise InputError(f"the note {shown(line)} would be read as our own marker. Start it otherwise.")
    return lines


def _strings(given: object, option: str, allowed: str) -> tuple[str, ...]:
    if given is None or isinstance(given, str):
        return () if given is None else (given,)
    # A set has no order of its own, so it would give another file in each run.
    if isinstance(given, Iterable) and not isinstance(given, set | frozenset):
        texts = tuple(given)
        if all(isinstance(text, str) for text in texts):
            return texts
    raise InputError(f"{option} is {shown(given)}, but must be {allowed}.")
