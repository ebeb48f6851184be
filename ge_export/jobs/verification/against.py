"""Checking that two circuits are equal: which of their qubits correspond, and on which inputs to run them."""

import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

from ge_export.constructions.source import resolve
from ge_export.engine.superposition import TooManyTermsError
from ge_export.errors import InputError, LimitError, located, shown
from ge_export.formats.readers import Imported, read_file
from ge_export.ir import Circuit, Role
from ge_export.jobs.verification.binding import Binding, LayoutError, bind_registers
from ge_export.jobs.verification.cases import BitCases, Cases, MatrixCases
from ge_export.jobs.verification.claims import claimed_spec
from ge_export.jobs.verification.comparison import MAX_TERMS_OF_A_CASE, Comparison, Phases
from ge_export.jobs.verification.loading import checked_counts, loaded_qubits
from ge_export.jobs.verification.oracles import SearchClaim, claim_of
from ge_export.jobs.verification.searches import markings_and_reflections
from ge_export.jobs.verification.subject import Subject
from ge_export.jobs.verification.values import BitRegisters, Layout, data_qubits
from ge_export.jobs.verification.verdict import (
    ROUTING_HINT,
    Sampling,
    Verdict,
    layout_as_mismatch,
    run_cases,
    verdict_of,
)
from ge_export.spec import Spec
from ge_export.spec.header import Header, OracleRecord
from ge_export.support.files import StrPath

_SUPERPOSED_SAMPLES = 64
"""Few, since a case that ends in a superposition takes as long as that has terms."""
_WORK_HINT = "all qubits were taken as inputs: if only the first N are, give --input-qubits N"


def verify_against(
    path: StrPath,
    against: object,
    given: Mapping[str, Any],
    inputs: int | None,
    sampling: Sampling,
    max_steps: int | None,
) -> Verdict:
    name, other = _read_other(against)
    files = read_file(path), other
    header, record = files[0].header or other.header, files[0].oracle or other.oracle
    with located(path):
        spec = claimed_spec(header, given) if header or given else None
        claim = claim_of(record) if record and not spec else None
        known = claim.layout if claim else spec
        if known and inputs:
            raise InputError("a record or the options say which qubits are inputs. Leave out input-qubits.")
        if sampling.input is not None and not claim:
            raise InputError("both circuits run on the same samples. Leave out the input.")
        whole, layout = (known or _shared_inputs(files, each) for each in (None, inputs))
        steps = checked_counts(files[0], layout, max_steps).steps
    with located(name):
        steps += checked_counts(other, layout, max_steps).steps

    def judge() -> list[str]:
        with layout_as_mismatch():
            subject, second = _side_by_side(files, whole, layout)
        qubits, samples, seed = subject.qubits, sampling.samples and max(2, sampling.samples), sampling.seed
        if isinstance(claim, SearchClaim) and record and record.part != "marking":
            with suppress(LayoutError):  # An optimiser may have broken up the layers of Hadamards.
                return _compare_parts(claim, record, (subject, second), steps, sampling)
        cases: Cases
        if spec:
            cases = MatrixCases(spec, qubits, steps, samples, seed)
        elif _ends_superposed(second):
            cases = BitCases(layout, qubits, steps, samples or _SUPERPOSED_SAMPLES, seed, always_up_to=256)
        elif claim:
            cases = claim.cases(qubits, steps, samples, seed, sampling.input)
        else:
            cases = BitCases(layout, qubits, steps, samples, seed)
        run_cases(cases, comparison := Comparison(subject, Phases.EQUAL, second))
        turn = f" up to a global {comparison.shared_eighths:.3g} pi/4" if comparison.shared_eighths else ""
        rest = ["all other qubits start at zero"] if qubits > data_qubits(layout) else []
        return [f"equal on {cases.describe()}", f"phases agree{turn}", *rest]

    hints = [] if files[0].header or files[0].oracle else [ROUTING_HINT]
    if not known and not inputs and all(len(file.circuit.registers) == 1 for file in files):
        hints.append(_WORK_HINT)
    return verdict_of(judge, path, f"against {name}", spec, hints)


def _compare_parts(
    claim: SearchClaim,
    record: OracleRecord,
    subjects: tuple[Subject, Subject],
    steps: int,
    sampling: Sampling,
) -> list[str]:
    """Two searches are equal if their markings and reflections are, which need no superposition."""
    ours, theirs = (markings_and_reflections(each, record) for each in subjects)
    qubits, seed = subjects[0].qubits, sampling.seed
    cases = (
        claim.cases(qubits, steps, sampling.samples, seed, sampling.input),
        claim.reflection_cases(qubits, seed),
    )
    for at, part in enumerate(("marking", "reflection")):
        run_cases(
            cases[at],
            *(
                Comparison(one, Phases.EQUAL, other, part=part)
                for one, other in product(ours[at], theirs[at])
            ),
        )
    return [f"the markings are equal on {cases[0].describe()}", "the reflections are equal", "phases agree"]


def _ends_superposed(subject: Subject) -> bool:
    try:
        zero = np.zeros((subject.qubits, 1), np.uint64)
        return bool(subject.run(zero, 1, max_terms=MAX_TERMS_OF_A_CASE).superposed[0])
    except TooManyTermsError as error:
        raise LimitError(f"{error} Of a search, compare the markings alone.") from error


def _read_other(other: object) -> tuple[str, Imported]:
    """Its name in messages, and its circuit."""
    if isinstance(other, str | os.PathLike):
        return os.fspath(other), read_file(other)
    if not isinstance(other, Circuit | Spec):
        raise InputError(f"against is {shown(other)}, but must be a file, a Circuit or a Spec.")
    spec, circuit = resolve(other)
    record = circuit.origin if isinstance(circuit.origin, OracleRecord) else None
    return str(spec or "the given circuit"), Imported(
        circuit, Header(spec) if spec else None, "", oracle=record
    )


def _shared_inputs(files: tuple[Imported, Imported], inputs: int | None) -> BitRegisters:
    """Without a record: the first `inputs` qubits, or else the inputs of the file that has fewer."""
    candidates = [
        {each.name: each.size for each in file.circuit.registers if each.role is not Role.ZERO and each.size}
        for file in files
    ]
    sizes = min(candidates, key=lambda each: (sum(each.values()), -len(each)))
    if inputs is not None:
        left, sizes = inputs, dict(sizes)
        for name, size in sizes.items():
            sizes[name], left = min(size, left), max(0, left - size)
        if left:
            raise InputError(f"input-qubits is {inputs:,}, but the circuits share only {inputs - left:,}.")
    if not any(sizes.values()):
        raise InputError("one of the circuits has only work qubits, so there is no input to vary.")
    return BitRegisters({name: size for name, size in sizes.items() if size})


def _side_by_side(files: tuple[Imported, Imported], whole: Layout, layout: Layout) -> list[Subject]:
    """Subjects with equally many qubits, which run on any input in place of one that a record names.

    The files are bound to the registers of `whole`, and `layout` has the first of those qubits.
    """
    bindings = [bind_registers(file, whole) for file in files]
    if files[0].circuit.qubits == files[1].circuit.qubits and not any(file.qubit_names for file in files):
        for at, file in enumerate(files):
            if len(file.circuit.registers) == 1:  # QIR keeps the order of the registers that it came from.
                bindings[at] = replace(bindings[1 - at], work_names=())
    measured = [
        np.argsort(binding.starts)[list(file.measured)] for file, binding in zip(files, bindings, strict=True)
    ]
    if all(map(len, measured)) and not np.array_equal(measured[0], measured[1]):
        raise LayoutError("the two programs measure different qubits at their ends.")
    for file, binding, who in zip(files, bindings, ("it", "the other circuit"), strict=True):
        if np.isin(binding.starts[: data_qubits(layout)], file.reset_first).any():
            raise LayoutError(f"{who} starts by resetting qubits that hold its input.")
    qubits, subjects = max(len(binding.starts) for binding in bindings), []
    loaded = next((file.header.input for file in files if file.header), None)
    for file, binding in zip(files, bindings, strict=True):
        numbers = np.append(binding.starts, np.arange(len(binding.starts), qubits))
        padded = Binding(numbers, numbers, binding.work_names if layout == whole else ())
        subjects.append(Subject(layout, file.circuit, padded, loaded_qubits(layout, loaded)))
    return subjects
