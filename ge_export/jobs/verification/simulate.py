"""Running a circuit file on one matrix."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ge_export.constructions import build
from ge_export.engine.simulator import SuperpositionError, run_sliced
from ge_export.engine.slicing import Bits, SlicedState, slice_states, unslice_states
from ge_export.engine.stages import stages
from ge_export.errors import InputError, LimitError, located, shown
from ge_export.formats.matrices import read_matrix
from ge_export.jobs.verification.binding import bind_readout, bind_registers
from ge_export.jobs.verification.claims import given_options
from ge_export.jobs.verification.loading import load
from ge_export.jobs.verification.values import COUNTERS, data_qubits, decode, encode
from ge_export.spec import Spec
from ge_export.spec.header import Rows
from ge_export.support.checks import one_of, whole_number
from ge_export.support.display import Displayed, Table
from ge_export.support.files import StrPath

MAX_TRACE_ENTRIES = 4096


@dataclass(frozen=True)
class Snapshot:
    """The qubits after a stage. A register that the circuit lacks is None."""

    stage: str
    """The stage that has just ended, or "input"."""
    matrix: list[list[int]]
    """The entries as integers. -1 stands for qubits that hold no element of the field."""
    ok: bool | None
    """The flag qubit."""
    work: list[int]
    """The bit of each work qubit."""
    rank: int | None = None
    """The register `rank`."""
    kernel: list[int] | None = None
    """The register `kernel`, as elements."""
    determinant: int | None = None
    """The register `determinant`."""


@dataclass(frozen=True)
class Simulation(Displayed):
    """The registers at the end of `simulate`. One that the circuit lacks is None.

    >>> [file] = ge.export(ge.Spec(5, "2x2", rank=True, determinant=True), "small.qasm")
    >>> result = ge.simulate(file.path, [[1, 2], [3, 4]])
    >>> result.rank, result.determinant, result.kernel, result.work_clean
    (2, 3, None, True)
    """

    spec: Spec
    """The options of the file's circuit. For a rank oracle, only their field, shape and flag apply."""
    matrix: list[list[int]]
    """The entries as integers. -1 stands for qubits that hold no element of the field."""
    ok: bool | None
    """The flag qubit."""
    work_clean: bool
    """Whether all work qubits ended as zero, as they do unless the file is faulty."""
    trace: tuple[Snapshot, ...] = ()
    """The input and the state after each stage, if a trace was asked for."""
    rank: int | None = None
    """The register `rank`."""
    kernel: list[int] | None = None
    """The register `kernel`, as elements."""
    determinant: int | None = None
    """The register `determinant`."""

    def __str__(self) -> str:
        """The matrix can be read back, since all other lines are comments."""
        lines = []
        for table in self._tables():
            width = max(len(str(entry)) for row in table.rows for entry in row)
            lines += [f"# {table.title}"] if self.trace else []
            lines += [" ".join(f"{entry:>{width}}" for entry in row) for row in table.rows]
            lines += [f"# {note}" for note in table.notes] + ([""] if self.trace else [])
        return "\n".join(lines)

    def _tables(self) -> list[Table]:
        traced = [_table(each.stage, each, f"work = {_work_text(each.work)}") for each in self.trace]
        return traced or [_table(str(self.spec), self)]


def _table(title: str, state: Simulation | Snapshot, *more_notes: str) -> Table:
    ok = None if state.ok is None else int(state.ok)
    values = {"ok": ok, "rank": state.rank, "kernel": state.kernel, "determinant": state.determinant}
    notes = [f"{name} = {value}" for name, value in values.items() if value is not None]
    return Table(title, [], [list(map(str, row)) for row in state.matrix], [*notes, *more_notes], 0)


def _work_text(work: list[int]) -> str:
    return "".join(map(str, work)) if len(work) <= 80 else f"{sum(work):,} of {len(work):,} qubits set"


def simulate(
    path: StrPath,
    input: object = None,
    *,
    trace: bool = False,
    max_steps: int | None = None,
    start: Mapping[str, object] | None = None,
    spec: Spec | None = None,
    **options: Any,
) -> Simulation:
    """Run a file on a matrix, or on its own input if it is a runnable program and none is given.

    `start` gives starting values other than zero to `ok`, `rank`, `kernel` or `determinant`. If another tool
    dropped the file's record, say which circuit it is: with a `spec`, or with the keywords of `Spec`.

    `trace` also records the qubits after each stage. Flat files do not mark their stages, so the trace
    comes from the circuit that the file's record names, and is refused unless both end in the same state.

    >>> [file] = ge.export(ge.Spec(5, "2x3", reduce=True, flag=True), "solve.qasm")
    >>> result = ge.simulate(file.path, [[1, 2, 3], [3, 4, 2]])
    >>> [row[-1] for row in result.matrix], result.ok
    ([1, 1], True)
    """
    runnable = load(path, given_options(spec, options), max_steps)
    if not isinstance(runnable.layout, Spec) or (trace and runnable.oracle):
        limit = "traces only eliminations" if trace else "runs only circuits on a matrix"
        raise InputError(
            f"{os.fspath(path)}: it holds an oracle, and simulate {limit}. "
            "Check it with verify, or run ge.read_file(path).circuit with ge.run."
        )
    spec, file = runnable.layout, runnable.file
    rows = None if input is None else read_matrix(input, spec.field, (spec.rows, spec.columns))
    with located(path):
        if trace and spec.rows * spec.columns > MAX_TRACE_ENTRIES:
            raise LimitError(
                f"{spec.rows}x{spec.columns} is too large to trace; the limit is {MAX_TRACE_ENTRIES} entries."
            )
        binding = bind_registers(file, spec)
        if runnable.is_program and file.header is None:
            binding = bind_readout(file, spec, binding)
        own_input = runnable.own_input(binding)
        rows = own_input if rows is None else rows
        if rows is None:
            raise InputError("it is a bare circuit, and no matrix was given. Give one with --input.")
        subject, bits = runnable.subject(binding, own_input), _starting_bits(spec, rows, start)
        state = slice_states(bits, subject.qubits)
        ending = subject.run(state, 1)
        if ending.superposed[0]:
            raise SuperpositionError("it ends in a superposition, so the file is faulty. Run verify.")
        end = _snapshot(spec, "output", state)
        snapshots = _trace(spec, bits, state) if trace else ()
    return Simulation(
        spec, end.matrix, end.ok, not any(end.work), snapshots, end.rank, end.kernel, end.determinant
    )


def _starting_bits(spec: Spec, rows: Rows, start: Mapping[str, object] | None) -> Bits:
    sizes = {name: size for name, size in spec.registers().items() if name != "matrix"}
    if not isinstance(start, Mapping | None):
        raise InputError(f"start is {shown(start)}, but must map registers to values, like {{'rank': 1}}.")
    start = start or {}
    for name in start:
        if not sizes:
            raise InputError(f"a starting value is given for {shown(name)}, but {spec} has only its matrix.")
        one_of("register", name, sizes)
    values = {"matrix": np.array([rows], object)}
    for name, size in sizes.items():
        value = start.get(name, [0] * spec.columns if name == "kernel" else 0)
        if isinstance(value, np.ndarray | np.generic):  # Also the arrays and elements of galois.
            value = value.tolist()
        if name == "kernel":
            entries = list(value) if isinstance(value, list | tuple) else []
            if len(entries) != spec.columns:
                raise InputError(
                    f"the start of kernel is {shown(value)}, but must be {spec.columns} elements."
                )
        else:
            entries = [int(value) if isinstance(value, bool) else value]
        most = (1 << size if name in COUNTERS else spec.field.order) - 1
        numbers = [whole_number(f"the start of {name}", entry, 0, most) for entry in entries]
        values[name] = np.array(numbers) if name in COUNTERS else np.array([numbers], object)
    return encode(spec, values)


def _trace(spec: Spec, bits: Bits, end: SlicedState) -> tuple[Snapshot, ...]:
    circuit = build(spec.replace(gates="toffoli"))
    state = slice_states(bits, circuit.qubits)
    snapshots = [_snapshot(spec, "input", state)]
    for stage in stages(circuit):
        run_sliced(stage.circuit, state, 1)
        snapshots.append(_snapshot(spec, str(stage), state))
    ours, files = unslice_states(state, 1)[0], unslice_states(end, 1)[0]
    size = data_qubits(spec)
    if (ours[:size] != files[:size]).any() or files[size:].any():
        raise InputError(
            "it does not act like the circuit that its record names, so it cannot be traced. Run verify."
        )
    return tuple(snapshots)


def _snapshot(spec: Spec, stage: str, state: SlicedState) -> Snapshot:
    bits = unslice_states(state, 1)[0]
    values = decode(spec, bits)
    ok = bool(values.pop("ok")) if spec.flag else None
    return Snapshot(stage, ok=ok, work=bits[data_qubits(spec) :].tolist(), **values)
