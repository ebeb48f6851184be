"""Checking a circuit file against the reference."""

import os
from dataclasses import dataclass, replace
from typing import Any

from ge_export.errors import InputError, located
from ge_export.formats.matrices import read_matrix
from ge_export.ir import routines
from ge_export.jobs.verification.binding import LayoutError, bind_readout, bind_registers
from ge_export.jobs.verification.cases import Cases
from ge_export.jobs.verification.claims import given_options
from ge_export.jobs.verification.comparison import Comparison, Phases
from ge_export.jobs.verification.counterexamples import Counterexample, matrix_text
from ge_export.jobs.verification.loading import Runnable, load, whole_number
from ge_export.jobs.verification.promises import broken_promises
from ge_export.jobs.verification.qdk_compile import QdkError
from ge_export.jobs.verification.qdk_run import QdkCheck
from ge_export.jobs.verification.subject import Subject
from ge_export.spec import Spec
from ge_export.spec.header import Rows
from ge_export.support.files import StrPath
from ge_export.support.progress import progress

MAX_SAMPLES = 10**7


@dataclass(frozen=True)
class Verdict:
    """What `verify` found. It is true if the file is right.

    >>> [file] = ge.export(ge.Spec(2, "2x2"), "small.qasm")
    >>> verdict = ge.verify(file.path)
    >>> bool(verdict), verdict.counterexample
    (True, None)
    """

    spec: Spec
    ok: bool
    summary: str
    """What was covered, or what is wrong."""
    counterexample: Counterexample | None = None

    def __bool__(self) -> bool:
        return self.ok


def verify(
    path: StrPath,
    spec: Spec | None = None,
    *,
    samples: int | None = None,
    seed: int = 0,
    max_steps: int | None = None,
    input: object = None,
    **options: Any,
) -> Verdict:
    """Re-import a file, simulate it, and compare it with plain Gaussian elimination in galois.

    Every matrix is tried if there are at most 2^16. Otherwise `samples` are drawn from `seed`: by default,
    enough to put every step's pivot in every row. `max_steps` replaces the limit on the file's size.

    If another tool dropped the file's record, say which circuit it is: with a `spec`, or with the keywords of
    `Spec`. `input` is then the matrix that a runnable program must load; by default any will do.

    >>> [file] = ge.export(ge.Spec(2, "2x2"), "small.qasm")
    >>> ge.verify(file.path).summary
    'equal to the reference on all 16 matrices; work qubits return to zero'
    >>> from pathlib import Path
    >>> lines = [line for line in file.path.read_text().splitlines() if not line.startswith("//")]
    >>> _ = Path("bare.qasm").write_text("\\n".join(lines))
    >>> ge.verify("bare.qasm", field=2, shape="2x2").ok
    True
    """
    samples = None if samples is None else whole_number("samples", samples, 1, MAX_SAMPLES)
    seed = whole_number("seed", seed, 0, 2**63)
    runnable = load(path, given_options(spec, options), max_steps)
    spec, header = runnable.spec, runnable.file.header
    rows = None if input is None else read_matrix(input, spec.field, (spec.rows, spec.columns))
    with located(path):
        if header and rows is not None and tuple(map(tuple, rows)) != header.input:
            raise InputError("the input contradicts its record. Leave it out.")
        try:
            return _judge(runnable, rows, samples, seed, os.fspath(path))
        except QdkError as error:
            return Verdict(spec, False, str(error))
        except LayoutError as error:
            if header is None:
                raise LayoutError(f"{error} Check the options.") from error
            return Verdict(spec, False, str(error).rstrip("."))


def _judge(runnable: Runnable, rows: Rows | None, samples: int | None, seed: int, name: str) -> Verdict:
    spec, file = runnable.spec, runnable.file
    binding = bind_registers(file, spec)
    if runnable.is_program:
        try:
            binding = bind_readout(file, spec, binding)
        except LayoutError as error:
            return Verdict(spec, False, str(error).rstrip("."))
    own_input = runnable.own_input(binding) if rows is None else rows
    subject = runnable.subject(binding, own_input)
    broken = next(broken_promises(runnable, binding, own_input), None)

    if samples and not subject.is_classical:
        samples = max(samples, 2)  # One phase alone says nothing.
    cases = Cases(spec, subject.qubits, runnable.counts.steps, samples, seed)
    comparison = Comparison(subject, _phases_asked(runnable), closes_hadamards=file.header is not None)
    in_qdk = QdkCheck(runnable, subject) if file.interface and not broken else None
    adjoint = _own_adjoint(subject) if in_qdk else None
    with progress(f"Verifying {name}", cases.count, "case") as advance:
        checked = 0
        for batch in cases.batches():
            wrong = comparison.check(batch)
            if not wrong and adjoint and (wrong := adjoint.check(batch.reversed())):
                wrong = replace(wrong, faults=tuple(f"in the adjoint, {fault}" for fault in wrong.faults))
            if not wrong and in_qdk and not checked:
                wrong = in_qdk.check(batch, own_input)
            if wrong:
                return Verdict(spec, False, wrong.faults[0], wrong)
            advance(cases.made - checked)
            checked = cases.made
    if broken:
        return Verdict(spec, False, broken)

    parts = [f"equal to the reference on {cases.describe()}{in_qdk.coverage if in_qdk else ''}"]
    if outputs := [name for name in spec.registers() if name not in ("matrix", "ok")]:
        parts.append(f"{', '.join(outputs)} right from zero and other starting values")
    if not subject.is_classical:
        parts.append(_phase_coverage(runnable, comparison))
    if own_input is not None and file.header is None:
        parts.append(f"it loads {matrix_text([list(row) for row in own_input], 'a matrix, not shown here')}")
    return Verdict(spec, True, "; ".join([*parts, "work qubits return to zero"]))


def _phases_asked(runnable: Runnable) -> Phases:
    if runnable.file.interface:
        return Phases.ONE
    # Optimisers drop the phase gates that stand before a program's final measurements.
    return Phases.ANY if runnable.is_program and runnable.file.header is None else Phases.EQUAL


def _own_adjoint(subject: Subject) -> Comparison | None:
    """A Q# operation may spell out its adjoint, with gates that the forward circuit never runs."""
    if all(routine.undo is None for routine in routines(subject.circuit.body)):
        return None
    return Comparison(replace(subject, circuit=subject.circuit.inverse()), Phases.ONE, closes_hadamards=True)


def _phase_coverage(runnable: Runnable, comparison: Comparison) -> str:
    if comparison.phases_differ:
        return "phases depend on the input, which its final measurements hide"
    if comparison.chose_outcomes:
        return "phases agree, with measurements giving 0 and with them giving 1"
    if count := runnable.counts.measurements:
        return f"phases agree, for both outcomes of each of {count:,} measurements"
    return "phases agree"
