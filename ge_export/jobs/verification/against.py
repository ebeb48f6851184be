"""Checking that two circuits are equal: which of their qubits correspond, and on which inputs to run them."""

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ge_export.constructions.source import resolve
from ge_export.errors import InputError, located, shown
from ge_export.formats.readers import Imported, read_file
from ge_export.ir import Circuit, Role
from ge_export.jobs.verification.binding import Binding, LayoutError, bind_registers
from ge_export.jobs.verification.cases import BitCases, Cases, MatrixCases
from ge_export.jobs.verification.claims import claimed_spec
from ge_export.jobs.verification.comparison import Comparison, Phases
from ge_export.jobs.verification.loading import (
    checked_counts,
    loaded_qubits,
)
from ge_export.jobs.verification.oracles import SearchClaim, claim_of
from ge_export.jobs.verification.subject import Subject
from ge_export.jobs.verification.values import BitRegisters, Layout, data_qubits
from ge_export.jobs.verification.verdict import (
    ROUTING_HINT,
    Sampling,
    Verdict,
    filled_in,
    layout_as_mismatch,
    run_cases,
)
from ge_export.spec import Spec
from ge_export.spec.header import Header
from ge_export.support.files import StrPath

_SUPERPOSED_SAMPLES = 64
_WORK_HINT = (
    "all qubits were taken as inputs: if all but the first N must start at zero, give --input-qubits N"
)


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
    header = next(filter(None, (file.header for file in files)), None)
    record = None if header or given else next(filter(None, (file.oracle for file in files)), None)
    with located(path):
        claim = record and claim_of(record)
        known = claim.layout if claim else claimed_spec(header, given) if header or given else None
        if known and inputs:
            raise InputError("a record or the options say which qubits are inputs. Leave out input-qubits.")
        if sampling.input is not None and not isinstance(claim, SearchClaim):
            raise InputError(
                "both circuits run on the same inputs, so none can be given. Leave out the input."
            )
        whole, layout = (known or _shared_inputs(files, each) for each in (None, inputs))
    steps = 0
    for file, where in zip(files, (path, name), strict=True):
        with located(where):
            steps += checked_counts(
                file, BitRegisters({}) if record or not known else layout, max_steps
            ).steps

    def judge() -> list[str]:
        with layout_as_mismatch():
            subject, second = _side_by_side(files, whole, layout)
        sizes = subject.qubits, steps, sampling.samples, sampling.seed
        cases: Cases
        if isinstance(layout, Spec) and not claim:
            cases = MatrixCases(
                layout,
                subject.qubits,
                steps,
                max(2, sampling.samples) if sampling.samples else None,
                sampling.seed,
            )
        elif second.run(np.zeros((subject.qubits, 1), np.uint64), 1).superposed[0]:
            few = (
                sampling.samples or _SUPERPOSED_SAMPLES
            )  # Each takes as long as its superposition has terms.
            cases = BitCases(
                layout, subject.qubits, steps, few, sampling.seed, always_up_to=4 * _SUPERPOSED_SAMPLES
            )
        else:
            cases = claim.cases(*sizes, sampling.input) if claim else BitCases(layout, *sizes)
        comparison = Comparison(subject, Phases.EQUAL, second)
        run_cases(cases, comparison.check)
        turn = comparison.shared_eighths
        covered = [
            f"equal on {cases.describe()}",
            f"phases agree{f' up to a global {turn:.3g} pi/4' if turn else ''}",
        ]
        if subject.qubits > data_qubits(layout):
            covered.append("all other qubits start at zero")
        return covered

    hints = [] if files[0].header or files[0].oracle else [ROUTING_HINT]
    if (
        data_qubits(layout) == min(file.circuit.qubits for file in files)
        and all(len(file.circuit.registers) == 1 for file in files)
        and not known
    ):
        hints.append(_WORK_HINT)
    spec = layout if isinstance(layout, Spec) and not claim else None
    return filled_in(Verdict(spec, False, "", None, os.fspath(path), f"against {name}", tuple(hints)), judge)


def _read_other(other: object) -> tuple[str, Imported]:
    """Its name in messages, and its circuit."""
    if isinstance(other, str | os.PathLike):
        return os.fspath(other), read_file(other)
    if not isinstance(other, Circuit | Spec):
        raise InputError(f"against is {shown(other)}, but must be a file, a Circuit or a Spec.")
    spec, circuit = resolve(other)
    return str(spec or "the given circuit"), Imported(circuit, Header(spec) if spec else None, "")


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
    for at, file in enumerate(files):
        # QIR has no registers, but keeps the order of those that it was written from.
        if (
            len(file.circuit.registers) == 1
            and file.circuit.qubits == files[1 - at].circuit.qubits
            and not file.qubit_names
            and not files[1 - at].qubit_names
        ):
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
        subject = Subject(
            layout, file.circuit, Binding(numbers, numbers, binding.work_names if layout == whole else ())
        )
        subjects.append(replace(subject, loaded=loaded_qubits(layout, loaded)))
    return subjects
