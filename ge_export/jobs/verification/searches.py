"""Checking the marking, the iteration or the whole search of a Prange or MinRank oracle."""

import hashlib
from bisect import bisect_left
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ge_export.engine import count_gates, gate_chunks
from ge_export.ir import Circuit, GateKind, Tape
from ge_export.ir.tape import GateStore
from ge_export.jobs.verification.binding import LayoutError, bind_registers
from ge_export.jobs.verification.comparison import Comparison, Phases
from ge_export.jobs.verification.loading import (
    Runnable,
)
from ge_export.jobs.verification.oracles import SearchClaim
from ge_export.jobs.verification.promises import check_promises
from ge_export.jobs.verification.subject import Subject
from ge_export.jobs.verification.verdict import Sampling, layout_as_mismatch, run_cases
from ge_export.spec.header import OracleRecord


def judge_search(runnable: Runnable, sampling: Sampling) -> list[str]:
    claim, file = runnable.oracle, runnable.file
    assert isinstance(claim, SearchClaim) and file.oracle
    with layout_as_mismatch():
        subject = runnable.subject(bind_registers(file, claim.layout), None)
        markings, reflections = markings_and_reflections(subject, file.oracle)
    steps = runnable.counts.steps // max(1, file.oracle.iterations)
    cases = claim.cases(subject.qubits, steps, sampling.samples, sampling.seed, sampling.input)
    phases = Phases.ONE if file.interface and not reflections else Phases.EQUAL
    phases = phases if claim.reference.knows_signs else Phases.ANY
    run_cases(cases, *(Comparison(each, phases, closes_hadamards=True, part="marking") for each in markings))
    if reflections:
        comparisons = (
            Comparison(each, Phases.EQUAL, closes_hadamards=True, part="reflection") for each in reflections
        )
        run_cases(claim.reflection_cases(subject.qubits, sampling.seed), *comparisons)
    in_qdk = check_promises(runnable, subject, None)

    if not markings:
        return ["it is the uniform superposition alone"]
    covered = [f"equal to the reference on {cases.describe()}, of which {cases.marked_count:,} are marked"]
    if not claim.reference.knows_signs:
        covered = [f"it keeps {cases.describe()}"]
    if not claim.reference.solution_length and not cases.marked_count:
        covered.append("it was built without an instance, so the sign of a good choice is NOT checked")
    elif not cases.marked_count and not cases.exhaustive:
        remedy = (
            "give a solution with --input"
            if sampling.input is None
            else "the given solution has none in this run"
        )
        covered.append(f"no good choice was found, so its sign is NOT checked: {remedy}")
    if reflections:
        covered.append("the reflection is about the uniform superposition")
    return [*covered, f"work qubits return to zero{in_qdk}"]


def markings_and_reflections(subject: Subject, record: OracleRecord) -> tuple[list[Subject], list[Subject]]:
    """Cut a search at its layers of Hadamards, which would spread one basis state over all choices.

    An iteration is a marking, a layer, the inside of the reflection, and a layer. A search opens with one
    more layer. Parts with the same gates are given once.
    """
    if record.part == "marking":
        return [subject], []
    choice = subject.binding.starts[: subject.layout.registers()["choice"]]
    starts, opens = _hadamard_layers(subject.circuit, choice), record.part == "search"
    due = 2 * record.iterations + 1 if opens else 2
    spans = list(
        zip([0, *(starts + len(choice))], [*starts, count_gates(subject.circuit).total], strict=True)
    )
    if len(starts) != due:
        raise LayoutError(
            f"it has {len(starts)} layers of Hadamards on all of choice, and should have {due}."
        )
    if any(start < stop for start, stop in [spans.pop(), *([spans.pop(0)] if opens else [])]):
        raise LayoutError("it has gates outside its markings and reflections.")
    markings, reflections = (
        [
            replace(subject, circuit=part)
            for part in dict(_part(subject.circuit, *span) for span in own).values()
        ]
        for own in (spans[::2], spans[1::2])
    )
    return markings, reflections


def _hadamard_layers(circuit: Circuit, qubits: NDArray[np.intp]) -> NDArray[np.intp]:
    """The number of the first gate of each run of Hadamards on all these qubits, in order or backwards."""
    places, targets, done = [], [], 0
    for gates in gate_chunks(circuit, "Finding the reflection"):
        rows = np.flatnonzero(gates[:, 0] == GateKind.H)
        rows = rows[np.isin(gates[rows, 1], qubits)]
        places += (done + rows).tolist()
        targets += gates[rows, 1].tolist()
        done += len(gates)
    layers, size, at, starts = (qubits.tolist(), qubits[::-1].tolist()), len(qubits), 0, []
    while at + size <= len(places):
        is_layer = places[at + size - 1] - places[at] < size and targets[at : at + size] in layers
        starts += [places[at]] if is_layer else []
        at += size if is_layer else 1
    return np.array(starts, np.intp)


def _part(circuit: Circuit, start: int, stop: int) -> tuple[bytes, Circuit]:
    """A digest of the gates with these numbers, and a circuit of them."""

    def gates_in_first(nodes: int) -> int:
        return count_gates(Circuit(circuit.registers, circuit.body[:nodes])).total

    # The marking of an iteration keeps its loops if it can, since its gates could fill the disk.
    if (
        start == 0
        and gates_in_first(nodes := bisect_left(range(len(circuit.body)), stop, key=gates_in_first)) == stop
    ):
        return b"", Circuit(circuit.registers, circuit.body[:nodes])
    store, digest, done = GateStore(), hashlib.sha256(), 0
    for gates in gate_chunks(circuit, "Finding the reflection"):
        if len(own := gates[max(0, start - done) : stop - done]):
            store.append(own)
            digest.update(own.tobytes())
        if (done := done + len(gates)) >= stop:
            break
    return digest.digest(), Circuit(circuit.registers, (Tape(store),))
