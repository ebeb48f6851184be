"""Checking an exported file against the reference."""

import os
from dataclasses import dataclass

import numpy as np

from ge_export.errors import InputError, located, shown
from ge_export.spec import Spec
from ge_export.support.files import StrPath
from ge_export.support.progress import progress
from ge_export.verification.cases import Batch, Cases
from ge_export.verification.comparison import Counterexample, find_counterexample
from ge_export.verification.loading import Runnable, load
from ge_export.verification.qdk_run import affordable_runs, run_in_qdk

MAX_SAMPLES = 10**7


@dataclass(frozen=True)
class Verdict:
    spec: Spec
    ok: bool
    summary: str
    """What was covered, or what is wrong."""
    counterexample: Counterexample | None = None

    def __bool__(self) -> bool:
        return self.ok


def verify(
    path: StrPath, *, samples: int | None = None, seed: int = 0, max_steps: int | None = None
) -> Verdict:
    """Re-import a file, simulate it, and compare it with plain Gaussian elimination in galois.

    Every matrix is tried if there are at most 2^16. Otherwise `samples` are drawn from `seed`: by default,
    enough to put every step's pivot in every row. `max_steps` replaces the limit on the file's size.
    """
    for name, value, least, most in (
        ("samples", 1 if samples is None else samples, 1, MAX_SAMPLES),
        ("seed", seed, 0, 2**63),
    ):
        if not isinstance(value, int) or not least <= value <= most:
            raise InputError(
                f"{name} is {shown(value)}, but must be a whole number from {least} to {most:,}."
            )
    runnable = load(path, max_steps)
    spec, counts = runnable.spec, runnable.counts
    cases = Cases(spec, counts.qubits, counts.steps, samples, seed)
    in_qdk = ""
    with located(path), progress(f"Verifying {os.fspath(path)}", cases.total, "matrix") as advance:
        for batch in cases.batches():
            wrong = find_counterexample(spec, batch, counts.qubits, runnable.run)
            if not wrong and runnable.file.format == "qsharp" and not in_qdk:
                wrong, in_qdk = _check_in_qdk(runnable, batch)
            if wrong:
                return Verdict(spec, False, wrong.faults[0], wrong)
            advance(len(batch.inputs))
    if fault := _fault_around_circuit(runnable):
        return Verdict(spec, False, fault)
    return Verdict(
        spec, True, f"equal to the reference on {cases.describe()}{in_qdk}; work qubits return to zero"
    )


def _check_in_qdk(runnable: Runnable, batch: Batch) -> tuple[Counterexample | None, str]:
    count = min(affordable_runs(runnable), len(batch.inputs))
    if not count:
        return None, ", though too large to run in qdk's simulator as well"
    chosen = np.random.default_rng(0).permutation(len(batch.inputs))[:count]
    part = Batch(*(array[chosen] for array in vars(batch).values()))
    wrong = find_counterexample(
        runnable.spec, part, runnable.counts.qubits, lambda state: run_in_qdk(runnable, state, count)
    )
    return wrong, f", {count:,} of them also in qdk's simulator"


def _fault_around_circuit(runnable: Runnable) -> str | None:
    spec, file, counts = runnable.spec, runnable.file, runnable.counts
    if runnable.header.input is not None and list(file.measured) != list(
        range(spec.matrix_qubits + spec.flag)
    ):
        return f"the program does not measure matrix{' and then ok' * spec.flag}, in order"
    actual = counts.qubits, counts.toffoli
    if file.declared not in (None, actual):
        return f"Estimate declares {file.declared} qubits and Toffolis, but the gates are {actual}"
    return None
