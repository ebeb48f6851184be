"""Running a Q# export in qdk's own simulator."""

import re

import numpy as np

from ge_export.engine.simulator import SlicedState, slice_states, unslice_states
from ge_export.errors import InputError
from ge_export.support.packages import import_qdk
from ge_export.verification.loading import Runnable

# qdk runs about a million steps a second, and takes up to 70 kB of memory for each line that it compiles.
_STEP_BUDGET = 2_000_000
_STEPS_PER_QUBIT = 20
_MAX_QUBITS = 5_000
_MAX_LINES = 20_000

# A project's export statement is not allowed outside a project.
_EXPORT = re.compile(r"^[ \t]*export\s[\w\s,.]*;", re.MULTILINE)
_DRIVER = """
operation RunForVerify(inputs : Int[][]) : Bool[][] {{
    mutable outputs = [];
    for ones in inputs {{
        use qubits = Qubit[{qubits}];
        for index in ones {{ X(qubits[index]); }}
        EliminateWithWork({arguments});
        outputs += [Std.Convert.ResultArrayAsBoolArray(MResetEachZ(qubits))];
    }}
    outputs
}}
"""


def affordable_runs(runnable: Runnable) -> int:
    """How many inputs qdk can run in a few seconds."""
    source, counts = runnable.file.source, runnable.counts
    if source is None or source.count("\n") > _MAX_LINES or counts.qubits > _MAX_QUBITS:
        return 0
    return _STEP_BUDGET // (counts.steps + _STEPS_PER_QUBIT * counts.qubits)


def run_in_qdk(runnable: Runnable, state: SlicedState, count: int) -> None:
    """Apply `EliminateWithWork` to the first `count` states, in place."""
    qdk, circuit = import_qdk("qdk"), runnable.file.circuit
    flag = runnable.spec.matrix_qubits if runnable.spec.flag else None
    arguments = [
        f"qubits[{flag}]" if span.start == flag else f"qubits[{span.start}..{span.stop - 1}]"
        for span in circuit.positions().values()
    ]
    inputs = [np.flatnonzero(bits).tolist() for bits in unslice_states(state, count)]
    context = qdk.Context()  # Not the global interpreter, which belongs to our caller.
    try:
        context.eval(_EXPORT.sub("", runnable.file.source or ""))
        context.eval(_DRIVER.format(qubits=circuit.qubits, arguments=", ".join(arguments)))
        outputs = context.code.RunForVerify(inputs)
    except import_qdk("qdk.qsharp").QSharpError as error:
        raise InputError(f"qdk cannot run it: {' '.join(str(error).split())[:300]}") from error
    state[...] = slice_states(np.array(outputs, np.uint8), circuit.qubits)
