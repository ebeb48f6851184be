"""What a file must keep besides the action of its circuit: its language's rules, and the manual's word."""

from collections.abc import Iterator

import numpy as np

from ge_export.formats.readers.imported import Interface
from ge_export.ir import GateKind
from ge_export.jobs.verification.binding import Binding
from ge_export.jobs.verification.cases import Batch
from ge_export.jobs.verification.loading import Runnable, loaded_qubits
from ge_export.jobs.verification.qdk_run import check_in_qdk
from ge_export.jobs.verification.subject import Subject
from ge_export.jobs.verification.values import data_qubits
from ge_export.jobs.verification.verdict import MismatchError
from ge_export.spec import Spec
from ge_export.spec.header import Rows


def check_promises(
    runnable: Runnable, subject: Subject, own_input: Rows | None, batch: Batch | None = None
) -> str:
    """Raises `MismatchError` for the first broken one, and then asks qdk. Returns what qdk has covered."""
    if broken := next(_broken_promises(runnable, subject.binding, own_input), None):
        raise MismatchError(broken)
    return check_in_qdk(runnable, subject, batch, own_input)


def _broken_promises(runnable: Runnable, binding: Binding, own_input: Rows | None) -> Iterator[str]:
    file, spec, gates = runnable.file, runnable.layout, runnable.counts.gates
    yield from file.violations
    if file.oracle and runnable.counts.elementary < file.oracle.gates:
        # Some gates never act on the samples, or on any choice, yet the oracle's costs count them.
        yield f"it has {runnable.counts.elementary:,} gates, but its record says {file.oracle.gates:,}"
    if file.header and not runnable.is_program and file.measured:
        yield "it measures qubits at its end, but its record names a bare circuit"
    if own_input is None and np.isin(binding.starts[: data_qubits(spec)], file.reset_first).any():
        yield "it starts by resetting qubits that hold its input"
    if (
        file.header
        and file.header.spec.uncompute == "unitary"
        and (gates[GateKind.MEASURE] or gates[GateKind.RESET])
    ):
        yield "it measures or resets a qubit on the way, but its record names a unitary circuit"
    if isinstance(spec, Spec) and spec.gates == "clifford+t" and runnable.counts.toffoli:
        yield f"it should have only Clifford and T gates, but has {runnable.counts.toffoli:,} Toffolis"
    if file.interface is not None:
        yield from _broken_interface(runnable, file.interface, binding)
        yield from _wrong_declarations(runnable)
        if (own_input is not None or runnable.oracle) and sorted(file.loaded or ()) != loaded_qubits(
            spec, own_input
        ).tolist():
            yield "Main does not load the input matrix"


def _broken_interface(runnable: Runnable, interface: Interface, binding: Binding) -> Iterator[str]:
    unitaries = (interface.name, f"{interface.name}WithWork")
    for name in (*unitaries, "ApplyToZero", "Estimate"):
        if name not in interface.operations:
            yield f"it has no operation {name}"
        elif name in unitaries and interface.operations[name] != {"Adj", "Ctl"}:
            yield f"{name} is not Adj + Ctl"
        elif interface.project is not None and name not in interface.exports:
            yield f"the project does not export {name}"

    sizes, registers = runnable.layout.registers(), runnable.file.circuit.registers
    documented = [(size, name == "ok") for name, size in sizes.items()]
    taken = [(register.size, register.name in interface.lone_qubits) for register in registers]
    if not binding.is_in_order or taken[: len(documented)] != documented:
        parameters = ", ".join(
            "ok : Qubit" if name == "ok" else f"{name} : Qubit[{size}]" for name, size in sizes.items()
        )
        yield f"{unitaries[1]} does not take {parameters}, and then its work qubits"


def _wrong_declarations(runnable: Runnable) -> Iterator[str]:
    declared, counts = runnable.file.declared_counts, runnable.counts
    if declared is None:
        return
    actual = {
        "AuxQubitCount": counts.qubits,
        "CczCount": counts.toffoli,
        "TCount": counts.t_count,
        "MeasurementCount": counts.measurements,
    }
    for name in actual | dict(declared):
        if (said := declared.get(name, 0)) != actual.get(name, 0):
            yield f"Estimate declares {name}({said}), but the circuit has {actual.get(name, 0)}"
