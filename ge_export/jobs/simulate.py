"""Running an exported file on one matrix."""

from dataclasses import dataclass

import numpy as np

from ge_export.constructions import build
from ge_export.engine.simulator import SlicedState, run_sliced, slice_states, unslice_states
from ge_export.engine.stages import stages
from ge_export.errors import InputError, LimitError, located
from ge_export.matrices import read_matrix
from ge_export.spec import Spec
from ge_export.spec.layout import from_bits, to_bits
from ge_export.support.files import StrPath
from ge_export.verification.loading import load

MAX_TRACE_ENTRIES = 4096


@dataclass(frozen=True)
class Snapshot:
    """The qubits after a stage. In `matrix`, -1 stands for qubits that hold no element of the field."""

    stage: str
    matrix: list[list[int]]
    ok: bool | None
    """None without a flag."""
    work: list[int]


@dataclass(frozen=True)
class Simulation:
    spec: Spec
    matrix: list[list[int]]
    ok: bool | None
    """None without a flag."""
    work_clean: bool
    trace: tuple[Snapshot, ...] = ()


def simulate(
    path: StrPath, input: object = None, *, trace: bool = False, max_steps: int | None = None
) -> Simulation:
    """Run a file on a matrix, or on its own input if it is a runnable program and none is given.

    `trace` also records the qubits after each stage. Flat files do not mark their stages, so the trace
    comes from the circuit that the file's record names, and is refused unless both end in the same state.
    """
    runnable = load(path, max_steps)
    spec = runnable.spec
    rows = (
        runnable.header.input if input is None else read_matrix(input, spec.field, (spec.rows, spec.columns))
    )
    with located(path):
        if rows is None:
            raise InputError("it is a bare circuit, and no matrix was given. Give one with --input.")
        if trace and spec.rows * spec.columns > MAX_TRACE_ENTRIES:
            raise LimitError(
                f"{spec.rows}x{spec.columns} is too large to trace; the limit is {MAX_TRACE_ENTRIES} entries."
            )
        bits = to_bits(spec.field, np.array([rows], object))
        state = slice_states(bits, runnable.counts.qubits)
        runnable.run(state)
        end = _snapshot(spec, "output", state)
        snapshots = _trace(spec, slice_states(bits, build(spec).qubits), end) if trace else ()
    return Simulation(spec, end.matrix, end.ok, not any(end.work), snapshots)


def _trace(spec: Spec, state: SlicedState, end: Snapshot) -> tuple[Snapshot, ...]:
    snapshots = [_snapshot(spec, "input", state)]
    for stage in stages(build(spec)):
        run_sliced(stage.circuit, state)
        snapshots.append(_snapshot(spec, str(stage), state))
    if (snapshots[-1].matrix, snapshots[-1].ok) != (end.matrix, end.ok) or any(end.work):
        raise InputError(
            "it does not act like the circuit that its record names, so it cannot be traced. Run verify."
        )
    return tuple(snapshots)


def _snapshot(spec: Spec, stage: str, state: SlicedState) -> Snapshot:
    bits, size = unslice_states(state, 1), spec.matrix_qubits
    matrix = from_bits(spec.field, bits[:, :size], spec.columns)[0].tolist()
    return Snapshot(
        stage, matrix, bool(bits[0, size]) if spec.flag else None, bits[0, size + spec.flag :].tolist()
    )
