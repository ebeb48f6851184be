"""A second opinion on a Q# file, from qdk's own compiler and simulator."""

from typing import Any

import numpy as np

from ge_export.engine.slicing import Bits, SlicedState, slice_states, unslice_states
from ge_export.errors import MissingExtraError
from ge_export.jobs.verification.cases import Batch
from ge_export.jobs.verification.comparison import find_counterexample
from ge_export.jobs.verification.counterexamples import Counterexample
from ge_export.jobs.verification.loading import Runnable, loaded_qubits
from ge_export.jobs.verification.qdk_budget import affordable_runs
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
_MOST_COUNTED_STEPS = 3_000_000
_STEPS_PER_QUBIT = 20

_RUN = """
operation RunForVerify(inputs : Int[][]) : Bool[][] {{
    mutable outputs = [];
    for ones in inputs {{
        use qubits = Qubit[{qubits}];
        for index in ones {{ X(qubits[index]); }}
        {operation}({arguments});
        outputs += [Std.Convert.ResultArrayAsBoolArray(MResetEachZ(qubits))];
    }}
    outputs
}}
"""

# The control is in superposition, and interferes back to zero only if both branches have the right bits
# and the same phase. The forms without a control are run with the control at 1.
_TRY_FORM = """
operation TryForm{number}(ones : Int[], changes : Int[]) : Bool {{
    use (control, qubits) = (Qubit(), Qubit[{qubits}]);
    within {{
        {prepare}(control);
        for index in ones {{ X(qubits[index]); }}
    }} apply {{
        {call};
        for index in changes {{ CNOT(control, qubits[index]); }}
    }}
    not Std.Arrays.Any(result -> result == One, MResetEachZ([control] + qubits))
}}
"""
_FORMS = ("", "Adjoint ", "Controlled ", "Controlled Adjoint ")


class QdkCheck:
    """Compiles a file, and runs as much of it as takes a few seconds. A failure raises `QdkError`."""

    def __init__(self, runnable: Runnable, subject: Subject) -> None:
        assert runnable.file.interface is not None
        self._runnable, self._subject, self._interface = runnable, subject, runnable.file.interface
        self.has_run = False
        self.coverage = ", though too large to compile in qdk"

    def check(self, batch: Batch | None, own_input: Rows | None) -> Counterexample | None:
        """Without a batch, the file is only compiled and counted."""
        self.has_run, runs = True, 0 if batch is None else self._affordable_runs()
        with progress("Checking in qdk"):
            try:
                compiled = self._compile(whole=runs > 0)
            except MissingExtraError:
                self.coverage = "; only our own reader saw the Q#, since qdk is not installed"
                return None
            if compiled is None:
                return None
            if batch is None or not runs:
                self.coverage = "; it compiles in qdk" + (", but is too large to run there" if batch else "")
                return None
            context = compiled.context
            context.set_quantum_seed(0)
            part = batch.pick(np.random.default_rng(0).permutation(batch.count)[:runs])
            wrong = find_counterexample(
                self._runnable.layout,
                part,
                self._subject.qubits,
                lambda state: self._run(context, state, part.count),
            )
            if wrong:
                return wrong
            # Under a control, qdk makes about ten gates of each H and T.
            slowness = 2 if self._subject.is_classical else 10
            self._try_forms(
                context, part, min(part.count, _MOST_RUNS_OF_A_FORM, runs // slowness // len(_FORMS))
            )
            if own_input is not None:
                self._run_main(compiled, own_input)
        matrices = len(
            np.unique(
                unslice_states(part.before[: self._runnable.layout.registers()["matrix"]], part.count), axis=0
            )
        )
        self.coverage = f", {matrices:,} of them also in qdk's simulator"
        if own_input is not None:
            self.coverage += ", as was Main"
        return None

    def _affordable_runs(self) -> int:
        source = self._runnable.file.source
        return (
            0 if source is None or source.count("\n") > MAX_LINES else affordable_runs(self._subject.circuit)
        )

    def _compile(self, *, whole: bool) -> Compiled | None:
        """None if the file is too large."""
        source, project = self._runnable.file.source, self._interface.project
        if source is None:
            return None
        shorter = None if whole or source.count("\n") < _SHORTENED_FROM_LINES else without_repeats(source)
        if (shorter or source).count("\n") > MAX_LINES:
            return None
        compiled = compile_project(project, shorter) if project else compile_file(shorter or source)
        if shorter is None and "EstimateFromGates" in self._interface.operations:
            self._count_from_gates(compiled.context)
        return compiled

    def _count_from_gates(self, context: Any) -> None:
        ours = self._runnable.counts
        if ours.steps + _STEPS_PER_QUBIT * ours.qubits > _MOST_COUNTED_STEPS:
            return
        with qdk_errors("run EstimateFromGates"):
            theirs = context.logical_counts("EstimateFromGates()")
        due = {"numQubits": ours.qubits, "cczCount": ours.toffoli, "tCount": ours.t_count}
        for name, count in (due | {"measurementCount": ours.measurements}).items():
            if theirs[name] != count:
                raise QdkError(
                    f"EstimateFromGates gives {name} {theirs[name]:,}, but the circuit has {count:,}"
                )

    def _arguments(self, registers: int | None = None) -> str:
        positions = list(self._subject.circuit.positions().items())
        own = positions[:-1] if self._runnable.file.added_qubits else positions
        return ", ".join(
            f"qubits[{span.start}]"
            if name in self._interface.lone_qubits
            else f"qubits[{span.start}..{span.stop - 1}]"
            for name, span in own[:registers]
        )

    def _run(self, context: Any, state: SlicedState, count: int) -> None:
        operation = f"{self._interface.name}WithWork"
        inputs = [_ones(bits) for bits in unslice_states(state, count)]
        with qdk_errors(f"run {operation}"):
            context.eval(_RUN.format(qubits=len(state), operation=operation, arguments=self._arguments()))
            outputs = context.code.RunForVerify(inputs)
        state[...] = slice_states(np.array(outputs, np.uint8), len(state))

    def _try_forms(self, context: Any, batch: Batch, count: int) -> None:
        """Call the operation that allocates its own work qubits: plainly, inverted and under a control."""
        spec = self._runnable.layout
        arguments = self._arguments(len(spec.registers()))
        before, after = unslice_states(batch.before, count), unslice_states(batch.after, count)
        for number, form in enumerate(_FORMS):
            name, controlled = f"{form}{self._interface.name}", "Controlled" in form
            call = f"{name}([control], ({arguments}))" if controlled else f"{name}({arguments})"
            prepare = "H" if controlled else "X"
            with qdk_errors(f"run {name}"):
                context.eval(
                    _TRY_FORM.format(number=number, qubits=data_qubits(spec), prepare=prepare, call=call)
                )
                attempt = getattr(context.code, f"TryForm{number}")
                for start, changes in zip(
                    after if "Adjoint" in form else before, before ^ after, strict=True
                ):
                    if not attempt(_ones(start), _ones(changes)):
                        raise QdkError(f"in qdk's simulator, {name} gives wrong qubits or a wrong phase")

    def _run_main(self, compiled: Compiled, own_input: Rows) -> None:
        """Compare with our simulator's result for the circuit, which has been compared with the reference."""
        spec = self._runnable.layout
        bits = np.zeros((1, self._subject.qubits), np.uint8)
        bits[0, loaded_qubits(spec, own_input)] = 1
        state = slice_states(bits, self._subject.qubits)
        self._subject.run(state, 1)
        with qdk_errors("run Main"):
            results = compiled.run_main()
        if list(results) != unslice_states(state, 1)[0, : data_qubits(spec)].tolist():
            raise QdkError("in qdk's simulator, Main does not return the result for its input")


def _ones(bits: Bits) -> list[int]:
    return [int(index) for index in np.flatnonzero(bits)]
