"""A second opinion on a Q# file, from qdk's own compiler and simulator."""

from typing import Any

import numpy as np

from ge_export.engine import GateCounts
from ge_export.engine.slicing import unslice_states
from ge_export.errors import MissingExtraError
from ge_export.formats.readers.imported import Interface
from ge_export.jobs.verification.cases import Batch
from ge_export.jobs.verification.loading import Runnable, loaded_qubits
from ge_export.jobs.verification.qdk_budget import affordable_runs, can_count
from ge_export.jobs.verification.qdk_compile import (
    MAX_LINES,
    Compiled,
    QdkError,
    compile_file,
    compile_project,
    qdk_errors,
    without_repeats,
)
from ge_export.jobs.verification.subject import Subject
from ge_export.jobs.verification.values import data_qubits
from ge_export.spec.header import Rows
from ge_export.support.progress import progress

_MOST_RUNS_OF_A_FORM = 4
_SHORTENED_FROM_LINES = 1000

# The control is in superposition, and interferes back to zero only if both branches have the right bits
# and the same phase. The forms without a control are run with the control at 1.
_TRY_FORM = """
operation TryForm{number}(starts : Int[][], changes : Int[][]) : Bool {{
    for case in 0..Length(starts) - 1 {{
        use (control, qubits) = (Qubit(), Qubit[{qubits}]);
        within {{
            {prepare}(control);
            for index in starts[case] {{ X(qubits[index]); }}
        }} apply {{
            {call};
            for index in changes[case] {{ CNOT(control, qubits[index]); }}
        }}
        if Std.Arrays.Any(result -> result == One, MResetEachZ([control] + qubits)) {{ return false; }}
    }}
    true
}}
"""
_FORMS = ("", "Adjoint ", "Controlled ", "Controlled Adjoint ")


def check_in_qdk(runnable: Runnable, subject: Subject, batch: Batch | None, own_input: Rows | None) -> str:
    """Compile a Q# file, and run as much of the batch as takes a few seconds. A failure raises `QdkError`.

    Returns what was covered, as the end of a sentence.
    """
    file = runnable.file
    if file.interface is None:
        return ""
    source, project = file.source or "", file.interface.project
    runs = affordable_runs(subject.circuit) if batch and source.count("\n") <= MAX_LINES else 0
    is_whole = runs > 0 or source.count("\n") < _SHORTENED_FROM_LINES
    source = source if is_whole else without_repeats(source)
    if not source or source.count("\n") > MAX_LINES:
        return ", though too large to compile in qdk"
    with progress("Checking in qdk"):
        try:
            compiled = (
                compile_project(project, None if is_whole else source) if project else compile_file(source)
            )
        except MissingExtraError:
            return "; only our own reader saw the Q#, since qdk is not installed"
        if is_whole and "EstimateFromGates" in file.interface.operations and can_count(runnable.counts):
            _count_from_gates(compiled.context, runnable.counts)
        if batch is None or not runs:
            return "; it compiles in qdk" + (", but is too large to run there" if batch else "")
        part = batch.pick(np.random.default_rng(0).permutation(batch.count)[:runs])
        # Under a control, qdk makes about ten gates of each H and T.
        few = min(_MOST_RUNS_OF_A_FORM, runs // (2 if subject.is_classical else 10) // len(_FORMS))
        _try_forms(compiled.context, file.interface, subject, part, few)
        if own_input is not None:
            _run_main(compiled, subject, own_input)
    matrices = np.unique(
        unslice_states(part.before[: subject.layout.registers()["matrix"]], part.count), axis=0
    )
    return (
        f", {len(matrices):,} of them also in qdk's simulator{'' if own_input is None else ', as was Main'}"
    )


def _count_from_gates(context: Any, ours: GateCounts) -> None:
    with qdk_errors("run EstimateFromGates"):
        theirs = context.logical_counts("EstimateFromGates()")
    due = {"numQubits": ours.qubits, "cczCount": ours.toffoli, "tCount": ours.t_count}
    for name, count in (due | {"measurementCount": ours.measurements}).items():
        if theirs[name] != count:
            raise QdkError(f"EstimateFromGates gives {name} {theirs[name]:,}, but the circuit has {count:,}")


def _try_forms(context: Any, interface: Interface, subject: Subject, batch: Batch, few: int) -> None:
    """Call the operation that allocates its own work qubits: on all cases, and in its other forms on few."""
    registers = list(subject.circuit.positions().items())[: len(subject.layout.registers())]
    arguments = ", ".join(
        f"qubits[{span.start}]" if name in interface.lone_qubits else f"qubits[{span.start}..{span.stop - 1}]"
        for name, span in registers
    )
    before, after = unslice_states(batch.before, batch.count), unslice_states(batch.after, batch.count)
    context.set_quantum_seed(0)
    for number, form in enumerate(_FORMS):
        name, controlled = f"{form}{interface.name}", "Controlled" in form
        call = f"{name}([control], ({arguments}))" if controlled else f"{name}({arguments})"
        sides = (after if "Adjoint" in form else before), before ^ after
        ones = ([np.flatnonzero(bits).tolist() for bits in side[: few if form else None]] for side in sides)
        with qdk_errors(f"run {name}"):
            prepare = "H" if controlled else "X"
            context.eval(_TRY_FORM.format(number=number, qubits=before.shape[1], prepare=prepare, call=call))
            if not getattr(context.code, f"TryForm{number}")(*ones):
                raise QdkError(f"in qdk's simulator, {name} gives wrong qubits or a wrong phase")


def _run_main(compiled: Compiled, subject: Subject, own_input: Rows) -> None:
    """Compare with our simulator's result for the circuit, which has been compared with the reference."""
    state = np.zeros((subject.qubits, 1), np.uint64)
    state[loaded_qubits(subject.layout, own_input)] = 1
    subject.run(state, 1)
    with qdk_errors("run Main"):
        results = compiled.run_main()
    if list(results) != unslice_states(state, 1)[0, : data_qubits(subject.layout)].tolist():
        raise QdkError("in qdk's simulator, Main does not return the result for its input")
