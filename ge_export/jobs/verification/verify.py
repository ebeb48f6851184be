"""Checking a circuit file against the reference."""

import os
from dataclasses import replace
from functools import partial
from typing import Any

from ge_export.errors import InputError
from ge_export.formats.matrices import read_matrix
from ge_export.ir import Circuit, routines
from ge_export.jobs.verification.against import verify_against
from ge_export.jobs.verification.binding import bind_readout, bind_registers
from ge_export.jobs.verification.cases import MatrixCases
from ge_export.jobs.verification.claims import given_options
from ge_export.jobs.verification.comparison import Comparison, Phases
from ge_export.jobs.verification.counterexamples import state_text
from ge_export.jobs.verification.loading import Runnable, load
from ge_export.jobs.verification.oracles import SearchClaim
from ge_export.jobs.verification.promises import check_promises
from ge_export.jobs.verification.searches import judge_search
from ge_export.jobs.verification.verdict import (
    ROUTING_HINT,
    Sampling,
    Verdict,
    layout_as_mismatch,
    run_cases,
    verdict_of,
)
from ge_export.spec import Spec
from ge_export.spec.header import Rows
from ge_export.support.checks import whole_number
from ge_export.support.files import StrPath

__all__ = ["Verdict", "verify"]

MAX_SAMPLES = 10**7


def verify(
    path: StrPath,
    spec: Spec | None = None,
    *,
    against: StrPath | Circuit | Spec | None = None,
    samples: int | None = None,
    seed: int = 0,
    max_steps: int | None = None,
    input: object = None,
    input_qubits: int | None = None,
    **options: Any,
) -> Verdict:
    """Re-import a file, simulate it, and compare it with a plain classical reference, or with `against`.

    Every input is tried if there are at most 2^16. Otherwise `samples` are drawn from `seed`: by default,
    enough to put every step's pivot in every row. `max_steps` replaces the limit on the file's size.

    If another tool dropped the file's record, say which circuit it is: with a `spec`, or with the keywords of
    `Spec`. `input` is then the matrix that a runnable program must load; by default any will do. For a Prange
    or MinRank oracle, `input` is a solution of its instance, from which good choices are planted.

    `against` is any other file or circuit, which the file must equal up to a global phase. All qubits but
    work qubits are inputs, or else the first `input_qubits`.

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
    sampling = Sampling(samples, whole_number("seed", seed, 0, 2**63), input)
    given = given_options(spec, options)
    if against is not None:
        inputs = None if input_qubits is None else whole_number("input-qubits", input_qubits, 1)
        return verify_against(path, against, given, inputs, sampling, max_steps)
    if input_qubits is not None:
        raise InputError("input-qubits is for comparing two circuits. Give the other with --against.")
    runnable = load(path, given, max_steps)
    file, layout = runnable.file, runnable.layout
    if file.oracle and given:
        raise InputError(
            f"{os.fspath(path)}: its record names an oracle, which takes no options. Leave them out."
        )
    judge = partial(judge_search if isinstance(runnable.oracle, SearchClaim) else _judge, runnable, sampling)
    if file.oracle and runnable.oracle:
        return verdict_of(
            judge, path, f"{file.oracle.oracle} {file.oracle.part}, {runnable.oracle.title}", None, ()
        )
    assert isinstance(layout, Spec)
    rows = None if input is None else read_matrix(input, layout.field, (layout.rows, layout.columns))
    if file.header and rows not in (None, file.header.input):
        raise InputError(f"{os.fspath(path)}: the input contradicts its record. Leave it out.")
    return verdict_of(partial(judge, rows), path, str(layout), layout, () if file.header else (ROUTING_HINT,))


def _judge(runnable: Runnable, sampling: Sampling, rows: Rows | None = None) -> list[str]:
    """For an elimination or a rank oracle. `rows` is the matrix that a program must load."""
    spec, file, samples = runnable.layout, runnable.file, sampling.samples
    assert isinstance(spec, Spec)
    has_record = bool(file.header or file.oracle)
    with layout_as_mismatch(has_record):
        binding = bind_registers(file, spec)
    phases = Phases.ONE if file.interface else Phases.EQUAL
    if runnable.is_program:
        with layout_as_mismatch():
            binding = bind_readout(file, spec, binding)
        if not has_record and not file.interface:
            phases = Phases.ANY  # Optimisers drop the phase gates that stand before the final measurements.
    own_input = rows or runnable.own_input(binding)
    subject = runnable.subject(binding, own_input)

    if samples and not subject.is_classical:
        samples = max(samples, 2)  # One phase alone says nothing.
    sizes = subject.qubits, runnable.counts.steps, samples, sampling.seed
    cases = runnable.oracle.cases(*sizes, sampling.input) if runnable.oracle else MatrixCases(spec, *sizes)
    comparison = Comparison(subject, phases, closes_hadamards=has_record)
    batch = run_cases(
        cases, comparison, *_own_adjoint(comparison) if file.interface and not file.violations else ()
    )
    in_qdk = check_promises(runnable, subject, own_input, batch)

    parts = [f"equal to the reference on {cases.describe()}{in_qdk}"]
    if outputs := [name for name in spec.registers() if name not in ("matrix", "ok")]:
        parts.append(f"{', '.join(outputs)} right from zero and other starting values")
    if not subject.is_classical:
        parts.append(_phase_coverage(runnable, comparison))
    if own_input is not None and not has_record:
        parts.append(f"it loads {state_text([list(row) for row in own_input], 'a matrix, not shown here')}")
    return [*parts, "work qubits return to zero"]


def _own_adjoint(forward: Comparison) -> list[Comparison]:
    """A Q# operation may spell out its adjoint, with gates that the forward circuit never runs."""
    circuit = forward.subject.circuit
    if all(routine.undo is None for routine in routines(circuit.body)):
        return []
    return [
        replace(
            forward,
            subject=replace(forward.subject, circuit=circuit.inverse()),
            part="adjoint",
            is_inverse=True,
        )
    ]


def _phase_coverage(runnable: Runnable, comparison: Comparison) -> str:
    if comparison.phases_differ:
        return "phases depend on the input, which its final measurements hide"
    if comparison.chose_outcomes:
        return "phases agree, with measurements giving 0 and with them giving 1"
    if count := runnable.counts.measurements:
        return f"phases agree, for both outcomes of each of {count:,} measurements"
    return "phases agree"
