"""What reading a file gives."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from ge_export.ir import Circuit
from ge_export.spec.header import Header, OracleRecord


@dataclass(frozen=True)
class Interface:
    """What a Q# file offers to its callers."""

    name: str
    """Such as "Eliminate". The gates are in the operation of this name with "WithWork" after it."""
    operations: Mapping[str, frozenset[str]]
    """Every operation of the file, with the functors that it supports: "Adj", "Ctl", both or none."""
    lone_qubits: frozenset[str] = frozenset()
    """The registers that are passed as a `Qubit`, and not as an array."""
    exports: frozenset[str] = frozenset()
    """The operations that its `export` statements name."""
    project: Path | None = None
    """The project's folder, if the file is its src/Main.qs."""


@dataclass(frozen=True)
class Imported:
    """A circuit file, as `read_file` gives it.

    >>> [file] = ge.export(ge.Spec("2", "2x2"), "small.qasm")
    >>> imported = ge.read_file(file.path)
    >>> imported.format, imported.circuit.registers[0].size, imported.violations
    ('qasm3', 4, ())
    """

    circuit: Circuit
    """Every gate of the file in order, including those that load a recorded input, but no final readout."""
    header: Header | None
    """The record of an exported elimination. None for an oracle, and for a file without a record."""
    format: str
    """One of "qasm2", "qasm3", "qir", "qir-bc" and "qsharp"."""
    measured: Sequence[int] = ()
    """The qubits whose measurements are the program's output, in output order."""
    source: str | None = field(default=None, repr=False)
    """The text of a Q# file, unless it is longer than `limits.KEPT_SOURCE_BYTES`."""
    declared: tuple[int, int] | None = None
    """The qubits and Toffolis that the `Estimate` operation of a Q# file declares."""
    declared_counts: Mapping[str, int] | None = None
    """All counts that `Estimate` declares, under the names of Q#: "AuxQubitCount", "TCount" and so on."""
    violations: Sequence[str] = ()
    """Where the file breaks the rules of its language or profile, although its gates are clear."""
    labels: Sequence[str] = field(default=(), repr=False)
    """For each output in `measured`: its bit in OpenQASM ("ok_bits[0]"), or its label in QIR ("ok_0")."""
    qubit_names: Sequence[tuple[str, int]] = field(default=(), repr=False)
    """For a file from Cirq, which merges registers: the register and index that each qubit came from."""
    reset_first: Sequence[int] = field(default=(), repr=False)
    """The qubits that the file resets before any gate touches them. These resets are not in `circuit`."""
    added_qubits: int = 0
    """The size of a last register that the file does not have: zero qubits for gates with many controls."""
    without_loading: Circuit | None = field(default=None, repr=False)
    """In Q#: the circuit's own operation, without the NOT gates of `Main`."""
    loaded: Sequence[int] | None = field(default=None, repr=False)
    """In Q#: the qubits that `Main` flips before it calls the circuit. None if there is no `Main`."""
    interface: Interface | None = None
    """In Q#: the operations that the file offers."""
    oracle: OracleRecord | None = None
    """The record of an exported oracle."""


def with_record(imported: Imported, record: Header | OracleRecord | None) -> Imported:
    """Put the record in the field for its kind."""
    return (
        replace(imported, oracle=record)
        if isinstance(record, OracleRecord)
        else replace(imported, header=record)
    )
