"""The circuit to work on, for functions that take a `Spec` or a `Circuit`."""

from ge_export.constructions import build
from ge_export.engine import count_gates, gate_chunks
from ge_export.errors import InputError, shown
from ge_export.ir import Circuit
from ge_export.ir.circuit import FULL_EFFORT, QUICK_EFFORT
from ge_export.ir.gates import MAX_QUBITS
from ge_export.ir.lowering import lower
from ge_export.spec import Spec

_LIST_UP_TO = 10**9


def resolve(
    source: object, *, gates: str | None = None, uncompute: str | None = None
) -> tuple[Spec | None, Circuit]:
    """The options, if there are any, and the circuit in the gates asked for. These win over a `Spec`."""
    changes = {
        name: value for name, value in (("gates", gates), ("uncompute", uncompute)) if value is not None
    }
    if isinstance(source, Spec):
        spec = source.replace(**changes) if changes else source
        return spec, build(spec)
    if not isinstance(source, Circuit):
        raise InputError(
            f"{shown(source)} is not a Spec or a Circuit. Make one like ge_export.Spec(5, '3x3'), "
            "or take the circuit of a file with ge_export.read_file(path).circuit."
        )
    _check_indices(source)
    return None, lower(source, **changes)


def _check_indices(circuit: Circuit) -> None:
    """Where the loops are too involved for a quick proof, listing the gates decides, if that is quick."""
    if circuit.index_check.advance(QUICK_EFFORT):
        return
    if circuit.qubits <= MAX_QUBITS and count_gates(circuit).steps <= _LIST_UP_TO:
        for _ in gate_chunks(circuit, "Checking indices"):
            pass
        circuit.index_check.settle()
    else:
        circuit.index_check.advance(FULL_EFFORT)
